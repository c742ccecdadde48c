#!/usr/bin/env python3
"""Plays a game in each variant between two Pincers through pydraughts' Hub client, with pondering.

pydraughts is also the referee, except in killer draughts, which it does not know. Exits with 1 on an
illegal move, or on a line that the client does not expect.
"""

import argparse
import importlib
import logging
import logging.handlers
import sys
import types
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

START = "W" + "b" * 20 + "e" * 10 + "w" * 20
BOARDS = {"normal": "standard", "killer": None, "bt": "breakthrough", "frisian": "frisian",
          "losing": "antidraughts"}
MAX_PLIES = 600  # Without a referee, nobody claims a draw.

Answer = tuple[str | None, str | None]


def squares(move: str) -> list[int]:
    """A Hub move, whatever its leading zeros and the order of its captures."""
    numbers = [int(number) for number in move.replace("-", "x").split("x")]
    return numbers[:2] + sorted(numbers[2:])


class Player:
    """Ponders as lidraughts-bot does: on a second thread, until `ponder-hit` or `stop`."""

    def __init__(self, client: Any, variant: str, clock: float) -> None:
        self.client = client
        self.clock = clock
        self.thread = ThreadPoolExecutor(1)
        self.pondering: Future[Answer] | None = None
        self.expected: str | None = None
        self.hits = 0
        self.misses = 0
        client.configure({"variant": variant, "ponder": True, "tt-size": 20})
        client.init()

    def search(self, moves: list[str], ponder: bool) -> Answer:
        try:
            answer: Answer = self.client.go(START, " ".join(moves), my_time=self.clock,
                                            inc=self.clock / 100, ponder=ponder)
        except IndexError:  # How the client takes a bare `done`.
            return None, None
        if "score" not in self.client.info:
            raise SystemExit("a move came without a score")
        return answer

    def move(self, moves: list[str]) -> str | None:
        if self.pondering and self.expected and squares(moves[-1]) == squares(self.expected):
            self.hits += 1
            self.client.ponderhit()
            move, self.expected = self.pondering.result()
        else:
            self.misses += self.pondering is not None
            self.stop_pondering()
            move, self.expected = self.search(moves, False)
        self.pondering = None
        if move and self.expected:
            self.pondering = self.thread.submit(self.search, [*moves, move, self.expected], True)
        return move

    def stop_pondering(self) -> None:
        if self.pondering:
            while not self.pondering.done():
                self.client.stop()  # Repeated, since the other thread may not have sent `go` yet.
                wait([self.pondering], timeout=0.05)
            self.pondering.result()

    def quit(self) -> None:
        self.stop_pondering()
        self.client.ping()
        self.client.quit()
        self.client.p.communicate(timeout=10)
        if self.client.p.returncode != 0:
            raise SystemExit("the engine did not quit cleanly")


def push(board: Any, move: str | None) -> str:
    """Plays the move, and returns it as pydraughts writes it."""
    for legal in board.legal_moves():
        if move and squares(legal.hub_move) == squares(move):
            board.push(legal)
            return str(legal.hub_move)
    raise SystemExit(f"{move} is illegal in {board.fen}")


def play(players: list[Player], board: Any) -> tuple[int, str]:
    """Returns the game's plies and how it ended."""
    moves: list[str] = []
    while len(moves) < MAX_PLIES:
        if board is not None and board.is_over():
            return len(moves), {0: "drawn", 1: "Black won", 2: "White won"}[board.winner()]
        move = players[len(moves) % 2].move(moves)
        if board is not None:
            move = push(board, move)
        if move is None:
            return len(moves), "Black won" if len(moves) % 2 == 0 else "White won"
        moves.append(move)
    return len(moves), "unfinished"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pincer", help="the program's path")
    parser.add_argument("pydraughts", help="the folder that holds pydraughts' `draughts` package")
    parser.add_argument("--clock", type=float, default=0.5, help="the time left, as told before each move")
    arguments = parser.parse_args()
    sys.dont_write_bytecode = True
    sys.path.insert(0, arguments.pydraughts)
    # pydraughts imports msl.loadlib for Windows DLL engines, which Hub has no use for.
    unused = types.ModuleType("msl.loadlib")
    unused.__dict__.update(Client64=object, Server32=object)
    sys.modules.setdefault(unused.__name__, unused)
    draughts = importlib.import_module("draughts")
    client = importlib.import_module("draughts.engine").HubEngine
    warnings = logging.handlers.BufferingHandler(sys.maxsize)
    warnings.setLevel(logging.WARNING)
    logging.getLogger("pydraughts").addHandler(warnings)

    for variant, board in BOARDS.items():
        # The second is started as by a user who forgot the `hub` argument.
        commands = [[arguments.pincer, "hub"], [arguments.pincer]]
        players = [Player(client(command), variant, arguments.clock) for command in commands]
        try:
            plies, ending = play(players, draughts.Board(board) if board else None)
        finally:
            for player in players:
                player.quit()
        hits = sum(player.hits for player in players)
        misses = sum(player.misses for player in players)
        print(f"{variant:<8} {plies:3} plies, {ending}; {hits} ponder hits, {misses} misses", flush=True)
    if warnings.buffer:
        raise SystemExit("\n".join(record.getMessage() for record in warnings.buffer))


if __name__ == "__main__":
    main()
