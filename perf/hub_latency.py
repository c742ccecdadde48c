#!/usr/bin/env python3
"""Measures how promptly `pincer hub` starts and stops, as its client sees it. Needs an idle machine."""

import argparse
import math
import random
import time

from measure import Engine


def start_to_ready(command: list[str]) -> float:
    began = time.perf_counter()
    engine = Engine(command)
    seconds = time.perf_counter() - began
    engine.quit()
    return seconds


def stop_to_done(engine: Engine, seconds: float) -> float:
    engine.send("new-game\npos start\nlevel infinite\ngo analyze")
    time.sleep(seconds)
    return engine.ask("stop", "done")


def overrun(engine: Engine, seconds: float) -> float:
    engine.ask("new-game\nping", "pong")  # Clearing the table is no part of the move.
    return engine.ask(f"pos start\nlevel move-time={seconds}\ngo analyze", "done") - seconds


def report(what: str, samples: list[float]) -> None:
    ordered = sorted(samples)
    median, high, most = (1000 * ordered[math.ceil(share * len(ordered)) - 1] for share in (0.5, 0.99, 1))
    print(f"{what:<24}{median:9.2f}{high:9.2f}{most:9.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pincer", help="the program's path")
    parser.add_argument("--samples", type=int, default=300)
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    command = [arguments.pincer, "hub", "--threads", str(arguments.threads)]
    generator = random.Random(1)
    durations = [generator.uniform(0.005, 0.05) for _ in range(arguments.samples)]

    print(f"{'milliseconds':<24}{'median':>9}{'99%':>9}{'most':>9}")
    report("start to ready", [start_to_ready(command) for _ in durations])
    engine = Engine(command)
    report("stop to done", [stop_to_done(engine, seconds) for seconds in durations])
    report("overrun of a move time", [overrun(engine, seconds) for seconds in durations])
    engine.quit()


if __name__ == "__main__":
    main()
