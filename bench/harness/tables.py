"""Prints rows as aligned tables."""
from collections.abc import Callable
from dataclasses import dataclass

from runner import Row

# The heading and format of a key. Any other key is its own heading, and its numbers get a general format.
COLUMNS = {
    "cost": ("Cost", "{:,.0f}"),
    "relative_cost": ("Relative cost", "{:.4f}"),
    "scap": ("SCaP", "{:.1f}%"),
    "sdc_scap": ("sdc SCaP", "{:.1f}%"),
    "aps_scap": ("1+1 SCaP", "{:.1f}%"),
    "saving": ("Saving", "{:.1%}"),
    "sdc_saving": ("sdc saving", "{:.1%}"),
    "duplex_saving": ("Saving, duplex", "{:.1%}"),
    "blocking": ("Blocking", "{:.2%}"),
    "erlangs_at_one_percent": ("Erlangs at 1%", "{:,.0f}"),
    "more_traffic": ("More than 1+1", "{:.1%}"),
    "plain_xor_share": ("Plain XORs", "{:.0%}"),
    "uncoded_share": ("Uncoded", "{:.0%}"),
    "gap": ("Gap", "{:.4%}"),
    "worst_gap": ("Worst gap among those", "{:.2%}"),
    "seconds": ("Seconds", "{:.3f}"),
    "peak_mb": ("Peak MB", "{:,.0f}"),
    "proved": ("LPs proved", "{}"),
    "lp_proven": ("All LPs proved", "{}"),
    "lp": ("LP", "{:,.0f}"),
    "percent_above_lp": ("Above the LP", "{:.3f}%"),
    "cdc": ("cdc", "{:,.0f}"),
    "papers_bound": ("Paper's bound", "{:,.0f}"),
    "speed_up": ("Speed-up", "{:.2f}×"),
    "ratio": ("Ratio", "{:,.0f}×"),
    "ours_ms": ("Ours, ms", "{:.2f}"),
    **{f"{name}_ms": (f"{name.upper()}, ms", "{:.2f}") for name in ("glpk", "clp")},
    **{f"ours_over_{name}": (f"Ours ÷ {name.upper()}", "{:.2f}") for name in ("glpk", "clp")},
    **{key: (key.capitalize(), "{:.1%}") for key in ("overall", "least", "most")},
}


def heading(key: str) -> str:
    return COLUMNS[key][0] if key in COLUMNS else key.replace("_", " ").capitalize()


def cell(key: str, value: object) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if key in COLUMNS:
        return COLUMNS[key][1].format(value)
    return f"{value:.3g}" if isinstance(value, float) and abs(value) < 100 else f"{value:,.0f}"


def aligned(lines: list[list[str]], numeric: list[bool]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "\n".join("  ".join(text.rjust(width) if right else text.ljust(width)
                               for text, width, right in zip(line, widths, numeric)).rstrip() for line in lines)


@dataclass(frozen=True)
class Table:
    """One view of an experiment's rows."""
    keys: str = ""  # Separated by spaces. By default, every key.
    summarise: Callable[[list[Row]], list[Row]] = list  # Makes the table's rows from the experiment's.
    transposed: bool = False  # For few rows with many keys.

    def text(self, measured: list[Row]) -> str:
        rows = self.summarise(measured)
        wanted = self.keys.split() or list(dict.fromkeys(key for row in rows for key in row))
        keys = [key for key in wanted if any(key in row for row in rows)]
        lines = [[heading(key) for key in keys], *([cell(key, row.get(key)) for key in keys] for row in rows)]
        if self.transposed:
            return aligned([list(line) for line in zip(*lines)], [False] + [True] * len(rows))
        return aligned(lines, [any(type(row.get(key)) in (int, float) for row in rows) for key in keys])


def report(tables: list[Table], rows: list[Row]) -> str:
    """The tables, and then the cases that could not be run, each with its reason."""
    measured = [row for row in rows if "refused" not in row]
    refusals = ["Not run: " + ", ".join(str(value) for key, value in row.items() if key != "refused") + ": " + row["refused"]
                for row in rows if "refused" in row]
    texts = [table.text(measured) for table in tables] if measured else []
    return "\n\n".join(filter(None, [*texts, "\n".join(refusals)]))
