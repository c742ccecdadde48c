#!/usr/bin/env python3
"""Measures self-play: its rate beside bench's, two threads beside one, and what clearing the table costs.

The runs take turns, so that a slow spell of the machine falls on all alike; each figure is a median.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path

Result = dict[str, float]

RUNS = {
    "one thread": ["--threads", "1"],
    "two threads": ["--threads", "2"],
    "mtdf-clear": ["--threads", "1", "--algorithm", "mtdf-clear"],
}
# The table of an engine that also plays long games. Clearing it is so slow that few games will do.
LARGE_TABLE_RUNS = {
    "one thread, 64 MB": ["--threads", "1", "--hash", "64"],
    "mtdf-clear, 64 MB": ["--threads", "1", "--hash", "64", "--algorithm", "mtdf-clear"],
}


def run(options: argparse.Namespace, arguments: list[str]) -> Result:
    command = [str(options.pincer), *arguments, "--evaluation", options.evaluation, "--json"]
    result: Result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return result


def generate(options: argparse.Namespace, games: int, flags: list[str]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        limits = ["--games", str(games), "--nodes", str(options.nodes)]
        return run(options, ["datagen", *limits, "--out", f"{folder}/games.bin", *flags])


def measure(options: argparse.Namespace) -> dict[str, list[Result]]:
    results: dict[str, list[Result]] = {name: [] for name in ["bench", *RUNS, *LARGE_TABLE_RUNS]}
    for _ in range(options.rounds):
        results["bench"].append(run(options, ["bench"]))
        for name, flags in RUNS.items():
            results[name].append(generate(options, options.games, flags))
        for name, flags in LARGE_TABLE_RUNS.items():
            results[name].append(generate(options, max(1, options.games // 25), flags))
    return results


def report(results: dict[str, list[Result]]) -> None:
    def rate(name: str, key: str = "positions") -> float:
        return statistics.median(result[key] / result["seconds"] for result in results[name])

    print(f"{'':20}{'positions/s':>12}{'nodes/s':>14}")
    for name in results:
        positions = "" if name == "bench" else f"{rate(name):,.0f}"
        print(f"{name:20}{positions:>12}{rate(name, 'nodes'):>14,.0f}")
    print(f"\nnodes/s against bench:      {rate('one thread', 'nodes') / rate('bench', 'nodes'):.0%}")
    print(f"two threads against one:    {rate('two threads') / rate('one thread'):.2f}x")
    print(f"mtdfix against mtdf-clear:  {rate('one thread') / rate('mtdf-clear'):.2f}x")
    print(f"the same, with 64 MB:       {rate('one thread, 64 MB') / rate('mtdf-clear, 64 MB'):.2f}x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pincer", type=Path, default=Path(__file__).parent.parent / "tools/run")
    parser.add_argument("--evaluation", default="patterns")
    parser.add_argument("--nodes", type=int, default=2000)
    parser.add_argument("--games", type=int, default=256, help="in each run")
    parser.add_argument("--rounds", type=int, default=3)
    report(measure(parser.parse_args()))


if __name__ == "__main__":
    main()
