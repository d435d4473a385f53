"""Calls into the compiled module: their progress, their stopping, and their answers."""
import json
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from types import FrameType
from typing import Any, NamedTuple

from . import _core
from ._errors import HitlessWarning, InputError, in_python_terms
from ._options import Keywords

Answer = tuple[str, list[tuple[bool, bytes]], Any]


class Progress(NamedTuple):
    """What the `progress` callback gets, a few times a second. All but the seconds are 0 until a plan exists."""

    seconds: float
    destinations: int
    finished: int
    proved: int
    cost: float
    lower_bound: float


class Result(dict[str, Any]):
    """What the command prints with --json. Each field is also an attribute, and each table a list of records."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"there is no field {name}; there are {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __bool__(self) -> bool:
        """False for a verification or a simulation that found a fault."""
        return bool(self.get("valid", self.get("hitless", True)))


def notes_of(answer: Answer) -> list[str]:
    """Also issues those that are warnings, from the caller's own line."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for is_warning, text in answer[1]:
        if is_warning:
            warnings.warn(in_python_terms(text), HitlessWarning, stacklevel=level)
    return [in_python_terms(text) for _, text in answer[1]]


def result_of(answer: Answer) -> Result:
    return Result(json.loads(answer[0]), notes=notes_of(answer))


def with_progress(core: Keywords) -> Keywords:
    """There is always a callback, since running any Python lets a waiting Ctrl-C through."""
    callback = core.get("progress", lambda progress: None)
    if not callable(callback):
        raise InputError(f"progress must be a function, but is {callback!r}")
    return {**core, "progress": lambda *figures: callback(Progress(*figures))}


def stoppable(call: Callable[..., Answer], *arguments: Any, core: Keywords) -> Answer:
    """Only the main thread hears Ctrl-C, so it waits while another one works."""
    if "progress" in core:
        core = with_progress(core)
    if threading.current_thread() is not threading.main_thread():
        return call(*arguments, core)
    stop = _core.Stop()
    with ThreadPoolExecutor(1) as pool:
        try:
            work = pool.submit(call, *arguments, {**core, "stop": stop})
            while not work.done():
                wait([work], timeout=0.1)  # A signal that lands on another thread does not end the wait.
            return work.result()
        finally:
            stop.request()
