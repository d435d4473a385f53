"""The paper's experiments, on networks of the same sizes."""
import json
from collections import Counter
from pathlib import Path

from experiment import FRANCE, NSFNET, TIME, US, Bench, case, experiment
from plots import Panel
from runner import Row, figures
from tables import Table

PAPERS_CUT = 5  # Spans.
SCAP = Panel("SCaP, %", ["scap"])
BY_METHOD = Table("method cost relative_cost scap gap proved destinations seconds ending")


def by_method(bench: Bench, network: Path, older: list[tuple[str, str]]) -> list[Row]:
    """The older methods, each given as a scheme and a method, and then every scheme by column generation."""
    runs: dict[str, list[object]] = {f"{scheme} {method}": [scheme, "--method", method, "--time-limit", bench.limit]
                                     for scheme, method in older}
    runs.update({scheme.name: [scheme.name] for scheme in bench.schemes})
    systematic = bench.runner.answer("plan", network)["cost"]
    rows: list[Row] = []
    for name, words in runs.items():
        with case(rows, method=name) as row:
            row.update(bench.figures(network, "--scheme", *words))
            row["relative_cost"] = row["cost"] / systematic
    return rows


@experiment("Methods on NSFNET", [BY_METHOD], [SCAP, TIME])
def methods(bench: Bench) -> list[Row]:
    return by_method(bench, NSFNET, [(scheme.name, method) for scheme in bench.schemes for method in scheme.older_methods])


def above_each_bound(rows: list[Row]) -> list[Row]:
    summary = []
    for name, key in (("the paper's bound", "papers_bound"), ("the exact cut bound", "cut_bound")):
        excess = [row["cdc"] / row[key] - 1 for row in rows]
        overall = sum(row["cdc"] for row in rows) / sum(row[key] for row in rows) - 1
        summary.append({"cost_above": name, "overall": overall, "least": min(excess), "most": max(excess)})
    return summary


@experiment("Coherent coding against both bounds", [Table(), Table(summarise=above_each_bound)],
            [Panel("cost", ["cdc", "cut_bound", "papers_bound"])])
def bounds(bench: Bench) -> list[Row]:
    forms: list[list[object]] = [[], ["--max-cut", PAPERS_CUT]]
    exact, papers = ({part["node"]: part["lower_bound"]
                      for part in bench.runner.answer("bound", NSFNET, *words)["destinations"]}
                     for words in forms)
    return [{"destination": part["node"], "cdc": part["cost"], "cut_bound": exact[part["node"]],
             "papers_bound": papers[part["node"]]}
            for part in bench.runner.answer("plan", NSFNET, "--scheme", "cdc")["destinations"]]


@experiment("Whole groups against the LP", [Table("units lp cost percent_above_lp")],
            [Panel("% above the LP", ["percent_above_lp"])])
def granularity(bench: Bench) -> list[Row]:
    rows = []
    for units in (300, 3_000, 30_000):
        summary = bench.runner.plan(NSFNET, "--gravity", units)
        value = sum(part["lp_value"] for part in summary["destinations"])
        rows.append({"units": units, "lp": value, "percent_above_lp": 100 * (summary["cost"] / value - 1),
                     **figures(summary)})
    return rows


@experiment("Methods at the size of the US network", [BY_METHOD], [SCAP, TIME])
def us(bench: Bench) -> list[Row]:
    older = [(scheme.name, "two-step") for scheme in bench.schemes if scheme.name == "sdc"]  # The one that the paper ran.
    return by_method(bench, bench.generated(*US), older)


@experiment("By degree, at the size of the French network", [Table("degree destinations sdc_scap aps_scap proved seconds")],
            [Panel("SCaP, %", ["sdc_scap", "aps_scap"])])
def france(bench: Bench) -> list[Row]:
    network = bench.generated(*FRANCE)
    degrees = Counter(span[end] for span in json.loads(network.read_text())["spans"] for end in "ab")
    summary = bench.runner.plan(network)
    rows = []
    for degree in [*sorted(set(degrees.values())), "all"]:
        parts = [part for part in summary["destinations"] if degree in ("all", degrees[part["node"]])]
        cost, pairs, working = (sum(part[key] for part in parts) for key in ("cost", "aps_cost", "working_cost"))
        rows.append({"degree": degree, "destinations": len(parts), "sdc_scap": 100 * (cost / working - 1),
                     "aps_scap": 100 * (pairs / working - 1)})
    rows[-1].update(figures(summary))
    return rows
