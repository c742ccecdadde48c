#!/usr/bin/env python3
"""Measures Lazy SMP against its targets. The machine should be quiet, except for `simulated` and `crowd`.

  nodes      nodes a second, two threads against one
  depth      time to depth on two threads, and what the simulation predicts for it
  elo        the Elo of two threads over one, beside that of twice the time
  simulated  time to depth up to 64 threads
  crowd      256 threads, 200 searches: each must answer with a legal move
"""

from collections.abc import Callable

from experiment import Json, Lab, parser_for, positive, table, with_interval

Row = tuple[str, str, str, bool | None]  # What, the figure, the target, and whether that is met.


def figure(row: Json, key: str) -> str:
    low, high = row[f"{key}_low"], row[f"{key}_high"]
    return f"{row[key]:.2f}" if low is None else with_interval(row[key], (low, high))


def scale(lab: Lab, name: str, *flags: object) -> dict[int, Json]:
    positions = ["--positions", lab.options.positions] if lab.options.positions else []
    result = lab.step_in_folder(name, "scale", "--depth", lab.options.depth, *positions, *flags)
    return {row["threads"]: row for row in result["rows"]}


def two_threads(lab: Lab) -> Json:
    return scale(lab, "real", "--threads", "1,2", "--repeats", lab.options.repeats)[2]


def nodes(lab: Lab) -> list[Row]:
    row = two_threads(lab)
    return [("nodes a second, 2 threads", figure(row, "node_rate"), "1.9", row["node_rate"] >= 1.9)]


def depth(lab: Lab) -> list[Row]:
    real, model = two_threads(lab), scale(lab, "simulated", "--simulate", "--threads", 2)[2]
    return [("time to depth, 2 threads", figure(real, "speedup"), "1.6", real["speedup"] >= 1.6),
            ("the same, simulated", figure(model, "speedup"), "", None),
            ("search overhead, 2 threads", figure(real, "overhead"), "", None),
            ("the same, simulated", figure(model, "overhead"), "", None)]


def elo(lab: Lab) -> list[Row]:
    def gain(name: str, spec: str) -> Json:
        return lab.step_in_folder(name, "match", "--engine", f"name={name},{spec}", "--engine", "name=one",
                                  "--games", lab.options.games, "--move-time", lab.options.move_time,
                                  "--openings", "uneven", "--bb-size", 0)

    threads = gain("two-threads", "threads=2")
    time = gain("twice-the-time", f"move-time={2 * lab.options.move_time}")
    is_clear = time["elo_interval"][0] > 0
    return [("Elo, twice the time", with_interval(time["elo"], time["elo_interval"], 1, 0), "", None),
            ("Elo, 2 threads", with_interval(threads["elo"], threads["elo_interval"], 1, 0),
             "80% of that" if is_clear else "too few games to say",
             threads["elo"] >= 0.8 * time["elo"] if is_clear else None)]


def simulated(lab: Lab) -> list[Row]:
    rows = scale(lab, "simulated", "--simulate")
    targets = {16: ("6", rows[16]["speedup"] >= 6),
               64: ("more than 32 threads", rows[64]["speedup"] > rows[32]["speedup"])}
    return [(f"simulated time to depth, {threads} threads", figure(row, "speedup"),
             *targets.get(threads, ("", None))) for threads, row in rows.items() if threads > 1]


def crowd(lab: Lab) -> list[Row]:
    """The referee checks every move, and a search that hangs runs into the timeout."""
    searches = faults = games = 0
    while searches < lab.options.searches:
        games += 2
        crowded = lab.call("match", "--engine", "threads=256,move-time=0.02", "--engine", "depth=8",
                           "--games", games, "--max-moves", lab.options.searches, "--bb-size", 0,
                           "--out", lab.folder / "crowd", timeout=600)["engines"][0]
        searches, faults = crowded["moves"], sum(crowded["faults"].values())
    return [("256 threads: searches without a legal move", f"{faults} of {searches}", "0", faults == 0)]


PARTS: dict[str, Callable[[Lab], list[Row]]] = {
    part.__name__: part for part in (nodes, depth, elo, simulated, crowd)}


def main() -> None:
    parser = parser_for(__doc__, list(PARTS))
    parser.add_argument("--depth", type=int, default=20)
    parser.add_argument("--positions", help="a file with a FEN a line")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--games", type=int, default=2000, help="in each of the two matches")
    parser.add_argument("--move-time", type=positive, default=0.01)
    parser.add_argument("--searches", type=int, default=200, help="with 256 threads")
    lab = Lab(parser.parse_args())
    verdicts = {True: "met", False: "missed", None: ""}
    rows = [(*row[:3], verdicts[row[3]]) for part in lab.options.only for row in PARTS[part](lab)]
    print(table(["What", "Measured [95%]", "Target", ""], rows))


if __name__ == "__main__":
    main()
