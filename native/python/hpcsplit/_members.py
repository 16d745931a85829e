"""Arranges the flat results of a sweep by its keys."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._layout import Table

if TYPE_CHECKING:
    from ._results import Run


def by_keys(run: Run, values: NDArray[Any]) -> NDArray[Any]:
    """An array with a leading axis of members, with an axis for each key instead. Those that have not run get NaN."""
    shape = tuple(map(len, run.swept.values()))
    missing = math.prod(shape) - len(values)
    if missing:
        values = np.concatenate([values, np.full((missing, *values.shape[1:]), math.nan)])
    return values.reshape(shape + values.shape[1:])


def series_by_keys(run: Run) -> Table:
    """Each column with an axis for each key, and a last one of samples. NaN follows a series that is short."""
    members = run.series["member"].astype(int)
    samples = np.arange(len(members)) - np.searchsorted(members, members)
    columns = {}
    for name, values in run.series.items():
        rows = np.full((members.max(initial=-1) + 1, samples.max(initial=0) + 1), math.nan)
        rows[members, samples] = values
        columns[name] = by_keys(run, rows)
    del columns["member"]
    return columns


def common_times(times: NDArray[np.float64]) -> NDArray[np.float64] | None:
    """The times of the samples, if all members agree on them."""
    rows = times.reshape(-1, times.shape[-1])
    latest: NDArray[np.float64] = np.fmax.reduce(rows)
    return latest if np.all((rows == latest) | np.isnan(rows)) else None
