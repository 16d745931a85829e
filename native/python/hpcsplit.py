"""HpcSplit on NumPy arrays, in place, through ctypes. hpcsplit.h states the conventions.

The C library is looked for in ../lib, or at the path in HPCSPLIT_LIBRARY.
"""

from __future__ import annotations

import ctypes
import math
import operator
import os
import signal
import sys
import threading
import warnings
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from ctypes import byref, c_char_p, c_double, c_int32, c_int64, c_void_p
from functools import partial
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Error", "Measurement", "Propagator", "version"]

State = Union[NDArray[np.complex128], NDArray[np.complex64]]
Term = Union[str, ArrayLike]
"""A formula, or values that broadcast to the grid."""

Drive = Union[tuple[ArrayLike, Callable[[float], float]], tuple[ArrayLike, Callable[[float], float], tuple[int, int]]]
"""Values, f(t), and optionally the row and column of the entry that they drive."""

_TWO_LEVELS, _ABSORBER, _GRADIENT = (0, 1, 2, 3), 4, 16
_ENTRY_REAL, _ENTRY_IMAG, _MAX_LEVELS = 256, 512, 16
_BACKENDS = ("auto", "fused", "fftw")
_PRECISIONS = ("double", "single")
# Python sees Ctrl-C only between calls. One call covers this many points × stages, some tenths of a second, but
# enough stages for entering and leaving the engine's layout to cost nothing.
_WORK_IN_A_CALL, _LEAST_STAGES_IN_A_CALL = 1 << 27, 128
_Drive = ctypes.CFUNCTYPE(c_double, c_double, c_void_p)
# The signals whose handlers stop a program by raising: Ctrl-C, time-outs and a batch system's warnings.
_STOPPING_SIGNALS = [
    getattr(signal, "SIG" + name)
    for name in ("INT", "BREAK", "TERM", "HUP", "QUIT", "ALRM", "VTALRM", "PROF", "USR1", "USR2", "XCPU")
    if hasattr(signal, "SIG" + name)
]

_FILE = {"win32": "hpcsplit.dll", "darwin": "libhpcsplit.dylib"}.get(sys.platform, "libhpcsplit.so")
try:
    _library = ctypes.CDLL(os.environ.get("HPCSPLIT_LIBRARY") or str(Path(__file__).resolve().parents[1] / "lib" / _FILE))
except OSError as miss:
    raise ImportError(
        f"{miss}\nRun `./build.sh native` and import this module from artifacts/native/python, or set HPCSPLIT_LIBRARY to {_FILE}."
    ) from None
_library.hpcsplit_version.restype = _library.hpcsplit_last_error.restype = c_char_p


class Error(RuntimeError):
    """A failure other than a bad argument (ValueError), a blow-up (FloatingPointError) or MemoryError."""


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
    _fields_ = [
        *((name, c_int64) for name in ("state_length", "step_index", "fft_pairs")),
        ("time", c_double),
        *((name, c_int32) for name in ("stages", "threads", "backend", "observables")),
        *((name, c_char_p) for name in ("instruction_set", "plan", "warnings")),
    ]


def version() -> str:
    """The version of the C library."""
    return str(_library.hpcsplit_version().decode())


def _call(name: str, *arguments: Any) -> None:
    status = getattr(_library, "hpcsplit_" + name)(*arguments)
    if status:
        kind = {1: ValueError, 4: FloatingPointError, 5: MemoryError}.get(status, Error)
        raise kind(_library.hpcsplit_last_error().decode())


def _integer(kind: Any, value: int) -> Any:
    """ctypes would wrap a number that does not fit."""
    converted = kind(operator.index(value))
    if converted.value != value:
        raise ValueError(f"{value} is out of range.")
    return converted


def _text(value: str) -> bytes:
    if "\0" in value:
        raise ValueError(f"{value!r} holds a null character.")
    return value.encode()


