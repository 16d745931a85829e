"""Long work shows its progress, and stops when it is told to."""

import contextlib
import io
import signal
import sys
import threading
from typing import Any
from unittest import mock

import hpcsplit
from hpcsplit import _progress
from numpy.testing import assert_array_equal
from oscillator import Case, oscillator

ENDLESS = oscillator(time={"end": 1e7, "steps": 10**9})


def interrupt_after(seconds: float) -> None:
    # A job in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(seconds, signal.raise_signal, [signal.SIGINT]).start()


class Stopping(Case):
    def test_ctrl_c_stops_every_verb(self) -> None:
        slow = {"grid": {"points": [256, 256], "min": -8, "max": 8}, "system": {"potential": "x^4 + y^4"}}
        for verb, problem, options in [
            (hpcsplit.run, ENDLESS, {}),
            (hpcsplit.run, {**ENDLESS, "system.mass": "m", "sweep.m": [1, 2, 3]}, {}),
            (hpcsplit.check, ENDLESS, {}),
            (hpcsplit.study, ENDLESS, {}),
            (hpcsplit.ground, slow, {"states": 40}),
        ]:
            with self.subTest(verb=verb.__name__), self.assertRaises(KeyboardInterrupt):
                interrupt_after(0.05)
                verb(problem, **options)
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_an_interrupted_run_has_its_series_and_resumes(self) -> None:
        def stop(task: str, share: float) -> None:
            if share > 0:
                raise KeyboardInterrupt

        problem = oscillator(time={"end": 6000, "steps": 300_000})
        folder = self.folder()
        with self.assertRaises(KeyboardInterrupt) as caught:
            hpcsplit.run(problem, folder=folder, progress=stop)
        self.assertEqual(caught.exception.result.summary["status"], "interrupted")
        assert_array_equal(hpcsplit.run(problem, folder=folder, resume=True).final, hpcsplit.run(problem).final)

    def test_an_exception_of_the_callback_is_passed_on(self) -> None:
        self.assertRaises(ZeroDivisionError, hpcsplit.run, ENDLESS, progress=lambda task, share: 1 / 0)


@mock.patch.object(_progress, "_QUIET_SECONDS", 0)
class Showing(Case):
    def shown(self, terminal: bool, **options: Any) -> str:
        """What an endless run writes, until it is stopped after its first report."""
        report = _progress._Reporter.__call__

        def once(*arguments: Any) -> None:
            report(*arguments)
            raise KeyboardInterrupt

        stream = io.StringIO()
        stream.isatty = lambda: terminal
        with mock.patch.object(_progress._Reporter, "__call__", once), contextlib.redirect_stderr(stream):
            self.assertRaises(KeyboardInterrupt, hpcsplit.run, ENDLESS, **options)
        return stream.getvalue()

    def test_a_terminal_gets_a_bar_that_is_cleared(self) -> None:
        self.assertRegex(self.shown(terminal=True), r"^\r.+ \[-{20}\] +0%\r +\r$")
        self.assertIn("0%", self.shown(terminal=False, progress=True))

    def test_a_log_gets_nothing(self) -> None:
        with contextlib.redirect_stderr(io.StringIO()) as log, self.assertRaises(KeyboardInterrupt):
            interrupt_after(0.15)
            hpcsplit.run(ENDLESS)
        self.assertEqual(log.getvalue(), "")

    def test_a_notebook_gets_a_bar_that_is_cleared(self) -> None:
        ipython = mock.Mock()
        with mock.patch.dict(sys.modules, {"IPython": ipython, "IPython.display": ipython}):
            self.assertEqual(self.shown(terminal=False), "")
        self.assertIn("<progress", ipython.display.call_args[0][0]["text/html"])
        self.assertEqual(ipython.display.return_value.update.call_args[0][0]["text/html"], "")
