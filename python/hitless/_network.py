"""Networks, from files, text and NetworkX."""
import json
import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from . import _core
from ._calls import Answer, notes_of
from ._errors import InputError
from ._options import INPUT, TRAFFIC, FileName, Keywords, file_name, for_core, given_to

Records = list[dict[str, Any]]
Demands = Mapping[Any, Any] | Iterable[Any]


class Network:
    """Nodes, spans, demands and risks. It never changes. load(), parse() and from_networkx() make one."""

    def __init__(self, handle: _core.Network, notes: Iterable[str] = (), implied: Keywords | None = None) -> None:
        self._handle = handle
        self._implied = implied or {}  # As on the command line, risks=, cost= and capacity= also say how to plan.
        self.notes = list(notes)  # How the file was understood.

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return dict(json.loads(self.to_json()))

    def _records(self, name: str) -> Records:
        return list(json.loads(self.to_json()).get(name, []))

    @property
    def name(self) -> str:
        return str(self._fields["name"])

    @property
    def nodes(self) -> Records:
        """Each has a name, and any lon, lat, x, y and population."""
        return self._records("nodes")

    @property
    def spans(self) -> Records:
        """Each has a, b and length, and any name, capacity and price. A span's number is its place here."""
        return self._records("spans")

    @property
    def demands(self) -> Records:
        """Each has source, destination and units, and any max_delay_ms."""
        return self._records("demands")

    @property
    def risks(self) -> Records:
        """Each has a name, its spans and any nodes."""
        return self._records("risks")

    def to_json(self) -> str:
        """What `hitless convert` writes."""
        return self._handle.json()

    def save(self, path: FileName) -> None:
        """Writes to_json() to a file."""
        write(path, self.to_json().encode())

    def to_networkx(self) -> Any:
        """A MultiGraph, with each span's number as its key, and {(source, destination): units} in graph["demands"]."""
        import networkx
        graph = networkx.MultiGraph(name=self.name, demands=traffic_of(self.demands))
        nodes, spans = {node.pop("name"): node for node in self.nodes}, self.spans
        for risk in self.risks:
            for member in [spans[span] for span in risk["spans"]] + [nodes[node] for node in risk.get("nodes", [])]:
                member.setdefault("risks", []).append(risk["name"])
        graph.add_nodes_from(nodes.items())
        graph.add_edges_from((span.pop("a"), span.pop("b"), number, span) for number, span in enumerate(spans))
        return graph

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.to_json(), self.notes, self._implied)

    def __repr__(self) -> str:
        fields = self._fields
        units = sum(demand["units"] for demand in fields["demands"])
        return f"<hitless.Network {self.name!r}: {len(fields['nodes'])} nodes, {len(fields['spans'])} spans, {units} units>"


def _unpickle(text: str, notes: list[str], implied: Keywords) -> Network:
    return Network(_core.parse(text, {})[2], notes, implied)


def write(path: FileName, data: bytes) -> None:
    try:
        with open(file_name(path), "wb") as file:
            file.write(data)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def _implied_by(core: Keywords) -> Keywords:
    return {name: core[name] for name in ("protect_risks", "prices", "cost", "within_capacity") if name in core}


def _network_of(answer: Answer, core: Keywords) -> Network:
    return Network(answer[2], notes_of(answer), _implied_by(core))


def load(path: FileName, **options: Any) -> Network:
    """Reads a network in any known format.

    The options are those of `hitless convert`, such as demands, gravity, seed, unit, length, nodes, risks, cost and
    capacity. The last three also hold for every plan of this network.
    """
    core = for_core(given_to("load", options, INPUT))
    return _network_of(_core.load(file_name(path), core), core)


def parse(text: str | bytes, **options: Any) -> Network:
    """As load(), from a file's contents."""
    core = for_core(given_to("parse", options, INPUT))
    return _network_of(_core.parse(text, core), core)


def traffic_of(demands: Demands) -> dict[tuple[Any, Any], Any]:
    """From {(source, destination): units}, {source: {destination: units}}, triples, or records. Repeats add up."""
    traffic: dict[tuple[Any, Any], Any] = {}
    try:
        rows: Any = demands
        if isinstance(demands, Mapping):
            rows = []
            for key, value in demands.items():
                if isinstance(key, str) and not isinstance(value, Mapping):
                    raise ValueError(f"{key!r} is no pair")
                if isinstance(value, Mapping):
                    rows += [(key, *pair) for pair in value.items()]
                else:
                    rows.append((*key, value))
        for row in rows:
            source, end, units = (row["source"], row["destination"], row["units"]) if isinstance(row, Mapping) else row
            if not 0 <= units < math.inf:
                raise ValueError(f"{units!r} from {source!r} to {end!r}")
            traffic[source, end] = traffic.get((source, end), 0) + units
    except (TypeError, ValueError, KeyError) as error:
        raise InputError(f"demands must be like {{(source, destination): units}}, with units from 0 up: {error}") from None
    return traffic


