"""The Propagator against closed forms."""

import inspect
import math
import os
import runpy
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

import hpcsplit
import numpy as np
from numpy.testing import assert_allclose


def line(step: float = 0.01, **options: Any) -> hpcsplit.Propagator:
    return hpcsplit.Propagator(256, -20, 20, step=step, **options)


X = -20 + 40 * np.arange(256) / 256


class Physics(unittest.TestCase):
    """These also run on the released module, so they use nothing newer."""

    def test_a_view_is_advanced_in_place(self) -> None:
        with line(potential=X**2 / 2, start=3) as p:
            states = np.zeros((3, 256), dtype=complex)
            states[1] = np.exp(-(X**2) / 2)
            p.advance(states[1], 100)
            assert_allclose(states, [0 * X, np.exp(-(X**2) / 2 - 0.5j), 0 * X], rtol=0, atol=1e-10)
            self.assertEqual((p.step_index, p.time), (100, 4))

    def test_axes_have_their_own_ends_and_masses(self) -> None:
        with hpcsplit.Propagator([96, 64], [-12, -9], [12, 9], mass=[1, 4], step=0.5, backend="fftw") as p:
            x, y = p.positions
            psi = p.state("exp(-(x^2 + y^2)/2)", normalize=False)
            p.advance(psi, 2)
            exact = np.exp(-(x**2) / (2 + 2j) - y**2 / (2 + 0.5j)) / np.sqrt((1 + 1j) * (1 + 0.25j))
            assert_allclose(psi, exact, rtol=0, atol=1e-12)

    def test_a_drive_pushes_the_oscillator(self) -> None:
        drives = [(-X, lambda t: math.sin(2 * t))]
        with line(potential="k*x^2", parameters={"k": 0.5}, drives=drives, observables={"mean": "x"}) as p:
            psi = p.state("exp(-x^2/2)")
            p.advance(psi, 200)
            self.assertAlmostEqual(p.measure(psi).observables["mean"], (2 * math.sin(2) - math.sin(4)) / 3, 9)

    def test_two_absorbed_levels_follow_rabi(self) -> None:
        with line(two_levels=(0, 0, 3, "4"), absorber=0.5, scheme=([1], [0.5, 0.5])) as p:
            psi = p.state("exp(-x^2)", "0")
            p.advance(psi, 100)
            assert_allclose(p.measure(psi).populations, np.array([math.cos(5), math.sin(5)]) ** 2 / math.e, rtol=1e-11)


