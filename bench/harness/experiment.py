"""The paper's experiments on networks of the same sizes, and growth. Each gives the rows of one table."""
import json
import os
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from baseline import race
from runner import Refused, Row, Runner, figures

NSFNET = Path(__file__).resolve().parents[2] / "examples" / "nsfnet.json"
US = (28, 45, 23_204)  # Nodes, spans and units.
FRANCE = (43, 71, 4_518_318)
PAPERS_CUT = 5  # Spans.
LIVE_LIMIT = 0.5  # Seconds.


@dataclass
class Experiments:
    runner: Runner
    limit: float
    seed: int
    folder: Path | None
    baseline: Path | None
    calls: int

    def generated(self, nodes: int, spans: int, units: int) -> Path:
        return self.runner.generate(nodes, spans, units, self.seed)

    def by_method(self, network: Path, methods: list[str]) -> list[Row]:
        rows = []
        for name in methods:
            scheme, _, method = name.partition(" ")
            words = ["--method", method, "--time-limit", str(self.limit)] if method else []
            try:
                rows.append({"method": name, **figures(self.runner.plan(network, "--scheme", scheme, *words))})
            except Refused as refusal:
                rows.append({"method": name, "refused": str(refusal)})
        return rows

    def methods(self) -> list[Row]:
        return self.by_method(NSFNET, ["aps", "sdc single-block", "sdc two-step", "nsdc two-step", "sdc", "nsdc", "cdc",
                                       "pcycle"])

    def bounds(self) -> list[Row]:
        forms: list[list[object]] = [[], ["--max-cut", PAPERS_CUT]]
        exact, papers = ({part["node"]: part["lower_bound"]
                          for part in self.runner.answer("bound", NSFNET, *words)["destinations"]}
                         for words in forms)
        return [{"destination": part["node"], "cdc": part["cost"], "cut_bound": exact[part["node"]],
                 "papers_bound": papers[part["node"]]}
                for part in self.runner.answer("plan", NSFNET, "--scheme", "cdc")["destinations"]]

    def granularity(self) -> list[Row]:
        rows = []
        for units in (300, 3_000, 30_000):
            summary = self.runner.plan(NSFNET, "--gravity", units)
            value = sum(part["lp_value"] for part in summary["destinations"])
            rows.append({"units": units, "lp": value, "percent_above_lp": 100 * (summary["cost"] / value - 1),
                         **figures(summary)})
        return rows

    def us(self) -> list[Row]:
        return self.by_method(self.generated(*US), ["aps", "sdc two-step", "sdc", "nsdc", "cdc", "pcycle"])

    def france(self) -> list[Row]:
        network = self.generated(*FRANCE)
        degrees = Counter(span[end] for span in json.loads(network.read_text())["spans"] for end in "ab")
        summary = self.runner.plan(network)
        rows = []
        for degree in [*sorted(set(degrees.values())), "all"]:
            parts = [part for part in summary["destinations"] if degree in ("all", degrees[part["node"]])]
            cost, pairs, working = (sum(part[key] for part in parts) for key in ("cost", "aps_cost", "working_cost"))
            rows.append({"degree": degree, "destinations": len(parts), "sdc_scap": 100 * (cost / working - 1),
                         "aps_scap": 100 * (pairs / working - 1)})
        rows[-1].update(figures(summary))
        return rows

    def nodes(self) -> list[Row]:
        return [{"nodes": n, **figures(self.runner.plan(self.generated(n, 3 * n // 2, 100 * n * n)))}
                for n in (10, 20, 40, 60, 80)]

    def degree(self) -> list[Row]:
        return [{"mean_degree": spans / 10, **figures(self.runner.plan(self.generated(20, spans, 40_000)))}
                for spans in (25, 30, 35, 40, 45, 50)]

    def traffic(self) -> list[Row]:
        return [{"units": 10 ** power, **figures(self.runner.plan(self.generated(*US[:2], 10 ** power)))}
                for power in (2, 3, 5, 7, 9)]

    def threads(self) -> list[Row]:
        network, cores = self.generated(*FRANCE), len(os.sched_getaffinity(0))
        counts = sorted({cores, *(2 ** power for power in range(cores.bit_length()))})
        rows = [{"threads": count, **figures(self.runner.plan(network, "--threads", count))} for count in counts]
        return [{**row, "speed_up": rows[0]["seconds"] / row["seconds"]} for row in rows]

    def paths(self) -> list[Path]:
        if self.folder:
            return [path for path in sorted(self.folder.iterdir()) if path.is_file()]
        return [NSFNET, self.generated(*US), self.generated(*FRANCE)]

    def live(self) -> list[Row]:
        """It plans each network hundreds of times, so it passes over those that take long."""
        rows = []
        for path in self.paths():
            try:
                if self.runner.plan(path.resolve(), "--time-limit", LIVE_LIMIT)["ending"] != "solved":
                    raise Refused(f"it is not solved in {LIVE_LIMIT} s")
                rows.append({"network": path.name, **self.runner.latency(path.resolve(), self.calls, self.seed)})
            except Refused as refusal:
                rows.append({"network": path.name, "refused": str(refusal)})
        return rows

    def networks(self) -> list[Row]:
        saved = self.runner.scratch / "plan.json"
        rows = []
        for path in self.paths():
            try:
                row = figures(self.runner.plan(path.resolve(), "-o", saved))
                if self.baseline:
                    row.update(race(self.runner, self.baseline, json.loads(saved.read_text()), self.limit))
            except Refused as refusal:
                row = {"refused": str(refusal)}
            rows.append({"network": path.name, **row})
        return rows
