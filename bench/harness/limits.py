"""Experiments on what operators pay for, and on full spans."""
from collections.abc import Callable
from functools import partial

from experiment import NSFNET, Bench, case, experiment
from plots import Panel
from runner import Refused, Row
from tables import Table

CAPACITY = 40  # Units each way on every span.
TARGET = 0.01  # Of circuits refused.
LOAD_STEP = 1.1
CALLS_PER_ARRIVAL = 5  # About so many, with the releases.


def load_at(step: int) -> int:
    return max(1, round(CAPACITY * LOAD_STEP ** step))


def curve_across_target(measure: Callable[[int], float], step: int) -> dict[int, float]:
    """Blocking by step of the load, from one that is within the target to one that is well over it."""
    curve = {step: measure(load_at(step))}
    while curve[min(curve)] > TARGET:
        if load_at(min(curve)) == 1:
            raise Refused("too many circuits are refused at any load")
        curve[min(curve) - 1] = measure(load_at(min(curve) - 1))
    while curve[max(curve)] <= 2 * TARGET:
        curve[max(curve) + 1] = measure(load_at(max(curve) + 1))
    return dict(sorted(curve.items()))


def last_within_target(curve: dict[int, float]) -> int:
    return max(step for step, share in curve.items() if share <= TARGET)


def load_at_target(curve: dict[int, float]) -> float:
    low = last_within_target(curve)
    return load_at(low) + (load_at(low + 1) - load_at(low)) * (TARGET - curve[low]) / (curve[low + 1] - curve[low])


def curve_points(rows: list[Row]) -> list[Row]:
    return [{"network": row["network"], "scheme": row["scheme"], **point} for row in rows for point in row["curve"]]


@experiment("Blocking against offered load",
            [Table(summarise=curve_points), Table("network scheme erlangs_at_one_percent more_traffic")],
            [Panel("erlangs at 1% blocking", ["erlangs_at_one_percent"])], long=True)
def blocking(bench: Bench) -> list[Row]:
    """1+1 always runs, and the search for each code starts where that of 1+1 ended."""
    rows: list[Row] = []
    arrivals = max(1, bench.calls // CALLS_PER_ARRIVAL)
    for path in bench.files("networks") if "networks" in bench.folders else [NSFNET]:
        start, plain = 0, None
        for scheme in ["aps", *(scheme.name for scheme in bench.schemes if scheme.live_limits and scheme.name != "aps")]:
            with case(rows, network=path.name, scheme=scheme) as row:
                measure = partial(bench.runner.blocking, path, scheme, CAPACITY, arrivals, bench.seed)
                curve = curve_across_target(measure, start)
                load = load_at_target(curve)
                if scheme == "aps":
                    start, plain = last_within_target(curve), load
                row.update(erlangs_at_one_percent=load, more_traffic=load / plain - 1 if plain else None,
                           curve=[{"erlangs": load_at(step), "blocking": share} for step, share in curve.items()])
    return rows


@experiment("Saving over 1+1 when capacity is paid for in both directions",
            [Table("network scheme saving duplex_saving gap seconds")],
            [Panel("saving", ["saving", "duplex_saving"])], long=True)
def duplex(bench: Bench) -> list[Row]:
    """The gap and the time are those under --duplex."""
    rows: list[Row] = []
    for path in bench.networks():
        for scheme in (scheme.name for scheme in bench.schemes if scheme.duplex and scheme.name != "aps"):
            with case(rows, network=path.name, scheme=scheme) as row:
                paid = bench.runner.plan(path, "--scheme", scheme, "--duplex")
                row.update(saving=bench.runner.plan(path, "--scheme", scheme)["saving"], duplex_saving=paid["saving"],
                           gap=paid["gap"], seconds=paid["seconds"])
    return rows
