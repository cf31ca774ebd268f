#!/usr/bin/env bash
# Runs the recipe in docs/benchmarks.md. usage: sweep.sh SOURCE_DIR BINARY_DIR
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export PATH="$2:$PATH" HOME="$scratch" SEEDS=4
unset SHELL HOSTS
sed -n '/^```sh$/,/^```$/p' "$1/docs/benchmarks.md" | grep -v '^```' >recipe.sh

# A result without its timing, which is all that may differ between runs.
untimed() { sed 's/"seconds": [^,]*//' "$@"; }

bash recipe.sh
[ "$(grep -c '"status": "optimal"' sweep.jsonl)" -eq 4 ]
[ "$(untimed sweep.jsonl | sort -u | wc -l)" -eq 4 ]
outspace generate product-quadratic --seed 3 -p 3 -m 20 -n 30 >third.osp
[ "$(outspace solve third.osp --json | untimed)" = "$(sed -n 3p sweep.jsonl | untimed)" ]
untimed sweep.jsonl >local.jsonl

# Stands in for ssh: takes a host's name, and runs the rest here in a folder of that name.
# Like a login it sets SHELL, without which GNU parallel runs nothing and reports no error.
cat >pretend-ssh <<'SCRIPT'
#!/bin/sh
mkdir -p "$HOME/$1" && cd "$HOME/$1" && shift
[ "$1" = -- ] && shift
exec env SHELL=/bin/sh sh -c "$*"
SCRIPT
chmod +x pretend-ssh
printf '1/%s/pretend-ssh %s\n' "$scratch" left "$scratch" right >hosts
HOSTS=$scratch/hosts bash recipe.sh
untimed sweep.jsonl | cmp - local.jsonl
grep -q left sweep.log
grep -q right sweep.log
echo "the sweep gives the same results here and on two stand-in machines"
