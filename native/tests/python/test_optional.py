"""Results in xarray and matplotlib."""

import warnings

import hpcsplit
import matplotlib.pyplot as plt
import numpy as np
import xarray
from numpy.testing import assert_allclose, assert_array_equal
from oscillator import GRID, Case, X, coherent, command, oscillator

plt.switch_backend("agg")
SWEPT = {"system.mass": "m", "sweep.m": [1.25, 0.8, 1], "sweep.seed": [1, 2]}
SWEPT["system.initial"] = "exp(-(x - 1)^2/2)*(1 + 1e-12*noise())"


class Labelled(Case):
    def test_a_run_has_coordinates_and_units_and_can_be_saved(self) -> None:
        overrides = {"system.units": "atomic", "output.snapshots": 2, "observables.x": "x"}
        data = hpcsplit.run(oscillator(), overrides).to_xarray()
        assert_allclose(data["observables.x"], np.cos(data.t), rtol=0, atol=1e-9)
        assert_allclose(data.snapshots.sel(times=0.5, x=1), coherent(0.5)[X == 1], rtol=0, atol=1e-9)
        units = [data[name].units for name in ("x", "t", "energy", "final")]
        self.assertEqual(units, ["bohr", "hbar/hartree", "hartree", "bohr^(-1/2)"])
        data.to_netcdf(path := self.folder() / "run.nc", engine="h5netcdf")
        again = hpcsplit.run(oscillator(), {"system.initial": {"file": path, "name": "final"}})
        assert_allclose(again.final, coherent(2), rtol=0, atol=1e-9)

    def test_the_keys_of_a_sweep_are_dimensions(self) -> None:
        data = hpcsplit.run(oscillator(), SWEPT).to_xarray()
        self.assertEqual((data.mean_x.dims, data.final.dims), (("m", "seed", "t"), ("m", "seed", "x")))
        assert_allclose(data.mean_x.sel(m=0.8, seed=2), np.cos(data.t / 0.8**0.5), rtol=0, atol=1e-8)

    def test_members_may_fail_or_have_their_own_times(self) -> None:
        overrides = {"time.end": "span", "system.potential": "x^2/2 + 1/(span - 2)", "sweep.span": [1, 2, 3]}
        with self.assertWarns(hpcsplit.ResultWarning):
            data = hpcsplit.run(oscillator(), overrides).to_xarray()
        assert_allclose(data.t.isel(sample=-1), [1, np.nan, 3])
        assert_allclose(data.mean_x.isel(sample=-1), np.cos([1, np.nan, 3]), rtol=0, atol=1e-6)

    def test_states_and_tables(self) -> None:
        states = hpcsplit.ground(oscillator(), states=2).to_xarray()
        assert_allclose((abs(states.states) ** 2 * states.x**2).integrate("x"), states.energies, rtol=1e-7)
        study = hpcsplit.study(oscillator(), schemes=["strang", "rkn4"], steps=[10, 20]).to_xarray()
        errors = study.state_error.sel(scheme="strang")
        assert_allclose(errors.sel(steps=10) / errors.sel(steps=20), 4, rtol=0.01)
        self.assertEqual(hpcsplit.stability(oscillator()).to_xarray().step, 0.02)

    def test_an_array_of_xarray_is_read_by_its_axes(self) -> None:
        grid = {**GRID, "points": [64, 64]}
        y, x = xarray.DataArray(X, dims="y"), xarray.DataArray(X, dims="x")
        problem = {"grid": grid, "system": {"potential": 0, "initial": 100 * y + x, "normalize": False}}
        assert_array_equal(hpcsplit.plan(problem, step=1).state(), X[:, None] + 100 * X)


class Export(Case):
    def exported(self, overrides: dict[str, object]) -> "tuple[xarray.Dataset, xarray.DataTree]":
        folder = self.folder()
        run = hpcsplit.run(oscillator(), {"system.units": "atomic", **overrides}, folder=folder)
        command("export", folder)
        with xarray.open_datatree(folder / "run.h5", engine="h5netcdf") as tree:
            return run.to_xarray(), tree.load()

    def test_xarray_opens_it_with_its_coordinates_and_units(self) -> None:
        levels = {"system.potential": [["x^2/2", 1], [1, "x^2/2"]], "system.initial": [coherent(0), 0]}
        own, tree = self.exported({**levels, "output.snapshots": 2})
        xarray.testing.assert_identical(tree["snapshots"], own.snapshots)
        xarray.testing.assert_identical(tree["series"].to_dataset(inherit=False).energy, own.energy)
        assert_allclose(tree["final"].sel(level=1), np.cos(1) * coherent(1), rtol=0, atol=1e-9)

    def test_a_sweep_has_the_values_of_its_members(self) -> None:
        own, tree = self.exported(SWEPT)
        assert_array_equal(
            tree["final"].set_index(member=["m", "seed"]).sel(m=0.8, seed=2), own.final.sel(m=0.8, seed=2)
        )
        means = tree["ensemble"].to_dataset(inherit=False).mean_x_mean
        assert_allclose(means, np.cos(means.t / means.m**0.5), rtol=0, atol=1e-8)


class Plots(Case):
    def panels(self, figure: plt.Figure) -> dict[str, plt.Axes]:
        """By their y labels, once the figure has been drawn."""
        self.addCleanup(plt.close, figure)
        figure.canvas.draw()
        return {axes.get_ylabel(): axes for axes in reversed(figure.axes)}

    def test_a_run_shows_its_density_and_observables(self) -> None:
        run = hpcsplit.run(oscillator(output={"snapshots": 4}), {"system.units": "atomic"})
        panels = self.panels(run.plot())
        self.assertEqual(set(panels), {"|ψ|²", "x (bohr)", "mean_x"})
        assert_allclose(panels["|ψ|²"].lines[0].get_ydata(), abs(coherent(1)) ** 2, rtol=0, atol=1e-9)
        self.assertEqual(set(self.panels(run.plot("energy"))), {"energy (hartree)"})
        self.assertRaisesRegex(ValueError, "no column 'mean'", run.plot, "mean")

    def test_a_plane_has_x_across_and_the_other_axes_integrated_out(self) -> None:
        grid = {"points": [32, 24, 24], "min": [-7, -5, -5], "max": [7, 5, 5]}
        warnings.simplefilter("ignore", hpcsplit.ResultWarning)
        ground = hpcsplit.ground({"grid": grid, "system": {"potential": "((x - 1)^2 + y^2 + z^2)/2"}})
        x, y, _ = ground.axes.values()
        image = self.panels(ground.plot())["y"].collections[0].get_array()
        assert_allclose(image.reshape(24, 32), np.exp(-((x - 1) ** 2) - y[:, None] ** 2) / np.pi, rtol=0, atol=1e-5)

    def test_a_sweep_shows_its_last_values_in_order(self) -> None:
        m, mean = self.panels(hpcsplit.run(oscillator(), SWEPT).plot())["mean_x"].lines[0].get_data()
        assert_array_equal(m, [0.8, 1, 1.25])
        assert_allclose(mean, np.cos(m**-0.5), rtol=0, atol=1e-8)

    def test_a_study_and_a_scan(self) -> None:
        study = hpcsplit.study(oscillator(), schemes="strang", steps=[10, 20])
        assert_array_equal(self.panels(study.plot())["state_error"].lines[0].get_ydata(), study.table["state_error"])
        scan = hpcsplit.stability(oscillator(), scan=True, count=3)
        (axes,) = self.panels(scan.plot()).values()
        assert_array_equal(axes.lines[0].get_xdata(), scan.table["step"])
