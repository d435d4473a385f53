"""The schemes that the experiments compare. A new scheme needs only a row here."""
from dataclasses import dataclass


@dataclass(frozen=True)
class Scheme:
    name: str  # As `hitless plan --scheme` takes it.
    coded: bool = False  # It is counted in `sndlib`.
    older_methods: tuple[str, ...] = ()  # As `--method` takes them, for `methods`.


SCHEMES = [
    Scheme("aps"),
    Scheme("sdc", coded=True, older_methods=("single-block", "two-step")),
    Scheme("nsdc", coded=True, older_methods=("two-step",)),
    Scheme("cdc", coded=True),
    Scheme("ldc"),
    Scheme("cpp"),
    Scheme("pcycle"),
    Scheme("sbpp"),
]