def _real(values: ArrayLike, shape: tuple[int, ...], what: str) -> NDArray[np.float64]:
    array = np.asarray(values)
    if np.iscomplexobj(array):
        raise ValueError(f"{what} must be real.")
    # NumPy would lay a 1D array along the last axis, which on a square grid is silently the wrong one.
    if array.ndim not in (0, len(shape)) or any(n not in (1, m) for n, m in zip(array.shape, shape)):
        raise ValueError(f"{what} has the shape {array.shape}, which does not fit {shape}.")
    return np.ascontiguousarray(np.broadcast_to(array, shape), dtype=np.float64)


def _entry_terms(entry: tuple[int, int], values: Any, levels: int) -> list[tuple[int, Any]]:
    """The C terms of an entry of the potential, each with its real values."""
    row, column = map(operator.index, entry)
    if not 0 <= row <= column < levels:
        raise ValueError(f"An entry is (row, column) with 0 <= row <= column < {levels}, not {entry}.")
    if row != column and isinstance(values, tuple) and len(values) == 2:
        parts = list(values)
    elif row != column and np.iscomplexobj(values):
        parts = [np.real(values), np.imag(values)]
    else:
        parts = [values]
    return [(first + _MAX_LEVELS * row + column, part) for first, part in zip((_ENTRY_REAL, _ENTRY_IMAG), parts)]


def _potential_terms(potential: Any, two_levels: Any, energies: Any, couplings: Any) -> tuple[int, list[tuple[int, Any]]]:
    """The number of levels, and the C terms of whichever form of potential is given."""
    if energies is None:
        if couplings:
            raise ValueError("couplings need energies, one for each level.")
        if two_levels is not None and (potential is not None or [term is None for term in two_levels] != [False] * 4):
            raise ValueError("two_levels is (V11, V22, Re V12, Im V12), in place of potential.")
        return 1 if two_levels is None else 2, list(zip(_TWO_LEVELS, two_levels or [potential]))
    if potential is not None or two_levels is not None:
        raise ValueError("energies stands in place of potential and two_levels.")
    if isinstance(energies, str) or not 1 <= len(energies) <= _MAX_LEVELS or any(term is None for term in energies):
        raise ValueError(f"energies is a list of 1 to {_MAX_LEVELS} potentials, one for each level.")
    if any(row == column for row, column in couplings):
        raise ValueError("A coupling joins two different levels. The diagonal is in energies.")
    entries = {**{(level, level): term for level, term in enumerate(energies)}, **couplings}
    return len(energies), [term for entry, values in entries.items() for term in _entry_terms(entry, values, len(energies))]


def _pointer(array: NDArray[Any]) -> c_void_p:
    return array.ctypes.data_as(c_void_p)


def _steps_in_a_call(info: _Info) -> int:
    return math.ceil(max(_WORK_IN_A_CALL / int(info.state_length), _LEAST_STAGES_IN_A_CALL) / int(info.stages))


def _run_drive(f: Callable[[float], float], raised: list[BaseException], t: float, _: object) -> float:
    """ctypes would print an exception and carry on with an arbitrary value. NaN stops the engine."""
    try:
        return math.nan if raised else float(f(t))
    except BaseException as exception:
        raised.append(exception)
        return math.nan


def _handle_signal(handler: Callable[..., Any], raised: list[BaseException], number: int, frame: FrameType | None) -> None:
    try:
        handler(number, frame)
    except BaseException as exception:
        if frame is None or frame.f_code is not _run_drive.__code__:
            raise
        raised.append(exception)


@contextmanager
def _keeping_signals(raised: list[BaseException]) -> Iterator[None]:
    """A signal that comes while the engine works is handled on entering _run_drive, before its `try` can catch anything."""
    numbers = _STOPPING_SIGNALS if threading.current_thread() is threading.main_thread() else []
    handlers = {number: handler for number in numbers if callable(handler := signal.getsignal(number))}
    guards = {number: partial(_handle_signal, handler, raised) for number, handler in handlers.items()}
    try:
        for number, guard in guards.items():
            signal.signal(number, guard)
        yield
    finally:
        for number, guard in guards.items():
            # A handler may have installed its successor.
            if signal.getsignal(number) is guard:
                signal.signal(number, handlers[number])


