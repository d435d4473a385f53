"""Plans diversity coding for backbone networks.

    network = hitless.load("net.gml", gravity=2000)
    plan = hitless.plan(network, scheme="ldc", protect=["nodes"])
    plan.save("plan.json")

Keyword arguments are the command line's options, with _ for -.
"""
from . import _core
from ._calls import Progress, Result
from ._commands import bound, compare, lp, plan, replan, report, simulate, verify
from ._errors import CapacityError, DelayError, Error, HitlessWarning, InputError, InternalError, UnprotectableError
from ._network import Network, from_networkx, load, parse
from ._plan import Plan, load_plan
from ._planner import Planner

__version__ = _core.version
__all__ = ["CapacityError", "DelayError", "Error", "HitlessWarning", "InputError", "InternalError", "Network", "Plan",
           "Planner", "Progress", "Result", "UnprotectableError", "bound", "compare", "from_networkx", "load", "load_plan",
           "lp", "parse", "plan", "replan", "report", "simulate", "verify"]
