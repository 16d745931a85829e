"""What the axes of a result's arrays mean."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._engine import Answer

Table = dict[str, NDArray[np.float64]]
"""Columns by their names."""

_UNITS = {
    "si": {"length": "m", "time": "s", "energy": "J"},
    "atomic": {"length": "bohr", "time": "hbar/hartree", "energy": "hartree"},
}
_ENERGIES = ("energy", "kinetic", "potential", "energy_error")


@dataclass(frozen=True, eq=False)
class Layout:
    """The grid, levels and units of a problem."""

    axes: Table
    """The points of each axis."""
    levels: int
    units: str | None
    """The system of units: "si", "atomic" or None."""
    observables: list[str]

    @staticmethod
    def of(answer: Answer) -> Layout:
        """That of the answer's problem."""
        layout = answer.report["layout"]
        return Layout(answer.group("axis"), layout["levels"], layout["units"], layout["observables"])

    @property
    def dimensions(self) -> tuple[str, ...]:
        """The names of a state's axes."""
        return ("level", *self.axes) if self.levels > 1 else tuple(self.axes)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of a state."""
        points = tuple(map(len, self.axes.values()))
        return (self.levels, *points) if self.levels > 1 else points

    @property
    def axis_unit(self) -> str | None:
        """The unit of length."""
        return _UNITS.get(self.units or "", {}).get("length")

    def unit(self, name: str) -> str | None:
        """Of a column or "psi", as the HDF5 export spells it. That of an observable is the user's to know."""
        units = _UNITS.get(self.units or "")
        if units is None or name in self.observables:
            return None
        if name == "psi":
            rank = len(self.axes)
            return units["length"] + (f"^(-{rank}/2)" if rank % 2 else f"^-{rank // 2}")
        return units["time"] if name == "t" else units["energy"] if name in _ENERGIES else None


def label(name: str, unit: str | None) -> str:
    """The name with its unit, for a chart."""
    return f"{name} ({unit})" if unit else name
