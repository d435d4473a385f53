"""How time and memory grow with the network, the traffic and the threads."""
import os
import time

from experiment import FRANCE, MEMORY, TIME, US, Bench, case, experiment
from plots import Panel
from runner import Row
from tables import Table

FIGURES = " seconds peak_mb saving lp_proven"
SPEED_UP = Panel("speed-up", ["speed_up"])
TWO_THREAD_CASES = [  # The folder, the network, and the one destination to plan, if not all.
    ("networks", "mesh43", None),
    ("networks", "germany50", None),
    ("sndlib", "giul39", "N9"),
    ("sndlib", "india35", "28"),
    ("networks", "germany50", "Berlin"),
]
# The units for each number of nodes. Ten for each pair give nearly every pair a demand.
SCALE_CASES = {500: [100_000, 2_500_000], 1000: [100_000, 10_000_000], 2000: [100_000, 1_000_000]}


@experiment("Growth in nodes", [Table("nodes" + FIGURES)], [TIME, MEMORY])
def nodes(bench: Bench) -> list[Row]:
    return [{"nodes": n, **bench.figures(bench.generated(n, 3 * n // 2, 100 * n * n))} for n in (10, 20, 40, 60, 80)]


@experiment("Growth in degree", [Table("mean_degree" + FIGURES)], [TIME, MEMORY])
def degree(bench: Bench) -> list[Row]:
    return [{"mean_degree": spans / 10, **bench.figures(bench.generated(20, spans, 40_000))}
            for spans in (25, 30, 35, 40, 45, 50)]


@experiment("Growth in traffic", [Table("units" + FIGURES)], [TIME, MEMORY])
def traffic(bench: Bench) -> list[Row]:
    return [{"units": 10 ** power, **bench.figures(bench.generated(*US[:2], 10 ** power))} for power in (2, 3, 5, 7, 9)]


@experiment("Growth in threads", [Table("threads seconds speed_up peak_mb")], [SPEED_UP, MEMORY])
def threads(bench: Bench) -> list[Row]:
    network, cores = bench.generated(*FRANCE), len(os.sched_getaffinity(0))
    counts = sorted({cores, *(2 ** power for power in range(cores.bit_length()))})
    rows = [{"threads": count, **bench.figures(network, "--threads", count)} for count in counts]
    return [{**row, "speed_up": rows[0]["seconds"] / row["seconds"]} for row in rows]


@experiment("Two threads over one", [Table()], [SPEED_UP])
def speedup(bench: Bench) -> list[Row]:
    rows: list[Row] = []
    for folder, name, destination in TWO_THREAD_CASES:
        if bench.wanted(name):
            with case(rows, case=f"{destination} of {name}" if destination else name) as row:
                words = ["--destinations", destination] if destination else []
                one, two = (bench.runner.fastest(bench.file(folder, name), *words, "--threads", count) for count in (1, 2))
                row.update(one_thread_seconds=one, two_thread_seconds=two, speed_up=one / two)
    return rows


@experiment("Thousands of nodes", [Table()], [TIME, MEMORY], long=True)
def scale(bench: Bench) -> list[Row]:
    def timed(*words: object) -> tuple[float, Row]:
        """Of the whole process, with its reading and writing."""
        start = time.perf_counter()
        answer = bench.runner.answer(*words)
        return time.perf_counter() - start, answer

    rows: list[Row] = []
    plan, page = bench.runner.scratch / "scale.json", bench.runner.scratch / "scale.html"
    for count, traffics in SCALE_CASES.items():
        network = bench.generated(count, 2 * count, 1)
        for units in traffics:
            words = ["plan", network, "--gravity", units, "--seed", bench.seed, "-o", plan]
            pairs, _ = timed(*words, "--scheme", "aps")
            seconds, summary = timed(*words)
            rows.append({"case": f"{count:,} nodes, {units:,} units", "aps_seconds": pairs, "seconds": seconds,
                         "saving": summary["saving"], "peak_mb": summary["peak_mb"],
                         "plan_mb": plan.stat().st_size / 2 ** 20, "verify_seconds": timed("verify", plan)[0],
                         "report_seconds": timed("report", plan, "-o", page)[0]})
    return rows
