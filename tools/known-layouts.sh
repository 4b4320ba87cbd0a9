#!/bin/sh
# Prints XKB's list of layouts as C, for the demo to suggest names from.
# Usage: known-layouts.sh GENERATOR
set -eu
list=$("$1" --list)
echo '/* Generated from xkeyboard-config. Its notice is in each generated layout. */'
echo '#include "lib/name_search.h"'
echo 'const struct known_name known_layouts[] = {'
printf '%s\n' "$list" | sed -E 's/["\\?]/\\&/g; s/^([^ ]+) +([^ ]+) +(.*)/    {"\1", "\2", "\3"},/'
echo '};'
echo 'const size_t known_layout_count = sizeof known_layouts / sizeof known_layouts[0];'
