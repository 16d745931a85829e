"""Results as figures of matplotlib."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _panels
from ._errors import InputError
from ._optional import need

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ._results import Ground, Run

Panel = Callable[[Any], None]
"""Draws on a pair of axes."""

_MOST_PANELS = 12
_PANEL_INCHES = (4.4, 3.3)


def of_run(run: Run, columns: Sequence[str]) -> Figure:
    """The states and the spectrum, and then a panel for each column."""
    known = list(run.series)[1:] if run.swept else list(run.series)
    for column in columns:
        if column not in known:
            raise InputError(f"There is no column {column!r} to draw. The series has {', '.join(known)}.")
    panels = [] if columns else _state_panels(run)
    populations = [name for name in run.series if name.startswith("population_") and name not in run.layout.observables]
    groups = [[column] for column in columns or run.layout.observables]
    if not columns:
        groups += [[name] for name in populations] if run.swept else [populations] * bool(populations)
        groups += [["absorbed"]] * ("absorbed" in run.series)
        groups = groups[: _MOST_PANELS - len(panels)] or [["energy" if run.swept else "energy_error"]]
    draw = _panels.members if run.swept else _panels.series
    return _figure(panels + [partial(draw, run, group) for group in groups])


def of_ground(ground: Ground) -> Figure:
    """A panel for each state."""
    unit = ground.layout.unit("energy") or ""
    panels: list[Panel] = []
    for index, (energy, psi) in enumerate(zip(ground.energies[:_MOST_PANELS], ground.states)):
        panels.append(partial(_panels.eigenstate, ground.layout, psi, f"state {index}: E = {energy:.8g} {unit}"))
    return _figure(panels)


def of_scan(table: dict[str, NDArray[Any]], own_step: float) -> Figure:
    """The growth over the whole run, for each step."""

    def draw(axes: Any) -> None:
        axes.plot(table["step"], table["log10_growth"], ".-")
        axes.axvline(own_step, color="gray", linestyle=":", label="the problem's step")
        axes.set_yscale("symlog", linthresh=1)
        axes.set_ylim(-0.1, max(1, 2 * np.fmax.reduce(table["log10_growth"], initial=0)))
        axes.set(xlabel="step", ylabel="log₁₀ of the growth over the run")
        axes.locator_params(axis="x", nbins=5)
        axes.legend()

    return _figure([draw])


def of_study(table: dict[str, NDArray[Any]]) -> Figure:
    """Each kind of error that was measured, against the FFT pairs."""

    def draw(column: str, axes: Any) -> None:
        for scheme in dict.fromkeys(table["scheme"]):
            rows = (table["scheme"] == scheme) & (table[column] > 0)
            axes.plot(table["fft_pairs"][rows], table[column][rows], "o-", markersize=4, label=scheme)
        if np.any(table[column] > 0):
            axes.set(xscale="log", yscale="log")
        axes.set(xlabel="FFT pairs", ylabel=column)
        axes.legend(fontsize="small", ncol=1 + len(axes.lines) // 8)

    measured = [column for column in ("state_error", "max_energy_error") if np.any(table[column] > 0)]
    return _figure([partial(draw, column) for column in measured or ["state_error"]])


def _state_panels(run: Run) -> list[Panel]:
    panels: list[Panel] = []
    if run.has_final and not run.swept:
        panels.append(partial(_panels.density, run.layout, run.final, f"t = {run.summary['time']:.6g}"))
    if len(run.snapshots) > 2:
        panels.append(partial(_panels.spacetime, run))
    if run.spectrum:
        panels.append(partial(_panels.spectrum, run))
    return panels


def _figure(panels: Sequence[Panel]) -> Figure:
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    rows = math.ceil(len(panels) / columns)
    size = (columns * _PANEL_INCHES[0], rows * _PANEL_INCHES[1])
    pyplot = need("matplotlib.pyplot", "plot")
    figure: Figure = pyplot.figure(figsize=size, constrained_layout=True)
    for place, draw in enumerate(panels, 1):
        draw(figure.add_subplot(rows, columns, place))
    # A notebook shows each open figure after its cell, and would show the returned one a second time.
    if "inline" in pyplot.get_backend():
        vars(figure)["_ipython_display_"] = partial(_show_once, pyplot, figure)
    return figure


def _show_once(pyplot: Any, figure: Figure) -> None:
    from IPython.display import display

    del vars(figure)["_ipython_display_"]
    pyplot.close(figure)
    display(figure)