class Misuse(unittest.TestCase):
    def test_states_that_would_need_a_copy(self) -> None:
        with line() as p:
            for psi in (
                np.ones(256),
                np.ones(512, complex)[::2],
                np.ones(256, np.complex64),
                np.ones(256, ">c16"),
                [1j] * 256,
            ):
                self.assertRaises(TypeError, p.advance, psi, 1)
            self.assertRaisesRegex(ValueError, "shape", p.advance, np.ones((16, 16), complex), 1)
            self.assertRaisesRegex(ValueError, "read-only", p.advance, np.frombuffer(bytes(4096), complex), 1)
            self.assertRaises(FloatingPointError, p.measure, np.full(256, complex("nan")))

    def test_arguments_that_ctypes_would_mangle(self) -> None:
        self.assertRaisesRegex(ValueError, "range", line, threads=2**32 + 1)
        self.assertRaisesRegex(ValueError, "null", line, potential="x\0 + 1")
        self.assertRaisesRegex(ValueError, "real", line, potential=1j * X)
        self.assertRaisesRegex(ValueError, "shape", hpcsplit.Propagator, [8, 8], 0, 1, step=1, potential=np.ones(8))
        self.assertRaisesRegex(ValueError, "two_levels", line, two_levels=(1, None, None, None))
        self.assertRaises(TypeError, hpcsplit.Propagator, 8.5, 0, 1, step=1)

    def test_use_after_close(self) -> None:
        with line() as p:
            psi = p.state("1")
        p.close()
        self.assertRaisesRegex(hpcsplit.Error, "destroyed", p.advance, psi, 1)

    def test_a_drive_passes_its_exception_on(self) -> None:
        with line(drives=[(X, lambda t: 1 / (t < 0.5))]) as p:
            self.assertRaises(ZeroDivisionError, p.advance, p.state("1"), 100)

    def test_closing_a_busy_propagator_can_be_retried(self) -> None:
        running: list[hpcsplit.Propagator] = []

        def close(t: float) -> float:
            while running:
                self.assertRaisesRegex(hpcsplit.Error, "another call", running.pop().close)
            return t

        with line(drives=[(X, close)]) as p:
            running.append(p)
            p.advance(p.state("1"), 1)
            self.assertEqual((running, p.step_index), ([], 1))

    def test_ctrl_c_leaves_a_whole_state(self) -> None:
        # A job in the background inherits an ignored SIGINT.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with line(potential=1, scheme="strang", step=1e-5) as p:
            psi = p.state("1", normalize=False)
            with self.assertRaises(KeyboardInterrupt):
                threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
                p.advance(psi, 10**9)
            self.assertLess(p.step_index, 10**9)
            assert_allclose(psi, np.exp(-1j * p.time), rtol=0, atol=1e-8)

    def test_ctrl_c_is_not_lost_in_a_drive(self) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with line(drives=[(1, lambda t: t)], scheme="strang", step=1e-5) as p:
            psi = p.state("1", normalize=False)
            p.advance(psi, 1000)
            for attempt in range(20):
                with self.assertRaises(KeyboardInterrupt):
                    threading.Timer(0.001 * attempt, signal.raise_signal, [signal.SIGINT]).start()
                    p.advance(psi, 10**6)
                assert_allclose(psi, np.exp(-0.5j * p.time**2), rtol=0, atol=1e-8)
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_a_time_out_is_not_lost_in_a_drive(self) -> None:
        self.addCleanup(signal.signal, signal.SIGTERM, signal.signal(signal.SIGTERM, lambda *_: sys.exit(7)))
        with line(drives=[(1, math.sin)]) as p, self.assertRaises(SystemExit):
            psi = p.state("1")
            threading.Timer(0.01, signal.raise_signal, [signal.SIGTERM]).start()
            p.advance(psi, 10**6)

    def test_the_ends_of_the_box_are_copied(self) -> None:
        low, high = np.array([-20.0]), np.array([20.0])
        with hpcsplit.Propagator(256, low, high, step=1) as p:
            low[0] = high[0] = 0
            assert_allclose(p.positions[0], X)

    def test_a_loss_of_order_is_a_warning(self) -> None:
        with self.assertWarnsRegex(UserWarning, "order"):
            line(two_levels=("x", "-x", 1, 0), scheme="rkn6").close()


class Release(unittest.TestCase):
    def test_every_released_name_and_argument_is_kept(self) -> None:
        with mock.patch.dict(os.environ, HPCSPLIT_LIBRARY=hpcsplit._library.library._name):
            released = runpy.run_path(str(Path(__file__).parents[3] / "tests/Released/python/hpcsplit.py"))
        self.assertLessEqual(set(released["__all__"]), set(hpcsplit.__all__))
        self.assertEqual(released["Measurement"]._fields, hpcsplit.Measurement._fields)
        for name, old in vars(released["Propagator"]).items():
            if name.startswith("_") and not name.endswith("__"):
                continue
            new = getattr(hpcsplit.Propagator, name)
            if isinstance(old, property):
                self.assertTrue(old.fset is None or new.fset is not None, name)
            elif inspect.isfunction(old):
                self.assert_takes_the_same_calls(old, new)

    def assert_takes_the_same_calls(self, old: Any, new: Any) -> None:
        before, now = inspect.signature(old).parameters, inspect.signature(new).parameters
        for name, argument in before.items():
            self.assertEqual((argument.kind, argument.default), (now[name].kind, now[name].default), name)
            if argument.kind != argument.KEYWORD_ONLY:
                self.assertEqual(list(before).index(name), list(now).index(name), name)
        for name in now.keys() - before.keys():
            self.assertIsNot(now[name].default, inspect.Parameter.empty, name)


