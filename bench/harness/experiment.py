"""What an experiment is, and what it is given. To add one, decorate a function in a module that main.py imports:

    @experiment("Growth in units", [Table("units seconds")], [TIME])
    def units(bench: Bench) -> list[Row]:
        return [{"units": n, **bench.figures(NSFNET, "--gravity", n)} for n in (10, 100)]

The function's name is the experiment's. The first key of a row names its case, and runs along the bottom of the plot.
"""
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from plots import Panel
from runner import Refused, Row, Runner, figures
from schemes import Scheme
from tables import Table

ROOT = Path(__file__).resolve().parents[2]
NSFNET = ROOT / "examples/nsfnet.json"
US = (28, 45, 23_204)  # Nodes, spans and units.
FRANCE = (43, 71, 4_518_318)

TIME = Panel("seconds", ["seconds"], logarithmic=True)
MEMORY = Panel("peak memory, MB", ["peak_mb"])


@dataclass
class Bench:
    """The programs, and the user's choices."""
    runner: Runner
    limit: float
    seed: int
    calls: int
    baseline: Path
    schemes: list[Scheme]
    folders: dict[str, Path]  # By the option that names each, such as "sndlib".
    picked: list[str]  # Names of input files, without suffixes. If there are none, every file is wanted.
    output: Path

    def generated(self, nodes: int, spans: int, units: int) -> Path:
        return self.runner.generate(nodes, spans, units, self.seed)

    def figures(self, network: Path, *words: object) -> Row:
        return figures(self.runner.plan(network, *words))

    def wanted(self, name: str) -> bool:
        return not self.picked or name in self.picked

    def files(self, folder: str) -> list[Path]:
        return [path for path in sorted(self.folders[folder].iterdir()) if path.is_file() and self.wanted(path.stem)]

    def file(self, folder: str, name: str) -> Path:
        if folder not in self.folders:
            raise Refused(f"it needs --{folder} FOLDER")
        for path in self.files(folder):
            if path.stem == name:
                return path
        raise Refused(f"{self.folders[folder]} has no file named {name}")

    def networks(self) -> list[Path]:
        if "networks" in self.folders:
            return self.files("networks")
        return [path for path in (NSFNET, self.generated(*US), self.generated(*FRANCE)) if self.wanted(path.stem)]


@contextmanager
def case(rows: list[Row], **labels: object) -> Iterator[Row]:
    """Adds a row for the caller to fill in. If the case is refused, the row says why and the experiment goes on."""
    row: Row = dict(labels)
    try:
        yield row
    except Refused as refusal:
        row = {**labels, "refused": str(refusal)}
    rows.append(row)


Measure = Callable[[Bench], list[Row]]


@dataclass(frozen=True)
class Experiment:
    title: str
    measure: Measure
    tables: list[Table]
    panels: list[Panel]
    needs: str | None  # The option for a folder without which it cannot run.
    long: bool  # It runs only when named.


EXPERIMENTS: dict[str, Experiment] = {}


def experiment(title: str, tables: list[Table], panels: list[Panel], needs: str | None = None,
               long: bool = False) -> Callable[[Measure], Measure]:
    def register(measure: Measure) -> Measure:
        EXPERIMENTS[measure.__name__] = Experiment(title, measure, tables, panels, needs, long)
        return measure

    return register
