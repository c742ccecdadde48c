#!/usr/bin/env python3
"""Measures the peak resident memory of `pincer hub` beyond its table, without databases. Needs Linux."""

import re
from pathlib import Path

from measure import Engine, argument_parser


def peak_megabytes(engine: Engine) -> float:
    status = Path(f"/proc/{engine.process.pid}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) / 1024


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--evaluation", default="best")
    parser.add_argument("--seconds", type=float, default=3, help="of search, enough to touch the whole table")
    options = parser.parse_args()

    print(f"{'hash MB':>8}{'threads':>9}{'peak MB':>9}{'beyond':>8}")
    for megabytes in (1, 64, 256):
        for threads in (1, 2):
            settings = {"hash": megabytes, "threads": threads, "bb-size": 0, "evaluation": options.evaluation}
            engine = Engine([options.pincer, "hub"], settings)
            engine.ask(f"pos start\nlevel move-time={options.seconds}\ngo analyze", "done")
            peak = peak_megabytes(engine)
            engine.quit()
            print(f"{megabytes:>8}{threads:>9}{peak:>9.1f}{peak - megabytes:>8.1f}")


if __name__ == "__main__":
    main()
