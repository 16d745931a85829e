"""HpcSplit solves the time-dependent Schrödinger equation by operator splitting.

A problem is the path of a problem file, or a dict of the same shape whose functions may be NumPy arrays:

    result = hpcsplit.run({
        "grid": {"points": 256, "min": -10, "max": 10},
        "system": {"potential": "x^2/2", "initial": "exp(-(x - 2)^2/2)"},
        "time": {"end": 10},
        "observables": {"mean_x": "x"},
    })
    result.series["mean_x"], result.final

`run`, `ground`, `check`, `stability`, `study` and `schemes` do what the commands of those names do, in memory.
A `Propagator` advances an array of yours in place, for a loop of your own; `plan` makes one from a problem.
"""

from ._description import Problem
from ._errors import Diverged, Error, InputError, Notice, ResultWarning
from ._library import version
from ._plan import plan
from ._propagator import Measurement, Propagator, State
from ._reports import Check, Report, Stability, Study
from ._results import Ground, Run
from ._terms import Drive, Term
from ._verbs import check, ground, positions, read, run, schemes, stability, study

__all__ = [
    "Check",
    "Diverged",
    "Drive",
    "Error",
    "Ground",
    "InputError",
    "Measurement",
    "Notice",
    "Problem",
    "Propagator",
    "Report",
    "ResultWarning",
    "Run",
    "Stability",
    "State",
    "Study",
    "Term",
    "check",
    "ground",
    "plan",
    "positions",
    "read",
    "run",
    "schemes",
    "stability",
    "study",
    "version",
]

__version__ = version()