def _destroy(problem: c_void_p, propagator: c_void_p) -> None:
    _library.hpcsplit_propagator_destroy(propagator)
    _library.hpcsplit_problem_destroy(problem)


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
    Calls release the GIL, and a propagator serves one at a time.
    """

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
        self._levels, terms = _potential_terms(potential, two_levels, energies, couplings or {})
        if isinstance(adjustable, str) or not set(adjustable) <= set(parameters or {}):
            raise ValueError(f"adjustable is a list of names from parameters, not {adjustable!r}.")
        if backend not in _BACKENDS:
            raise ValueError(f"backend is one of {', '.join(_BACKENDS)}, not {backend!r}.")
        if precision not in _PRECISIONS:
            raise ValueError(f"precision is one of {', '.join(_PRECISIONS)}, not {precision!r}.")
        self.dtype: np.dtype[Any] = np.dtype(np.complex64 if precision == "single" else np.complex128)
        """The type of a new state."""
        counts = [_integer(c_int32, n).value for n in np.atleast_1d(points)]
        self._grid, rank = tuple(counts), len(counts)
        self._ends = _real(min, (rank,), "min").copy(), _real(max, (rank,), "max").copy()
        self._observables = dict(observables or {})
        self._callbacks: list[Any] = []
        self._raised: list[BaseException] = []
        self.shape: tuple[int, ...] = self._grid if two_levels is None and energies is None else (self._levels, *self._grid)
        """The shape of a state."""

        problem = self._problem = c_void_p()
        self._handle = c_void_p()
        _call("problem_create", byref(problem), rank, (c_int32 * rank)(*counts), *map(_pointer, self._ends))
        self._close = weakref.finalize(self, _destroy, problem, self._handle)
        for name, value in (parameters or {}).items():
            _call("set_adjustable_parameter" if name in adjustable else "set_parameter", problem, _text(name), c_double(value))
        for term, values in [*terms, (_ABSORBER, absorber), *enumerate(gradient, _GRADIENT)]:
            self._set_term(term, values)
        for drive in drives:
            self._add_drive(*drive)
        for formula in self._observables.values():
            _call("add_observable", problem, _text(formula))
        _call("set_masses", problem, _pointer(_real(mass, (rank,), "mass")), rank)
        _call("set_cutoff", problem, c_double(cutoff))
        _call("set_interaction", problem, c_double(interaction))
        _call("set_start_time", problem, c_double(start))
        _call("set_threads", problem, _integer(c_int32, threads))
        _call("set_backend", problem, _BACKENDS.index(backend))
        _call("set_precision", problem, _PRECISIONS.index(precision))
        if table_budget is not None:
            _call("set_table_budget", problem, _integer(c_int64, table_budget))
        wisdom = None if fftw_wisdom_file is None else _text(os.fspath(fftw_wisdom_file))
        _call("set_fftw_planning", problem, c_double(fftw_planning_limit), wisdom)
        if isinstance(scheme, str):
            _call("set_scheme", problem, _text(scheme))
        else:
            a, b = (np.ascontiguousarray(part, dtype=np.complex128) for part in scheme)
            _call("set_coefficients", problem, _pointer(a), a.size, _pointer(b), b.size, None, 0)
        self._evaluate("propagator_create", byref(self._handle), problem, c_double(step))
        info = self._info
        self._steps_in_a_call = _steps_in_a_call(info)
        for warning in info.warnings.decode().splitlines():
            warnings.warn(warning, stacklevel=2)

    def __enter__(self) -> Propagator:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the tables and threads now, instead of when the object is collected."""
        # Once the finalizer has run it cannot be retried, so a propagator that is busy must fail first.
        if self._close.alive:
            _call("propagator_destroy", self._handle)
        self._close()

    @property
    def positions(self) -> tuple[NDArray[np.float64], ...]:
        """The coordinates on each axis, shaped to broadcast over the grid."""
        return np.ix_(*(low + np.arange(n) * (high - low) / n for n, low, high in zip(self._grid, *self._ends)))

    @property
    def time(self) -> float:
        """start + step_index × step."""
        return float(self._info.time)

    @property
    def step_index(self) -> int:
        """The steps taken. Set it to resume a run, or to start another with the same plan."""
        return int(self._info.step_index)

    @step_index.setter
    def step_index(self, value: int) -> None:
        _call("set_step_index", self._handle, _integer(c_int64, value))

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
        for formula, level in zip(formulas, levels):
            _call("sample", self._problem, _text(formula), _pointer(level), c_int64(level.size))
        if normalize:
            self.normalize(psi)
        return psi.astype(self.dtype, copy=False)

    def normalize(self, psi: State) -> None:
        """Scales psi in place to Σ|ψ|² dV = 1."""
        self._borrow(psi, write=True)
        wide = psi.astype(np.complex128, copy=False)
        _call("normalize", self._problem, *self._borrow(wide, write=True))
        if wide is not psi:
            psi[...] = wide

    def advance(self, psi: State, steps: int) -> None:
        """Takes the steps in psi's own memory. After Ctrl-C or an exception in a drive, psi is the state at `time`."""
        state, left = self._borrow(psi, write=True), _integer(c_int64, steps).value
        while True:
            now = min(left, self._steps_in_a_call)
            self._evaluate("advance_single" if psi.dtype == np.complex64 else "advance", self._handle, *state, c_int64(now))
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
        self._evaluate("apply_hamiltonian", self._handle, _pointer(source), *self._borrow(wide, write=True))
        if wide is not result:
            result[...] = wide
        return result

    def set_step(self, step: float) -> None:
        """Goes on with another step, without planning. The current time becomes the start, and step_index 0."""
        known = self._info.warnings.decode().splitlines()
        self._evaluate("change_step", self._handle, c_double(step))
        for warning in self._info.warnings.decode().splitlines():
            if warning not in known:
                warnings.warn(warning, stacklevel=2)

    def set_parameter(self, name: str, value: float) -> None:
        """Changes an adjustable parameter in the terms, the observables and later calls of `state`, without planning."""
        self._evaluate("change_parameter", self._handle, _text(name), c_double(value))
        _call("set_parameter", self._problem, _text(name), c_double(value))

    @property
    def _info(self) -> _Info:
        info = _Info()
        _call("get_info", self._handle, byref(info))
        return info

    def _borrow(self, psi: State, write: bool) -> tuple[c_void_p, c_int64]:
        # Converting would make a copy, and the caller's array would silently stay as it was.
        if not isinstance(psi, np.ndarray) or psi.dtype not in (np.complex128, self.dtype) or not psi.flags.c_contiguous:
            raise TypeError(
                'A state is a C-contiguous array of complex128, or of complex64 with precision="single"; see numpy.ascontiguousarray.'
            )
        if psi.shape != self.shape:
            raise ValueError(f"The state has the shape {psi.shape}, not {self.shape}.")
        if write and not psi.flags.writeable:
            raise ValueError("The state is read-only.")
        return c_void_p(psi.ctypes.data), c_int64(psi.size)

    def _set_term(self, term: int, values: Term | None) -> None:
        if isinstance(values, str):
            _call("set_formula", self._problem, term, _text(values))
        elif values is not None:
            array = _real(values, self._grid, "A potential, absorber or gradient")
            _call("set_array", self._problem, term, _pointer(array), c_int64(array.size))

    def _add_drive(self, values: ArrayLike, f: Callable[[float], float], entry: tuple[int, int] = (0, 0)) -> None:
        self._callbacks.append(_Drive(partial(_run_drive, f, self._raised)))
        for term, part in _entry_terms(entry, values, self._levels):
            array = _real(part, self._grid, "A drive")
            _call("add_drive", self._problem, term, _pointer(array), c_int64(array.size), self._callbacks[-1], None)

    def _evaluate(self, name: str, *arguments: Any) -> None:
        """A call that may run drives, whose exceptions it passes on."""
        if not self._callbacks:
            _call(name, *arguments)
            return
        try:
            with _keeping_signals(self._raised):
                _call(name, *arguments)
        finally:
            if self._raised:
                first = self._raised[0]
                self._raised.clear()
                raise first from None
