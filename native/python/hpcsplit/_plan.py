"""A Propagator for any equation that a problem can state."""

from __future__ import annotations

import weakref
from collections.abc import Mapping, Sequence
from ctypes import byref, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _toml
from ._callbacks import Guard
from ._description import Description, Problem
from ._engine import Answer, ask
from ._errors import InputError
from ._library import call, library, text
from ._propagator import Propagator, State


def plan(
    problem: Problem,
    overrides: Mapping[str, Any] | None = None,
    *,
    step: float | None = None,
    adjustable: Sequence[str] = (),
    **engine: Any,
) -> Propagator:
    """Plans a problem's equation, scheme and observables for a loop of your own.

    The propagator's `state()`, without formulas, is the problem's initial state.

    Args:
        problem: A path or a dict, as for `run`.
        overrides: Values for dotted keys.
        step: The time step. By default it is the problem's own.
        adjustable: The parameters that `set_parameter` can change.
        **engine: As for `run`, but with one thread by default.
    """
    return _Planned(Description(problem, overrides), {"step": step, "adjustable": adjustable, **engine})


class _Planned(Propagator):
    """It has a description in place of the C interface's problem, so what needs that is done another way."""

    def __init__(self, description: Description, options: Mapping[str, Any]) -> None:
        self._description = description
        self._start = self._initial(warns=True)
        layout = self._start.report["layout"]
        self._levels = layout["levels"]
        self._grid = tuple(axis["points"] for axis in layout["axes"])
        self._observables = dict.fromkeys(layout["observables"], "")
        self._callbacks = []
        self._guard = Guard()
        self.shape = self._grid if self._levels == 1 else (self._levels, *self._grid)
        self.dtype = np.dtype(np.complex64 if self._start.report["precision"] == "single" else np.complex128)
        self._handle = c_void_p()
        self._close = weakref.finalize(self, library.hpcsplit_propagator_destroy, self._handle)
        call("description_plan", byref(self._handle), description.handle, text(_toml.spell(options, "")))
        self._warn()

    @property
    def positions(self) -> tuple[NDArray[np.float64], ...]:
        return np.ix_(*(points.copy() for points in self._start.group("axis").values()))

    def state(self, *formulas: str, normalize: bool = True) -> State:
        if formulas:
            return super().state(*formulas, normalize=normalize)
        if "initial" not in self._start.arrays:
            raise InputError("system.initial: The problem has none, so give a formula for each level.")
        return self._start.arrays["initial"].astype(self.dtype)

    def normalize(self, psi: State) -> None:
        self._borrow(psi, write=True)
        norm = self.measure(psi).norm
        if norm == 0:
            raise ValueError("A state that is zero everywhere cannot be normalised.")
        np.divide(psi, norm, out=psi)

    def _initial(self, warns: bool) -> Answer:
        return ask("initial", self._description, {}, lambda answer: answer, warns=warns)

    def _sample(self, formulas: Sequence[str], levels: NDArray[np.complex128]) -> None:
        # Only a key that is there can be removed.
        self._description.update({"system.particles": 1})
        initial = formulas if len(formulas) > 1 else formulas[0]
        self._description.update({"system.particles": None, "system.normalize": False, "system.initial": initial})
        levels[...] = self._initial(warns=False).arrays["initial"].reshape(levels.shape)

    def _note_parameter(self, name: str, value: float) -> None:
        self._description.update({f"parameters.{name}": value})
