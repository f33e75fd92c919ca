#!/bin/sh
# Stands in for sbatch: writes its words and SBATCH_ARRAY_INX beside the script that it is given, and submits nothing.
for script; do :; done
printf '%s\n' "$@" "SBATCH_ARRAY_INX=${SBATCH_ARRAY_INX-}" >"$script.words"
echo '4242;cluster'
