"""Spells Python's values as TOML, which is how the engine takes a problem's keys and a verb's options."""

from __future__ import annotations

import cmath
import numbers
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Arrays = dict[str, NDArray[Any]]
"""Arrays by their dotted keys, in which a number is a place in a list, from 1."""

_DEEPEST = 16
_ESCAPED = re.compile(r'["\\\x00-\x1f\x7f]')
_SURROGATE = re.compile("[\ud800-\udfff]")


def spell(value: object, key: str, arrays: Arrays | None = None) -> str:
    """The TOML of a key's value. Arrays of numbers go into `arrays` and leave a 0, or without it become lists."""
    if key.count(".") > _DEEPEST:
        raise InputError(f"{key}: The value is nested too deeply. Does it hold itself?")
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, str):
        return _quoted(value, key)
    if isinstance(value, os.PathLike):
        path = _quoted(os.fsdecode(value), key)
        return path if arrays is None or key.endswith(".file") else f"{{ file = {path} }}"
    if isinstance(value, numbers.Complex) and not isinstance(value, np.timedelta64):
        return _number(value, key)
    if isinstance(value, Mapping):
        return _table(value, key, arrays)
    if hasattr(value, "__array__") and not isinstance(value, (type, np.generic)):
        return _array(value, key, arrays)
    if isinstance(value, Sequence) and not isinstance(value, (bytes, bytearray, memoryview)):
        return f"[{', '.join(spell(item, f'{key}.{place}', arrays) for place, item in enumerate(value, 1))}]"
    advice = " Evaluate it at hpcsplit.positions(grid), or write it as a formula." if callable(value) else ""
    raise TypeError(
        f"{key}: Expected a number, a text, an array, a list or a dict, not {type(value).__name__}.{advice}"
    )


def checked_name(name: object, table: str) -> str:
    """A key of a dict, which must be a text."""
    if not isinstance(name, str):
        raise TypeError(f"{table}: Keys are texts, and {name!r} is not.")
    if not name.isprintable():
        raise InputError(f"{table}: The key {name!r} holds a character that cannot be printed.")
    return name


def _quoted(value: str, key: str) -> str:
    if _SURROGATE.search(value):
        raise InputError(f"{key}: {value!r} is not valid Unicode.")
    return '"' + _ESCAPED.sub(lambda match: f"\\u{ord(match[0]):04x}", value) + '"'


def _number(value: Any, key: str) -> str:
    if isinstance(value, numbers.Integral) and abs(int(value)) < 2**63:
        return str(int(value))
    try:
        z = complex(value)
    except OverflowError:
        raise InputError(f"{key}: The number is too large.") from None
    if z.imag == 0:
        return repr(z.real)
    if not cmath.isfinite(z):
        raise InputError(f"{key}: {z} is not finite.")
    return f'"{z.real!r}{z.imag:+}i"'


def _table(table: Mapping[Any, Any], key: str, arrays: Arrays | None) -> str:
    entries = []
    for name, value in table.items():
        # As in a file, a dotted name reaches into a table.
        dotted = ".".join(_quoted(part, key) for part in checked_name(name, key).split("."))
        if value is not None:
            entries.append(f"{dotted} = {spell(value, f'{key}.{name}' if key else name, arrays)}")
    return f"{{ {', '.join(entries)} }}"


def _array(value: Any, key: str, arrays: Arrays | None) -> str:
    if np.ma.is_masked(value):
        raise InputError(f"{key}: The array has masked values. Choose them with its method filled().")
    # An array of xarray knows its axes. On a square grid their order would otherwise be silently wrong.
    axes = [name for name in "xyz" if name in getattr(value, "dims", ())]
    array = np.asarray(value.transpose(..., *axes) if axes else value)
    if array.dtype.kind not in "biufcOU":
        raise TypeError(f"{key}: An array holds numbers, not {array.dtype}.")
    if arrays is None or array.ndim == 0 or array.size == 0 or array.dtype.kind in "OU":
        return spell(array.tolist(), key, arrays)
    arrays[key] = np.ascontiguousarray(array, dtype=np.complex128 if array.dtype.kind == "c" else np.float64)
    return "0"
