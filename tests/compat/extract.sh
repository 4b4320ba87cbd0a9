#!/bin/sh
# Takes a release's files out of git history.
# Usage: extract.sh VERSION COMMIT FOLDER
set -eu
version=$1 commit=$2 folder=$3

fail() {
    echo "error: make compat needs release $version (commit $commit), but $1" >&2
    exit 1
}

[ -e .git ] || fail "this folder is not a git clone. Run it in a clone of Clack."
if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
    [ "$(git rev-parse --is-shallow-repository)" = false ] ||
        fail "this clone is shallow. Run: git fetch --unshallow"
    fail "this clone's history does not have it."
fi

rm -rf "$folder"
mkdir -p "$folder"
git archive -o "$folder.tar" "$commit"
# With the commit's own dates, make would always find the files out of date.
tar -xmf "$folder.tar" -C "$folder"
rm "$folder.tar"
