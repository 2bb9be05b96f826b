"""The objects of other libraries, as plain numbers and what those mean.

A unit, a field, a basis or an order of coefficients is either kept here or refused. No library is
imported: an argument can only be of its types once the user has done so.
"""

import array
import numbers
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Legendre, Polynomial, polyutils

from bimeval._ring import Ring, known

# The interval of a polynomial object of numpy that takes its points as they are.
UNMAPPED = (-1.0, 1.0)

_BASES = {Polynomial: "monomial", Chebyshev: "chebyshev", Legendre: "legendre"}

# The sequences that can hold nothing but characters or plain numbers.
_UNIFORM = (str, bytes, bytearray, memoryview, range, array.array)


class Reader:
    """Makes plain numbers of the arguments of one call, and notes the ring that they bring."""

    __slots__ = ("field", "has_flint_rationals", "ring")

    def __init__(self, field: Any = None) -> None:
        self.ring: Ring | None = None if field is None else ring_of(field)
        self.field = field
        self.has_flint_rationals = False

    def plain(self, argument: Any) -> Any:
        """A number, an `ndarray` or nested lists of these, with no meaning beyond their values."""
        kind: type = type(argument)
        if kind is np.ndarray:
            if argument.dtype.kind != "O" or _are_numbers(argument.flat):
                return argument
            entries = np.fromiter(map(self._entry, argument.flat), object, argument.size)
            return entries.reshape(argument.shape)
        if _is_number(kind) or kind is range:
            return argument
        if _is_list(argument):
            return list(argument if _are_numbers(argument) else map(self._entry, argument))
        argument = _unboxed(argument)
        if _has_unit(argument):
            return self.plain(in_unit(argument, ""))
        if isinstance(argument, np.ndarray):
            return self.plain(self._base_array(argument))
        return self._other(argument)

    def _entry(self, entry: object) -> Any:
        """The same for an entry of a list, where an array without axes is a number."""
        found = self.plain(entry)
        return found[()] if type(found) is np.ndarray else found

    def _base_array(self, argument: Any) -> Any:
        """The entries of an instance of any subclass of `ndarray`."""
        if is_a(argument, "galois", "FieldArray"):
            if self.field not in (None, type(argument)):
                raise TypeError("the arrays are over different fields")
            if self.field is None:
                self.field = type(argument)
                self._note(ring_of(self.field))
        elif has_own_arithmetic(argument) and not is_a(argument, "astropy.utils.masked", "Masked"):
            raise _unknown_array(argument)
        return np.asarray(argument)

    def _other(self, argument: Any) -> Any:
        """The same as `plain`, for what is no `ndarray`, no list and no standard number."""
        if is_a(argument, "flint", "nmod") or is_a(argument, "flint", "fmpz_mod"):
            # An `fmpz_mod` shows its modulus only through its arithmetic.
            self._note(known(int(argument * 0 - 1) + 1, None))
            return int(argument)
        if is_a(argument, "sympy.polys.domains.modularinteger", "ModularInteger"):
            self._note(known(int(argument.mod), None))
            return int(argument)
        if hasattr(type(argument), "numerator"):
            self.has_flint_rationals |= _is_flint(argument, "flint_scalar")
            return Fraction(int(argument.numerator), int(argument.denominator))
        if _is_flint(argument, "flint_mat"):
            return self.plain(argument.tolist())
        if _is_polynomial(argument):
            raise _misplaced_polynomial(argument)
        if hasattr(type(argument), "__array_function__"):
            raise _unknown_array(argument)
        found = np.asarray(argument)
        is_scalar = found.dtype.kind == "O" and not found.ndim and found[()] is argument
        return argument if is_scalar else self.plain(found)

    def _note(self, ring: Ring) -> None:
        if self.ring is not None and self.ring is not ring and self.ring != ring:
            raise TypeError(f"the arguments are over different rings: {self.ring} and {ring}")
        self.ring = ring


@numbers.Rational.register
class Reduced(NamedTuple):
    """A fraction in lowest terms. `Fraction` takes its parts as they are, with no gcd."""

    numerator: int
    denominator: int


class Series(NamedTuple):
    """What an argument for coefficients holds. A table has neither a basis nor an interval."""

    coefficients: object
    basis: str | None = None
    interval: object = None


def series(c: Any) -> Series:
    """The coefficients from the constant term up, with what a polynomial object says of them."""
    if type(c) is np.ndarray or not _is_polynomial(c):
        return Series(c)
    if isinstance(c, np.poly1d) or is_a(c, "galois", "Poly"):
        return Series(c.coeffs[::-1], "monomial")
    if _is_flint(c, "flint_poly") or _is_flint(c, "flint_series"):
        return Series([c[k] for k in range(max(len(c), 1))], "monomial")
    if not hasattr(c, "window"):
        raise TypeError(
            f"a {_name(c)} is not taken as a polynomial: pass a table of its coefficients, "
            "such as bimeval.parse makes of its text"
        )
    basis = next((name for kind, name in _BASES.items() if isinstance(c, kind)), None)
    if basis is None:
        raise TypeError(f"bimeval has no {_name(c)} basis: use convert(kind=Chebyshev) first")
    if np.array_equal(c.domain, c.window):
        return Series(c.coef, basis, UNMAPPED)
    if np.array_equal(c.window, UNMAPPED):
        return Series(c.coef, basis, c.domain)
    return Series(c.coef, basis, polyutils.mapdomain(np.array(UNMAPPED), c.window, c.domain))


