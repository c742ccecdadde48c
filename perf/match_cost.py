#!/usr/bin/env python3
"""Measures what the match runner itself costs for each move, with both engines in process.

The first figure is the referee, the openings, the PDN and the statistics. The second is all of the
process that is not search: also its start, the clearing of the tables between games, and the summary.
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pincer", default=str(Path(__file__).resolve().parent.parent / "tools" / "run"))
    parser.add_argument("--games", type=int, default=600)
    parser.add_argument("--nodes", type=int, default=1000)
    arguments = parser.parse_args()

    subprocess.run([arguments.pincer, "--version"], check=True)  # Builds it, off the clock.
    with tempfile.TemporaryDirectory() as folder:
        command = [arguments.pincer, "match", "--engine", "name=a", "--engine", "name=b", "--json",
                   "--games", str(arguments.games), "--nodes", str(arguments.nodes), "--out", folder]
        start = time.perf_counter()
        summary = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
        seconds = time.perf_counter() - start

    moves = summary["runner"]["moves"]
    searching = sum(engine["seconds"] for engine in summary["engines"])
    print(f"{summary['games']} games, {moves} moves")
    print(f"the runner:     {1e6 * summary['runner']['seconds'] / moves:6.1f} µs a move")
    print(f"all but search: {1e6 * (seconds - searching) / moves:6.1f} µs a move")


if __name__ == "__main__":
    main()
