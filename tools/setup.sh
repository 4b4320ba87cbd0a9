#!/bin/sh
# Installs the Debian packages that some groups need and that are missing; without apt, names them.
# Usage: setup.sh [build] [firmware] [run] [uefi] [test] [lint] [toolchain]
set -eu

missing=

# need PACKAGE CHECK...: the package is missing if the check fails.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}
program() { command -v "$1"; }
header() { echo "#include <$1>" | cc -E -; }
exists() { test -e "$1"; }
python=${PYTHON:-$(command -v /usr/bin/python3 || echo python3)}

for group; do
    case $group in
    build)
        need gcc program cc
        need libc6-dev header stdio.h
        case ${CROSS:=i686-linux-gnu-} in
        i686-linux-gnu-) need gcc-i686-linux-gnu program "${CROSS}gcc" ;;
        *) program "${CROSS}gcc" >/dev/null || { echo "error: CROSS names ${CROSS}gcc, which is not there" >&2 && exit 1; } ;;
        esac
        need python3 program "$python"
        need nasm program nasm
        need grub-common program grub-mkrescue
        need grub-pc-bin exists /usr/lib/grub/i386-pc/multiboot.mod
        need grub-efi-amd64-bin exists /usr/lib/grub/x86_64-efi/multiboot.mod
        need xorriso program xorriso
        need mtools program mformat
        need libxkbcommon-dev header xkbcommon/xkbcommon.h
        need xkb-data exists /usr/share/X11/xkb/rules/evdev.lst
        need libx11-data exists /usr/share/X11/locale/en_US.UTF-8/Compose
        need console-setup-linux exists /usr/share/consolefonts/Uni2-VGA16.psf.gz
        ;;
    firmware)
        need gcc-i686-linux-gnu program "${FIRMWARE_CROSS:-i686-linux-gnu-}gcc"
        ;;
    run)
        need qemu-system-x86 program qemu-system-i386
        if [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
            need qemu-system-gui sh -c 'qemu-system-i386 -display help | grep -E "gtk|sdl|cocoa"'
        fi
        ;;
    uefi)
        need ovmf exists /usr/share/ovmf/OVMF.fd
        ;;
    test)
        need libcmocka-dev exists /usr/include/cmocka.h
        need python3-pytest "$python" -c 'import pytest'
        need python3-pytest-xdist "$python" -c 'import xdist'
        need g++ program g++
        need clang program clang
        need libclang-rt-14-dev exists /usr/lib/llvm-*/lib/clang/*/lib/linux/libclang_rt.fuzzer-x86_64.a
        need cmake program cmake
        need git program git
        need valgrind program valgrind
        need gcovr program gcovr
        need cryptsetup-bin exists /sbin/cryptsetup
        need syslinux program syslinux
        need dosfstools exists /sbin/mkfs.fat
        need ncurses-bin program infocmp
        need ncurses-base exists /lib/terminfo/x/xterm
        need bochs program bochs
        need bochs-term exists /usr/lib/*/bochs/plugins/libbx_term_gui.so
        need bochsbios exists /usr/share/bochs/BIOS-bochs-latest
        need vgabios exists /usr/share/vgabios/vgabios.bin
        ;;
    lint)
        for tool in clang-format clang-tidy flake8 mypy shellcheck; do
            need "$tool" program "$tool"
        done
        ;;
    toolchain)
        need gcc-12-source exists /usr/src/gcc-12/gcc-12*.tar.xz
        need binutils-source exists /usr/src/binutils/binutils-*.tar.xz
        need gcc program cc
        need g++ program g++
        need libgmp-dev header gmp.h
        need libmpfr-dev header mpfr.h
        need libmpc-dev header mpc.h
        need flex program flex
        need bison program bison
        need xz-utils program xz
        ;;
    *)
        echo "error: no such group: $group" >&2
        exit 2
        ;;
    esac
done

[ -n "$missing" ] || exit 0
sudo=
[ "$(id -u)" -eq 0 ] || sudo=sudo
if ! program apt-get >/dev/null || ! program "${sudo:-apt-get}" >/dev/null; then
    echo "Please install what Debian calls:$missing" >&2
    exit 1
fi
echo "Installing with apt${sudo:+, through sudo}:$missing"
$sudo apt-get update -qq
# shellcheck disable=SC2086 # a list of words
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
