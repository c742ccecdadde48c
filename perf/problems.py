#!/usr/bin/env python3
"""Counts the composed problems whose first move an engine finds, beside other Hub 2 engines.

A problem is a PDN game with a FEN tag, and its first move is the solution. Its shot gives away one man after
another, so this shows whether pruning hides combinations. Books and databases are off.
"""

import re
import shlex
from pathlib import Path

from measure import Engine, argument_parser

SETTINGS = {"book": "false", "bb-size": 0, "tt-size": 22}
PROBLEM = re.compile(r'\[FEN "([^".]*)\.?"\](?:\s*\[[^]]*\])*\s*1\.+\s*(\d+)[-x](\d+)')


def problems_in(paths: list[Path]) -> list[tuple[str, list[int]]]:
    """Each position, and the squares that its solution starts from and ends on."""
    problems = []
    for path in paths:
        found = PROBLEM.findall(path.read_text(encoding="latin-1"))
        if not found:
            raise SystemExit(f"{path}: no game has a FEN tag and then a first move")
        problems += [(fen, [int(start), int(end)]) for fen, start, end in found]
    return problems


def squares_played(engine: Engine, fen: str, seconds: float) -> list[int]:
    engine.search(fen, seconds)
    return [int(square) for square in re.findall(rb"\d+", engine.last_answer)[:2]]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="PDN files of problems on the 10 x 10 board")
    parser.add_argument("--peer", action="append", default=[], help="the command that starts a Hub 2 engine")
    parser.add_argument("--seconds", type=float, default=0.1, help="for each problem")
    options = parser.parse_args()

    problems = problems_in(options.files)
    commands = [[options.pincer, "hub"], *map(shlex.split, options.peer)]
    engines = [Engine(command, SETTINGS) for command in commands]
    solved = [0] * len(engines)
    for fen, solution in problems:
        for number, engine in enumerate(engines):
            solved[number] += squares_played(engine, fen, options.seconds) == solution
    for command, engine, count in zip(commands, engines, solved):
        engine.quit()
        print(f"{count} of {len(problems)}: {shlex.join(command)}")


if __name__ == "__main__":
    main()
