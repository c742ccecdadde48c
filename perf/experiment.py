"""What the experiments share: a folder that remembers finished steps, intervals and tables."""

import argparse
import json
import math
import shlex
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def parser_for(description: str | None, parts: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--out", type=Path, required=True, help="the same command again resumes it")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts, metavar="PART",
                        help=", ".join(parts))
    parser.add_argument("--pincer", type=Path, default=Path(__file__).parent.parent / "tools/run")
    parser.add_argument("--flags", type=shlex.split, default=[],
                        help="for every call, as in --flags='--evaluation basic'")
    return parser


def positive(text: str) -> float:
    value = float(text)
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"must be more than 0, not {text}")
    return value


class Lab:
    """Runs Pincer. A step that has finished with the same arguments is not run again."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.folder: Path = options.out
        self.folder.mkdir(parents=True, exist_ok=True)

    def call(self, *arguments: object, timeout: float | None = None) -> Json:
        command = [str(word) for word in (self.options.pincer.absolute(), *arguments, *self.options.flags)]
        done = subprocess.run([*command, "--json"], stdout=subprocess.PIPE, timeout=timeout)
        if done.returncode != 0:
            sys.exit(f"failed: {shlex.join(command)}")
        result: Json = json.loads(done.stdout)
        return result

    def remember(self, name: str, key: Sequence[object], work: Callable[[], Json]) -> Json:
        path = self.folder / f"{name}.json"
        words = [str(word) for word in (*key, *self.options.flags)]
        if not path.exists() or json.loads(path.read_text())["key"] != words:
            print(name, file=sys.stderr)
            draft = path.with_suffix(".draft")
            draft.write_text(json.dumps({"key": words, "result": work()}))
            draft.replace(path)
        result: Json = json.loads(path.read_text())["result"]
        return result

    def step(self, name: str, *arguments: object) -> Json:
        return self.remember(name, arguments, lambda: self.call(*arguments))

    def step_in_folder(self, name: str, *arguments: object) -> Json:
        """For the commands that resume by themselves."""
        return self.step(name, *arguments, "--out", self.folder / name)


def table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join("| " + " | ".join(str(cell) for cell in line) + " |\n" for line in lines)


def wilson(count: int, total: int) -> tuple[float, float]:
    """The 95% interval of a proportion, which holds for rare events too."""
    if total == 0:
        return 0.0, 1.0
    z = 1.96
    middle = (count + z * z / 2) / (total + z * z)
    margin = z * math.sqrt(count * (total - count) / total + z * z / 4) / (total + z * z)
    return max(0.0, middle - margin), min(1.0, middle + margin)


def with_interval(value: float, interval: Sequence[float], scale: float = 1, decimals: int = 2) -> str:
    low, high = (f"{scale * end:.{decimals}f}" for end in interval)
    return f"{scale * value:.{decimals}f} [{low}, {high}]"


def share(count: int, total: int, scale: float = 100) -> str:
    return with_interval(count / total, wilson(count, total), scale, 1) if total else "-"
