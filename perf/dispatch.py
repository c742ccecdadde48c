#!/usr/bin/env python3
"""Measures the packaged binary at each of its levels against the native build.

Run tools/package first. Fails if a count differs, or if the level that the binary picks by itself is more
than 5% slower in bench.
"""

import statistics
import subprocess
from functools import partial

from measure import RELEASE_BUILD, argument_parser, millions, ratio, run_json, take_turns

LEVELS = ["baseline", "avx2", "avx2-pext", "avx512"]
LEAST_SPEED = 0.95


def levels_of(packaged: str) -> list[str]:
    """Those that this processor can run, the best first."""
    version = subprocess.run([packaged, "--version"], check=True, capture_output=True, text=True).stdout
    chosen = version.split()[-1].strip("()")
    if chosen not in LEVELS:
        raise SystemExit(f"{packaged} is not a packaged binary: {version.strip()}")
    return LEVELS[LEVELS.index(chosen)::-1]


def rate(command: list[str], counts: set[int], _round: int) -> float:
    result = run_json(command)
    count = result.get("nodes") or result["leaves"]
    counts.add(count)
    return float(count / result["seconds"])


def compare(programs: dict[str, list[str]], job: list[str], rounds: int) -> dict[str, float]:
    """Prints a table, and returns each program's speed as a share of the native one's."""
    counts: set[int] = set()
    runs = {name: partial(rate, program + job, counts) for name, program in programs.items()}
    rates = take_turns(runs, rounds)
    if len(counts) > 1:
        raise SystemExit(f"the counts differ: {sorted(counts)}")
    print(f"{' '.join(job)}: all count {counts.pop()}")
    for name, samples in rates.items():
        print(f"  {name:<12}{millions(samples):>12}  {ratio(samples, rates['native'])}")
    return {
        name: statistics.median(ours / native for ours, native in zip(samples, rates["native"]))
        for name, samples in rates.items()
    }


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--packaged", default=str(RELEASE_BUILD.parent.parent / "package/pincer"))
    parser.add_argument("--evaluation", default="best")
    parser.add_argument("--depth", default="15", help="of bench")
    parser.add_argument("--perft-depth", default="10")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()

    levels = levels_of(options.packaged)
    programs = {"native": [options.pincer]}
    programs |= {level: ["env", f"PINCER_CPU={level}", options.packaged] for level in levels}
    compare(programs, ["perft", "--depth", options.perft_depth], options.rounds)
    bench = ["bench", "--depth", options.depth, "--evaluation", options.evaluation]
    speed = compare(programs, bench, options.rounds)[levels[0]]
    if speed < LEAST_SPEED:
        raise SystemExit(f"{levels[0]} has only {speed:.0%} of the native speed")


if __name__ == "__main__":
    main()
