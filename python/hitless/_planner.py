"""A plan that follows its traffic."""
import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from . import _core
from ._calls import Result, with_progress
from ._errors import InputError
from ._network import Demands, Network, prepared, traffic_of
from ._options import LIMITS, SEARCH, FileName, for_core, given_to
from ._plan import Plan


def _whole(units: Any) -> int:
    try:
        if int(units) == units and abs(units) < 2 ** 63:
            return int(units)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"units must be a whole number, but is {units!r}")


def _change(answer: tuple[str, str, list[str], str]) -> Result:
    return Result(json.loads(answer[0]), circuit=answer[1], moved=answer[2], ending=answer[3])


def _demand(demand: tuple[str, str, int]) -> dict[str, Any]:
    return dict(zip(("source", "destination", "units"), demand))


class Planner:
    """Admits and releases circuits. Its plan is valid after every call, and a call that raises changes nothing.

    It starts from a Plan as it is, or plans a network with plan()'s options. Calls from several threads take turns.
    A change has the `.steps` and `.designs` to configure, and the `.cost` that it adds. Ids are kept as text.
    """

    def __init__(self, start: Plan | Network | FileName, **options: Any) -> None:
        self._lock = threading.RLock()
        self._busy = False
        if isinstance(start, Plan):
            given = given_to("Planner", options, (SEARCH | LIMITS) - {"risks"})
            if given.get("capacity", "file") != "file":
                raise InputError('a plan holds its capacities, so capacity can only be "file"')
            self._handle = _core.planner_of_plan(start._handle, with_progress(for_core(given)))
        else:
            network, core = prepared("Planner", start, options, SEARCH | LIMITS | {"scheme", "max_group"})
            self._handle = _core.planner_of_network(network, with_progress(core))

    @contextmanager
    def _turn(self) -> Iterator[_core.Planner]:
        with self._lock:
            if self._busy:
                raise InputError("a planner cannot be used from its own progress callback")
            try:
                self._busy = True
                yield self._handle
            finally:
                self._busy = False

    def admit(self, source: Any, destination: Any, units: int = 1, *, id: str | int | None = None) -> Result:
        """Adds a circuit, and moves no other. The change has its id as `.circuit`, made up if none is given.

        Under limits it raises CapacityError or DelayError, unless all the units fit.
        """
        with self._turn() as planner:
            return _change(planner.admit("" if id is None else str(id), str(source), str(destination), _whole(units)))

    def release(self, id: str | int) -> Result:
        """Ends a circuit."""
        with self._turn() as planner:
            return _change(planner.release(str(id)))

    def release_units(self, source: Any, destination: Any, units: int = 1) -> Result:
        """Takes away traffic that has no id, such as the network's own demands."""
        with self._turn() as planner:
            return _change(planner.release_units(str(source), str(destination), _whole(units)))

    def _search(self, call: str, demands: Demands, keep: bool, options: dict[str, Any]) -> Result:
        core = with_progress(given_to(call, options, {"time_limit", "progress"}))
        traffic = [(str(source), str(end), _whole(units)) for (source, end), units in traffic_of(demands).items()]
        with self._turn() as planner:
            return _change(planner.replan(traffic, bool(keep), call == "expect", core))

    def replan(self, demands: Demands, *, keep: bool = False, **options: Any) -> Result:
        """Serves these demands in place of all others. `.moved` lists circuits. It takes time_limit and progress."""
        return self._search("replan", demands, keep, options)

    def expect(self, demands: Demands, **options: Any) -> str:
        """Studies the traffic that is expected in all, so that admit() suits it. Returns how the search ended."""
        return str(self._search("expect", demands, False, options).ending)

    def circuit(self, id: str | int) -> Result:
        """Where a circuit is now: its `.rides`, each with `routes` as lists of spans, and the `.bridges` it crosses."""
        with self._turn() as planner:
            demand, rides, bridges = planner.circuit(str(id))
        return Result(_demand(demand), id=str(id), bridges=bridges,
                      rides=[{**_demand(leg), "design": str(design), "signal": signal, "routes": routes}
                             for leg, design, signal, routes in rides])

    @property
    def circuits(self) -> list[str]:
        """The ids in use, in order."""
        with self._turn() as planner:
            return planner.circuits()

    @property
    def cost(self) -> float:
        with self._turn() as planner:
            return planner.cost()

    def plan(self) -> Plan:
        """The plan as it is now, with its circuits."""
        with self._turn() as planner:
            return Plan(planner.plan())

    def __contains__(self, id: object) -> bool:
        with self._turn() as planner:
            return planner.has_circuit(str(id))
