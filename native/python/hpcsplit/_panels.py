"""The charts that figures are made of. Each draws on the pair of axes that is its last argument."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._layout import Layout, label
from ._members import by_keys, common_times, series_by_keys

if TYPE_CHECKING:
    from ._results import Run

_DENSITY = "|ψ|²"


def density(layout: Layout, psi: NDArray[Any], title: str, axes: Any) -> None:
    """A line for each level, or an image of the first two axes with the rest integrated out."""
    names = list(layout.axes)
    axes.set_title(title)
    if len(names) == 1:
        _levels(layout, _projected(layout, psi, 1), _DENSITY, axes)
    else:
        x, y = (layout.axes[name] for name in names[:2])
        _image(x, y, _projected(layout, psi, 2).sum(axis=0), _integrated(names[2:]), axes)
        axes.set(xlabel=label(names[0], layout.axis_unit), ylabel=label(names[1], layout.axis_unit))
        if 1 / 3 < np.ptp(x) / np.ptp(y) < 3:
            axes.set_aspect("equal")


def eigenstate(layout: Layout, psi: NDArray[Any], title: str, axes: Any) -> None:
    """ψ itself where it is a real line, and otherwise its density."""
    if len(layout.axes) > 1 or abs(psi.imag).max() > 1e-6 * abs(psi).max():
        density(layout, psi, title, axes)
    else:
        _levels(layout, psi.real.reshape(layout.levels, -1), "ψ", axes)
        axes.set_title(title)


def spacetime(run: Run, axes: Any) -> None:
    """The density along the first axis, through the snapshots."""
    first, *rest = run.axes
    rows = np.array([_projected(run.layout, psi, 1).sum(axis=0) for psi in run.snapshots])
    _image(run.snapshot_times, run.axes[first], rows, _integrated(rest), axes)
    axes.set(xlabel=label("t", run.layout.unit("t")), ylabel=label(first, run.layout.axis_unit))


def spectrum(run: Run, axes: Any) -> None:
    """The intensity, over the energies that have any."""
    energy, intensity = run.spectrum["energy"], run.spectrum["intensity"]
    strong = np.flatnonzero(intensity >= 1e-4 * intensity.max())
    margin = 10 + (strong[-1] - strong[0]) // 20
    shown = slice(max(strong[0] - margin, 0), strong[-1] + margin)
    axes.plot(energy[shown], intensity[shown])
    axes.set(xlabel=label("energy", run.layout.unit("energy")), ylabel="intensity")


def series(run: Run, columns: Sequence[str], axes: Any) -> None:
    """Columns against time. Several are the populations."""
    for column in columns:
        axes.plot(run.series["t"], run.series[column], label=column.rpartition("_")[2])
    name = label(columns[0], run.layout.unit(columns[0])) if len(columns) == 1 else "population"
    axes.set(xlabel=label("t", run.layout.unit("t")), ylabel=name)
    if len(columns) > 1:
        _legend(axes)


def members(run: Run, columns: Sequence[str], axes: Any) -> None:
    """A column's last value against one or two keys, averaged over the others. With seeds alone, its mean in time."""
    (column,) = columns
    name = label(column, run.layout.unit(column))
    table = series_by_keys(run)
    keys = [key for key, values in run.swept.items() if key != "seed" and len(values) > 1][:2]
    others = tuple(axis for axis, key in enumerate(run.swept) if key not in keys)
    averaged = [key for key, values in run.swept.items() if key not in keys and len(values) > 1]
    if averaged:
        axes.set_title(f"mean over {', '.join(averaged)}", fontsize="medium")
    if not keys:
        times = common_times(table["t"])
        _band(_mean(table["t"], others)[0] if times is None else times, table[column], others, "-", axes)
        axes.set(xlabel=label("t", run.layout.unit("t")), ylabel=name)
        return

    last = by_keys(run, run.sweep[column])
    for axis, values in enumerate(run.swept.values()):
        last = last.take(np.argsort(values), axis)
    points = [np.sort(run.swept[key]) for key in keys]
    if len(keys) == 1:
        _band(points[0], last, others, ".-", axes)
        axes.set(xlabel=keys[0], ylabel=name)
    else:
        _image(points[0], points[1], _mean(last, others)[0], name, axes)
        axes.set(xlabel=keys[0], ylabel=keys[1])


def _projected(layout: Layout, psi: NDArray[Any], kept: int) -> NDArray[np.float64]:
    """The density of each level on the first axes."""
    points = list(layout.axes.values())
    values = abs(psi.reshape(layout.levels, *map(len, points))) ** 2
    volume = np.prod([axis[1] - axis[0] for axis in points[kept:]])
    projected: NDArray[np.float64] = values.sum(axis=tuple(range(1 + kept, values.ndim))) * volume
    return projected


def _integrated(axes: Sequence[str]) -> str:
    return f"∫ {_DENSITY} {' '.join('d' + name for name in axes)}" if axes else _DENSITY


def _levels(layout: Layout, values: NDArray[Any], name: str, axes: Any) -> None:
    ((axis, points),) = layout.axes.items()
    for level, line in enumerate(values, 1):
        axes.plot(points, line, label=str(level))
    axes.set(xlabel=label(axis, layout.axis_unit), ylabel=name)
    if layout.levels > 1:
        _legend(axes)


def _legend(axes: Any) -> None:
    axes.legend(title="level", fontsize="small", ncol=1 + len(axes.lines) // 6)


def _image(x: NDArray[Any], y: NDArray[Any], values: NDArray[Any], name: str, axes: Any) -> None:
    mesh = axes.pcolormesh(x, y, values.T, shading="nearest", rasterized=True)
    axes.figure.colorbar(mesh, ax=axes, label=name)


def _mean(values: NDArray[Any], over: tuple[int, ...]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The mean of the members that have not diverged, and its standard error."""
    known = np.ma.masked_invalid(values)
    count = known.count(axis=over)
    error = known.std(axis=over) / np.sqrt(np.maximum(count - 1, 1))
    return np.ma.filled(known.mean(axis=over), np.nan), np.ma.filled(error, np.nan)


def _band(x: NDArray[Any], values: NDArray[Any], over: tuple[int, ...], style: str, axes: Any) -> None:
    mean, error = _mean(values, over)
    axes.plot(x, mean, style)
    axes.fill_between(x, mean - error, mean + error, alpha=0.3, linewidth=0)
