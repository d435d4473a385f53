"""Reruns the experiments of docs/benchmarks.md. Prints their tables, and writes results.json and a plot of each."""
import argparse
import json
import os
import platform
import tempfile
from pathlib import Path

import backbones  # noqa: F401 (each of these registers its experiments)
import growth  # noqa: F401
import limits  # noqa: F401
import losses  # noqa: F401
import paper  # noqa: F401
import simplex  # noqa: F401
from baseline import MISMATCH, TEXTBOOK
from experiment import EXPERIMENTS, ROOT, Bench
from plots import draw
from runner import Row, Runner
from schemes import SCHEMES
from tables import report

FOLDERS = {
    "networks": "networks in any format; without it, `networks` and `live` use NSFNET and two generated ones",
    "sndlib": "SNDlib's networks, as NAME.txt or NAME.xml",
    "miplib": "MIPLIB 3's models, as NAME.mps",
    "netlib": "Netlib's LPs, as NAME.mps, for `simplex` to race on beside our own",
}


def arguments() -> argparse.Namespace:
    listing = [f"  {name:12} {entry.title}" + (f"; needs --{entry.needs}" if entry.needs else "") + "; long" * entry.long
               for name, entry in EXPERIMENTS.items()]
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__,
                                     epilog="\n".join(["experiments:", *listing]),
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, metavar="EXPERIMENT",
                        help="by default, all that have their folder and are not long")
    for option, holds in FOLDERS.items():
        parser.add_argument("--" + option, type=Path, metavar="FOLDER", help=holds)
    parser.add_argument("--pick", nargs="+", default=[], metavar="NAME", help="only these files, named without suffixes")
    schemes = [scheme.name for scheme in SCHEMES]
    parser.add_argument("--schemes", nargs="+", choices=schemes, default=schemes, help="where several are compared (all)")
    parser.add_argument("--baseline", type=Path, metavar="SCRIPT", default=TEXTBOOK,
                        help="a Python script to race in place of textbook.py, with its arguments and output")
    parser.add_argument("--limit", type=float, default=15, metavar="SECONDS",
                        help="for each run of an older method, and of the baseline (15)")
    parser.add_argument("--repeats", type=int, default=5, help="of short runs, for the median (5)")
    parser.add_argument("--calls", type=int, default=100_000,
                        help="of admit and release, for `live`, and `blocking` at each load (100000)")
    parser.add_argument("--seed", type=int, default=1, help="for generated networks (1)")
    parser.add_argument("--build", type=Path, default=ROOT / "build", metavar="FOLDER", help="where the programs are")
    parser.add_argument("--output", type=Path, default=ROOT / "build/results", metavar="FOLDER")
    args = parser.parse_args()
    args.folders = {option: getattr(args, option).resolve() for option in FOLDERS if getattr(args, option)}
    for folder in args.folders.values():
        if not (folder.is_dir() and any(map(Path.is_file, folder.iterdir()))):
            parser.error(f"{folder} is not a folder with files in it")
    if not args.baseline.is_file():
        parser.error(f"{args.baseline} is not a file")
    if not (args.limit > 0 and args.repeats > 0 and args.seed > 0 and args.calls > 0):
        parser.error("--limit, --repeats, --calls and --seed must be positive")
    ready = [name for name, entry in EXPERIMENTS.items() if entry.needs in (None, *args.folders)]
    args.only = args.only or [name for name in ready if not EXPERIMENTS[name].long]
    for name in args.only:
        if name not in ready:
            parser.error(f"`{name}` needs --{EXPERIMENTS[name].needs} FOLDER")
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
        bench = Bench(Runner(args.build.resolve(), Path(scratch), args.repeats), args.limit, args.seed, args.calls,
                      args.baseline, [scheme for scheme in SCHEMES if scheme.name in args.schemes], args.folders, args.pick,
                      args.output)
        for name in args.only:
            entry = EXPERIMENTS[name]
            print(f"{entry.title} ({name})\n", flush=True)
            rows = results[name] = entry.measure(bench)
            (args.output / "results.json").write_text(json.dumps(results, indent=1) + "\n")
            print(report(entry.tables, rows) or "No case matches the options.", end="\n\n", flush=True)
            if rows:
                draw(args.output / f"{name}.svg", entry.title, rows, entry.panels)
    print("Wrote", args.output)
    differing = [row["network"] for row in results.get("networks", []) if row.get("baseline") == MISMATCH]
    if differing:
        raise SystemExit("error: the baseline's LP values differ from ours on " + ", ".join(differing))


if __name__ == "__main__":
    main()