class Processes(unittest.TestCase):
    PLANE_WAVES = """
import sys, hpcsplit, numpy as np
for n in map(int, sys.argv[3:]):
    engine = {"backend": sys.argv[1], "fftw_planning_limit": 60, "fftw_wisdom_file": sys.argv[2]}
    with hpcsplit.Propagator(n, 0, 2 * np.pi, step=1, **engine) as p:
        psi = p.state("exp(2*i*x)", normalize=False)
        p.advance(psi, 1)
        assert abs(psi[0] - np.exp(-2j)) < 1e-13
"""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.wisdom = Path(folder.name, "wisdom")

    def start(self, backend: str, *sizes: int, **environment: str) -> "subprocess.Popen[str]":
        words = [sys.executable, "-c", self.PLANE_WAVES, backend, str(self.wisdom), *map(str, sizes)]
        return subprocess.Popen(words, env={**os.environ, **environment}, stderr=subprocess.PIPE, text=True)

    def succeed(self, *processes: "subprocess.Popen[str]") -> None:
        for process in processes:
            self.assertEqual((process.communicate()[1], process.returncode), ("", 0))

    def test_two_share_a_wisdom_file(self) -> None:
        self.succeed(self.start("fftw", *range(10, 22, 2)), self.start("fftw", *range(11, 22, 2)))
        shared = set(self.wisdom.read_text().splitlines()[:-1])
        self.assertGreater(len(shared), 2 * 12)

        # Had either lost its entries, a third process would measure them again and add them.
        self.succeed(self.start("fftw", *range(10, 22)))
        self.assertLessEqual(set(self.wisdom.read_text().splitlines()[:-1]), shared)

    def test_without_fftw_only_its_back_end_fails(self) -> None:
        nowhere = str(self.wisdom.parent)
        self.succeed(self.start("auto", 64, 96, 127, HPCSPLIT_FFTW=nowhere))
        message = self.start("fftw", 64, HPCSPLIT_FFTW=nowhere).communicate()[1]
        for part in (nowhere, "not found", "install"):
            self.assertIn(part, message)

    def test_without_the_library_importing_says_how_to_build_it(self) -> None:
        self.assertIn("build.sh native", self.start("auto", HPCSPLIT_LIBRARY=str(self.wisdom)).communicate()[1])


