"""Draws a table as SVG. Its first column runs along the bottom, with the scheme if a row names one."""
from dataclasses import dataclass
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from runner import Row


@dataclass
class Panel:
    label: str
    columns: list[str]
    logarithmic: bool = False


def draw(path: Path, title: str, rows: list[Row], panels: list[Panel]) -> None:
    matplotlib.rcParams.update({"svg.fonttype": "none", "text.parse_math": False})  # Names stay text.
    key = next(iter(rows[0]))
    labels = [f"{row[key]} {row.get('scheme', '')}".strip() for row in rows]
    figure = Figure(figsize=(max(6.0, 0.5 * len(rows)), 1 + 2.5 * len(panels)), layout="constrained")
    figure.suptitle(title)
    grid = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, panel in zip(grid, panels):
        width = 0.8 / len(panel.columns)
        for position, column in enumerate(panel.columns):
            known = [i for i, row in enumerate(rows) if row.get(column) is not None]
            values = [rows[i][column] for i in known]
            if panel.logarithmic and any(values):
                axes.semilogy(known, values, "o", label=column)  # A bar would have no base.
                axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            else:
                axes.bar([i - 0.4 + width * (position + 0.5) for i in known], values, width, label=column)
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set(ylabel=panel.label, axisbelow=True)
        axes.grid(axis="y", which="both", alpha=0.3)
        if len(panel.columns) > 1:
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    grid[-1].set_xticks(range(len(rows)), labels, rotation=35, ha="right")
    grid[-1].set_xlabel(key.replace("_", " "))
    figure.savefig(path, metadata={"Date": None, "Creator": None})
