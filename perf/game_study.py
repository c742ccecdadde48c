#!/usr/bin/env python3
"""Sorts the games that an engine lost, or led in and drew, by what went wrong.

It reads the scores that both engines gave during the games, and searches nothing.
"""

import json
import re
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from measure import argument_parser

TAG = re.compile(r'^\[(\w+) "(.*)"\]$', re.MULTILINE)
MOVE = re.compile(r"(\d+(?:[-x]\d+)+)\s+\{(?:([-+][\d.]+)/(\d+))?[^}]*\}")
SETUP_TAGS = ("GameType", "Variant", "FEN")
FORCED_DEPTH = 2  # a forced move is played at once, so its score says little
LEAD_MOVES = 3
SHOT = 0.5  # men lost from one score to the next


@dataclass
class Game:
    tags: dict[str, str]
    moves: list[str]
    scores: dict[int, float]  # by ply, for the side that moved

    @classmethod
    def parse(cls, text: str) -> "Game":
        found = MOVE.findall(text)
        scores = {
            ply: float(score)
            for ply, (_, score, depth) in enumerate(found)
            if score and int(depth) > FORCED_DEPTH
        }
        return cls(dict(TAG.findall(text)), [move for move, _, _ in found], scores)

    def colour(self, name: str) -> str:
        return "W" if self.tags["White"] == name else "B"

    def points(self, name: str) -> int:
        return int(self.tags["Result"].split("-")[self.colour(name) == "B"])

    def scores_of(self, name: str) -> list[tuple[int, float]]:
        first_ply = self.colour(name) != self.tags.get("FEN", "W")[0]
        return [(ply, score) for ply, score in self.scores.items() if ply % 2 == first_ply]

    def position(self, pincer: str, ply: int) -> str:
        """The FEN before that ply."""
        tags = "".join(f'[{tag} "{value}"]\n' for tag, value in self.tags.items() if tag in SETUP_TAGS)
        text = f"{tags}{' '.join(self.moves[:ply])} *\n"
        report = subprocess.check_output([pincer, "pdn", "check", "-", "--json"], input=text.encode())
        return str(json.loads(report)["games"][0]["final"])


def read_games(folder: Path) -> list[Game]:
    texts = re.split(r"^(?=\[Event )", (folder / "games.pdn").read_text(encoding="utf-8"), flags=re.MULTILINE)
    return [Game.parse(text) for text in texts if text]


def pieces(fen: str, colour: str) -> list[str]:
    squares = next(field[1:] for field in fen.split(":")[1:] if field.startswith(colour))
    return [square for square in squares.split(",") if square]


def phase(fen: str) -> str:
    sides_with_kings = sum(any(piece.startswith("K") for piece in pieces(fen, colour)) for colour in "WB")
    return ("men only", "after a breakthrough", "kings on both sides")[sides_with_kings]


def end_of_lead(scores: list[tuple[int, float]], lead: float) -> int | None:
    """The last ply that ends a run of leading scores."""
    for end in range(len(scores), LEAD_MOVES - 1, -1):
        if all(score >= lead for _, score in scores[end - LEAD_MOVES:end]):
            return scores[end - 1][0]
    return None


def fall(scores: list[tuple[int, float]]) -> tuple[int, bool]:
    """The last ply at which the game still looked safe, and whether the next score was far lower."""
    last = max((index for index, (_, score) in enumerate(scores) if score > -SHOT), default=0)
    following = scores[min(last + 1, len(scores) - 1)]
    return scores[last][0], scores[last][1] - following[1] >= SHOT


def turning_point(game: Game, name: str, lead: float) -> tuple[str, int] | None:
    """What went wrong and at which ply, if anything did."""
    scores = game.scores_of(name)
    if game.points(name) == 0 and scores:
        ply, sudden = fall(scores)
        return "lost to a shot" if sudden else "lost by degrees", ply
    if game.points(name) == 1 and (end := end_of_lead(scores, lead)) is not None:
        return "drawn after a lead", end
    return None


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("folders", type=Path, nargs="+", help="match folders")
    parser.add_argument("--engine", default="Pincer", help="the name of the engine whose games are studied")
    parser.add_argument("--lead", type=float, default=0.5, help="in men, held for three scores in a row")
    parser.add_argument("--examples", type=int, default=3, help="positions to print for each pattern")
    arguments = parser.parse_args()
    games = [game for folder in arguments.folders for game in read_games(folder)]
    games = [game for game in games if arguments.engine in (game.tags["White"], game.tags["Black"])]
    if not games:
        raise SystemExit(f"no engine named '{arguments.engine}' played in these matches")

    patterns = defaultdict(list)
    for game in games:
        if found := turning_point(game, arguments.engine, arguments.lead):
            fen = game.position(arguments.pincer, found[1])
            patterns[f"{found[0]}, {phase(fen)}"].append(f"round {game.tags['Round']}: {fen}")
    points = [game.points(arguments.engine) for game in games]
    print(f"{len(games)} games: +{points.count(2)} ={points.count(1)} -{points.count(0)}")
    for pattern, examples in sorted(patterns.items()):
        print(f"{len(examples):5}  {pattern}")
        for example in examples[:arguments.examples]:
            print(f"         {example}")


if __name__ == "__main__":
    main()
