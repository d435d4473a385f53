"""The schemes that the experiments compare. A new scheme needs only a row here."""
from dataclasses import dataclass


@dataclass(frozen=True)
class Scheme:
    name: str  # As `hitless plan --scheme` takes it.
    coded: bool = False  # It is counted in `sndlib`.
    older_methods: tuple[str, ...] = ()  # As `--method` takes them, for `methods`.
    duplex: bool = False  # It takes --duplex.
    live_limits: bool = False  # A planner serves it under capacities, for `blocking`.


SCHEMES = [
    Scheme("aps", duplex=True, live_limits=True),
    Scheme("sdc", coded=True, older_methods=("single-block", "two-step"), duplex=True, live_limits=True),
    Scheme("nsdc", coded=True, older_methods=("two-step",)),
    Scheme("cdc", coded=True),
    Scheme("ldc", duplex=True, live_limits=True),
    Scheme("cpp", duplex=True, live_limits=True),
    Scheme("pcycle"),
    Scheme("sbpp", duplex=True),
]
