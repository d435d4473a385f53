"""A plan, and its tables."""
import codecs
import html
import json
from pathlib import Path
from typing import Any

from . import _core
from ._calls import Result, result_of
from ._errors import InputError
from ._network import Network, Records, write
from ._options import ASSUMPTIONS, FileName, file_name, given_to


class Plan:
    """A protection plan. It never changes. plan(), replan(), load_plan() and Planner.plan() make one."""

    def __init__(self, handle: _core.Plan, summary: Result | None = None, change: Result | None = None) -> None:
        self._handle = handle
        self._summary = summary
        self.change = change  # After replan(): what must be configured, unless the network was planned afresh.

    @property
    def scheme(self) -> str:
        return self._handle.scheme()

    @property
    def cost(self) -> float:
        """What is paid: units times length, or price."""
        return self._handle.cost

    @property
    def working_cost(self) -> float:
        """The cost of shortest paths with no protection."""
        return self._handle.working_cost

    @property
    def lower_bound(self) -> float:
        """No plan of this scheme costs less."""
        return self._handle.lower_bound

    @property
    def saving(self) -> float | None:
        """The share of 1+1's cost that it saves, such as 0.14. None where the command line gives none."""
        saving = self.summary["saving"]
        return None if saving is None else float(saving)

    @property
    def summary(self) -> Result:
        """What `hitless plan --json` prints. A plan that was not just searched for has no ending and no seconds."""
        if self._summary is None:
            self._summary = result_of(_core.summary(self._handle))
            del self._summary["ending"], self._summary["seconds"]
        return self._summary

    @property
    def network(self) -> Network:
        """The network as planned."""
        return Network(self._handle.network)

    def table(self, kind: str, **assumptions: float) -> Records:
        """One of links, routes, nodes, demands, risks, buffers, bridges, failures, exposed and at_risk."""
        columns, rows = _core.table(self._handle, kind, given_to("table", assumptions, ASSUMPTIONS))
        return [dict(zip(columns, row)) for row in rows]

    def export(self, path: FileName, what: str | None = None, **assumptions: float) -> None:
        """Writes every table to an .xlsx file, the map to a .geojson file, or the table `what` to a .csv file."""
        given = given_to("export", assumptions, ASSUMPTIONS)
        file_name(path)
        ending = Path(path).suffix.lower()
        whole = {".xlsx": "workbook", ".geojson": "map"}.get(ending)
        if not (what in (None, whole) if whole else ending == ".csv" and what not in (None, "workbook", "map")):
            raise InputError("export() takes a name in .xlsx or .geojson, or a name in .csv and a table")
        data = _core.export(self._handle, whole or str(what), given)
        # A spreadsheet takes a file for UTF-8 only if it starts with this mark.
        write(path, data if whole or data.isascii() else codecs.BOM_UTF8 + data)

    def to_networkx(self) -> Any:
        """A MultiDiGraph of the links table, with each span's number as its key."""
        import networkx
        graph = networkx.MultiDiGraph(name=self.network.name)
        graph.add_nodes_from((node.pop("name"), node) for node in self.network.nodes)
        graph.add_edges_from((link.pop("from"), link.pop("to"), link["span"], link) for link in self.table("links"))
        return graph

    def to_json(self) -> str:
        """The text of the plan's file."""
        return self._handle.json()

    def to_dict(self) -> dict[str, Any]:
        """The plan's file, with every group and route."""
        return dict(json.loads(self.to_json()))

    def save(self, path: FileName) -> None:
        """Replaces the file whole, or leaves it as it was."""
        self._handle.save(file_name(path))

    def _repr_html_(self) -> str:
        """A notebook shows the report, in a frame that keeps the two pages' scripts and styles apart."""
        page = html.escape(_core.report({self.scheme: self._handle}, {}))
        return f'<iframe title="Plan" sandbox="allow-scripts" width="100%" height="720" srcdoc="{page}"></iframe>'

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.to_json(), self._summary, self.change)

    def __repr__(self) -> str:
        return f"<hitless.Plan {self.scheme}: cost {self.cost:.10g}, lower bound {self.lower_bound:.10g}>"


def _unpickle(text: str, summary: Result | None, change: Result | None) -> Plan:
    return Plan(_core.read_plan(text, False), summary, change)


def load_plan(path: FileName) -> Plan:
    """Reads a plan's file. Whether it is valid is for verify() to say."""
    return Plan(_core.read_plan(file_name(path), True))


def handle_of(plan: Plan | FileName) -> _core.Plan:
    return (plan if isinstance(plan, Plan) else load_plan(plan))._handle
