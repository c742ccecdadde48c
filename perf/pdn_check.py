#!/usr/bin/env python3
"""Games a second and peak memory of `pincer pdn check`, on a file and on one ten times its size.

The games are whole games of Pincer against itself, repeated to size.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def self_play(pincer: Path, games: int) -> str:
    """`play` plays both sides when it is told to `go` again and again."""
    texts = []
    with tempfile.TemporaryDirectory() as folder:
        for game in range(games):
            command = [str(pincer), "play", "--json", "--nodes", str(500 + 37 * game), "--hash", "1"]
            command += ["--seed", str(game + 1), "--save", os.path.join(folder, f"{game}.pdn")]
            run = subprocess.run(command, input="go\n" * 400, capture_output=True, text=True, check=True)
            texts.append(json.loads(run.stdout)["pdn"])
    return "".join(texts)


def measure(pincer: Path, file: Path) -> tuple[float, int]:
    """Seconds, and peak resident memory in kB.

    A child's own account of its peak starts from the size of this interpreter, so /proc is asked instead.
    """
    peak = 0
    started = time.perf_counter()
    with subprocess.Popen([pincer, "pdn", "check", file, "--json"], stdout=subprocess.PIPE) as child:
        assert child.stdout is not None
        while child.stdout.read(1 << 16):
            status = Path(f"/proc/{child.pid}/status").read_text().splitlines()
            peak = max([peak] + [int(line.split()[1]) for line in status if line.startswith("VmHWM")])
    if child.returncode != 0:
        sys.exit(f"pdn check failed on {file}")
    return time.perf_counter() - started, peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pincer", type=Path, default=ROOT / "build/release/pincer")
    parser.add_argument("--games", type=int, default=20_000, help="in the smaller file; 5,000 or more")
    parser.add_argument("--sample", type=Path, help="a PDN file to repeat, in place of self-play")
    arguments = parser.parse_args()
    pincer = arguments.pincer.resolve()

    if arguments.sample:
        sample = subprocess.check_output([pincer, "pdn", "format", arguments.sample])
    else:
        sample = self_play(pincer, 10).encode()
    report = subprocess.check_output([pincer, "pdn", "check", "-", "--json"], input=sample)
    games = json.loads(report)["games"]
    print(f"{sum(game['plies'] for game in games) / len(games):.0f} plies a game")
    print(f"{'games':>9} {'MB':>7} {'seconds':>8} {'games/s':>9} {'peak kB':>8}")
    copies = max(1, arguments.games // len(games))
    with tempfile.TemporaryDirectory() as folder:
        for size in (copies, 10 * copies):
            file = Path(folder) / "games.pdn"
            with file.open("wb") as output:
                output.writelines([sample] * size)
            seconds, peak = measure(pincer, file)
            count = size * len(games)
            print(f"{count:9} {size * len(sample) / 1e6:7.1f} {seconds:8.2f} {count / seconds:9.0f} {peak:8}")


if __name__ == "__main__":
    main()
