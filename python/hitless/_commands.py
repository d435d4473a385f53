"""One function for each command. Each takes a file's name in place of a network or a plan."""
import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._calls import Result, result_of, stoppable
from ._errors import InputError, in_python_terms
from ._network import Network, prepared, write
from ._options import ASSUMPTIONS, LIMITS, SEARCH, TRAFFIC, FileName, file_name, for_core, given_to, items_of
from ._plan import Plan, handle_of


def plan(network: Network | FileName, **options: Any) -> Plan:
    """Designs the protection, and verifies it.

    The options are those of `hitless plan`, such as scheme="ldc", protect=["risks", "nodes"], capacity="file",
    duplex=True, module=4, max_delay=20, time_limit=60 and threads=2. `progress` is a function that takes a Progress.
    Raises InputError, UnprotectableError, CapacityError and DelayError.
    """
    handle, core = prepared("plan", network, options, SEARCH | LIMITS | {"scheme", "method", "max_group"})
    answer = stoppable(_core.plan, handle, core=core)
    return Plan(answer[2], result_of(answer))


def replan(plan: Plan | FileName, *, keep: bool = False, **options: Any) -> Plan:
    """Serves new traffic, from demands=FILE or gravity=UNITS. With `keep`, running traffic stays where it is."""
    old = handle_of(plan)
    if options.get("demands") is None and options.get("gravity") is None:
        raise InputError("replan() needs demands or gravity")
    network, core = prepared("replan", Network(old.network), given_to("replan", options, SEARCH | TRAFFIC), SEARCH)
    answer = stoppable(_core.replan, old, network, bool(keep), core=core)
    change = json.loads(answer[2][1])
    return Plan(answer[2][0], result_of(answer), change and Result(change))


def compare(network: Network | FileName, **options: Any) -> Result:
    """Sets the schemes side by side, as the records `.schemes`.

    It takes schemes=["sdc", "ldc"], by="destination" or "degree" for `.parts`, and plan()'s limits and search options.
    """
    handle, core = prepared("compare", network, options, SEARCH | LIMITS | {"schemes", "by", "max_group"})
    result = result_of(stoppable(_core.compare, handle, core.get("by", 0), core=core))
    for row in result["schemes"]:
        if "refusal" in row:
            row["refusal"] = in_python_terms(row["refusal"])
    return result


def bound(network: Network | FileName, **options: Any) -> Result:
    """The least that any code for one destination can cost, as `.lower_bound`. It takes max_cut, protect and time_limit."""
    handle, core = prepared("bound", network, options, LIMITS | {"max_cut", "time_limit", "threads"})
    return result_of(stoppable(_core.bound, handle, core=core))


def verify(plan: Plan | FileName, **options: Any) -> Result:
    """Rechecks a plan, and analyses it. The result is true if `.valid`, and has `.faults` and `.analysis`.

    Options such as protect, risks, capacity and max_delay hold it to more than it claims. It also takes the assumptions,
    such as cut_rate and repair_hours.
    """
    return result_of(_core.verify(handle_of(plan), for_core(given_to("verify", options, LIMITS | ASSUMPTIONS))))


def simulate(plan: Plan | FileName, fail: str | int | Iterable[Any] = (), **options: Any) -> Result:
    """Sends real bytes through a plan. The result is true if nothing was lost.

    Each item of `fail` is one trial, such as 3, "A-B", "risk:duct 7", or a list of those that fail at once. By default
    it tries all that the plan claims. It also takes frames, payload, seed, threads, explain, us_per_km and join_us.
    """
    given = given_to("simulate", options, {"frames", "payload", "seed", "threads", "explain", "us_per_km", "join_us"})
    trials = fail if isinstance(fail, Iterable) and not isinstance(fail, str) else [fail]
    return result_of(_core.simulate(handle_of(plan), [",".join(items_of(trial)) for trial in trials], given))


def report(plans: Plan | FileName | Iterable[Plan | FileName] | Mapping[str, Plan | FileName],
           output: FileName | None = None, **assumptions: float) -> str:
    """The interactive report of a plan, a list of plans or {label: plan}, as one HTML page, also written to `output`."""
    if isinstance(plans, Mapping):
        labelled = {str(label): handle_of(one) for label, one in plans.items()}
    else:
        handles = [handle_of(plans)] if isinstance(plans, (Plan, str, os.PathLike)) else list(map(handle_of, plans))
        schemes = [handle.scheme() for handle in handles]
        labelled = {scheme if schemes.count(scheme) == 1 else f"{scheme} {number}": handle
                    for number, (scheme, handle) in enumerate(zip(schemes, handles), 1)}
    if not labelled:
        raise InputError("report() needs a plan")
    page = _core.report(labelled, given_to("report", assumptions, ASSUMPTIONS))
    if output is not None:
        write(output, page.encode())
    return page


def lp(path: FileName, *, time_limit: float | None = None) -> Result:
    """Solves the LP or MIP in an MPS file. The result has `.status` and `.objective`."""
    try:
        with open(file_name(path), "rb") as file:
            text = file.read()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    return result_of(stoppable(_core.lp, text, core={} if time_limit is None else {"time_limit": time_limit}))
