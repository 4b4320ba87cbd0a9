#!/bin/sh
# Builds an i686-elf binutils and GCC from Debian's source packages.
# Usage: build-toolchain.sh PREFIX
set -eu

mkdir -p "$1"
prefix=$(cd "$1" && pwd)
work=$prefix/work
jobs=$(nproc)
PATH=$prefix/bin:$PATH
# The calling make's flags and variables must not reach GCC's own build.
unset MAKEFLAGS MFLAGS MAKELEVEL

# unpack NAME TARBALL: leaves the shell in an empty build folder beside the source.
unpack() {
    echo "Building $1 (log: $work/$1.log)"
    mkdir -p "$work/$1-source" "$work/$1-build"
    tar -xf "$2" -C "$work/$1-source" --strip-components=1
    cd "$work/$1-build"
}

rm -rf "$work"

# Debian's tarballs have no manuals, so MAKEINFO=true stands in for making them.
unpack binutils /usr/src/binutils/binutils-*.tar.xz
{
    ../binutils-source/configure --target=i686-elf --prefix="$prefix" \
        --with-sysroot --disable-nls --disable-werror --disable-gprofng
    make -j"$jobs" MAKEINFO=true
    make MAKEINFO=true install
} >"$work/binutils.log" 2>&1

unpack gcc /usr/src/gcc-12/gcc-12*.tar.xz
{
    ../gcc-source/configure --target=i686-elf --prefix="$prefix" \
        --enable-languages=c --without-headers --disable-nls --disable-lto
    make -j"$jobs" MAKEINFO=true all-gcc
    make -j"$jobs" MAKEINFO=true all-target-libgcc
    # Marks the missing target-macro manual as checked.
    touch gcc/s-tm-texi
    make MAKEINFO=true install-gcc install-target-libgcc
} >"$work/gcc.log" 2>&1

cd "$prefix"
rm -rf "$work"
echo "Installed $prefix/bin/i686-elf-gcc"
