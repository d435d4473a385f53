"""The command line's options as keywords: which call takes which, and the form that the compiled module wants."""
import os
import re
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

from ._errors import InputError

Keywords = dict[str, Any]
FileName = str | os.PathLike[str]

TRAFFIC = {"demands", "gravity", "seed", "unit", "bidirectional", "destinations", "demands_format", "encoding", "decimal",
           "header", "demands_ends", "traffic", "demands_row"}
INPUT = TRAFFIC | {"format", "length", "ends", "no_span", "links", "nodes", "risks", "cost", "capacity"}
LIMITS = {"protect", "risks", "capacity", "duplex", "module", "max_delay", "us_per_km"}
SEARCH = {"strict", "gap", "exact", "memory_limit", "pricing", "time_limit", "threads", "progress"}
ASSUMPTIONS = {"us_per_km", "join_us", "detect_ms", "switch_ms", "relay_ms", "cut_rate", "risk_rate", "repair_hours",
               "unit_gbps"}

_CHOICES: dict[str, dict[Any, Any]] = {
    "method": {"cg": 0, "two-step": 1, "single-block": 2},
    "pricing": {"auto": 0, "search": 1, "diagram": 2},
    "by": {"destination": 1, "degree": 2},
    "decimal": {"auto": None, "point": ".", "comma": ","},
    "header": {"auto": None, "yes": True, "no": False, True: True, False: False},
    "links": {"auto": None, "directed": True, "undirected": False},
}


def given_to(call: str, options: Mapping[str, Any], allowed: set[str]) -> Keywords:
    """Those that are not None. One that does not apply is refused."""
    if unknown := sorted(set(options) - allowed):
        raise InputError(f"{call}() has no option {unknown[0]}; it takes {', '.join(sorted(allowed))}")
    return {name: value for name, value in options.items() if value is not None}


def file_name(path: Any, name: str = "the path") -> bytes:
    if not isinstance(path, (str, os.PathLike)) or not os.fspath(path) or b"\0" in os.fsencode(path):
        raise InputError(f"{name} must be a file name, but is {path!r:.80}")
    return os.fsencode(path)


def items_of(value: Any) -> list[str]:
    return [str(item) for item in value] if isinstance(value, Iterable) and not isinstance(value, str) else [str(value)]


def _words(value: Any) -> list[str]:
    return [word.strip().lower() for item in items_of(value) for word in item.split(",")]


def _choice(name: str, value: Any) -> Any:
    choices = _CHOICES[name]
    if not isinstance(value, (str, bool)) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, but is {value!r}")
    return choices[value]


def _size(text: str) -> int:
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?", text.upper())
    if not match:
        raise InputError(f'memory_limit must be bytes, or a size such as "500M" or "2G", but is {text!r}')
    return int(float(match[1]) * 1024 ** " KMGT".index(match[2] or " "))


def _file_or_number(name: str, value: Any) -> float | None:
    if value == "file":
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < float("inf"):
        raise InputError(f'{name} must be "file" or a number from 0 up, but is {value!r}')
    return float(value)


def for_core(given: Keywords) -> Keywords:
    core = dict(given)
    for name, value in given.items():
        if name in _CHOICES:
            core[name] = _choice(name, value)
        elif name in ("demands", "risks", "nodes"):
            core[name] = file_name(value, name)
        elif name in ("destinations", "ends", "demands_ends", "traffic", "length", "cost"):
            core[name] = ",".join(items_of(value))
        elif name in ("capacity", "max_delay"):
            core[name] = _file_or_number(name, value)
            core["within_capacity" if name == "capacity" else "demand_delays"] = name == "capacity" or value == "file"
        elif name == "schemes":
            core[name] = _words(value)
        elif name == "memory_limit" and isinstance(value, str):
            core[name] = _size(value)
    for kind in _words(given.get("protect", [])) + ["risks"] * ("risks" in given):
        if kind not in ("spans", "risks", "nodes", "pairs"):
            raise InputError(f'protect takes some of "risks", "nodes" and "pairs", but found {kind!r}')
        core[f"protect_{kind}"] = True
    if "cost" in given:
        core["prices"] = True
    return {name: value for name, value in core.items() if value is not None}
