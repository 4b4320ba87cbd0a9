#!/bin/sh
# Installs the Debian packages that some groups need and that are missing; without apt, names them.
# Usage: setup.sh [dist] [build] [firmware] [uefi-driver] [run] [uefi] [test] [lint] [toolchain]
set -eu

missing=

# need PACKAGE CHECK...: the package is missing if the check fails.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 || missing="$missing $package"
}
program() { command -v "$1"; }
compiler=${CLACK_HOST_CC:-cc}
header() { echo "#include <$1>" | $compiler -E -; }
tools=$(dirname "$0")
exists() { test -e "$1"; }
python=${PYTHON:-$(command -v /usr/bin/python3 || echo python3)}

for group; do
    case $group in
    dist)
        case $compiler in
        cc) need gcc program cc ;;
        *) $compiler --version >/dev/null || { echo "error: CLACK_HOST_CC names $compiler, which does not run" >&2 && exit 1; } ;;
        esac
        need libc6-dev header stdio.h
        need python3 program "$python"
        need libxkbcommon-dev "$tools/find-xkb.sh" library
        # A package cannot mend a setting that names the wrong folder.
        [ -z "${XKB_CONFIG_ROOT:-}" ] || "$tools/find-xkb.sh" keymaps >/dev/null
        [ -z "${XLOCALEDIR:-}" ] || "$tools/find-xkb.sh" compose >/dev/null
        need xkb-data "$tools/find-xkb.sh" keymaps
        need libx11-data "$tools/find-xkb.sh" compose
        ;;
    build)
        case ${CROSS:=i686-linux-gnu-} in
        i686-linux-gnu-) need gcc-i686-linux-gnu program "${CROSS}gcc" ;;
        *) program "${CROSS}gcc" >/dev/null || { echo "error: CROSS names ${CROSS}gcc, which is not there" >&2 && exit 1; } ;;
        esac
        need nasm program nasm
        need grub-common program grub-mkrescue
        need grub-pc-bin exists /usr/lib/grub/i386-pc/multiboot.mod
        need grub-efi-amd64-bin exists /usr/lib/grub/x86_64-efi/multiboot.mod
        need xorriso program xorriso
        need mtools program mformat
        need console-setup-linux exists /usr/share/consolefonts/Uni2-VGA16.psf.gz
        ;;
    firmware)
        need gcc-i686-linux-gnu program "${FIRMWARE_CROSS:-i686-linux-gnu-}gcc"
        ;;
    uefi-driver)
        need clang program clang
        need lld program lld-link
        need gnu-efi exists /usr/include/efi/x86_64/efibind.h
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
        need pkgconf program pkg-config
        need bindgen program bindgen
        need rustc-web sh -c 'rustc --version | grep -E "^rustc 1\.(6[4-9]|[7-9][0-9]|[0-9]{3})"'
        need python3-pyte "$python" -c 'import pyte'
        need valgrind program valgrind
        need gcovr program gcovr
        need cryptsetup-bin exists /sbin/cryptsetup
        need sbsigntool program sbsign
        need openssl program openssl
        need syslinux program syslinux
        need dosfstools exists /sbin/mkfs.fat
        need exfatprogs exists /sbin/mkfs.exfat
        need parted exists /sbin/parted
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
    echo "error: some packages are missing. Install them with:" >&2
    # shellcheck disable=SC2086 # a list of words
    "$tools/package-names.sh" $missing >&2
    case $missing in
    *xkb* | *x11*) echo "If they are there, set PKG_CONFIG_PATH, XKB_CONFIG_ROOT or XLOCALEDIR." >&2 ;;
    esac
    exit 1
fi
echo "Installing with apt${sudo:+, through sudo}:$missing"
$sudo apt-get update -qq
# shellcheck disable=SC2086 # a list of words
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
