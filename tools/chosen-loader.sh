#!/bin/sh
# Writes the path that make's LOADER asks for as C, in `chosen_loader`. The output is rewritten only if
# it has changed, so that make rebuilds nothing in vain.
# Usage: LOADER=grubx64.efi|/EFI/debian/grubx64.efi chosen-loader.sh OUTPUT
set -eu
export LC_ALL=C
path=$(printf '%s' "${LOADER:-grubx64.efi}" | tr '\134' /)

refuse() { echo "error: LOADER $1" >&2 && exit 1; }

case $path in
*[!\ -~]* | *[\"*:\<\>?\|]*) refuse 'is a path of ASCII characters, without " * : < > ? or |' ;;
/boot/[Ee][Ff][Ii]/[Ee][Ff][Ii]/* | /boot/EFI/* | /efi/[Ee][Ff][Ii]/*)
    refuse 'starts at the top of the EFI partition, as /EFI/debian/grubx64.efi does'
    ;;
*.[Ee][Ff][Ii]) ;;
*) refuse 'is the path of an .efi file, such as /EFI/debian/grubx64.efi' ;;
esac
[ ${#path} -le 255 ] || refuse 'has at most 255 characters'

mkdir -p "$(dirname "$1")"
code="const char chosen_loader[] = \"$path\";"
echo "$code" | cmp -s - "$1" || echo "$code" >"$1"
