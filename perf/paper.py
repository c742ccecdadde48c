#!/usr/bin/env python3
"""Repeats the experiments of van Horssen's "Handling Search Inconsistencies in MTD(f)", and adds three.

  game        the successive white-to-move positions of a game: MTDfix's time beside MTD(f)'s
  ballots     MTDfix against MTD(f), on the three-move ballots
  pvs         MTDfix against PVS, on the two-move ballots
  weaker      four algorithms against a weakened Pincer that has ten times the time
  peer        the same against the Hub engine of --peer
  threads     case 2 on 1, 2 and 16 simulated threads, and how often it is a blunder
  exact       case 2 with a cleared table and exact depths, with pruning off and on
  algorithms  nodes, passes and time to a fixed depth for all thirteen

The tables go to standard output and to OUT/report.md.
"""

import math
import statistics
from collections.abc import Callable, Sequence
from pathlib import Path

from experiment import Json, Lab, parser_for, positive, share, table, wilson, with_interval

ALGORITHMS = ["mtdfix", "mtdfix-paper", "mtdf", "mtdf-clear", "mtdf-exact", "sss", "dual", "negac",
              "alphabeta", "failsoft", "aspiration", "pvs", "aspiration-pvs"]
FIX = "mtdfix-paper"  # It differs from `mtdf` in the fix alone.
PAPER_GAMES = {"two-move": 158, "three-move": 988}
HUNT_GAMES, HUNT_CHUNK = 2000, 100


def scaled(lab: Lab, full: int) -> int:
    return max(1, math.ceil(full * float(lab.options.fraction)))


def agrees(paper: float, interval: Sequence[float]) -> str:
    return "yes" if interval[0] <= paper <= interval[1] else "no"


def self_play(lab: Lab, plies: int) -> Json:
    moves: list[str] = []
    while len(moves) < plies:
        move = lab.call("analyze", "--moves", " ".join(moves), "--depth", 10, "--bb-size", 0)["move"]
        if move is None:
            return {"moves": moves[:-1]}
        moves.append(move)
    return {"moves": moves}


