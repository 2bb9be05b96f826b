"""The basis, the domain and the algorithm of an evaluation.

The compiled part takes rising intervals, and only for a Chebyshev or Legendre series. The other
domains are reduced to those here.
"""

import math
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from bimeval._arrays import Array, Numbers
from bimeval._checks import string
from bimeval._foreign import UNMAPPED, Series, in_unit, with_units

Domain: TypeAlias = Sequence[float] | Sequence[Sequence[float]] | Array


class Interval(NamedTuple):
    """The numbers that are mapped to -1 and to 1, and their unit of astropy if they have one."""

    start: float
    end: float
    unit: Any = None

    @property
    def radius(self) -> float:
        """Half of the way from the start to the end, which may be negative."""
        return self.end / 2 - self.start / 2

    def image(self, x: Array) -> Array:
        """Where the points are mapped to."""
        halves = self.start / 2, self.end / 2
        middle = sum(halves)
        with np.errstate(all="ignore"):
            # In a narrow interval far from zero, even the rounding of the middle would show.
            image: Array = x - middle
            image -= math.fsum([*halves, -middle])
            image /= self.radius
        return image


class Settings(NamedTuple):
    """How the coefficients are read, and by which algorithm they are evaluated."""

    basis: str
    intervals: tuple[Interval, ...] | None
    algorithm: str

    @staticmethod
    def of(basis: object, domain: object, algorithm: object, variables: int) -> "Settings":
        """From the user's keywords."""
        intervals = None if domain is None else _intervals(domain)
        if intervals is not None and len(intervals) != variables:
            raise ValueError(f"the domain has {len(intervals)} intervals for {variables} variables")
        return Settings(string(basis, "basis"), intervals, string(algorithm, "algorithm"))

    def including(self, series: Series, variables: int) -> "Settings":
        """With the domain of a polynomial object, which must not contradict the keywords."""
        if series.basis is None:
            return self
        if variables != 1:
            raise TypeError(f"the polynomial has one variable, but the points have {variables}")
        if series.basis != self.basis:
            raise TypeError(f"the polynomial is in the {series.basis} basis, not {self.basis}")
        if series.interval is None:
            return self
        own = _intervals(series.interval)
        if self.intervals not in (None, own):
            raise ValueError("the polynomial brings a domain, and the keyword names another")
        return self if series.interval is UNMAPPED else self._replace(intervals=own)

    @property
    def domain(self) -> list[tuple[Any, Any]] | None:
        """The keyword that gives these intervals."""
        if self.intervals is None:
            return None
        return [(a, b) if unit is None else (a * unit, b * unit) for a, b, unit in self.intervals]

    @property
    def has_units(self) -> bool:
        return any(interval.unit is not None for interval in self.intervals or ())

    def without_units(self) -> "Settings":
        """The settings for points that have been `measured`."""
        intervals = self.intervals and tuple(Interval(a, b) for a, b, _ in self.intervals)
        return self._replace(intervals=intervals)

    def measured(self, coordinates: Sequence[object]) -> Sequence[object]:
        """The user's coordinates in the units of the domain."""
        if self.intervals is None:
            return coordinates
        pairs = zip(coordinates, self.intervals, strict=True)
        return [x if unit is None else in_unit(x, unit) for x, (_, _, unit) in pairs]

    def for_core(self, numbers: Numbers) -> tuple[str, list[tuple[float, float]] | None, str]:
        """The settings of the compiled part, which go with `coefficients` and `columns`."""
        if self.intervals is not None and numbers.is_exact:
            raise ValueError(f"a domain needs floats, but the ring is {numbers.ring}")
        if self.intervals is None or self.basis == "monomial":
            return self.basis, None, self.algorithm
        return self.basis, [(min(a, b), max(a, b)) for a, b, _ in self.intervals], self.algorithm

    def coefficients(self, numbers: Numbers, table: Array) -> Array:
        """The flat coefficients of a `table` whose last axes belong to the variables."""
        flat = numbers.flat(table)
        if self.intervals is None or self.basis == "monomial":
            return flat
        for axis, interval in enumerate(self.intervals, table.ndim - len(self.intervals)):
            if interval.radius < 0:
                # Reversing an interval negates the image of a point, and so the odd terms.
                flat = flat.copy()
                odd = flat.reshape(table.shape).swapaxes(0, axis)[1::2]
                odd[...] = -odd
        return flat

    def columns(self, numbers: Numbers, coordinates: Sequence[Array]) -> list[Array]:
        """The flat coordinates."""
        columns = [numbers.flat(x) for x in coordinates]
        if self.intervals is None or self.basis != "monomial":
            return columns
        return [interval.image(x) for interval, x in zip(self.intervals, columns, strict=True)]

    def apply_chain_rule(self, values: Array, points: int) -> None:
        """Turns the derivatives by the `columns` into those by the user's coordinates."""
        if self.intervals is not None and self.basis == "monomial" and values.size:
            rows = values.reshape(-1, 1 + len(self.intervals), points)
            with np.errstate(all="ignore"):
                for row, interval in enumerate(self.intervals, 1):
                    rows[:, row] /= interval.radius


def _intervals(domain: object) -> tuple[Interval, ...]:
    """The interval of each variable, whose ends are given in pairs or in a row."""
    ends = np.array(with_units(domain), object)
    is_ragged = any(isinstance(end, list) for end in ends.flat)
    if is_ragged or ends.size % 2 or ends.ndim != 1 and ends.shape[1:] != (2,):
        raise ValueError("a domain has two ends for each variable")
    return tuple(_interval(*pair) for pair in ends.reshape(-1, 2))


def _interval(start: Any, end: Any) -> Interval:
    unit = getattr(start, "unit", getattr(end, "unit", None))
    if unit is not None:
        start, end = in_unit([start, end], unit)
    try:
        interval = Interval(float(start), float(end), unit)
    except TypeError:
        raise TypeError(f"the ends of a domain are real, not {start!r} and {end!r}") from None
    except OverflowError:
        raise ValueError("an end of the domain is too large for a float") from None
    if not sys.float_info.min <= abs(interval.radius) < math.inf:
        raise ValueError(f"the domain from {start} to {end} is empty or not finite")
    return interval
