"""Reruns the paper's experiments and measures growth. Writes results.json, and a plot for each experiment."""
import argparse
import json
import os
import platform
import tempfile
from pathlib import Path

from experiments import Experiments
from plots import Panel, draw
from runner import Row, Runner

ROOT = Path(__file__).resolve().parents[2]
TIME = Panel("seconds", ["seconds"], logarithmic=True)
GROWTH = [TIME, Panel("peak memory, MB", ["peak_mb"])]
SCAP = Panel("SCaP, %", ["scap"])
PLOTS = {
    "methods": ("Methods on NSFNET", [SCAP, TIME]),
    "bounds": ("Coherent coding against both bounds", [Panel("cost", ["cdc", "cut_bound", "papers_bound"])]),
    "granularity": ("Whole groups against the LP", [Panel("% above the LP", ["percent_above_lp"])]),
    "us": ("Methods at the size of the US network", [SCAP, TIME]),
    "france": ("By degree, at the size of the French network", [Panel("SCaP, %", ["sdc_scap", "aps_scap"])]),
    "nodes": ("Growth in nodes", GROWTH),
    "degree": ("Growth in degree", GROWTH),
    "traffic": ("Growth in traffic", GROWTH),
    "threads": ("Growth in threads", [Panel("speed-up", ["speed_up"]), GROWTH[1]]),
    "networks": ("Systematic coding", [TIME, Panel("times faster than MIP pricing", ["ratio"], logarithmic=True)]),
    "live": ("A planner that follows its traffic",
             [Panel("p99, microseconds", ["call_p99_us", "replan_p99_us"], logarithmic=True),
              Panel("% above a fresh plan", ["forecast_percent", "blind_percent", "churn_percent",
                                             "forecast_aps_percent"])]),
}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PLOTS, default=list(PLOTS), help="the experiments to run")
    parser.add_argument("--networks", type=Path, metavar="FOLDER",
                        help="for `networks` and `live`, in place of generated ones")
    parser.add_argument("--baseline", type=Path, metavar="SCRIPT", default=ROOT.parent / "shared/tools/mip_baseline.py",
                        help="MIP pricing to race, if the script exists")
    parser.add_argument("--limit", type=float, default=10, metavar="SECONDS",
                        help="for each run of an older method, and of the baseline (10)")
    parser.add_argument("--repeats", type=int, default=5, help="of short runs, for the median (5)")
    parser.add_argument("--calls", type=int, default=100_000, help="of admit and release, for `live` (100000)")
    parser.add_argument("--seed", type=int, default=1, help="for generated networks (1)")
    parser.add_argument("--build", type=Path, default=ROOT / "build", metavar="FOLDER", help="where the programs are")
    parser.add_argument("--output", type=Path, default=ROOT / "build/results", metavar="FOLDER")
    args = parser.parse_args()
    if args.networks and not (args.networks.is_dir() and any(map(Path.is_file, args.networks.iterdir()))):
        parser.error(f"{args.networks} is not a folder with files in it")
    if not (args.limit > 0 and args.repeats > 0 and args.seed > 0 and args.calls > 0):
        parser.error("--limit, --repeats, --calls and --seed must be positive")
    return args


def machine() -> Row:
    names = [line.partition(":")[2].strip() for line in Path("/proc/cpuinfo").read_text().splitlines()
             if line.startswith("model name")]
    return {"processor": names[0] if names else platform.machine(), "cores": len(os.sched_getaffinity(0))}


def main() -> None:
    args = arguments()
    args.output.mkdir(parents=True, exist_ok=True)
    results: Row = {"machine": machine(), "seed": args.seed, "limit": args.limit}
    with tempfile.TemporaryDirectory() as scratch:
        experiments = Experiments(Runner(args.build.resolve(), Path(scratch), args.repeats), args.limit, args.seed,
                                  args.networks, args.baseline if args.baseline.is_file() else None, args.calls)
        for name in args.only:
            title, panels = PLOTS[name]
            print(title, flush=True)
            results[name] = getattr(experiments, name)()
            for row in results[name]:
                print(" ", *(f"{key}={round(value, 4) if isinstance(value, float) else value!r}"
                             for key, value in row.items()), flush=True)
            (args.output / "results.json").write_text(json.dumps(results, indent=1) + "\n")
            draw(args.output / f"{name}.svg", title, results[name], panels)
    print("Wrote", args.output)


if __name__ == "__main__":
    main()
