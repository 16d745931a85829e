"""What goes wrong is an exception or a warning that names its cause, and costs no memory."""

import gc
import os
import pickle
import random
import sys
import unittest
import warnings
from pathlib import Path
from typing import Any
from unittest import mock

import hpcsplit
import numpy as np
from oscillator import Case, X, oscillator

CYCLE: list[Any] = []
CYCLE.append(CYCLE)
STRANGE = [
    *(object(), b"bytes", {1, 2}, np.sin, np.ndarray, CYCLE, {1: 2}, {"": 1}, {"file": 3}, {"file": X}, [None], [], {}),
    *(
        10**400,
        2**63,
        -1,
        0,
        np.nan,
        np.inf,
        1j,
        complex("nanj"),
        True,
        "",
        "\0",
        "\ud800",
        '"\\\n',
        "x +",
        Path("gone"),
    ),
    *(
        np.empty(0),
        np.ones((2, 3, 4)),
        np.ones((1,) * 20),
        np.full(64, np.nan),
        np.array(["a", "b"]),
        np.array([X, 1], object),
    ),
    *(np.zeros(3, "M8[s]"), np.timedelta64(1, "s"), np.zeros(64, "f8,f8"), np.ma.masked_less(X, 0), [X, X[1:]], 1j * X),
]


class Errors(Case):
    def refused(self, kind: type, key: str, value: object, cause: str) -> None:
        with self.subTest(key=key, cause=cause), self.assertRaises(kind) as caught:
            hpcsplit.run(oscillator(), {key: value})
        self.assertIn(key, str(caught.exception))
        self.assertIn(cause, str(caught.exception))

    def test_wrong_types_shapes_and_keys_name_the_key(self) -> None:
        self.refused(TypeError, "system.potential", lambda x: x**2, "positions")
        self.refused(TypeError, "time.end", {1, 2}, "not set")
        self.refused(TypeError, "system.initial", np.zeros(64, "M8[s]"), "datetime")
        self.refused(ValueError, "system.potential", np.ones(65), "(65,)")
        self.refused(ValueError, "system.potential", 1j * X, "real")
        self.refused(ValueError, "system.potential", np.where(X == 1, np.nan, X), "x = 1")
        self.refused(ValueError, "system.initial", np.ma.masked_less(X, 0), "masked")
        self.refused(ValueError, "system.potental", 0, "potential")
        self.refused(ValueError, "time.steps", 2.5, "whole")
        self.refused(ValueError, "grid.points", CYCLE, "itself")

    def test_wrong_arguments_are_named(self) -> None:
        self.assertRaisesRegex(TypeError, "path or a dict", hpcsplit.run, 3)
        self.assertRaisesRegex(TypeError, "overrides", hpcsplit.run, oscillator(), ["time.end=1"])
        self.assertRaisesRegex(TypeError, "progress", hpcsplit.run, oscillator(), progress="yes")
        self.assertRaisesRegex(ValueError, "missing.toml", hpcsplit.run, "missing.toml")
        self.assertRaisesRegex(ValueError, "thread.*threads", hpcsplit.run, oscillator(), thread=1)
        self.assertRaisesRegex(ValueError, "states", hpcsplit.ground, oscillator(), states=0)
        self.assertRaisesRegex(ValueError, "rkn4", hpcsplit.schemes, "rkn44")

    def test_any_value_at_any_key_runs_or_is_refused_by_name(self) -> None:
        keys = """grid grid.points grid.min grid.boundary parameters.a system system.potential system.initial
            system.mass system.absorber system.interaction time time.end time.scheme output.samples observables.a
            sweep.a sequence"""
        warnings.simplefilter("ignore")
        for key in keys.split():
            for value in STRANGE:
                with self.subTest(key=key, value=repr(value)[:60]):
                    try:
                        hpcsplit.run(oscillator(), {key: value})
                    except hpcsplit.Diverged:
                        pass
                    except (TypeError, hpcsplit.InputError) as error:
                        self.assertRegex(str(error), "grid|parameters|system|time|output|observables|sweep|sequence")

    def test_a_run_that_blows_up_keeps_its_series(self) -> None:
        with self.assertRaises(FloatingPointError) as caught:
            hpcsplit.run(oscillator(time={"end": 4000, "steps": 4000, "scheme": "sc3r"}))
        result = pickle.loads(pickle.dumps(caught.exception)).result
        self.assertEqual((result.summary["status"], result.series["t"][0], result.has_final), ("diverged", 0, False))
        self.assertRaisesRegex(hpcsplit.Error, "no final state", lambda: result.final)

    def test_a_missing_optional_package_is_named(self) -> None:
        run = hpcsplit.run(oscillator())
        with mock.patch.dict(sys.modules, xarray=None):
            self.assertRaisesRegex(ImportError, "pip install xarray", run.to_xarray)


class Warnings(Case):
    def test_a_warning_has_its_cause_and_the_callers_line(self) -> None:
        with self.assertWarns(hpcsplit.ResultWarning) as caught:
            run = hpcsplit.run(oscillator(), {"system.potential": 0, "time.end": 8})
        self.assertEqual((caught.warning.cause, caught.filename), ("box", __file__))
        self.assertEqual(run.warnings, [str(caught.warning)])

    def test_a_doubt_about_the_input_is_a_notice(self) -> None:
        path = self.folder() / "trap.npz"
        np.savez(path, x=np.linspace(-8, 8, 64), v=X**2 / 2)
        with self.assertWarnsRegex(hpcsplit.Notice, "another box"):
            hpcsplit.run(oscillator(), {"system.potential": path})

    def test_the_choice_of_a_method_is_no_warning(self) -> None:
        self.assertIn("choice", hpcsplit.run(oscillator(time={"end": 1})).summary)


@unittest.skipUnless(sys.platform == "linux", "It reads /proc.")
class Memory(Case):
    def test_calls_leak_nothing(self) -> None:
        """HPCSPLIT_TEST_CALLS=10000 is the full test. A result has 48 KB, so 400 would show their loss."""
        calls = int(os.environ.get("HPCSPLIT_TEST_CALLS", 400))
        (x,) = hpcsplit.positions(grid := {"points": 2048, "min": -200, "max": 200})
        system = {"potential": x**2 / 2e4, "initial": np.exp(-(x**2) / 200) + 0j}
        problem = {"grid": grid, "system": system, "time": {"end": 0.01, "steps": 1}}
        faults = [{"system.potential": x[1:]}, {"time.end": object()}]

        def resident_after(count: int) -> int:
            least = sys.maxsize
            for call in range(count):
                hpcsplit.run(problem, threads=1)
                self.assertRaises((ValueError, TypeError), hpcsplit.run, problem, random.Random(call).choice(faults))
                # The engine's collector makes a sawtooth, so its troughs are compared.
                if call >= count - 200:
                    least = min(least, int(Path("/proc/self/statm").read_text().split()[1]))
            gc.collect()
            return least * os.sysconf("SC_PAGE_SIZE")

        before = resident_after(400)
        blocks = sys.getallocatedblocks()
        growth = resident_after(calls) - before
        if "HPCSPLIT_TEST_CALLS" in os.environ:
            print(f"{calls} calls: {growth / 1e6:+.1f} MB, {sys.getallocatedblocks() - blocks:+} Python objects")
        self.assertLess(growth, 8e6)
        self.assertLess(sys.getallocatedblocks() - blocks, 300)
