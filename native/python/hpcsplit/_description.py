"""Hands a problem to the engine. Only the engine knows the keys, so a new one needs nothing here."""

from __future__ import annotations

import os
import weakref
from collections.abc import Mapping
from ctypes import byref, c_int64, c_void_p
from typing import Any, Union

from . import _toml
from ._library import call, library, pointer, text

Problem = Union[str, "os.PathLike[str]", Mapping[str, Any]]
"""The path of a problem file, its text (of several lines), or a dict of its shape whose functions may be arrays."""


class Description:
    """The engine's own copy of a problem, with overrides applied."""

    def __init__(self, problem: Problem, overrides: Mapping[str, Any] | None = None) -> None:
        if not isinstance(overrides, Mapping) and overrides is not None:
            raise TypeError(f'overrides is a dict such as {{"time.end": 5}}, not {type(overrides).__name__}.')
        self.handle = c_void_p()
        self._close = weakref.finalize(self, library.hpcsplit_description_destroy, self.handle)
        if isinstance(problem, Mapping):
            call("description_create", byref(self.handle), None)
            self.update({key: value for key, value in problem.items() if value is not None})
        elif isinstance(problem, str) and "\n" in problem:
            call("description_create", byref(self.handle), text(problem))
        elif isinstance(problem, (str, os.PathLike)):
            call("description_load", byref(self.handle), text(os.path.expanduser(os.fsdecode(problem))))
        else:
            raise TypeError(f"A problem is a path or a dict, not {type(problem).__name__}.")
        for key, value in (overrides or {}).items():
            # A dict for a section changes the keys that it names, and keeps the others.
            if isinstance(value, Mapping) and "." not in _toml.checked_name(key, "overrides"):
                self.update({f"{key}.{_toml.checked_name(name, key)}": item for name, item in value.items()})
            else:
                self.update({key: value})

    def __enter__(self) -> Description:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the copy now."""
        self._close()

    def update(self, values: Mapping[str, Any]) -> None:
        """Sets keys, which may be dotted. None removes one."""
        for key, value in values.items():
            name = text(_toml.checked_name(key, "problem"))
            arrays: _toml.Arrays = {}
            call("description_set", self.handle, name, None if value is None else text(_toml.spell(value, key, arrays)))
            for place, array in arrays.items():
                shape = (c_int64 * array.ndim)(*array.shape)
                is_complex = int(array.dtype.kind == "c")
                call("description_set_array", self.handle, text(place), pointer(array), is_complex, array.ndim, shape)
