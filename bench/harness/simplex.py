"""Our simplex beside GLPK's and CLP's, on Netlib and on the LPs that planning makes."""
from math import isclose
from pathlib import Path
from statistics import geometric_mean

import rivals
from experiment import Bench, case, experiment
from plots import Panel
from runner import Refused, Row
from tables import Table

SCHEMES = ["sdc", "ldc", "pcycle"]  # Between them they have each shape of master, and each kind of cut.
RELATIVE, ABSOLUTE = 1e-6, 1e-5  # Objectives agree within either. The rivals allow 1e-7 on each row and column.


def race(bench: Bench, path: Path) -> Row:
    """Each rival's time is that of the quicker of its two methods."""
    ours = bench.runner.simplex(path, bench.runner.repeats)
    row = {"rows": ours["rows"], "columns": ours["columns"], "iterations": ours["iterations"],
           "ours_ms": 1e3 * ours["seconds"]}
    for name, methods in rivals.installed().items():
        solves = [method(path) for method in methods for _ in range(bench.runner.repeats)]
        agreeing = [solve.seconds for solve in solves if solve.objective is not None
                    and isclose(solve.objective, ours["objective"], rel_tol=RELATIVE, abs_tol=ABSOLUTE)]
        if not agreeing:
            raise Refused(f"our objective is {ours['objective']}, and {name}'s is {solves[-1].objective}")
        row.update({f"{name}_ms": 1e3 * min(agreeing), f"ours_over_{name}": ours["seconds"] / min(agreeing)})
    return row


def own_models(bench: Bench, rows: list[Row]) -> list[Path]:
    """Writes them beside the results, where they stay."""
    folder = bench.output / "lps"
    folder.mkdir(exist_ok=True)
    paths: list[Path] = []
    for network in bench.networks():
        for task in ["bound", *(scheme.name for scheme in bench.schemes if scheme.name in SCHEMES)]:
            name = f"{network.stem}-{task}"
            written = [folder / f"{name}-{kind}.mps" for kind in ("master", "cuts")]
            for path in written:
                path.unlink(missing_ok=True)
            try:
                bench.runner.simplex(network, task, folder / name)
            except Refused as refusal:
                rows.append({"model": name, "refused": str(refusal)})
            paths += filter(Path.exists, written)
    return paths


def means(rows: list[Row]) -> list[Row]:
    """Geometric means of the ratios, for each kind of LP."""
    kinds = {kind: [row for row in rows if row["kind"] == kind] for kind in sorted({row["kind"] for row in rows})}
    return [{"kind": kind, "models": len(alike),
             **{key: geometric_mean(row[key] for row in alike) for key in alike[0] if key.startswith("ours_over_")}}
            for kind, alike in kinds.items()]


@experiment("Our simplex beside GLPK and CLP",
            [Table("model rows columns iterations ours_ms glpk_ms clp_ms ours_over_glpk ours_over_clp"),
             Table(summarise=means)], [Panel("milliseconds", ["ours_ms", "glpk_ms", "clp_ms"], logarithmic=True)], long=True)
def simplex(bench: Bench) -> list[Row]:
    rows: list[Row] = []
    models = [(path, path.stem.rpartition("-")[2]) for path in own_models(bench, rows)]
    if "netlib" in bench.folders:
        models += [(path, "netlib") for path in bench.files("netlib")]
    for path, kind in models:
        with case(rows, model=path.stem, kind=kind) as row:
            row.update(race(bench, path))
    return rows
