"""Calls one of the engine's verbs, and takes over its answer."""

from __future__ import annotations

import ctypes
import json
import weakref
from collections.abc import Callable, Mapping
from ctypes import POINTER, byref, c_char_p, c_double, c_int32, c_int64, c_void_p
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _toml
from ._callbacks import Guard
from ._description import Description
from ._errors import Diverged, Notice, ResultWarning, warn
from ._library import call, failure, library, text
from ._progress import Progress, reporting

Result = TypeVar("Result")

_PROGRESS = ctypes.CFUNCTYPE(c_int32, c_char_p, c_double, c_void_p)
# A view keeps all the arrays of its result in memory, so small ones are copied.
_MOST_BYTES_COPIED = 1 << 20


class Answer(NamedTuple):
    """What the command prints with --json, and the arrays by their names in hpcsplit.h."""

    report: dict[str, Any]
    arrays: dict[str, NDArray[Any]]

    def group(self, name: str) -> dict[str, NDArray[Any]]:
        """The arrays called NAME/KEY, by their keys."""
        prefix = name + "/"
        return {key[len(prefix) :]: array for key, array in self.arrays.items() if key.startswith(prefix)}


class _Array(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("values", c_void_p),
        ("shape", POINTER(c_int64)),
        ("length", c_int64),
        ("rank", c_int32),
        ("element", c_int32),
    )


class _Memory:
    """A result in the engine's memory, which lasts until the last view of it is gone."""

    def __init__(self) -> None:
        self.handle = c_void_p()
        finalizer: Any = weakref.finalize(self, library.hpcsplit_result_destroy, self.handle)
        # Another function that runs at exit may still read the arrays.
        finalizer.atexit = False

    def answer(self) -> Answer:
        report = c_char_p()
        call("result_json", self.handle, byref(report))
        arrays = POINTER(_Array)()
        count = c_int32()
        call("result_arrays", self.handle, byref(arrays), byref(count))
        views = {array.name.decode(): self._view(array) for array in arrays[: count.value]}
        return Answer(json.loads(report.value or b"{}"), views)

    def _view(self, array: _Array) -> NDArray[Any]:
        shape = tuple(array.shape[: array.rank])
        element = np.dtype(np.complex128 if array.element else np.float64)
        if array.length == 0:
            return np.empty(shape, element)
        view = np.asarray(_Buffer(self, array.values, shape, element.str))
        return view.copy() if view.nbytes <= _MOST_BYTES_COPIED else view


class _Buffer:
    """What NumPy keeps as the base of a view."""

    def __init__(self, owner: _Memory, address: int, shape: tuple[int, ...], element: str) -> None:
        self.owner = owner
        self.__array_interface__ = {"version": 3, "data": (address, False), "shape": shape, "typestr": element}


def ask(
    verb: str,
    description: Description | None,
    options: Mapping[str, Any],
    wrap: Callable[[Answer], Result],
    progress: Progress = False,
    warns: bool = True,
) -> Result:
    """Issues the answer's warnings, and returns it wrapped. An exception that stops the work has it as `result`."""
    memory = _Memory()
    guard = Guard()
    handle = description.handle if description else None
    spelled = text(_toml.spell(options, ""))
    try:
        with reporting(progress) as report, guard.raising():

            def go_on(task: bytes, share: float) -> int:
                report(task.decode(), share)
                return 0

            callback = guard.callback(_PROGRESS, go_on, stop=1)
            status = library.hpcsplit_call(byref(memory.handle), text(verb), handle, spelled, callback, None)
            if status:
                raise failure(status)
    except (Diverged, KeyboardInterrupt) as stop:
        vars(stop)["result"] = wrap(memory.answer()) if memory.handle else None
        raise

    answer = memory.answer()
    if warns:
        _issue_warnings(answer.report)
    return wrap(answer)


def _issue_warnings(report: dict[str, Any]) -> None:
    for notice in report.get("layout", {}).get("notices", ()):
        warn(Notice(notice))
    for message, cause in zip(report["warnings"], report["causes"]):
        warn(ResultWarning(message, cause))
