"""Advances and measures NumPy arrays in place."""

from __future__ import annotations

import ctypes
import math
import os
import weakref
from collections.abc import Callable, Mapping, Sequence
from ctypes import byref, c_char_p, c_double, c_int32, c_int64, c_void_p
from functools import cached_property
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._callbacks import Guard
from ._errors import warn
from ._library import call, integer, library, pointer, text
from ._terms import ABSORBER, GRADIENT, Drive, Term, entry_terms, potential_terms, real

State = Union[NDArray[np.complex128], NDArray[np.complex64]]
"""ψ on the grid, after an axis of levels if there are several."""

_BACKENDS = ("auto", "fused", "fftw")
_PRECISIONS = ("double", "single")
# Python sees Ctrl-C only between calls. One call covers this many points × stages, some tenths of a second, but
# enough stages for entering and leaving the engine's layout to cost nothing.
_WORK_IN_A_CALL, _LEAST_STAGES_IN_A_CALL = 1 << 27, 128
_Drive = ctypes.CFUNCTYPE(c_double, c_double, c_void_p)


class Measurement(NamedTuple):
    """Energies and observables are not divided by the norm."""

    norm: float
    energy: float
    kinetic: float
    potential: float
    interaction: float
    populations: tuple[float, ...]
    """Of each level. With one level a 0 follows."""
    observables: dict[str, float]


class _Info(ctypes.Structure):
    _fields_ = (
        *((name, c_int64) for name in ("state_length", "step_index", "fft_pairs")),
        ("time", c_double),
        *((name, c_int32) for name in ("stages", "threads", "backend", "observables")),
        *((name, c_char_p) for name in ("instruction_set", "plan", "warnings")),
    )


def _destroy(problem: c_void_p, propagator: c_void_p) -> None:
    library.hpcsplit_propagator_destroy(propagator)
    library.hpcsplit_problem_destroy(problem)


