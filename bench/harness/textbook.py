"""The baseline: the paper's column generation for systematic coding, with each pricing round solved as a MIP by GLPK.

It takes a network in the project's JSON, with a length on every span and no traffic across a bridge. For each destination
it prints a line of JSON: the `destination`, its `lp` optimum, the pricing `rounds` and the `solver_seconds` inside GLPK.
It shares no code with hitless, and leaves out the paper's last, integer step.
"""
import argparse
import json
from collections import Counter, defaultdict
from contextlib import closing
from dataclasses import dataclass
from math import inf
from pathlib import Path

from glpk import Problem, Terms

REDUCED_COST_TOLERANCE = 1e-7  # Relative to the group's cost. GLPK's own tolerances are this size.


@dataclass(frozen=True)
class Link:
    """One direction of a span. In a list of links, 2s and 2s + 1 are those of span s."""
    tail: str
    head: str
    length: float


@dataclass(frozen=True)
class Group:
    sources: tuple[str, ...]  # One for each signal.
    cost: float


def disjoint_pair_cost(links: list[Link], source: str, destination: str) -> float:
    """The cost of 1+1: a least-cost flow of two units, by successive shortest paths (Bellman-Ford)."""
    residual, total = list(links), 0.0
    slack = 1e-12 * sum(link.length for link in links)  # So that rounding cannot make a cycle of no length negative.
    for _ in range(2):
        distance: dict[str, float] = defaultdict(lambda: inf, {source: 0.0})
        last: dict[str, int] = {}
        changed = True
        while changed:
            changed = False
            for index, link in enumerate(residual):
                if distance[link.tail] + link.length < distance[link.head] - slack:
                    distance[link.head], last[link.head], changed = distance[link.tail] + link.length, index, True
        if destination not in last:
            raise SystemExit(f"no two span-disjoint paths lead from {source} to {destination}")
        total += distance[destination]
        node = destination
        while node != source:
            link = residual[last[node]]
            residual[last[node]] = Link(link.head, link.tail, -link.length)
            node = link.tail
    return total


class PricingMip:
    """The paper's subproblem: the group of least reduced cost. Its CG_f is `signals`, d_e is `primary` and c_e is `parity`.

    The paper connects the parity tree with big-M rows, and forbids cycles with node voltages. Here a flow from each signal
    connects it, and a cycle can only add cost. The optimum is the same, and GLPK finds it several times sooner, so the
    baseline is not slow merely for a weak relaxation.
    """

    def __init__(self, mip: Problem, links: list[Link], sources: list[str], destination: str) -> None:
        self.mip, self.links = mip, links
        degree = Counter(link.tail for link in links)
        max_signals = degree[destination] - 1
        self.signals = {source: mip.add_column(upper=max_signals, integer=True) for source in sources}
        self.primary, self.parity = (  # Nothing leaves the destination.
            [mip.add_column(link.length, upper=int(link.tail != destination), integer=True) for link in links]
            for _ in range(2))
        in_parity = [mip.add_column() for _ in links]  # The number of signals in the parity on each link.

        mip.add_row(dict.fromkeys(self.signals.values(), 1), upper=max_signals)
        for node in degree:
            if node != destination:
                self.conserve(self.primary, node)
                self.conserve(in_parity, node)
        for flow, used in zip(in_parity, self.parity):  # The parity pays once for a link, however many signals it holds.
            mip.add_row({flow: 1, used: -max_signals}, upper=0)
        for e in range(0, len(links), 2):  # A span carries one stream at most.
            mip.add_row(dict.fromkeys(self.primary[e:e + 2] + self.parity[e:e + 2], 1), upper=1)

    def conserve(self, flows: list[int], node: str) -> None:
        """What leaves the node is what enters it, and the signals that start there."""
        terms: Terms = {flow: 1 if link.tail == node else -1
                        for flow, link in zip(flows, self.links) if node in (link.tail, link.head)}
        if node in self.signals:
            terms[self.signals[node]] = -1
        self.mip.add_row(terms, lower=0, upper=0)

    def best_group(self, duals: dict[str, float]) -> Group:
        for source, column in self.signals.items():
            self.mip.set_cost(column, -duals[source])
        self.mip.solve_mip()
        value = self.mip.integer_value
        cost = sum(link.length * (value(self.primary[e]) + value(self.parity[e])) for e, link in enumerate(self.links))
        return Group(tuple(source for source, column in self.signals.items() for _ in range(value(column))), cost)


def solve_destination(links: list[Link], destination: str, units: dict[str, int]) -> dict[str, object]:
    """Starts from 1+1 for each source, and adds one group a round until none has a negative reduced cost."""
    with closing(Problem()) as master, closing(Problem()) as mip:
        rows = {source: master.add_row({}, lower=count) for source, count in units.items()}
        pricing = PricingMip(mip, links, list(units), destination)
        groups: set[Group] = set()

        def add(group: Group) -> None:
            if group in groups:
                raise RuntimeError(f"pricing repeats a group at {destination}")
            groups.add(group)
            master.add_column(group.cost, terms={rows[source]: count for source, count in Counter(group.sources).items()})

        for source in units:
            add(Group((source,), disjoint_pair_cost(links, source, destination)))
        while True:
            value = master.solve_lp()
            duals = {source: master.dual(row) for source, row in rows.items()}
            best = pricing.best_group(duals)
            if best.cost - sum(duals[source] for source in best.sources) >= -REDUCED_COST_TOLERANCE * best.cost:
                return {"destination": destination, "lp": value, "rounds": len(groups) - len(units) + 1,
                        "solver_seconds": master.seconds + mip.seconds}
            add(best)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", type=Path)
    parser.add_argument("scheme", choices=["sdc"])
    network = json.loads(parser.parse_args().network.read_text(encoding="utf-8"))
    links = [Link(span[tail], span[head], span["length"]) for span in network["spans"]
             for tail, head in (("a", "b"), ("b", "a"))]
    traffic: dict[str, Counter[str]] = {node["name"]: Counter() for node in network["nodes"]}
    for demand in network["demands"]:
        traffic[demand["destination"]] += Counter({demand["source"]: demand["units"]})  # This drops a demand of no units.
    for destination, units in traffic.items():
        if units:
            print(json.dumps(solve_destination(links, destination, units)), flush=True)


if __name__ == "__main__":
    main()
