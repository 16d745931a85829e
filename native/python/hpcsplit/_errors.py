"""The exceptions and warnings of the package."""

from __future__ import annotations

import os
import sys
import warnings
from types import FrameType
from typing import Any


class Error(RuntimeError):
    """A failure other than a bad argument (ValueError), a blow-up (FloatingPointError), OSError or MemoryError."""


class InputError(ValueError):
    """A fault in a problem, in its data or in an option. The message names the key."""


class Diverged(Error, FloatingPointError):
    """A run has blown up, or a search has not converged."""

    result: Any = None
    """What had been computed by then, or None."""


class ResultWarning(UserWarning):
    """The result may be wrong: the step is too long, the grid too coarse, the box too small, or the like."""

    def __init__(self, message: str, cause: str = "") -> None:
        super().__init__(message)
        self.cause = cause
        """One word for it, such as "step", "grid" or "box"."""


class Notice(UserWarning):
    """The input was read in a way that may not be what was meant."""


def warn(warning: Warning) -> None:
    """Issues the warning from the first line outside the package."""
    package = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)
