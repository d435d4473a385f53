"""Runs the programs, and measures them."""
import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

Row = dict[str, Any]

SHORT = 0.3  # Seconds. A run this short is repeated, since noise would swamp it.
FEW = 3  # Runs.


class Refused(Exception):
    """A case cannot be run, and this says why. Most often it is the message with which hitless declined the input."""


def json_of(*command: object) -> Row:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    if done.returncode == 2:
        raise Refused(done.stderr.strip().splitlines()[-1])
    if done.returncode != 0:
        raise RuntimeError(f"{command} failed: {done.stderr}")
    return dict(json.loads(done.stdout))


@dataclass
class Runner:
    build: Path
    scratch: Path
    repeats: int

    def generate(self, nodes: int, spans: int, units: int, seed: int) -> Path:
        path = self.scratch / f"backbone-{nodes}-{spans}-{units}-{seed}.json"
        words = [str(word) for word in (self.build / "hitless_generate", nodes, spans, units, seed)]
        path.write_bytes(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)
        return path

    def answer(self, *words: object) -> Row:
        """The command's JSON, with its peak memory. GNU time starts it, because a child inherits its parent's peak."""
        peak = self.scratch / "peak"
        answer = json_of("time", "-f", "%M", "-o", peak, self.build / "hitless", *words, "--json")
        return {**answer, "peak_mb": int(peak.read_text()) / 1024}

    def latency(self, network: Path, calls: int, seed: int) -> Row:
        return json_of(self.build / "hitless_latency", network, calls, seed)

    def blocking(self, network: Path, scheme: str, capacity: int, arrivals: int, seed: int, erlangs: int) -> float:
        answer = json_of(self.build / "hitless_blocking", network, scheme, capacity, erlangs, arrivals, seed)
        return float(answer["blocking"])

    def simplex(self, *words: object) -> Row:
        return json_of(self.build / "hitless_simplex", *words)

    def plan(self, network: Path, *words: object) -> Row:
        """The summary of the run of median time."""
        runs = [self.answer("plan", network, *words)]
        while len(runs) < self.repeats and runs[0]["seconds"] < SHORT:
            runs.append(self.answer("plan", network, *words))
        return sorted(runs, key=lambda run: float(run["seconds"]))[len(runs) // 2]

    def fastest(self, network: Path, *words: object) -> float:
        """The least time of a few runs, however long they are."""
        return min(float(self.answer("plan", network, *words)["seconds"]) for _ in range(min(self.repeats, FEW)))

    def start_to_exit(self, network: Path) -> float:
        """The median time of the whole process."""
        def once() -> float:
            start = time.perf_counter()
            json_of(self.build / "hitless", "plan", network, "--json")
            return time.perf_counter() - start

        return median(once() for _ in range(self.repeats))


def figures(summary: Row) -> Row:
    parts = summary["destinations"]
    row = {key: summary[key] for key in ("cost", "scap", "saving", "gap", "lp_proven", "ending", "seconds", "peak_mb")}
    return {**row, "proved": sum(part["lp_proven"] for part in parts), "destinations": len(parts)} if parts else row
