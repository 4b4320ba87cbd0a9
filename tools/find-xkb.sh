#!/bin/sh
# Finds what the layout generator needs, and prints it. If it is missing, says what to install.
# Usage: find-xkb.sh keymaps    XKB's data: XKB_CONFIG_ROOT, or else what pkg-config names
#        find-xkb.sh compose    X11's locales, with the Compose table: XLOCALEDIR, or the same
#        find-xkb.sh library    the compiler's options for libxkbcommon
set -eu

ask() { pkg-config "$@" 2>/dev/null || true; }

# missing WHAT DEBIAN_PACKAGE ADVICE
missing() {
    echo "error: cannot find $1. $3, or install it:" >&2
    "$(dirname "$0")/package-names.sh" "$2" >&2
    exit 1
}

# given SETTING FOLDER FILE: the user's own choice is never passed over.
given() {
    [ -f "$2/$3" ] || { echo "error: $1 names $2, which has no $3" >&2 && exit 2; }
    (cd "$2" && pwd)
}

# search FILE SUBFOLDER FIRST_GUESS: prints the first folder that has the file. A system may have no
# pkg-config, or no .pc file for its data.
search() {
    for folder in "$3" "$(ask --variable=prefix xkbcommon)/share/X11/$2" \
        "/usr/share/X11/$2" "/usr/local/share/X11/$2" "/opt/homebrew/share/X11/$2"; do
        [ ! -f "$folder/$1" ] || { echo "$folder" && return; }
    done
    return 1
}

case ${1:-} in
keymaps)
    file=rules/evdev.lst
    [ -z "${XKB_CONFIG_ROOT:-}" ] || { given XKB_CONFIG_ROOT "$XKB_CONFIG_ROOT" $file && exit; }
    search $file xkb "$(ask --variable=xkb_base xkeyboard-config)" ||
        missing "XKB's layouts" xkb-data "Set XKB_CONFIG_ROOT to the folder that has $file"
    ;;
compose)
    file=en_US.UTF-8/Compose
    [ -z "${XLOCALEDIR:-}" ] || { given XLOCALEDIR "$XLOCALEDIR" $file && exit; }
    search $file locale "$(ask --variable=prefix x11)/share/X11/locale" ||
        missing "X11's Compose table" libx11-data "Set XLOCALEDIR to the folder that has $file"
    ;;
library)
    options=$(ask --cflags --libs xkbcommon)
    # Outside the system's own folders, the generator must also find the library when it runs.
    case $options in
    *-L*) options="$options -Wl,-rpath,$(ask --variable=libdir xkbcommon)" ;;
    esac
    # shellcheck disable=SC2046,SC2086 # lists of words
    echo '#include <xkbcommon/xkbcommon.h>' |
        ${CLACK_HOST_CC:-cc} ${CLACK_HOST_CFLAGS:-} $(ask --cflags xkbcommon) -E - >/dev/null 2>&1 ||
        missing libxkbcommon libxkbcommon-dev "Set PKG_CONFIG_PATH to the folder that has xkbcommon.pc"
    echo "${options:--lxkbcommon}"
    ;;
*)
    echo "usage: find-xkb.sh keymaps|compose|library" >&2
    exit 2
    ;;
esac
