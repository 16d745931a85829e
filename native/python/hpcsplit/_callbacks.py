"""Lets the engine call Python without losing an exception or a signal."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import Any

# The signals whose handlers stop a program by raising: Ctrl-C, time-outs and a batch system's warnings.
_STOPPING_SIGNALS = [
    getattr(signal, "SIG" + name)
    for name in ("INT", "BREAK", "TERM", "HUP", "QUIT", "ALRM", "VTALRM", "PROF", "USR1", "USR2", "XCPU")
    if hasattr(signal, "SIG" + name)
]


class Guard:
    """Keeps what callbacks raise until the engine has returned. ctypes would print it, and carry on."""

    def __init__(self) -> None:
        self._raised: list[BaseException] = []

    def callback(self, prototype: Any, f: Callable[..., Any], stop: object) -> Any:
        """A C function that runs f without the last argument, its context. After an exception it returns `stop`."""
        return prototype(partial(_run, f, stop, self._raised))

    @contextmanager
    def raising(self) -> Iterator[None]:
        """Surrounds a call of the engine, and then raises the first exception of its callbacks."""
        try:
            with _keeping_signals(self._raised):
                yield
        finally:
            if self._raised:
                first = self._raised[0]
                self._raised.clear()
                raise first from None


def _run(f: Callable[..., Any], stop: object, raised: list[BaseException], *arguments: Any) -> Any:
    try:
        return stop if raised else f(*arguments[:-1])
    except BaseException as exception:
        raised.append(exception)
        return stop


def _handle(handler: Callable[..., Any], raised: list[BaseException], number: int, frame: FrameType | None) -> None:
    try:
        handler(number, frame)
    except BaseException as exception:
        if frame is None or frame.f_code is not _run.__code__:
            raise
        raised.append(exception)


@contextmanager
def _keeping_signals(raised: list[BaseException]) -> Iterator[None]:
    """A signal that comes while the engine works is handled on entering _run, before its `try` can catch anything."""
    numbers = _STOPPING_SIGNALS if threading.current_thread() is threading.main_thread() else []
    handlers = {number: handler for number in numbers if callable(handler := signal.getsignal(number))}
    guards = {number: partial(_handle, handler, raised) for number, handler in handlers.items()}
    try:
        for number, guard in guards.items():
            signal.signal(number, guard)
        yield
    finally:
        for number, guard in guards.items():
            # A handler may have installed its successor.
            if signal.getsignal(number) is guard:
                signal.signal(number, handlers[number])
