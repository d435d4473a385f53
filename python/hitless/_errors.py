"""The exceptions, and the library's messages in Python's terms."""
import json
import re
from typing import Any


class Error(Exception):
    """Anything that hitless raises."""


class InputError(Error, ValueError):
    """A file or an option cannot be used. The message names the place and the cause."""


class UnprotectableError(Error):
    """With strict=True, some traffic cannot be protected; or no plan was found within the limits."""


class CapacityError(UnprotectableError):
    """The traffic does not fit the capacities."""

    proved: bool  # That no plan of the scheme fits. If not, none was found.
    bottlenecks: list[dict[str, Any]]  # Each has span, a and b.
    additions: list[dict[str, Any]]  # Spans, with the units that would make room.
    least_units: int  # Any additions that suffice sum to at least this.


class DelayError(UnprotectableError):
    """Some demands cannot meet their delay limits."""

    proved: bool
    demands: list[dict[str, Any]]  # Each has source, destination, limit_ms, best_ms and proved.


class InternalError(Error):
    """A result failed the library's own check, and was withheld."""


class HitlessWarning(UserWarning):
    """What the command line would print as a warning."""


_KEYWORDS = {"approach": "method", "demand_delays": 'max_delay="file"', "directed": "links", "max_delay_ms": "max_delay",
             "prices": "cost", "limits": "capacity, duplex, module or max_delay"}
_VALUES = {"Approach::kColumnGeneration": '"cg"', "Approach::kTwoStep": '"two-step"', "'.'": '"point"', "','": '"comma"',
           "Approach::kSingleBlock": '"single-block"', "PricingMethod::kDiagram": '"diagram"', "true": "True",
           "false": "False"}
# The user's own text is in double quotes, and stays as it is. io/option_mentions.h has the rules.
_MENTION = re.compile(r'(?<![^ (])(?:".*?"(?![^ ,;:)])|`(?:\w*Options|Assumptions|Limits|bound_network)::(\w+)'
                      r'(?: = (".*?"|[^`]+))?`)')


def in_python_terms(message: str | bytes) -> str:
    def spell(match: re.Match[str]) -> str:
        field, value = match.groups()
        if not field:
            return match[0]
        if field == "directed" and value:
            value = '"directed"' if value == "true" else '"undirected"'
        return f"`{_KEYWORDS.get(field, field)}{'=' + _VALUES.get(value, value) if value else ''}`"

    return _MENTION.sub(spell, message.decode(errors="replace") if isinstance(message, bytes) else message)


def from_core(kind: str, message: bytes, details: str) -> Error:
    """The compiled module calls this to make each exception."""
    error: Error = globals()[kind](in_python_terms(message))
    vars(error).update({key: value for key, value in json.loads(details).items() if key not in ("refused", "message")})
    return error
