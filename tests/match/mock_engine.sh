#!/bin/sh
# A Hub engine that misbehaves when it is asked for a move.
# usage: mock_engine.sh BEHAVIOUR LOG
# It appends to LOG each line that it hears, and "process ID" for each of its processes.

behaviour=$1
log=$2
echo "process $$" >>"$log"

think() {
    case $behaviour in
        crash) echo "out of ideas" >&2; exit 3 ;;
        signal) kill -s KILL $$ ;;
        hang) sleep 600 & echo "process $!" >>"$log"; echo thinking >>"$log"; wait ;;
        flood) exec yes "info pv=\"$(printf '%01000d' 0)\"" ;;
        endless-line) yes | tr -d '\n' ;;
        rubbish) printf 'done move=\001\377{"]\n' ;;
        babble) echo "segmentation fault, probably" ;;
        no-move) echo 'done' ;;
        illegal) echo "done move=46-5" ;;
        slow) sleep 0.2; echo "done move=32-28" ;;
        forced) echo "info depth=0 score=0.00"; echo "done move=32-28" ;;
        early-fix) printf 'info depth=1 final-fixes=1\ninfo depth=2\ndone move=32-28\n' ;;
        chatty)
            printf 'hello there\r\n\r\ninfo depth=7 score=-0.25 nodes=1234 final-fixes=1\r\n'
            printf 'info depth=deep score=nan\r\ndone move=32-28 ponder=19-23\r\n' ;;
    esac
}

while read -r line; do
    echo "$line" >>"$log"
    case $line in
        hub)
            echo 'param name=variant value=normal type=enum values="normal killer"'
            echo 'param name=book value=true type=bool'
            echo 'param name=tt-size value=24 type=int min=16 max=30'
            echo wait ;;
        init) echo ready ;;
        ping) echo pong ;;
        go*) think ;;
        quit) exit ;;
    esac
done
