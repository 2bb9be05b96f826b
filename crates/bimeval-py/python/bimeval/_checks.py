"""The arguments that are no arrays, and warnings about any argument."""

import operator
import sys
import warnings
from types import FrameType
from typing import SupportsIndex

import numpy as np


def natural(number: SupportsIndex, what: str, least: int) -> int:
    """An integer argument, which has a least value."""
    try:
        value = operator.index(number)
    except TypeError:
        raise TypeError(f"{what} must be an integer, not a {type(number).__name__}") from None
    if value < least:
        raise ValueError(f"{what} must be at least {least}")
    return value


def flag(value: object, what: str) -> bool:
    """An argument that is on or off. Other numbers than 0 and 1 would mean something more."""
    if value is None or isinstance(value, int | np.integer | np.bool_) and value in (0, 1):
        return bool(value)
    raise TypeError(f"{what} must be True or False, not {value!r}")


def warn(message: str) -> None:
    """Gives a `UserWarning` at the line that called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
