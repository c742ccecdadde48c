#!/usr/bin/env python3
"""Measures nodes a second on one thread and on several, beside any Hub 2 engine.

All search the same positions for the same time, with a 64 MB table and no book or databases. Each round
takes its own share of the positions. Nodes and seconds are those that the engines report.
"""

import shlex
from functools import partial

from measure import Engine, argument_parser, millions, ratio, run_json, take_turns

SETTINGS = {"book": "false", "bb-size": 0, "tt-size": 22}


def positions_of(pincer: str, path: str | None) -> list[str]:
    """Pincer reads the file, or makes its built-in positions."""
    source = ["--positions", path] if path else []
    return [search["position"] for search in run_json([pincer, "bench", "--depth", "1", *source])["searches"]]


def rate(engine: Engine, shares: list[list[str]], seconds: float, number: int) -> float:
    nodes, times = zip(*(engine.search(fen, seconds) for fen in shares[number]))
    if sum(times) == 0:
        raise SystemExit("an engine reported no time; give it more --seconds")
    return float(sum(nodes) / sum(times))


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--peer", help="the command that starts the peer as a Hub 2 engine")
    parser.add_argument("--evaluation", default="basic")
    parser.add_argument("--positions", help="a file with a FEN a line (default: those of bench)")
    parser.add_argument("--threads", type=int, default=2, help="to compare with one thread; 1 skips that")
    parser.add_argument("--seconds", type=float, default=12, help="for each engine and thread count, in all")
    parser.add_argument("--rounds", type=int, default=6)
    options = parser.parse_args()

    positions = positions_of(options.pincer, options.positions)
    rounds = min(options.rounds, len(positions))
    shares = [positions[number::rounds] for number in range(rounds)]
    commands = {"Pincer": [options.pincer, "hub", "--evaluation", options.evaluation]}
    if options.peer:
        commands["peer"] = shlex.split(options.peer)
    engines = {
        f"{name}, threads {threads}": Engine(command, {**SETTINGS, "threads": threads})
        for name, command in commands.items() for threads in sorted({1, options.threads})
    }
    seconds = options.seconds / len(positions)
    runs = {name: partial(rate, engine, shares, seconds) for name, engine in engines.items()}
    rates = take_turns(runs, rounds)
    for engine in engines.values():
        engine.quit()

    for name, samples in rates.items():
        print(f"{name:<36}{millions(samples)}")
    if options.peer:
        print(f"{'Pincer against the peer':<36}{ratio(rates['Pincer, threads 1'], rates['peer, threads 1'])}")
    for name in commands if options.threads > 1 else []:
        gain = ratio(rates[f"{name}, threads {options.threads}"], rates[f"{name}, threads 1"])
        print(f"{f'{name}, {options.threads} threads against one':<36}{gain}")


if __name__ == "__main__":
    main()
