#!/bin/sh
# Generates a set of layouts, each as .c and .h, and a C file that lists them, with NULL last.
# Usage: layout-set.sh GENERATOR demo|all FOLDER INDEX_FILE
#        layout-set.sh --names            only lists them all
set -eu
generator=$1 set=${2:-all} folder=${3:-} index=${4:-}
keymaps=$("$(dirname "$0")/find-xkb.sh" keymaps)

# "custom" is only a place for a user's own file.
names() {
    awk -v set="$set" '
        /^!/ { section = $2; next }
        section == "layout" && NF && $1 != "custom" { print $1 }
        section == "variant" && NF && set == "all" { sub(":", "", $2); print $2 "-" $1 }
    ' "$keymaps/rules/evdev.lst"
    [ "$set" = all ] || printf '%s\n' us-intl us-dvorak us-colemak
}

# The demo's "us" is the built-in one.
list=$(names | LC_ALL=C sort -u | awk -v set="$set" 'set == "all" || $0 != "us"')
if [ "$generator" = --names ]; then
    echo "$list"
    exit
fi
mkdir -p "$folder"
echo "$list" | xargs -P "$(getconf _NPROCESSORS_ONLN)" -I NAME \
    "$generator" --quiet -o "$folder/NAME.c" -o "$folder/NAME.h" NAME
{
    echo "$list" | sed "s|.*|#include \"$folder/&.c\"|"
    echo 'const struct clack_layout *const generated_layouts[] = {'
    echo "$list" | tr - _ | sed 's/.*/    \&clack_layout_&,/'
    echo '    NULL,'
    echo '};'
} >"$index"
