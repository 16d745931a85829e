"""Loads the C library, and turns its statuses into exceptions. hpcsplit.h states the conventions."""

from __future__ import annotations

import ctypes
import operator
import os
import sys
from ctypes import c_char_p, c_void_p
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from ._errors import Diverged, Error, InputError

_EXCEPTIONS = {1: InputError, 4: FloatingPointError, 5: MemoryError, 10: Diverged, 11: OSError}


def _load() -> ctypes.CDLL:
    name = {"win32": "hpcsplit.dll", "darwin": "libhpcsplit.dylib"}.get(sys.platform, "libhpcsplit.so")
    package = Path(__file__).resolve().parent
    # In a wheel, in artifacts/native, and in a checkout.
    places = [package / prefix / "lib" / name for prefix in ("_native", "../..", "../../../artifacts/native")]
    found = next(filter(Path.is_file, places), places[0]).resolve()
    try:
        return ctypes.CDLL(os.environ.get("HPCSPLIT_LIBRARY") or str(found))
    except OSError as miss:
        raise ImportError(
            f"{miss}\nInstall the wheel, or run `./build.sh native` and import hpcsplit from artifacts/native/python, "
            f"or set HPCSPLIT_LIBRARY to {name}."
        ) from None


library = _load()
library.hpcsplit_version.restype = library.hpcsplit_last_error.restype = c_char_p


def version() -> str:
    """The version of the C library."""
    return str(library.hpcsplit_version().decode())


def failure(status: int) -> Exception:
    """The exception for the status that this thread's last call has returned."""
    return _EXCEPTIONS.get(status, Error)(library.hpcsplit_last_error().decode(errors="replace"))


def call(name: str, *arguments: Any) -> None:
    """Calls hpcsplit_NAME, and raises if it fails."""
    status = getattr(library, "hpcsplit_" + name)(*arguments)
    if status:
        raise failure(status)


def integer(kind: Any, value: int) -> Any:
    """The value as a C integer. By itself ctypes would wrap a number that does not fit."""
    converted = kind(operator.index(value))
    if converted.value != value:
        raise ValueError(f"{value} is out of range.")
    return converted


def text(value: str) -> bytes:
    """The value as a C string."""
    if "\0" in value:
        raise ValueError(f"{value!r} holds a null character.")
    return value.encode()


def pointer(array: NDArray[Any]) -> c_void_p:
    """The address of the first element. It keeps the array alive."""
    return array.ctypes.data_as(c_void_p)