def _plain(value: Any) -> Any:
    """For NumPy's numbers and arrays, sets, and whatever else an attribute holds."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return sorted(map(str, value)) if isinstance(value, (set, frozenset)) else str(value)


def _attributes(data: Mapping[Any, Any], *left_out: str) -> dict[str, Any]:
    return {str(key): value for key, value in data.items() if str(key).lower() not in left_out}


def from_networkx(graph: Any, demands: Demands | FileName | None = None, **options: Any) -> Network:
    """A network from any kind of NetworkX graph. Each node is named str(node).

    Attributes are read as in a GraphML file: length or weight, capacity, duct or srlg, lon and lat, and so on.
    `demands` is {(source, destination): units} or a file, and by default graph.graph["demands"]. The options are load()'s.
    """
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"from_networkx() needs a NetworkX graph, but got {type(graph).__name__}")
    ids = {str(node): f"n{number}" for number, node in enumerate(graph)}
    if len(ids) < len(graph):
        raise InputError("two of the graph's nodes have the same name as text")
    if demands is not None and options.get("gravity") is not None:
        raise InputError("give demands or gravity, but not both")
    if isinstance(demands, str) or hasattr(demands, "__fspath__"):
        options, demands = {**options, "demands": demands}, {}
    given: Any = graph.graph.get("demands", {}) if demands is None else demands
    matrix: dict[str, dict[str, Any]] = {}
    for ends, units in traffic_of(given).items():
        if missing := [end for end in ends if str(end) not in ids]:
            raise InputError(f'demands: no node is named "{missing[0]}"')
        row, end = matrix.setdefault(ids[str(ends[0])], {}), ids[str(ends[1])]
        row[end] = row.get(end, 0) + units
    document = {
        "directed": graph.is_directed(), "multigraph": True, "graph": {"name": str(graph.name), "demands": matrix},
        "nodes": [{**_attributes(data, "id", "name", "label"), "id": ids[str(node)], "label": str(node)}
                  for node, data in graph.nodes(data=True)],
        "links": [{**_attributes(data, "source", "target", "key"), "source": ids[str(a)], "target": ids[str(b)]}
                  for a, b, data in graph.edges(data=True)]}
    core = for_core(given_to("from_networkx", options, INPUT - {"format", "ends", "no_span"}))
    return _network_of(_core.parse(json.dumps(document, default=_plain), {**core, "format": "node-link"}), core)


def _changed(network: Network, given: Keywords) -> Network:
    """A network in hand, with the input options that do not need its file."""
    core, handle = for_core(given), network._handle
    new_traffic = TRAFFIC if "demands" in given or "gravity" in given else set()
    if late := sorted(set(given) - new_traffic - {"risks", "cost", "capacity"}):
        raise InputError(f"{late[0]} is for reading a network, so give it to load() or from_networkx()")
    if "cost" in core and core["cost"] != network._implied.get("cost"):
        if core["cost"] not in ("hops", "length", "price"):
            raise InputError("a network keeps only its lengths and prices, so give this cost to load() or from_networkx()")
        handle = _core.parse(handle.json(), {"cost": core["cost"]})[2]
    for call, names in ((_core.with_demands, new_traffic), (_core.with_risks, {"risks"})):
        if names & set(core):
            answer = call(handle, {name: core[name] for name in names & set(core)})
            notes_of(answer)
            handle = answer[2]
    if "capacity" in core:
        unit = json.loads(handle.json()).get("unit")
        # The slack keeps 0.3 / 0.1 from rounding down to 2.
        handle = handle.with_capacity(math.floor(core["capacity"] / unit * (1 + 1e-12)) if unit else core["capacity"])
    return Network(handle, network.notes, {**network._implied, **_implied_by(core)})


def prepared(call: str, source: Network | FileName, options: Keywords, allowed: set[str]) -> tuple[_core.Network, Keywords]:
    """The network that a call works on, and the call's options for the compiled module."""
    given = given_to(call, options, allowed | INPUT)
    if "us_per_km" in given and "max_delay" not in given:
        raise InputError("us_per_km needs max_delay")
    core = for_core({name: value for name, value in given.items() if name not in INPUT})
    inputs = {name: value for name, value in given.items() if name in INPUT}
    network = _changed(source, inputs) if isinstance(source, Network) else load(source, **inputs)
    return network._handle, {**network._implied, **core}
