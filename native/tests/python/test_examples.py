"""Every file in examples/ of the current folder gives the command's bits, by its path and as a dict."""

import json
import re
import sys
import warnings
from pathlib import Path
from typing import Any

import hpcsplit
import numpy as np
from numpy.testing import assert_array_equal
from oscillator import Case, command


def forms(path: Path) -> list[Any]:
    if sys.version_info < (3, 11):
        return [path]
    import tomllib

    return [path, tomllib.loads(path.read_text(encoding="utf-8"))]


class Examples(Case):
    def test_each_gives_the_numbers_of_the_command(self) -> None:
        warnings.simplefilter("ignore", UserWarning)
        paths = sorted(Path("examples").glob("*.toml"))
        self.assertGreater(len(paths), 30)
        for path in paths:
            with self.subTest(example=path.name):
                if re.search(r"^(end|duration) *=", path.read_text(encoding="utf-8"), re.MULTILINE):
                    self.compare_run(path)
                else:
                    self.compare_ground(path)

    def compare_run(self, path: Path) -> None:
        folder = self.folder()
        summary = json.loads(command("run", path, "--out", folder, "--no-plots", "--json"))
        series = np.genfromtxt(folder / "series.csv", delimiter=",", names=True, encoding="utf-8")
        for problem in forms(path):
            run = hpcsplit.run(problem)
            assert_array_equal(run.final, np.load(folder / "final.npy"))
            self.assertEqual((tuple(run.series), run.warnings), (series.dtype.names, summary["warnings"]))
            for name, column in run.series.items():
                assert_array_equal(column, series[name], name)

    def compare_ground(self, path: Path) -> None:
        folder = self.folder()
        summary = json.loads(command("ground", path, "--out", folder, "--no-plots", "--json"))
        for problem in forms(path):
            ground = hpcsplit.ground(problem)
            assert_array_equal(ground.energies, summary["energies"])
            assert_array_equal(ground.states[0], np.load(folder / "state_0.npy"))
