"""Experiments on real networks, from folders that the user names."""
import json
from collections import Counter
from itertools import product
from pathlib import Path

from baseline import race
from experiment import TIME, Bench, case, experiment
from plots import Panel
from runner import Refused, Row, figures
from tables import Table

LIVE_LIMIT = 0.5  # Seconds.
BY_SCHEME = Table("network scheme seconds peak_mb proved destinations gap saving")
CODE_FIGURES = ("mean_group_size", "plain_xor_share", "uncoded_share")
GROUP_CAPS = (2, 3, 4, 8, 16, 32)
PROTECTIONS = ("spans", "risks", "nodes", "pairs")
RICHER_CODE_CASES = [("mesh43", "nsdc"), ("us26", "cdc"), ("cost266", "cdc"), ("mesh43", "cdc"), ("gabriel200", "ldc")]


@experiment("Systematic coding, and the race with MIP pricing",
            [Table("network nodes spans units seconds peak_mb proved destinations gap saving bounds_from"),
             Table("network baseline_destinations baseline_seconds one_thread_seconds ratio baseline")],
            [TIME, Panel("times faster than MIP pricing", ["ratio"], logarithmic=True)])
def networks(bench: Bench) -> list[Row]:
    saved = bench.runner.scratch / "plan.json"
    rows: list[Row] = []
    for path in bench.networks():
        with case(rows, network=path.name) as row:
            summary = bench.runner.plan(path, "-o", saved)
            plan = json.loads(saved.read_text(encoding="utf-8"))
            network = plan["network"]
            sources = Counter(part["bound_source"] for part in summary["destinations"])
            row.update(figures(summary), nodes=len(network["nodes"]), spans=len(network["spans"]),
                       units=sum(demand["units"] for demand in network["demands"]),
                       bounds_from=", ".join(f"{source} {count}" for source, count in sources.most_common()))
            row.update(race(bench.runner, bench.baseline, plan, bench.limit))
    return rows


def proofs_by_scheme(rows: list[Row]) -> list[Row]:
    summary = []
    for scheme in dict.fromkeys(row["scheme"] for row in rows):
        runs = [row for row in rows if row["scheme"] == scheme]
        unproved = [row for row in runs if not row["lp_proven"]]
        summary.append({"scheme": scheme, "networks_proved": len(runs) - len(unproved),
                        "not_proved": ", ".join(row["network"] for row in unproved),
                        "worst_gap": max((row["gap"] for row in unproved), default=None),
                        "longest_seconds": max(row["seconds"] for row in runs),
                        "peak_mb": max(row["peak_mb"] for row in runs)})
    return summary


@experiment("What is proved on SNDlib", [BY_SCHEME, Table(summarise=proofs_by_scheme)], [TIME], needs="sndlib", long=True)
def sndlib(bench: Bench) -> list[Row]:
    """SNDlib gives each network in two formats. One is enough: the native one, if both are there."""
    paths = {path.stem: path for suffix in (".xml", ".txt") for path in bench.files("sndlib") if path.suffix == suffix}
    rows: list[Row] = []
    for scheme in (scheme.name for scheme in bench.schemes if scheme.coded):
        for name, path in sorted(paths.items()):
            with case(rows, network=name, scheme=scheme) as row:
                row.update(bench.figures(path, "--scheme", scheme))
    return rows


def named_cases(bench: Bench, cases: list[tuple[str, str]]) -> list[Row]:
    """Each case is the name of a file in the folder of networks, and a scheme."""
    rows: list[Row] = []
    for name, scheme in cases:
        if bench.wanted(name) and any(scheme == chosen.name for chosen in bench.schemes):
            with case(rows, network=name, scheme=scheme) as row:
                row.update(bench.figures(bench.file("networks", name), "--scheme", scheme))
    return rows


@experiment("The richer codes on real backbones", [BY_SCHEME], [TIME], needs="networks", long=True)
def codes(bench: Bench) -> list[Row]:
    return named_cases(bench, RICHER_CODE_CASES)


def linear_figures(bench: Bench, path: Path, *words: object) -> Row:
    summary = bench.runner.plan(path, "--scheme", "ldc", *words)
    return {**figures(summary), **{key: summary[key] for key in CODE_FIGURES}}


@experiment("The linear code beside the systematic one",
            [Table("network seconds peak_mb gap saving sdc_saving " + " ".join(CODE_FIGURES))], [TIME], long=True)
def linear(bench: Bench) -> list[Row]:
    rows: list[Row] = []
    for path in bench.networks():
        with case(rows, network=path.name) as row:
            row.update(linear_figures(bench, path), sdc_saving=bench.figures(path)["saving"])
    return rows


@experiment("The linear code as its groups grow", [Table("case seconds saving " + " ".join(CODE_FIGURES))],
            [Panel("saving over 1+1", ["saving"])], long=True)
def groups(bench: Bench) -> list[Row]:
    return [{"case": f"{path.stem}, {cap}", **linear_figures(bench, path, "--max-group", cap)}
            for path in bench.networks() for cap in GROUP_CAPS]


@experiment("Two-way circuits: coded paths beside shared backups",
            [Table("network scheme seconds peak_mb lp_proven gap saving")],
            [TIME], long=True)
def circuits(bench: Bench) -> list[Row]:
    rows: list[Row] = []
    for path, scheme in product(bench.networks(), ("cpp", "sbpp")):
        with case(rows, network=path.name, scheme=scheme) as row:
            row.update(bench.figures(path, "--scheme", scheme))
    return rows


@experiment("What each kind of protection costs", [Table("case scheme relative_cost saving gap seconds")], [TIME], long=True)
def protection(bench: Bench) -> list[Row]:
    """Costs are relative to 1+1 against single spans."""
    rows: list[Row] = []
    for path in bench.networks():
        base = bench.figures(path, "--scheme", "aps")["cost"]
        for kind, scheme in product(PROTECTIONS, bench.schemes):
            with case(rows, case=f"{path.stem}, {kind}", scheme=scheme.name) as row:
                row.update(bench.figures(path, "--scheme", scheme.name, "--protect", kind))
                row["relative_cost"] = row["cost"] / base if base else None
    return rows


@experiment("A planner that follows its traffic", [Table(transposed=True)],
            [Panel("p99, microseconds", ["call_p99_us", "replan_p99_us"], logarithmic=True),
             Panel("% above a fresh plan", ["forecast_percent", "blind_percent", "churn_percent", "forecast_aps_percent"])])
def live(bench: Bench) -> list[Row]:
    """It plans each network hundreds of times, so it passes over those that take long."""
    rows: list[Row] = []
    for path in bench.networks():
        with case(rows, network=path.name) as row:
            if bench.runner.plan(path, "--time-limit", LIVE_LIMIT)["ending"] != "solved":
                raise Refused(f"it is not solved in {LIVE_LIMIT} s")
            row.update(bench.runner.latency(path, bench.calls, bench.seed))
    return rows
