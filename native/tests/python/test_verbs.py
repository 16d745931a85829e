"""The verbs against closed forms."""

import gc
import os
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import hpcsplit
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from oscillator import GRID, Case, X, coherent, oscillator


class Running(Case):
    def test_arrays_go_in_and_come_out_without_a_folder(self) -> None:
        empty = self.folder()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(empty)
        run = hpcsplit.run(oscillator(output={"samples": 10, "snapshots": 2}))
        assert_allclose(run.series["mean_x"], np.cos(np.linspace(0, 1, 11)), rtol=0, atol=1e-9)
        assert_allclose(run.final, coherent(1), rtol=0, atol=1e-9)
        assert_allclose(run.snapshots, [coherent(t) for t in run.snapshot_times], rtol=0, atol=1e-9)
        assert_array_equal(run.axes["x"], X)
        self.assertEqual((run.summary["status"], len(run.snapshots), os.listdir(empty)), ("done", 3, []))
        assert_array_equal(pickle.loads(pickle.dumps(run)).final, run.final)

    def test_a_sweep_over_an_array_potential(self) -> None:
        problem = oscillator(sweep={"m": np.array([0.8, 1, 1.25])})
        run = hpcsplit.run(problem, {"system.mass": "m"})
        assert_allclose(run.sweep["mean_x"], np.cos(run.swept["m"] ** -0.5), rtol=0, atol=1e-8)
        assert_allclose(run.final[1], coherent(1), rtol=0, atol=1e-9)

    def test_a_file_a_text_and_a_dict_agree(self) -> None:
        text = """
            grid = { points = 64, min = -8, max = 8 }
            system = { potential = "x^2/2", initial = { file = "start.npy" } }
            time = { end = 5, steps = 50 }
        """
        folder = self.folder()
        (folder / "α.toml").write_text(text)
        np.save(folder / "start.npy", coherent(0))
        for problem, overrides in [
            (folder / "α.toml", {"time.end": 1}),
            (text, {"time": {"end": np.float32(1)}, "system.initial": folder / "start.npy"}),
        ]:
            run = hpcsplit.run(problem, overrides)
            self.assertEqual(run.summary["steps"], 50)
            assert_allclose(run.final, coherent(1), rtol=0, atol=1e-9)

    def test_any_layout_of_an_array_gives_the_same_bits(self) -> None:
        grid = {"points": np.array([32, 32]), "min": (-7, -7), "max": 7}
        x, y = hpcsplit.positions(grid)
        v = np.round(x**2 + 2 * y**2)
        problem = {"grid": grid, "system": {"initial": "exp(-x^2 - y^2)"}, "time": {"end": 0.01, "steps": 2}}
        forms = [v, np.asfortranarray(v), v.astype(">f4"), v.astype(int), np.repeat(v, 2, axis=1)[:, ::2], v + 0j]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", hpcsplit.ResultWarning)
            finals = [hpcsplit.run(problem, {"system.potential": form}).final for form in forms]
        assert_array_equal(finals, [finals[0]] * len(forms))

    def test_levels_take_arrays_and_complex_numbers(self) -> None:
        trap = X**2 / 2
        system = {"potential": [[trap, 0.3 + 4e-05j], [0.3 - 4e-05j, trap]], "initial": [coherent(0), 0]}
        run = hpcsplit.run(oscillator(system=system))
        coupling = abs(0.3 + 4e-05j)
        upper = -1j * (0.3 - 4e-05j) / coupling * np.sin(coupling)
        assert_allclose(run.final, np.outer([np.cos(coupling), upper], coherent(1)), rtol=0, atol=1e-9)

    def test_a_sequence_is_a_list_of_dicts(self) -> None:
        system = {"potential": "k*x^2/2", "initial": coherent(0)}
        sequence = [{"duration": 0.5}, {"duration": 0.5, "parameters.k": 0}]
        run = hpcsplit.run(oscillator(parameters={"k": 1}, system=system, time={"step": 0.02}, sequence=sequence))
        self.assertAlmostEqual(run.series["mean_x"][-1], np.cos(0.5) - 0.5 * np.sin(0.5), 8)

    def test_a_folder_keeps_the_arrays_and_reads_back(self) -> None:
        folder = self.folder() / 'a "run"'.replace('"', "'" if os.name == "nt" else '"')
        run = hpcsplit.run(oscillator(), folder=folder)
        for again in (hpcsplit.read(folder), hpcsplit.run(folder / "problem.toml"), hpcsplit.run(oscillator())):
            assert_array_equal(again.final, run.final)
            assert_array_equal(again.series["energy"], run.series["energy"])
        self.assertRaises(hpcsplit.InputError, hpcsplit.run, oscillator(), folder=folder)

    def test_a_large_array_outlives_its_result(self) -> None:
        snapshots = hpcsplit.run(oscillator(time={"end": 1, "steps": 1500}, output={"snapshots": 1500})).snapshots
        gc.collect()
        self.assertFalse(snapshots.flags.owndata)
        hpcsplit.run(oscillator(time={"end": 2, "steps": 1500}, output={"snapshots": 1500}))
        assert_allclose(snapshots[[0, -1]], [coherent(0), coherent(1)], rtol=0, atol=1e-9)

    def test_threads_run_side_by_side(self) -> None:
        ends = np.linspace(0.5, 1, 8)
        with ThreadPoolExecutor(4) as pool:
            runs = list(pool.map(lambda end: hpcsplit.run(oscillator(), {"time.end": end}), ends))
        assert_allclose([run.final for run in runs], [coherent(end) for end in ends], rtol=0, atol=1e-9)


