"""What `run` and `ground` return."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _labelled, _plots
from ._engine import Answer
from ._errors import Error
from ._layout import Layout, Table

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class _OnGrid:
    summary: dict[str, Any]
    """What the command prints with --json."""
    layout: Layout

    @property
    def axes(self) -> Table:
        """The points of each axis, by its name."""
        return self.layout.axes

    @property
    def positions(self) -> tuple[NDArray[np.float64], ...]:
        """The points of each axis, shaped to broadcast over the grid."""
        return np.ix_(*self.axes.values())

    @property
    def warnings(self) -> list[str]:
        """The reasons not to trust the result."""
        return list(self.summary["warnings"])


@dataclass(frozen=True, eq=False, repr=False)
class Run(_OnGrid):
    """The results of a run. A table is a dict of its columns, and is empty if the run has none."""

    series: Table
    """t, norm, energy, the observables and so on. A sweep has each member's rows in turn, and a column "member"."""
    snapshots: NDArray[np.complex128]
    """The states that output.snapshots asks for, along a leading axis."""
    snapshot_times: NDArray[np.float64]
    spectrum: Table
    """With output.spectrum: energy and intensity."""
    swept: Table
    """The values of each key of a sweep. The members are all their combinations, with the last varying fastest."""
    sweep: Table
    """A row for each member: its values, and the last row of its series."""
    ensemble: Table
    """Means and standard errors over the seeds of a sweep."""
    _final: NDArray[np.complex128] | None

    @staticmethod
    def of(answer: Answer) -> Run:
        """Takes over the engine's answer."""
        layout = Layout.of(answer)
        return Run(
            summary=answer.report,
            layout=layout,
            series=answer.group("series"),
            snapshots=answer.arrays.get("snapshots", np.empty((0, *layout.shape), np.complex128)),
            snapshot_times=answer.arrays.get("snapshot_times", np.empty(0)),
            spectrum=answer.group("spectrum"),
            swept=answer.group("swept"),
            sweep=answer.group("sweep"),
            ensemble=answer.group("ensemble"),
            _final=answer.arrays.get("final"),
        )

    @property
    def has_final(self) -> bool:
        """Whether the run has got to its end, so that there is a `final`."""
        return self._final is not None

    @property
    def final(self) -> NDArray[np.complex128]:
        """The final state: the grid's shape, after an axis of levels if there are several, after a sweep's members."""
        if self._final is None:
            raise Error(f"There is no final state. {self.summary['message'] or ' '.join(self.warnings)}".strip())
        return self._final

    def to_xarray(self) -> xarray.Dataset:
        """The series, states and spectrum with their coordinates and units. Each key of a sweep is a dimension."""
        return _labelled.of_run(self)

    def plot(self, *columns: str) -> Figure:
        """A matplotlib figure of the density and the observables, or only of the columns of the series named."""
        return _plots.of_run(self, columns)

    def __repr__(self) -> str:
        parts = [self.summary["status"], f"series of {', '.join(self.series)}"]
        if self.has_final:
            parts.append(f"final {self.final.shape}")
        if len(self.snapshots):
            parts.append(f"{len(self.snapshots)} snapshots")
        if self.swept:
            parts.append(f"swept over {', '.join(self.swept)}")
        if self.warnings:
            parts.append(f"warnings of {', '.join(self.summary['causes'])}")
        return f"<Run: {'; '.join(parts)}>"


@dataclass(frozen=True, eq=False, repr=False)
class Ground(_OnGrid):
    """The lowest states of a problem, from the lowest up."""

    energies: NDArray[np.float64]
    residuals: NDArray[np.float64]
    """‖Hψ − Eψ‖ of each state."""
    states: NDArray[np.complex128]
    """The states along a leading axis."""

    @staticmethod
    def of(answer: Answer) -> Ground:
        """Takes over the engine's answer."""
        arrays = answer.arrays
        return Ground(answer.report, Layout.of(answer), arrays["energies"], arrays["residuals"], arrays["states"])

    def to_xarray(self) -> xarray.Dataset:
        """The energies, residuals and states with their coordinates and units."""
        return _labelled.of_ground(self)

    def plot(self) -> Figure:
        """A matplotlib figure of the first twelve states."""
        return _plots.of_ground(self)

    def __repr__(self) -> str:
        return f"<Ground: energies {np.array2string(self.energies, separator=', ')}; states {self.states.shape}>"
