"""The problem that most tests vary: a coherent state in a harmonic trap, with <x> = cos t."""

import os
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path
from typing import Any

import numpy as np

GRID = {"points": 64, "min": -8, "max": 8}
X = -8 + np.arange(64) / 4


def oscillator(**sections: Any) -> dict[str, Any]:
    return {
        "grid": GRID,
        "system": {"potential": X**2 / 2, "initial": np.exp(-((X - 1) ** 2) / 2)},
        "time": {"end": 1, "steps": 50},
        "observables": {"mean_x": X},
        **sections,
    }


def coherent(t: float) -> Any:
    q, p = np.cos(t), -np.sin(t)
    return np.pi**-0.25 * np.exp(-((X - q) ** 2) / 2 + 1j * (p * (X - q / 2) - t / 2))


def command(*words: object) -> str:
    """Runs the command that HPCSPLIT_COMMAND names, or else the package's own, and returns its standard output."""
    program = (
        [os.environ["HPCSPLIT_COMMAND"]] if "HPCSPLIT_COMMAND" in os.environ else [sys.executable, "-m", "hpcsplit"]
    )
    done = subprocess.run([*program, *map(str, words)], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


class Case(unittest.TestCase):
    """A warning that a test does not expect fails it."""

    def setUp(self) -> None:
        catcher = warnings.catch_warnings()
        catcher.__enter__()
        self.addCleanup(catcher.__exit__, None, None, None)
        warnings.simplefilter("error", UserWarning)
        warnings.simplefilter("error", RuntimeWarning)

    def folder(self) -> Path:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name)