class Analyses(Case):
    def test_the_ground_states_of_an_array_potential(self) -> None:
        ground = hpcsplit.ground({"grid": GRID, "system": {"potential": X**2 / 2}}, states=3)
        assert_allclose(ground.energies, [0.5, 1.5, 2.5], rtol=0, atol=1e-10)
        assert_allclose(abs(ground.states[0]), np.pi**-0.25 * np.exp(-(X**2) / 2), rtol=0, atol=1e-7)

    def test_check_finds_the_error_of_the_step(self) -> None:
        problem = oscillator(system={"potential": "x^2/2", "initial": "exp(-(x - 1)^2/2)"}, observables=None)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", hpcsplit.ResultWarning)
            error = np.linalg.norm(hpcsplit.run(problem, {"time.scheme": "strang"}).final - coherent(1)) / 2
            check = hpcsplit.check(problem, {"time.scheme": "strang"})
        assert_allclose(check.step_error, error, rtol=0.5)
        self.assertLess(check["grid_error"], 1e-9)

    def test_a_real_scheme_is_stable(self) -> None:
        stability = hpcsplit.stability(oscillator(), scan=True, count=3)
        self.assertTrue(stability.stable)
        assert_allclose(stability.table["spectral_radius"], [1] * len(stability.scan), rtol=0, atol=1e-12)

    def test_a_study_sees_the_orders(self) -> None:
        study = hpcsplit.study(oscillator(), schemes=["strang", "rkn4"], steps=10 * 2 ** np.arange(3))
        assert_allclose([study.observed_orders[name] for name in ("strang", "rkn4")], [2, 4], atol=0.2)
        assert_array_equal(study.table["steps"], [10, 20, 40] * 2)

    def test_schemes_by_name_and_by_coefficients(self) -> None:
        self.assertEqual((hpcsplit.schemes()["rkn4"].order, hpcsplit.schemes("rkn4").stages), (4, 6))
        own = hpcsplit.schemes({"a": np.array([0.5 + 0.5j, 0.5 - 0.5j]), "b": [0.25 + 0.25j, 0.5, 0.25 - 0.25j]})
        self.assertEqual((own.order, own.a[0]), (2, 0.5 + 0.5j))


class Plans(Case):
    def test_positions_know_the_walls_and_the_units(self) -> None:
        assert_array_equal(hpcsplit.positions({"points": 4, "min": 0, "max": 4, "boundary": "wall"})[0], X[34:50:4])
        problem = {"grid": {"points": 4, "min": 0, "max": "a*nm"}, "parameters": {"a": 4}, "system": {"units": "si"}}
        assert_allclose(hpcsplit.positions(problem)[0], 1e-9 * np.arange(4))

    def test_a_plan_advances_the_problem(self) -> None:
        with hpcsplit.plan(oscillator()) as propagator:
            psi = propagator.state()
            propagator.advance(psi, 50)
            assert_allclose(psi, coherent(1), rtol=0, atol=1e-9)
            self.assertAlmostEqual(propagator.measure(psi).observables["mean_x"], np.cos(1), 8)
            assert_allclose(propagator.state(), coherent(0), rtol=0, atol=1e-14)

    def test_a_plan_has_walls_and_adjustable_parameters(self) -> None:
        grid = {"points": 16, "min": 0, "max": "pi", "boundary": "wall"}
        problem = {"grid": grid, "parameters": {"a": 1}, "system": {"potential": "a"}}
        with hpcsplit.plan(problem, step=0.5, adjustable=["a"]) as propagator:
            propagator.set_parameter("a", 3)
            (x,) = propagator.positions
            assert_allclose(propagator.state("a*x", normalize=False), 3 * x)
            psi = propagator.state("sin(x)")
            propagator.advance(psi, 2)
            assert_allclose(psi, np.sqrt(2 / np.pi) * np.sin(x) * np.exp(-3.5j), rtol=0, atol=1e-13)
            self.assertRaisesRegex(ValueError, "system.initial", propagator.state)
