"""Shows how far long work has come, in a terminal or in a notebook."""

from __future__ import annotations

import html
import math
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Union

Progress = Union[bool, Callable[[str, float], object], None]
"""Whether to show progress, by default where somebody is watching; or a function of the task and the share done."""

_QUIET_SECONDS, _SECONDS_BETWEEN, _BAR = 1.0, 0.2, 20


class _Line:
    """One line of standard error, which each report writes over."""

    def __init__(self) -> None:
        self._width = 0

    def show(self, task: str, share: float, remark: str) -> None:
        bar = ("#" * round(share * _BAR)).ljust(_BAR, "-")
        # A line that wraps cannot be written over.
        self._write(f"{task} [{bar}] {remark}"[: shutil.get_terminal_size().columns - 1], end="")

    def clear(self) -> None:
        if self._width:
            self._write("", end="\r")

    def _write(self, line: str, end: str) -> None:
        print("\r" + line.ljust(self._width), end=end, file=sys.stderr, flush=True)
        self._width = len(line)


class _Cell:
    """A bar in the output of a notebook's cell. It needs no widgets."""

    def __init__(self) -> None:
        self._handle: Any = None

    def show(self, task: str, share: float, remark: str) -> None:
        from IPython.display import display

        bar = f'{html.escape(task)} <progress value="{share:.3f}"></progress> {remark}'
        bundle = {"text/html": bar, "text/plain": f"{task} {remark}"}
        if self._handle is None:
            self._handle = display(bundle, raw=True, display_id=True)
        else:
            self._handle.update(bundle, raw=True)

    def clear(self) -> None:
        if self._handle is not None:
            self._handle.update({"text/html": "", "text/plain": ""}, raw=True)


class _Reporter:
    """Stays silent through short work, and estimates the time that is left."""

    def __init__(self, display: _Line | _Cell) -> None:
        self._display = display
        self._task = ""
        self._began = time.monotonic()
        self._first_share = 0.0
        self._next = self._began + _QUIET_SECONDS

    def __call__(self, task: str, share: float) -> None:
        now = time.monotonic()
        share = min(max(share, 0), 1) if math.isfinite(share) else 0
        if task != self._task or share < self._first_share:
            self._task = task
            self._began = now
            self._first_share = share
        if now < self._next:
            return
        self._next = now + _SECONDS_BETWEEN
        remark = f"{share:4.0%}"
        if share > self._first_share:
            remark += f", {_duration((now - self._began) * (1 - share) / (share - self._first_share))} left"
        self._display.show(task, share, remark)


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{math.ceil(seconds)} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


@contextmanager
def reporting(progress: Progress) -> Iterator[Callable[[str, float], object]]:
    """The function to tell of progress. What it has shown is cleared afterwards."""
    if callable(progress):
        yield progress
    elif progress is not None and not isinstance(progress, bool):
        raise TypeError(f"progress is True, False, None or a function, not {type(progress).__name__}.")
    elif progress is False or not (progress or _in_notebook() or getattr(sys.stderr, "isatty", bool)()):
        yield lambda task, share: None
    else:
        display: _Line | _Cell = _Cell() if _in_notebook() else _Line()
        try:
            yield _Reporter(display)
        finally:
            display.clear()