class Levels(unittest.TestCase):
    """Matrix potentials, Hψ and changes to a plan, against dense matrices."""

    N = 11
    x = -4 + 8 * np.arange(N) / N

    def plan(self, **options: Any) -> hpcsplit.Propagator:
        return hpcsplit.Propagator(self.N, -4, 4, step=0.005, scheme="bm6", **options)

    def dense(self, v: Any) -> Any:
        k = 2 * np.pi * np.fft.fftfreq(self.N, 8 / self.N)
        kinetic = np.fft.ifft(k[:, None] ** 2 / 2 * np.fft.fft(np.eye(self.N), axis=0), axis=0)
        return np.kron(np.eye(len(v)), kinetic) + np.block(
            [[np.diag(entry + 0 * self.x) for entry in row] for row in v]
        )

    def evolved(self, h: Any, psi: Any, t: float) -> Any:
        energies, vectors = np.linalg.eigh(h)
        return (vectors @ (np.exp(-1j * t * energies) * (vectors.conj().T @ psi.ravel()))).reshape(psi.shape)

    def test_a_matrix_potential_agrees_with_the_dense_exponential(self) -> None:
        for levels in (1, 3, 16):
            v = np.random.default_rng(levels).normal(size=(levels, levels, self.N, 2)) @ [1, 1j]
            v = (v + v.conj().swapaxes(0, 1)) / 2
            couplings = {(row, column): v[row, column] for column in range(levels) for row in range(column)}
            drives = [(couplings.pop((1, 2)), lambda t: 1.0, (1, 2))] if levels == 3 else []
            with self.plan(energies=[v[k, k].real for k in range(levels)], couplings=couplings, drives=drives) as p:
                psi = p.state(*(f"exp(-x^2/2 + i*{k}*x)" for k in range(levels)))
                assert_allclose(p.apply_hamiltonian(psi).ravel(), self.dense(v) @ psi.ravel(), rtol=0, atol=1e-12)
                exact = self.evolved(self.dense(v), psi, 0.5)
                p.advance(psi, 100)
                assert_allclose(psi, exact, rtol=0, atol=1e-10)
                assert_allclose(p.measure(psi).populations[:levels], (abs(exact) ** 2).sum(1) * 8 / self.N, atol=1e-10)

    def test_a_plan_takes_a_new_step_and_parameter(self) -> None:
        terms = {"energies": ["a*x^2", 1, 0], "couplings": {(0, 2): ("a", "x")}, "observables": {"a": "a"}}
        with self.plan(parameters={"a": 1}, adjustable=["a"], **terms) as p:
            psi = p.state("exp(-x^2/2)", "x", "0")
            p.advance(psi, 20)
            p.set_parameter("a", 2)
            p.set_step(-0.002)
            self.assertRaisesRegex(ValueError, "adjustable", p.set_parameter, "b", 1)
            self.assertRaisesRegex(ValueError, "finite", p.set_parameter, "a", math.nan)
            exact = self.evolved(
                self.dense([[2 * self.x**2, 0, 2 + 1j * self.x], [0, 1, 0], [2 - 1j * self.x, 0, 0]]), psi, -0.2
            )
            p.advance(psi, 100)
            assert_allclose(psi, exact, rtol=0, atol=1e-10)
            assert_allclose([p.time, p.measure(psi).observables["a"]], [-0.1, 2])

    def test_mistakes_in_a_matrix_are_named(self) -> None:
        self.assertRaisesRegex(ValueError, "1 to 16", self.plan, energies=[0] * 17)
        self.assertRaisesRegex(ValueError, "column < 3", self.plan, energies=[0] * 3, couplings={(1, 3): 1})
        self.assertRaisesRegex(ValueError, "row <= column", self.plan, energies=[0] * 3, couplings={(1, 0): 1})
        self.assertRaisesRegex(ValueError, "real", self.plan, energies=[0, 1j])

    def test_nan_is_found_in_a_middle_level(self) -> None:
        with self.plan(energies=[0, 0, 0]) as p:
            psi = p.state("1", "1", "1")
            self.assertRaisesRegex(ValueError, "separate", p.apply_hamiltonian, psi, psi)
            psi[1, 4] = math.nan
            self.assertRaises(FloatingPointError, p.advance, psi, 1)


class SinglePrecision(unittest.TestCase):
    def test_a_coherent_state_swings_in_complex64(self) -> None:
        with line(0.05, potential="x^2/2", observables={"x": "x"}, precision="single") as p:
            psi = p.state("exp(-(x - 2)^2/2)")
            self.assertEqual(psi.dtype, np.complex64)
            wide = psi.astype(np.complex128)
            p.advance(psi, 20)
            p.advance(wide, 20)
            assert_allclose(p.measure(psi).observables["x"], 2 * math.cos(1), atol=5e-5)
            np.testing.assert_array_equal(psi, wide)

    def test_complex64_is_normalized_and_multiplied(self) -> None:
        with line(potential="x^2/2", precision="single") as p:
            psi = np.exp(-(X**2) / 2).astype(np.complex64)
            p.normalize(psi)
            assert_allclose(p.measure(psi).norm, 1, atol=1e-7)
            product = p.apply_hamiltonian(psi)
            self.assertEqual(product.dtype, np.complex64)
            assert_allclose(product, psi / 2, rtol=0, atol=5e-5)

    def test_mismatches_are_named(self) -> None:
        self.assertRaisesRegex(ValueError, "double, single", line, precision="half")
        self.assertRaisesRegex(ValueError, "fused", line, precision="single", backend="fftw")
        with line() as p:
            self.assertRaisesRegex(TypeError, "precision", p.advance, np.ones(256, np.complex64), 1)
