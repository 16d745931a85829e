"""What `check`, `stability`, `study` and `schemes` return."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _labelled, _plots
from ._engine import Answer

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure


class Report(dict[str, Any]):
    """What the command prints with --json. Its keys are attributes too, and a number that is not finite is None."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"The report has no {name!r}. It has {', '.join(self)}.") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Check(Report):
    """Estimates of the final state's relative L² error from each source, and of the observables' errors."""

    step_error: float | None
    grid_error: float | None
    box_error: float | None
    observables: dict[str, dict[str, float]]
    settings: list[str]
    """The advised changes, each as KEY=VALUE."""


class Stability(Report):
    """How much a step amplifies the state, and whether the run stays bounded."""

    stable: bool
    spectral_radius: float | None
    growth: float | None
    suggested_steps: int | None

    @property
    def table(self) -> dict[str, NDArray[Any]]:
        """The columns of the scan, or without one of the problem's own step."""
        names = ("steps", "step", "spectral_radius", "log10_growth", "stable")
        return _columns(self.get("scan") or [{name: self[name] for name in names}])

    def to_xarray(self) -> xarray.Dataset:
        """The table, along the step."""
        return _labelled.of_table(self.table, "step")

    def plot(self) -> Figure:
        """A matplotlib figure of the growth against the step."""
        return _plots.of_scan(self.table, self["step"])


class Study(Report):
    """The errors and costs of schemes at several step counts."""

    observed_orders: dict[str, float | None]
    runs: list[dict[str, Any]]

    @property
    def table(self) -> dict[str, NDArray[Any]]:
        """The columns of `runs`, with NaN for what a run lacks."""
        return _columns(self.runs)

    def to_xarray(self) -> xarray.Dataset:
        """The table, along the schemes and the step counts."""
        return _labelled.of_table(self.table, "scheme", "steps")

    def plot(self) -> Figure:
        """A matplotlib figure of the errors against the cost."""
        return _plots.of_study(self.table)


def members(answer: Answer) -> dict[str, Any]:
    """The answer's report, without what describes arrays."""
    return {key: value for key, value in answer.report.items() if key != "layout"}


def scheme_report(scheme: dict[str, Any]) -> Report:
    """The coefficients come as pairs of numbers, and become complex arrays."""
    report = Report({key: value for key, value in scheme.items() if key not in ("warnings", "causes", "notes")})
    for name in "abc":
        if report[name] is not None:
            report[name] = np.array([complex(*pair) for pair in report[name]])
    return report


def _columns(rows: list[dict[str, Any]]) -> dict[str, NDArray[Any]]:
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: np.array([math.nan if row.get(name) is None else row[name] for row in rows]) for name in names}
