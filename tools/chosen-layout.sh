#!/bin/sh
# Generates the layout that make's LAYOUT and OPTIONS ask for, as `chosen_layout`. With neither, that
# is NULL. The output is rewritten only if it has changed, so that make rebuilds nothing in vain.
# A layout with no Latin letters gets us beside it, so that commands can still be typed.
# Usage: LAYOUT=fr|de(neo)|us,ru|mine.xkb|mine.xkb(second) OPTIONS=LIST \
#            chosen-layout.sh GENERATOR OUTPUT [GENERATOR_OPTION...]
set -eu
generator=$1 output=$2 layout=${LAYOUT:-} options=${OPTIONS:-}
mkdir -p "$(dirname "$output")"
trap 'rm -f "$output.new"' EXIT

shift 2
set -- "$@" --add-latin ${options:+--options "$options"} -o "$output.new"
file=${layout%(*)}
if [ -z "$layout$options" ]; then
    printf '#include "clack.h"\nconst struct clack_layout *const chosen_layout = NULL;\n' >"$output.new"
else
    if [ -f "$layout" ]; then
        "$generator" "$@" --file "$layout"
    elif [ -f "$file" ]; then
        name=$(basename "$file" .xkb | tr -c 'A-Za-z0-9_\n' _)
        "$generator" "$@" --file "$file" "$name${layout#"$file"}"
    else
        case $layout in
        */* | *.*) echo "error: there is no file $file" >&2 && exit 1 ;;
        esac
        "$generator" "$@" "${layout:-us}"
    fi
    symbol=$(sed -n 's/^const struct clack_layout \(clack_layout_[A-Za-z0-9_]*\) =.*/\1/p' "$output.new")
    # The demo also holds the stock layout, which may have the same name.
    sed -i "s/\b$symbol\b/chosen_table/" "$output.new"
    echo 'const struct clack_layout *const chosen_layout = &chosen_table;' >>"$output.new"
fi
cmp -s "$output.new" "$output" || mv "$output.new" "$output"
