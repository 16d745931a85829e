"""Turns the arguments of a Propagator into the terms of the C interface."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

Term = Union[str, ArrayLike]
"""A formula, or values that broadcast to the grid."""

Drive = Union[tuple[ArrayLike, Callable[[float], float]], tuple[ArrayLike, Callable[[float], float], tuple[int, int]]]
"""Values, f(t), and optionally the row and column of the entry that they drive."""

ABSORBER, GRADIENT = 4, 16
_TWO_LEVELS = (0, 1, 2, 3)
_ENTRY_REAL, _ENTRY_IMAG, _MAX_LEVELS = 256, 512, 16


def real(values: ArrayLike, shape: tuple[int, ...], what: str) -> NDArray[np.float64]:
    """The values as a real array of that shape."""
    array = np.asarray(values)
    if np.iscomplexobj(array):
        raise ValueError(f"{what} must be real.")
    # NumPy would lay a 1D array along the last axis, which on a square grid is silently the wrong one.
    if array.ndim not in (0, len(shape)) or any(n not in (1, m) for n, m in zip(array.shape, shape)):
        raise ValueError(f"{what} has the shape {array.shape}, which does not fit {shape}.")
    return np.ascontiguousarray(np.broadcast_to(array, shape), dtype=np.float64)


def entry_terms(entry: tuple[int, int], values: Any, levels: int) -> list[tuple[int, Any]]:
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


def potential_terms(
    potential: Any, two_levels: Any, energies: Any, couplings: Any
) -> tuple[int, list[tuple[int, Any]]]:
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
    return len(energies), [
        term for entry, values in entries.items() for term in entry_terms(entry, values, len(energies))
    ]
