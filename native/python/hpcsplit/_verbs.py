"""The verbs of the command, as functions."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Union, overload

import numpy as np
from numpy.typing import NDArray

from ._description import Description, Problem
from ._engine import Answer, Result, ask
from ._progress import Progress
from ._reports import Check, Report, Stability, Study, members, scheme_report
from ._results import Ground, Run

Overrides = Union[Mapping[str, Any], None]
Folder = Union[str, "os.PathLike[str]"]
Scheme = Union[str, Mapping[str, Any]]
"""A name, or coefficients as in a problem file: {"a": [1], "b": [0.5, 0.5]}."""


def run(
    problem: Problem,
    overrides: Overrides = None,
    *,
    folder: Folder | None = None,
    resume: bool = False,
    force: bool = False,
    progress: Progress = None,
    **engine: Any,
) -> Run:
    """Runs a problem, with its sequence and its sweep, and audits the result.

    Args:
        problem: The path of a problem file, its text, or a dict of its shape whose functions may be arrays.
        overrides: Values for dotted keys, such as {"time.end": 5}. None removes a key.
        folder: A run folder to write, with checkpoints. By default no file is written.
        resume: Continues from the folder's checkpoint.
        force: Overwrites the folder's results.
        progress: Whether long work shows a bar, by default in a terminal or a notebook. Or a function that gets the
            task and the share done, about 20 times a second, and may raise to stop the work.
        **engine: threads (all cores by default), backend, table_budget in bytes, wisdom and planning_limit.

    Raises:
        InputError: A key or an option is wrong. A value of no fitting type raises TypeError.
        Diverged: The run has blown up. This and KeyboardInterrupt have the results so far as `result`.

    Warns:
        ResultWarning: The audit doubts the result.
    """
    options = {"folder": _expanded(folder), "resume": resume, "force": force, **engine}
    return _ask("run", problem, overrides, options, Run.of, progress)


def read(folder: Folder) -> Run:
    """Reads a run folder of the command or of `run`. The run may have ended, stopped, or still be going."""
    return ask("read", None, {"folder": _expanded(folder)}, Run.of)


def ground(
    problem: Problem,
    overrides: Overrides = None,
    *,
    states: int = 1,
    residual: float | None = None,
    max_steps: int | None = None,
    scheme: Scheme | None = None,
    folder: Folder | None = None,
    force: bool = False,
    progress: Progress = None,
    **engine: Any,
) -> Ground:
    """Finds the lowest states of a problem, which needs no [time].

    Args:
        problem: A path or a dict, as for `run`, which also describes the arguments that are not listed here.
        states: How many to find.
        residual: The bound on ‖Hψ − Eψ‖ for each.
        max_steps: The most steps of the search for each.
        scheme: Relaxes in imaginary time with this scheme, in place of the usual search.

    Raises:
        Diverged: The search has not converged. It has the states so far as `result`.
    """
    search = {"states": states, "residual": residual, "max_steps": max_steps, "scheme": scheme}
    options = {**search, "folder": _expanded(folder), "force": force, **engine}
    return _ask("ground", problem, overrides, options, Ground.of, progress)


def check(
    problem: Problem,
    overrides: Overrides = None,
    *,
    accuracy: float | None = None,
    progress: Progress = None,
    **engine: Any,
) -> Check:
    """Runs a problem again with a shorter step, a finer grid and a larger box, to estimate the error from each.

    Args:
        problem: A path or a dict, as for `run`, which also describes the arguments that are not listed here.
        accuracy: The relative error that the advised settings aim at, 1e-6 by default.
    """
    options = {"accuracy": accuracy, **engine}
    return _ask("check", problem, overrides, options, lambda answer: Check(members(answer)), progress)


def stability(
    problem: Problem,
    overrides: Overrides = None,
    *,
    scan: bool = False,
    range: float | None = None,
    count: int | None = None,
    progress: Progress = None,
    **engine: Any,
) -> Stability:
    """Finds whether a run would stay bounded, without running it.

    Args:
        problem: A path or a dict, as for `run`, which also describes the arguments that are not listed here.
        scan: Also tries the steps around the problem's own.
        range: How far the scan goes on either side, in percent.
        count: The number of steps in the scan.
    """
    options = {"scan": scan, "range": range, "count": count, **engine}
    return _ask("stability", problem, overrides, options, lambda answer: Stability(members(answer)), progress)


def study(
    problem: Problem,
    overrides: Overrides = None,
    *,
    schemes: Scheme | Sequence[Scheme] | None = None,
    steps: Sequence[int] | NDArray[Any] | None = None,
    fft_pairs: Sequence[int] | NDArray[Any] | None = None,
    progress: Progress = None,
    **engine: Any,
) -> Study:
    """Measures error against cost, for some schemes at several step counts.

    Args:
        problem: A path or a dict, as for `run`, which also describes the arguments that are not listed here.
        schemes: Names or dicts of coefficients, or "all". By default it is the problem's own.
        steps: The step counts. By default they go from 1/8 to 4 times the problem's.
        fft_pairs: In place of steps, the same costs for every scheme.
    """
    options = {"schemes": schemes, "steps": steps, "fft_pairs": fft_pairs, **engine}
    return _ask("study", problem, overrides, options, lambda answer: Study(members(answer)), progress)


@overload
def schemes() -> dict[str, Report]: ...
@overload
def schemes(scheme: Scheme) -> Report: ...
def schemes(scheme: Scheme | None = None) -> dict[str, Report] | Report:
    """The order, stages, error constants and coefficients of every scheme by its name, or of the one given."""
    report = ask("schemes", None, {"name": scheme}, members)
    return {one["name"]: scheme_report(one) for one in report["schemes"]} if scheme is None else scheme_report(report)


def positions(grid: Mapping[str, Any]) -> tuple[NDArray[np.float64], ...]:
    """The points of each axis of a problem's "grid", shaped to broadcast over it.

    An array made from them fits the problem, whatever its boundaries. If the grid's keys use parameters or units,
    pass the whole problem.
    """
    if not isinstance(grid, Mapping):
        raise TypeError(f"grid is a dict of points, min and max, not {type(grid).__name__}.")
    problem = dict(grid) if "grid" in grid else {"grid": grid}
    needed = {key: problem.get(key) for key in ("grid", "parameters")}
    units = {"system.units": problem.get("system", {}).get("units")}
    with Description({**needed, **units}) as description:
        axes = ask("initial", description, {}, lambda answer: answer.group("axis"), warns=False)
    return np.ix_(*axes.values())


def _expanded(folder: Folder | None) -> object:
    return os.path.expanduser(folder) if isinstance(folder, (str, os.PathLike)) else folder


def _ask(
    verb: str,
    problem: Problem,
    overrides: Overrides,
    options: Mapping[str, Any],
    wrap: Callable[[Answer], Result],
    progress: Progress,
) -> Result:
    with Description(problem, overrides) as description:
        return ask(verb, description, options, wrap, progress)
