#!/usr/bin/env bash
# Plays fast games between two copies of `pincer hub`, two at a time. Fails if any game was lost on time,
# by a crash, by an illegal move or by any other fault. The same command again resumes.
#
# Usage: perf/match_hub.sh FOLDER [GAMES]     PINCER names the program; by default it is built
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "$0")")")
folder=${1:?usage: perf/match_hub.sh FOLDER [GAMES]}

[[ -n ${PINCER:-} ]] || "$root/tools/run" --version
pincer=${PINCER:-$root/build/release/pincer}

"$pincer" match --engine "name=a,cmd=\"$pincer\" hub" --engine "name=b,cmd=\"$pincer\" hub" \
    --games "${2:-1000}" --clock 1+0.01 --concurrency 2 --out "$folder"

echo
endings=$(sed -n 's/^\[Termination "\(.*\)"\]$/\1/p' "$folder/games.pdn")
sort <<<"$endings" | uniq -c
[[ $(sort -u <<<"$endings") == normal ]]
