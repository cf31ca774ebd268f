#!/usr/bin/env bash
# Usage: relocate.sh CMAKE BUILD_FOLDER COMPILER [FLAG...]
# Installs, moves the tree, and uses each part of it from another folder.
set -euxo pipefail
cmake=$1 build=$2
shift 2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$cmake" --install "$build" --prefix "$scratch/first" >/dev/null
prefix=$scratch/moved
mv "$scratch/first" "$prefix"
mkdir "$scratch/work"
cd "$scratch/work"
PATH=$prefix/bin:$PATH

# The optimum of Benson's example is 9.7701945.
outspace solve benson-1999 --eps 1e-6 --json >result.json
grep -qE '"value": ?9\.770[12]' result.json
compgen -G "$prefix/share/outspace/models/lessons/*.lesson" >/dev/null

# The manual page and both completions know every option of --help.
for option in $(outspace --help | grep -oE -- '--[a-z][a-z-]*' | sort -u); do
    grep -qF -- "${option//-/\\-}" "$prefix/share/man/man1/outspace.1"
    grep -qF -- "$option" "$prefix/share/zsh/site-functions/_outspace"
done

completions() (
    set +eu
    # shellcheck source=/dev/null
    source "$prefix/share/bash-completion/completions/outspace"
    COMP_WORDS=(outspace "$@") COMP_CWORD=$#
    _outspace outspace "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
)
touch plan.vlp plan.pdf
[[ $(completions solve benson-19) == benson-1999 ]]
[[ $(completions pla) == plan.vlp ]]
[[ $(completions plan.vlp --ti) == --time-limit ]]
[[ $(completions --method poly) == polyblock ]]
[[ $(completions --set solver = ne) == newton ]]
[[ $(completions generate fr) == fractional ]]

# Both offer exactly the choices that an option declares, which its error lists.
choices() {
    { outspace solve disc --set "$1=?" || true; } 2>&1 |
        sed -nE 's/,| or//g; s/^outspace: .* must be (.*) not .*/\1/p'
}
[[ $(completions --variant '') == "$(choices variant)" ]]
[[ $(completions --set solver = '') == "$(choices solver)" ]]
grep -qF "($(choices variant))" "$prefix/share/zsh/site-functions/_outspace"
grep -qF "($(choices solver))" "$prefix/share/zsh/site-functions/_outspace"

PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name outspace.pc)")
export PKG_CONFIG_PATH
libdir=$(pkg-config --variable=libdir outspace)
read -ra flags < <(pkg-config --cflags --libs outspace)
"$@" -std=c99 -Wall -Wextra -Wpedantic -Werror "$prefix/share/doc/outspace/examples/step.c" \
    "${flags[@]}" -Wl,-rpath,"$libdir" -o step
# ((x - 2)^2 + 1)(x + 1) is least, 2.9113, at x = 1 + sqrt(6)/3.
./step >steps.txt
grep -qE '^least product 2\.9[1-4]' steps.txt

nm -D --defined-only "$libdir/liboutspace.so" | awk '$2 == "T" { print $3 }' | sort >exported.txt
grep -oE '^OUTSPACE_API.*\boutspace_[a-z_]+\(' "$prefix/include/outspace.h" |
    grep -oE 'outspace_[a-z_]+' | sort | diff - exported.txt