class Propagator:
    """Solves i ∂ψ/∂t = (−Σ ∂²/(2 mass) + potential − i·absorber + interaction·|ψ|²) ψ on a periodic grid.

    Arguments are named as in a problem file. Besides those:
    two_levels is (V11, V22, Re V12, Im V12), in place of potential;
    energies is the potential of each of 1 to 16 levels, in place of potential;
    couplings maps (row, column), from 0 and with row < column, to a real formula, complex values or a tuple (Re, Im);
    drives are (values, f) or (values, f, (row, column)), each of which adds values·f(t) to V11 or to that entry;
    adjustable names the parameters that set_parameter can change;
    gradient is ∂V/∂x for each axis, which force-gradient schemes need unless the potential is a formula;
    scheme is a name, or (a, b) with b applied first;
    precision "single" makes states of complex64, and takes those of complex128 too;
    fftw_planning_limit is the seconds for which FFTW may measure each plan, and fftw_wisdom_file keeps its findings.
    Calls release the GIL, and a propagator serves one at a time. `hpcsplit.plan` makes one for any other equation.
    """

    shape: tuple[int, ...]
    """The shape of a state."""
    dtype: np.dtype[Any]
    """The type of a new state."""
    _close: Any

    def __init__(
        self,
        points: int | Sequence[int],
        min: ArrayLike,
        max: ArrayLike,
        *,
        step: float,
        potential: Term | None = None,
        two_levels: tuple[Term, Term, Term, Term] | None = None,
        energies: Sequence[Term] | None = None,
        couplings: Mapping[tuple[int, int], Term | tuple[Term, Term]] | None = None,
        drives: Sequence[Drive] = (),
        absorber: Term | None = None,
        gradient: Sequence[Term] = (),
        mass: ArrayLike = 1,
        cutoff: float = math.inf,
        interaction: float = 0,
        parameters: Mapping[str, float] | None = None,
        adjustable: Sequence[str] = (),
        observables: Mapping[str, str] | None = None,
        scheme: str | tuple[ArrayLike, ArrayLike] = "rkn4",
        start: float = 0,
        threads: int = 1,
        backend: str = "auto",
        precision: str = "double",
        table_budget: int | None = None,
        fftw_planning_limit: float = 2,
        fftw_wisdom_file: str | os.PathLike[str] | None = None,
    ) -> None:
        self._levels, terms = potential_terms(potential, two_levels, energies, couplings or {})
        if isinstance(adjustable, str) or not set(adjustable) <= set(parameters or {}):
            raise ValueError(f"adjustable is a list of names from parameters, not {adjustable!r}.")
        if backend not in _BACKENDS:
            raise ValueError(f"backend is one of {', '.join(_BACKENDS)}, not {backend!r}.")
        if precision not in _PRECISIONS:
            raise ValueError(f"precision is one of {', '.join(_PRECISIONS)}, not {precision!r}.")
        self.dtype = np.dtype(np.complex64 if precision == "single" else np.complex128)
        counts = [integer(c_int32, n).value for n in np.atleast_1d(points)]
        self._grid, rank = tuple(counts), len(counts)
        self._ends = real(min, (rank,), "min").copy(), real(max, (rank,), "max").copy()
        self._observables = dict(observables or {})
        self._callbacks: list[Any] = []
        self._guard = Guard()
        self.shape = self._grid if two_levels is None and energies is None else (self._levels, *self._grid)

        problem = self._problem = c_void_p()
        self._handle = c_void_p()
        call("problem_create", byref(problem), rank, (c_int32 * rank)(*counts), *map(pointer, self._ends))
        self._close = weakref.finalize(self, _destroy, problem, self._handle)
        for name, value in (parameters or {}).items():
            call(
                "set_adjustable_parameter" if name in adjustable else "set_parameter",
                problem,
                text(name),
                c_double(value),
            )
        for term, values in [*terms, (ABSORBER, absorber), *enumerate(gradient, GRADIENT)]:
            self._set_term(term, values)
        for drive in drives:
            self._add_drive(*drive)
        for formula in self._observables.values():
            call("add_observable", problem, text(formula))
        call("set_masses", problem, pointer(real(mass, (rank,), "mass")), rank)
        call("set_cutoff", problem, c_double(cutoff))
        call("set_interaction", problem, c_double(interaction))
        call("set_start_time", problem, c_double(start))
        call("set_threads", problem, integer(c_int32, threads))
        call("set_backend", problem, _BACKENDS.index(backend))
        call("set_precision", problem, _PRECISIONS.index(precision))
        if table_budget is not None:
            call("set_table_budget", problem, integer(c_int64, table_budget))
        wisdom = None if fftw_wisdom_file is None else text(os.fspath(fftw_wisdom_file))
        call("set_fftw_planning", problem, c_double(fftw_planning_limit), wisdom)
        if isinstance(scheme, str):
            call("set_scheme", problem, text(scheme))
        else:
            a, b = (np.ascontiguousarray(part, dtype=np.complex128) for part in scheme)
            call("set_coefficients", problem, pointer(a), a.size, pointer(b), b.size, None, 0)
        self._evaluate("propagator_create", byref(self._handle), problem, c_double(step))
        self._warn()

    def __enter__(self) -> Propagator:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the tables and threads now, instead of when the object is collected."""
        # Once the finalizer has run it cannot be retried, so a propagator that is busy must fail first.
        if self._close.alive:
            call("propagator_destroy", self._handle)
        self._close()

    @property
    def positions(self) -> tuple[NDArray[np.float64], ...]:
        """The coordinates on each axis, shaped to broadcast over the grid."""
        return np.ix_(*(low + np.arange(n) * (high - low) / n for n, low, high in zip(self._grid, *self._ends)))

    @property
    def time(self) -> float:
        """Start + step_index × step."""
        return float(self._info.time)

    @property
    def step_index(self) -> int:
        """The steps taken. Set it to resume a run, or to start another with the same plan."""
        return int(self._info.step_index)

    @step_index.setter
    def step_index(self, value: int) -> None:
        call("set_step_index", self._handle, integer(c_int64, value))

    @property
    def fft_pairs(self) -> int:
        """The FFT pairs run so far."""
        return int(self._info.fft_pairs)

    @property
    def plan(self) -> str:
        """The back end, instruction set and the planner's choices."""
        info = self._info
        return f"{_BACKENDS[info.backend]}, {info.instruction_set.decode()}: {info.plan.decode()}"

    def state(self, *formulas: str, normalize: bool = True) -> State:
        """A new state from a formula for each level, such as "exp(-x^2/2 + 2*i*x)"."""
        psi = np.empty(self.shape, dtype=np.complex128)
        levels = psi.reshape(-1, math.prod(self._grid))
        if len(formulas) != len(levels):
            raise ValueError(f"There are {len(formulas)} formulas for {len(levels)} levels.")
        self._sample(formulas, levels)
        if normalize:
            self.normalize(psi)
        return psi.astype(self.dtype, copy=False)

    def normalize(self, psi: State) -> None:
        """Scales psi in place to Σ|ψ|² dV = 1."""
        self._borrow(psi, write=True)
        wide = psi.astype(np.complex128, copy=False)
        call("normalize", self._problem, *self._borrow(wide, write=True))
        if wide is not psi:
            psi[...] = wide

    def advance(self, psi: State, steps: int) -> None:
        """Takes the steps in psi's own memory. After Ctrl-C or an exception in a drive, psi is the state at `time`."""
        state, left = self._borrow(psi, write=True), integer(c_int64, steps).value
        while True:
            now = min(left, self._steps_in_a_call)
            self._evaluate(
                "advance_single" if psi.dtype == np.complex64 else "advance", self._handle, *state, c_int64(now)
            )
            left -= now
            if not left:
                return

    def measure(self, psi: State) -> Measurement:
        """Norm, energies and observables at the current time."""
        m = (c_double * 7)()
        values = (c_double * len(self._observables))()
        populations = (c_double * max(self._levels, 2))()
        state = self._borrow(psi, write=False)
        name = "measure_single" if psi.dtype == np.complex64 else "measure_levels"
        self._evaluate(name, self._handle, *state, m, values, len(values), populations, self._levels)
        return Measurement(m[0], m[1], m[2], m[3], m[4], tuple(populations), dict(zip(self._observables, values)))

    def apply_hamiltonian(self, psi: State, out: State | None = None) -> State:
        """Hψ at the current time, without the absorber: in a new array, or in out, which must not overlap psi."""
        self._borrow(psi, write=False)
        result = np.empty(self.shape, dtype=psi.dtype) if out is None else out
        self._borrow(result, write=True)
        source = psi.astype(np.complex128, copy=False)
        wide = result if result.dtype == np.complex128 else np.empty(self.shape, dtype=np.complex128)
        self._evaluate("apply_hamiltonian", self._handle, pointer(source), *self._borrow(wide, write=True))
        if wide is not result:
            result[...] = wide
        return result

    def set_step(self, step: float) -> None:
        """Goes on with another step, without planning. The current time becomes the start, and step_index 0."""
        known = self._info.warnings.decode().splitlines()
        self._evaluate("change_step", self._handle, c_double(step))
        self._warn(known)

    def set_parameter(self, name: str, value: float) -> None:
        """Changes an adjustable parameter in the terms, the observables and `state`'s formulas, without planning."""
        self._evaluate("change_parameter", self._handle, text(name), c_double(value))
        self._note_parameter(name, value)

    def _sample(self, formulas: Sequence[str], levels: NDArray[np.complex128]) -> None:
        for formula, level in zip(formulas, levels):
            call("sample", self._problem, text(formula), pointer(level), c_int64(level.size))

    def _note_parameter(self, name: str, value: float) -> None:
        call("set_parameter", self._problem, text(name), c_double(value))

    @property
    def _info(self) -> _Info:
        info = _Info()
        call("get_info", self._handle, byref(info))
        return info

    @cached_property
    def _steps_in_a_call(self) -> int:
        info = self._info
        return math.ceil(max(_WORK_IN_A_CALL / int(info.state_length), _LEAST_STAGES_IN_A_CALL) / int(info.stages))

    def _warn(self, known: Sequence[str] = ()) -> None:
        for warning in self._info.warnings.decode().splitlines():
            if warning not in known:
                warn(UserWarning(warning))

    def _borrow(self, psi: State, write: bool) -> tuple[c_void_p, c_int64]:
        # Converting would make a copy, and the caller's array would silently stay as it was.
        if (
            not isinstance(psi, np.ndarray)
            or psi.dtype not in (np.complex128, self.dtype)
            or not psi.flags.c_contiguous
        ):
            raise TypeError(
                'A state is a C-contiguous array of complex128, or of complex64 with precision="single"; '
                "see numpy.ascontiguousarray."
            )
        if psi.shape != self.shape:
            raise ValueError(f"The state has the shape {psi.shape}, not {self.shape}.")
        if write and not psi.flags.writeable:
            raise ValueError("The state is read-only.")
        return c_void_p(psi.ctypes.data), c_int64(psi.size)

    def _set_term(self, term: int, values: Term | None) -> None:
        if isinstance(values, str):
            call("set_formula", self._problem, term, text(values))
        elif values is not None:
            array = real(values, self._grid, "A potential, absorber or gradient")
            call("set_array", self._problem, term, pointer(array), c_int64(array.size))

    def _add_drive(self, values: ArrayLike, f: Callable[[float], float], entry: tuple[int, int] = (0, 0)) -> None:
        # NaN stops the engine.
        self._callbacks.append(self._guard.callback(_Drive, lambda t: float(f(t)), stop=math.nan))
        for term, part in entry_terms(entry, values, self._levels):
            array = real(part, self._grid, "A drive")
            call("add_drive", self._problem, term, pointer(array), c_int64(array.size), self._callbacks[-1], None)

    def _evaluate(self, name: str, *arguments: Any) -> None:
        """A call that may run drives, whose exceptions it passes on."""
        if not self._callbacks:
            call(name, *arguments)
            return
        with self._guard.raising():
            call(name, *arguments)