def rows(argument: Any) -> tuple[object, ...]:
    """The items of an iterable, each with the meaning that the whole has."""
    if _is_polynomial(argument):
        raise _misplaced_polynomial(argument)
    argument = _unboxed(argument)
    return tuple(_quantity(argument) if _has_unit(argument) else argument)


def with_units(argument: Any) -> Any:
    """Nested lists of single numbers, of which those with a dimension are quantities of astropy."""
    argument = _unboxed(argument)
    if _is_list(argument):
        return [with_units(entry) for entry in argument]
    if _has_unit(argument) and not argument.unit.is_equivalent(""):
        quantity = _quantity(argument)
        return [with_units(entry) for entry in quantity] if quantity.ndim else quantity
    reader = Reader()
    found = np.asarray(reader.plain(argument))
    if reader.ring is not None:
        raise TypeError(f"an element of {reader.ring} stands where a real number is needed")
    return found.tolist()


def in_unit(argument: Any, unit: object) -> Any:
    """The numbers that measure an argument in a unit of astropy, or in none if that is ``""``."""
    argument = _unboxed(argument)
    if _is_list(argument):
        return [in_unit(entry, unit) for entry in argument]
    if not _has_unit(argument):
        raise TypeError(f"the domain is in {unit}, but a number has no unit")
    if not argument.unit.is_equivalent(unit):
        if unit != "":
            raise TypeError(f"the domain is in {unit}, but a number is in '{argument.unit}'")
        raise TypeError(
            f"the unit {argument.unit} would be lost: pass plain numbers, "
            "or for points a domain in such a unit"
        )
    return np.asarray(_quantity(argument).to_value(unit))


def ring_of(field: Any) -> Ring:
    """The ring of a field of galois."""
    return known(field.characteristic, int(field.irreducible_poly) if field.degree > 1 else None)


def is_a(argument: object, module: str, name: str) -> bool:
    """Whether this is an instance of a class of a module that need not be installed."""
    return isinstance(argument, getattr(sys.modules.get(module), name, ()))


def is_known_array(argument: object) -> bool:
    """Whether `Reader` knows this kind of array, though it overrides numpy's functions."""
    return (
        is_a(argument, "galois", "FieldArray")
        or is_a(argument, "dask.array", "Array")
        or is_a(argument, "astropy.units", "Quantity")
        or is_a(argument, "astropy.utils.masked", "Masked")
    )


def has_own_arithmetic(argument: Any) -> bool:
    """Whether an `ndarray` is of a subclass that computes in its own way, or that has a unit."""
    return (
        type(argument).__array_ufunc__ is not np.ndarray.__array_ufunc__
        or _has_unit(argument)
        or hasattr(type(argument), "units")
    )


def _unboxed(argument: Any) -> Any:
    """The array inside one of pandas, xarray or Dask, which may mean more than its numbers."""
    if is_a(argument, "pandas", "Series") and isinstance(argument.dtype, np.dtype):
        argument = argument.values
    if is_a(argument, "xarray", "DataArray") or is_a(argument, "xarray", "Variable"):
        argument = argument.data
    if is_a(argument, "dask.array", "Array"):
        argument = np.asanyarray(argument.compute())
    if hasattr(argument, "mask") and np.ma.is_masked(argument):
        raise ValueError("an array has masked entries: fill or drop them")
    return argument


@lru_cache(maxsize=256)
def _is_number(kind: type) -> bool:
    return issubclass(kind, numbers.Number | np.generic) and not kind.__module__.startswith("flint")


def _are_numbers(entries: Iterable[object]) -> bool:
    kinds: set[type] = set(map(type, entries))
    return all(map(_is_number, kinds))


def _is_list(argument: object) -> bool:
    return isinstance(argument, Sequence) and not isinstance(argument, _UNIFORM)


def _is_polynomial(argument: object) -> bool:
    return callable(argument) and (hasattr(argument, "coeffs") or hasattr(argument, "coef"))


def _is_flint(argument: object, base: str) -> bool:
    return is_a(argument, "flint.flint_base.flint_base", base)


def _has_unit(argument: object) -> bool:
    """Whether this has a unit of astropy, as a quantity, a column or an image may."""
    unit = getattr(argument, "unit", None)
    return is_a(unit, "astropy.units", "UnitBase") or is_a(argument, "astropy.units", "Quantity")


def _quantity(argument: object) -> Any:
    return sys.modules["astropy.units"].Quantity(argument, subok=True)


def _name(argument: object) -> str:
    return type(argument).__name__


def _misplaced_polynomial(argument: object) -> TypeError:
    return TypeError(f"a polynomial ({_name(argument)}) stands where a number is needed")


def _unknown_array(argument: object) -> TypeError:
    return TypeError(
        f"a {_name(argument)} may mean more than its numbers: if it does not, pass np.asarray of it"
    )