def game(lab: Lab) -> str:
    plies = 2 * (scaled(lab, 49) - 1)
    moves = lab.remember("game", [plies], lambda: self_play(lab, plies))["moves"]
    moves = moves[:len(moves) // 2 * 2]

    def cost(algorithm: str, turn: int, key: str) -> float:
        last = lab.step(f"game-{algorithm}-{turn}", "analyze", "--moves", " ".join(moves), "--replay",
                        "--depth", lab.options.depth, "--algorithm", algorithm, "--bb-size", 0)
        return float(sum(search[key] for search in [last, *last["replayed"]]))

    turns, student = 5, 2.776  # Student's t for 95% and four degrees of freedom.
    savings = [1 - cost(FIX, turn, "seconds") / cost("mtdf", turn, "seconds") for turn in range(turns)]
    mean, margin = statistics.mean(savings), student * statistics.stdev(savings) / math.sqrt(turns)
    interval = (mean - margin, mean + margin)
    fewer_nodes = 1 - cost(FIX, 0, "nodes") / cost("mtdf", 0, "nodes")
    return table(["Positions", "Nodes that MTDfix saves, %", "Time, %", "Paper", "Within the interval"],
                 [[len(moves) // 2 + 1, f"{100 * fewer_nodes:.1f}", with_interval(mean, interval, 100, 1),
                   2.7, agrees(0.027, interval)]])


def match(lab: Lab, name: str, algorithm: str, opponent: str, openings: str = "two-move") -> Json:
    options = lab.options
    source = options.ballots / f"{openings}.fen" if options.ballots else openings
    return lab.step_in_folder(name, "match", "--engine", f"name={algorithm},algorithm={algorithm}",
                              "--engine", opponent, "--games", 2 * scaled(lab, PAPER_GAMES[openings] // 2),
                              "--move-time", 0.1 * options.time_scale, "--openings", source,
                              "--concurrency", options.concurrency)


def match_table(entries: Sequence[tuple[Json, float, object]]) -> str:
    """Each entry is a match, the paper's score, and the paper's count of case 2."""
    rows = [[result["engines"][0]["name"], "+{wins} ={draws} -{losses}".format(**result),
             with_interval(result["score"], result["score_interval"], 100, 1), score,
             agrees(score / 100, result["score_interval"]), result["engines"][0]["fixes"], detected]
            for result, score, detected in entries]
    return table(["Algorithm", "Games", "Score, %", "Paper", "Within the interval", "Case 2",
                  "Paper, at full size"], rows)


def ballots(lab: Lab) -> str:
    result = match(lab, "ballots", FIX, "name=mtdf,algorithm=mtdf", "three-move")
    rows = []
    for engine, paper_score in zip(result["engines"], [82.9, 70.0]):
        hit = engine["games_with_fix"]
        rows.append([engine["name"], share(engine["fixes"], engine["moves"], 1000), f"{1000 / 627:.1f}",
                     agrees(1 / 627, wilson(engine["fixes"], engine["moves"])),
                     share(hit["games"], engine["games"]), f"{100 / 14:.1f}",
                     share(2 * hit["wins"] + hit["draws"], 2 * hit["games"]), paper_score])
    return match_table([(result, 50.2, "-")]) + "\n" + table(
        ["Algorithm", "Case 2 in 1,000 moves", "Paper", "Within the interval", "Games with it, %", "Paper",
         "Score in those, %", "Paper"], rows)


def pvs(lab: Lab) -> str:
    return match_table([(match(lab, "pvs", FIX, "name=pvs,algorithm=pvs"), 50.9, 29)])


def at_odds(lab: Lab, name: str, opponent: str, paper: Sequence[tuple[float, object]]) -> str:
    spec = f"name={name},{opponent},move-time={lab.options.time_scale}"
    return match_table([(match(lab, f"{name}-{algorithm}", algorithm, spec), *figures)
                        for algorithm, figures in zip(["mtdf", "mtdf-clear", FIX, "pvs"], paper)])


def weaker(lab: Lab) -> str:
    return at_odds(lab, "weaker", lab.options.weaker, [(87.7, 83), (91.8, 7), (95.3, 197), (86.7, "-")])


def peer(lab: Lab) -> str:
    if not lab.options.peer:
        return "Not run: no --peer was given.\n"
    return at_odds(lab, "peer", lab.options.peer, [(21.5, 6), (20.3, 4), (22.8, 0), (23.1, "-")])


def hunt_table(lab: Lab, hunts: dict[str, list[object]]) -> str:
    games = scaled(lab, HUNT_GAMES)
    rows = []
    for name, flags in hunts.items():
        # In chunks, so that little is lost when the run is stopped.
        chunks = [lab.step(f"{name}-{start}", "blunders", "--games", min(HUNT_CHUNK, games - start),
                           "--seed", start, *flags)["hunts"][0] for start in range(0, games, HUNT_CHUNK)]
        searches, cases, blunders, wins = (sum(chunk[key] for chunk in chunks)
                                           for key in ["searches", "case_two", "blunders", "lost_wins"])
        rows.append([name, searches, cases, share(cases, searches, 1000), share(blunders, cases), wins])
    return table(["Search", "Searches", "Case 2", "In 1,000", "Blunders among them, %", "Lost wins"], rows)


def threads(lab: Lab) -> str:
    counts = {"1-thread": ["--threads", "1"], "2-threads": ["--threads", "2"],
              "16-simulated-threads": ["--threads", "16", "--lockstep", "true"]}
    return hunt_table(lab, {
        f"{algorithm}-{name}": ["--algorithm", algorithm, "--depth", lab.options.hunt_depth, *flags]
        for algorithm in [FIX, "mtdfix"] for name, flags in counts.items()})


def exact(lab: Lab) -> str:
    depths = {"false": lab.options.full_width_depth, "true": lab.options.hunt_depth}
    return hunt_table(lab, {
        f"{algorithm}-pruning-{pruning}": ["--algorithm", algorithm, "--pruning", pruning, "--depth", depth]
        for pruning, depth in depths.items() for algorithm in ["mtdf", "mtdf-clear", "mtdf-exact"]})


def bar_chart(title: str, values: dict[str, float]) -> str:
    bars = []
    for place, (name, value) in enumerate(sorted(values.items(), key=lambda item: item[1])):
        y, width = 44 + 24 * place, 480 * value / max(values.values())
        bars.append(f'<text x="120" y="{y + 13}" text-anchor="end">{name}</text>'
                    f'<rect x="128" y="{y}" width="{width:.0f}" height="18" fill="#0072b2"/>'
                    f'<text x="{134 + width:.0f}" y="{y + 13}">{value:.2f}</text>\n')
    return (f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 680 {56 + 24 * len(values)}" '
            'font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="#fff"/>\n'
            f'<text x="16" y="26" font-size="16">{title}</text>\n{"".join(bars)}</svg>\n')


def algorithms(lab: Lab) -> str:
    turns: dict[str, list[Json]] = {name: [] for name in ALGORITHMS}
    for turn in range(scaled(lab, 3)):
        for name in ALGORITHMS:
            turns[name] += lab.step_in_folder(f"algorithm-{name}-{turn}", "scale", "--threads", 1,
                                              "--repeats", 1, "--depth", lab.options.depth,
                                              "--algorithm", name)["rows"]
    seconds = {name: statistics.median(row["seconds"] for row in rows) for name, rows in turns.items()}
    relative = {name: value / seconds["mtdfix"] for name, value in seconds.items()}
    chart = bar_chart(f"Time to depth {lab.options.depth}, over that of mtdfix", relative)
    (lab.folder / "algorithms.svg").write_text(chart)
    rows = [[name, f"{rows[0]['nodes']:,}", f"{rows[0]['passes_per_iteration']:.1f}", f"{seconds[name]:.3f}",
             f"{relative[name]:.2f}"] for name, rows in turns.items()]
    return table(["Algorithm", "Nodes", "Passes an iteration", "Seconds", "Over mtdfix"],
                 rows) + "\n![Time to depth](algorithms.svg)\n"


PARTS: dict[str, Callable[[Lab], str]] = {
    part.__name__: part for part in (game, ballots, pvs, weaker, peer, threads, exact, algorithms)}


def main() -> None:
    parser = parser_for(__doc__, list(PARTS))
    parser.add_argument("--fraction", type=positive, default=1.0, help="of the games and positions")
    parser.add_argument("--time-scale", type=positive, default=1.0, help="of the paper's 0.1 s and 1 s")
    parser.add_argument("--depth", type=int, default=16, help="for game and algorithms")
    parser.add_argument("--hunt-depth", type=int, default=10, help="for threads and exact")
    parser.add_argument("--full-width-depth", type=int, default=7, help="the same, with pruning off")
    parser.add_argument("--weaker", default="evaluation=basic,pruning=false,algorithm=pvs,bb-size=0",
                        help="the weakened Pincer, as in match --engine")
    parser.add_argument("--peer", help="a strong Hub engine, as in match --engine: cmd=PATH,dir=FOLDER")
    parser.add_argument("--ballots", type=Path, help="a folder with two-move.fen and three-move.fen")
    parser.add_argument("--concurrency", type=int, default=1, help="games at a time")
    lab = Lab(parser.parse_args())
    report = (f"# The paper's experiments\n\nAt {lab.options.fraction:g} of the full size and "
              f"{lab.options.time_scale:g} of the time. In brackets: 95% intervals.\n")
    for part in lab.options.only:
        report += f"\n## {part}\n\n{PARTS[part](lab)}"
    (lab.folder / "report.md").write_text(report)
    print(report)


if __name__ == "__main__":
    main()
