"""What a call of hpcsplit.run costs: a stage in units of the engine's own, and a trivial call.

Usage: PYTHONPATH=artifacts/native/python python3 bench/python_calls.py

The engine's own stage is that of one long call of Propagator.advance, in the same process. A run's is its whole time,
with reading, planning, the samples, the audit and the copies, over all its FFT pairs. The two take turns, and the
median of their ratios counts.
"""

import statistics
import time
import warnings
from collections.abc import Callable
from typing import Any

import hpcsplit
import numpy as np

ROUNDS = 7


def trap(rank: int, points: int, steps: int, step: float) -> dict[str, Any]:
    """A displaced Gaussian in a harmonic trap, given as arrays."""
    grid = {"points": [points] * rank, "min": -8, "max": 8}
    r = hpcsplit.positions(grid)
    potential = sum(x**2 for x in r) / 2
    system = {"potential": potential, "initial": np.exp(r[0] - potential)}
    return {"grid": grid, "system": system, "time": {"end": steps * step, "steps": steps}}


def seconds(work: Callable[..., object], *arguments: Any, **options: Any) -> float:
    """The time of one call."""
    start = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - start


def compare_stages(rank: int, points: int, steps: int) -> None:
    """Prints a row of the table."""
    problem = trap(rank, points, steps, step=1e-4)
    summary = hpcsplit.run(problem, threads=1).summary
    with hpcsplit.plan(problem) as propagator:
        times = [
            (seconds(propagator.advance, propagator.state(), steps), seconds(hpcsplit.run, problem, threads=1))
            for _ in range(ROUNDS)
        ]
    stage = statistics.median(own for own, _ in times) / summary["fft_pairs"]
    whole = statistics.median(run / own for own, run in times)
    ratio = whole * summary["fft_pairs"] / summary["total_fft_pairs"]
    print(f"| {'×'.join([str(points)] * rank)} | {steps} | {1e6 * stage:.3g} µs | {ratio:.3f} | {whole:.3f} |")


warnings.simplefilter("error")
print("| grid | steps | engine's stage | a stage of run | the whole run |\n|---|---|---|---|---|")
compare_stages(1, 512, 40_000)
compare_stages(2, 128, 1_000)
trivial = trap(1, 64, 10, step=0.01)
calls = [1e3 * seconds(hpcsplit.run, trivial) for _ in range(500)]
print(f"\nA run of 10 steps on 64 points: median {statistics.median(calls):.2f} ms, slowest {max(calls):.2f} ms")
