#!/usr/bin/env bash
# Plays Pincer against another Hub engine, such as Scan: books off, 64 MB of hash and 4-piece databases on
# each side, no adjudication. Each ballot is played with both colours. The same command again resumes.
#
# Usage: perf/match_peer.sh MATCH PEER_COMMAND BALLOTS FOLDER [FLAG…]
#
#   MATCH         equal: 0.1 s a move on one thread
#                 threads: 0.1 s a move on two threads each
#                 odds: 0.1 s for Pincer against 1 s
#   PEER_COMMAND  the command line that starts the peer, as one argument
#   BALLOTS       a file with one FEN a line
#   FLAG…         passed to `pincer match`, as in --concurrency 2
#
# PINCER names the program, which by default is built. GAMES plays only so many games.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "$0")")")
pincer=${PINCER:-$root/tools/run}

usage() {
    sed -n '2,/^set /s/^# \?//p' "$0" >&2
    exit 2
}

(($# >= 4)) || usage
peer="name=peer,cmd=$2" ballots=$3 folder=$4 threads=1
case $1 in
    equal) ;;
    threads) threads=2 ;;
    odds) peer+=,move-time=1 ;;
    *) usage ;;
esac
shift 4

positions=$(grep -c '^[^#]*:' "$ballots")
exec "$pincer" match --engine name=Pincer --engine "$peer" --move-time 0.1 --threads "$threads" --hash 64 \
    --bb-size 4 --openings "$ballots" --games "${GAMES:-$((2 * positions))}" --out "$folder" "$@"
