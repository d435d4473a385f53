"""Small ldc plans, written out stream by stream."""


def chain_plan(links, signals, streams):
    """Signals from the first node of a chain to its last. Each link is so many parallel spans of length 1."""
    names = [f"n{i}" for i in range(len(links) + 1)]
    spans = [{"a": a, "b": b, "length": 1} for a, b, width in zip(names, names[1:], links) for _ in range(width)]
    cost, working = sum(len(stream["spans"]) for stream in streams), signals * len(links)
    return {"format": "hitless-plan", "version": 2, "scheme": "ldc", "cost": cost, "working_cost": working,
            "lower_bound": working, "bridges": [],
            "network": {"nodes": [{"name": name} for name in names], "spans": spans,
                        "demands": [{"source": names[0], "destination": names[-1], "units": signals}]},
            "destinations": [{"node": names[-1], "cost": cost, "lp_value": cost, "lp_proven": False, "lower_bound": working,
                              "groups": [{"count": 1, "sources": names[:1] * signals, "streams": streams}]}]}


def stream(node, spans, signals=(), merges=(), **more):
    return {"from": f"n{node}", "signals": signals, "merges": merges, "spans": spans, **more}
