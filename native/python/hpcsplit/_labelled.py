"""Results as data sets of xarray, with the names of the HDF5 export."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._layout import Layout
from ._members import by_keys, common_times, series_by_keys
from ._optional import need

if TYPE_CHECKING:
    import xarray

    from ._results import Ground, Run


class _Builder:
    """Gathers variables. A name of the user's that is already taken gets its section before it."""

    def __init__(self, layout: Layout, reserved: tuple[str, ...]) -> None:
        self._layout = layout
        self._taken = {*reserved, *layout.dimensions}
        self._coordinates: dict[str, Any] = {}
        self._variables: dict[str, Any] = {}
        if layout.levels > 1:
            self.coordinate("level", np.arange(1, layout.levels + 1))
        for name, points in layout.axes.items():
            self.coordinate(name, points, layout.axis_unit)

    def free(self, name: str, section: str) -> str:
        name = f"{section}.{name}" if name in self._taken else name
        self._taken.add(name)
        return name

    def coordinate(self, name: str, values: NDArray[Any], unit: str | None = None, along: tuple[str, ...] = ()) -> None:
        self._coordinates[name] = (along or name, values, {"units": unit} if unit else {})

    def variable(self, name: str, along: tuple[str, ...], values: NDArray[Any], unit: str | None = None) -> None:
        self._variables[name] = (along, values, {"units": unit} if unit else {})

    def states(self, name: str, along: tuple[str, ...], values: NDArray[Any]) -> None:
        self.variable(name, (*along, *self._layout.dimensions), values, self._layout.unit("psi"))

    def build(self, summary: dict[str, Any]) -> xarray.Dataset:
        # Only what netCDF can store, so that the data set can be saved.
        attributes = {key: value for key, value in summary.items() if type(value) in (str, int, float)}
        attributes["warnings"] = "\n".join(summary["warnings"])
        dataset: xarray.Dataset = need("xarray", "to_xarray").Dataset(self._variables, self._coordinates, attributes)
        return dataset


def of_run(run: Run) -> xarray.Dataset:
    """The series lies along t, or along "sample" if the members of a sweep differ in their times."""
    layout = run.layout
    data = _Builder(layout, ("t", "sample", "times", "final", "snapshots", "spectrum", "spectrum_energy"))
    series = series_by_keys(run) if run.swept else dict(run.series)
    times = series.pop("t")
    names = {column: data.free(column, "observables") for column in series}
    keys = tuple(data.free(key, "parameters") for key in run.swept)
    for key, values in zip(keys, run.swept.values()):
        data.coordinate(key, values)

    shared = common_times(times) if run.swept else times
    along = (*keys, "sample" if shared is None else "t")
    data.coordinate("t", times if shared is None else shared, layout.unit("t"), along if shared is None else ())
    for column, values in series.items():
        data.variable(names[column], along, values, layout.unit(column))
    if run.has_final:
        data.states("final", keys, by_keys(run, run.final) if keys else run.final)
    if len(run.snapshots):
        data.coordinate("times", run.snapshot_times, layout.unit("t"))
        data.states("snapshots", ("times",), run.snapshots)
    if run.spectrum:
        data.coordinate("spectrum_energy", run.spectrum["energy"], layout.unit("energy"))
        data.variable("spectrum", ("spectrum_energy",), run.spectrum["intensity"])
    return data.build(run.summary)


def of_ground(ground: Ground) -> xarray.Dataset:
    """All lie along "state", from 0."""
    data = _Builder(ground.layout, ())
    energy = ground.layout.unit("energy")
    data.coordinate("state", np.arange(len(ground.energies)))
    data.variable("energies", ("state",), ground.energies, energy)
    data.variable("residuals", ("state",), ground.residuals, energy)
    data.states("states", ("state",), ground.states)
    return data.build(ground.summary)


def of_table(table: dict[str, NDArray[Any]], *keys: str) -> xarray.Dataset:
    """The columns that are keys become dimensions."""
    rows = need("xarray", "to_xarray").Dataset({name: ("row", column) for name, column in table.items()})
    dataset: xarray.Dataset
    if len(keys) == 1:
        dataset = rows.swap_dims(row=keys[0]).sortby(keys[0])
    else:
        dataset = rows.set_index(row=list(keys)).drop_duplicates("row").unstack("row")
    return dataset
