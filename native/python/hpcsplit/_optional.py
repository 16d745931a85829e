"""Imports the packages that only some methods need."""

import importlib
from typing import Any


def need(module: str, purpose: str) -> Any:
    """The module, or an error that says how to get it."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as miss:
        if miss.name != package:
            raise
        raise ModuleNotFoundError(f"{purpose} needs {package}: pip install {package}", name=package) from None
