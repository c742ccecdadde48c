#!/usr/bin/env python3
"""Measures perft on one thread, with bulk counting and no hashing, beside Moby Dam's.

Each side's own timer is read for the last depth alone, and the counts must agree.
"""

import re
import subprocess
from collections.abc import Callable

from measure import argument_parser, millions, ratio, run_json, take_turns

POSITIONS = {
    "start": ("W:W31-50:B1-20", 10),
    "three kings": ("B:BK17,K24:W6,9,10,11,20,21,22,23,30,K31,33,37,41,42,43,44,46", 9),
    "Woldouby": ("W:B12,13,14,16,18,19,21,23,24,26:W25,27,28,30,32,33,34,35,37,38", 15),
}


def compare(pincer: str, peer: str | None, fen: str, depth: int, rounds: int) -> str:
    counts: set[int] = set()

    def our_rate(_: int) -> float:
        result = run_json([pincer, "perft", fen, "--depth", str(depth)])
        counts.add(result["leaves"])
        return float(result["leaves"] / result["seconds"])

    def peer_rate(_: int) -> float:
        output = subprocess.check_output([str(peer), "-b", "-c", str(depth), fen], text=True)
        leaves, thousands = re.findall(r"(\d+) nodes, [\d.]+ sec, (\d+) kN/s", output)[-1]
        counts.add(int(leaves))
        return 1000 * float(thousands)

    runs: dict[str, Callable[[int], float]] = {"pincer": our_rate}
    if peer:
        runs["peer"] = peer_rate
    rates = take_turns(runs, rounds)
    if len(counts) != 1:
        raise SystemExit(f"the counts for {fen} differ: {sorted(counts)}")
    row = f"{counts.pop():>12}{millions(rates['pincer']):>13}"
    return row + f"{millions(rates['peer']):>13}  {ratio(rates['pincer'], rates['peer'])}" if peer else row


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--peer", help="the path of Moby Dam's perft")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--shallower", type=int, default=0, help="plies to take off each depth")
    options = parser.parse_args()

    print(f"{'position':<12}{'depth':>6}{'leaves':>12}{'Pincer':>13}{'peer':>13}  ratio")
    for name, (fen, depth) in POSITIONS.items():
        depth -= options.shallower
        print(f"{name:<12}{depth:>6}{compare(options.pincer, options.peer, fen, depth, options.rounds)}")


if __name__ == "__main__":
    main()
