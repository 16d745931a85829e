"""Becomes the native hpcsplit command. It is outside the package, so that starting it does not import NumPy."""

import os
import signal
import sys


def main() -> None:
    """Runs the command with this process's arguments, and exits with its code."""
    here = os.path.dirname(os.path.abspath(__file__))
    name = "hpcsplit.exe" if sys.platform == "win32" else "hpcsplit"
    # In a wheel, in artifacts/native, and in a checkout.
    places = [
        os.path.join(here, prefix, "bin", name) for prefix in ("hpcsplit/_native", "..", "../../artifacts/native")
    ]
    program = next(filter(os.path.isfile, places), None)
    if program is None:
        sys.exit(f"error: {places[0]} is missing. Install hpcsplit again, or run `./build.sh native`.")
    if sys.platform == "win32":
        import subprocess

        # Windows cannot replace a process. Ctrl-C reaches the child too, which needs time for its checkpoint.
        for number in (signal.SIGINT, signal.SIGBREAK):
            signal.signal(number, lambda *_: None)
        sys.exit(subprocess.call([program, *sys.argv[1:]]))
    else:
        # Python ignores these, and the command would inherit that.
        for number in (signal.SIGPIPE, signal.SIGXFSZ):
            signal.signal(number, signal.SIG_DFL)
        os.execv(program, [program, *sys.argv[1:]])
