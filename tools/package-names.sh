#!/bin/sh
# Prints the commands that install some of Debian's packages, also for other systems if it knows
# all of their names there. It knows what `make dist` needs.
# Usage: package-names.sh DEBIAN_PACKAGE...
set -eu

fedora='' arch='' homebrew=''
add() { fedora="$fedora $1" arch="$arch $2" homebrew="$homebrew${3:+ $3}"; }

echo "  Debian, Ubuntu:  apt install $*"
for package; do
    case $package in
    gcc) add gcc gcc '' ;;
    libc6-dev) add glibc-devel glibc '' ;;
    python3) add python3 python python ;;
    libxkbcommon-dev) add libxkbcommon-devel libxkbcommon 'libxkbcommon pkgconf' ;;
    xkb-data) add xkeyboard-config xkeyboard-config xkeyboard-config ;;
    libx11-data) add libX11-common libx11 libx11 ;;
    *) exit 0 ;;
    esac
done
echo "  Fedora:          dnf install$fedora"
echo "  Arch:            pacman -S$arch"
[ -z "$homebrew" ] || echo "  Homebrew:        brew install$homebrew"
case " $* " in
*" gcc "* | *" libc6-dev "*) echo "  macOS:           xcode-select --install" ;;
esac
