#!/bin/sh
# Unpacks Debian packages into a folder, and does not install them. Installing a bootloader's package
# would write to this computer's own EFI partition and variables.
# Usage: unpack-packages.sh FOLDER PACKAGE...
set -eu
folder=$1
shift
rm -rf "$folder"
mkdir -p "$folder"
cd "$folder"

download() { apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$@"; }

echo "Unpacking, not installing: $*"
if ! download "$@" 2>/dev/null; then
    sudo=
    [ "$(id -u)" -eq 0 ] || sudo=sudo
    $sudo apt-get update -qq
    download "$@"
fi
for package in ./*.deb; do
    dpkg-deb --extract "$package" .
    rm "$package"
done
