#!/usr/bin/env python3
"""Measures how promptly `pincer hub` starts and stops, as its client sees it. Needs an idle machine."""

import argparse
import math
import random
import subprocess
import time


class Engine:
    """A Hub engine that has said `ready`."""

    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.ask("hub", "wait")
        self.ask("init", "ready")

    def send(self, lines: str) -> None:
        assert self.process.stdin
        self.process.stdin.write(lines.encode() + b"\n")
        self.process.stdin.flush()

    def ask(self, lines: str, answer: str) -> float:
        """Returns the seconds until the line that starts with `answer`."""
        assert self.process.stdout
        began = time.perf_counter()
        self.send(lines)
        for line in self.process.stdout:
            if line.startswith(answer.encode()):
                return time.perf_counter() - began
        raise SystemExit(f"the engine ended before it said '{answer}'")

    def quit(self) -> None:
        self.process.communicate(b"quit\n")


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
    return engine.ask(f"new-game\npos start\nlevel move-time={seconds}\ngo analyze", "done") - seconds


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
