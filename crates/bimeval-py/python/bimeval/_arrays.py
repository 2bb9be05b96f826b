"""From the user's arguments to the flat arrays of the compiled part, and back."""

from collections.abc import Callable, Sequence
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from bimeval._checks import natural, warn
from bimeval._foreign import Reader, has_own_arithmetic, is_a, ring_of
from bimeval._ring import Ring, RingLike, as_ring, known

Array: TypeAlias = NDArray[Any]
Progress: TypeAlias = Callable[[int, int], object]

MAX_THREADS = 4096

REAL, COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)
_WIDEST = {"b": np.uint64, "u": np.uint64, "i": np.int64}


class Numbers:
    """The arguments of one call as arrays, and what their numbers are.

    The first of the arguments is a table of coefficients, whose integers count as doubles.
    """

    __slots__ = ("arrays", "dtype", "field", "ring")

    def __init__(self, ring: RingLike | None, *arguments: object):
        reader = Reader()
        plain = [reader.plain(argument) for argument in arguments]
        self.field, chosen = reader.field, reader.ring if ring is None else as_ring(ring)
        if reader.ring is not None and chosen != reader.ring:
            own = reader.ring if self.field is None else self.field.name
            raise ValueError(f"the arrays are over {own}, but the ring is {ring!r}")
        if chosen is None and reader.has_flint_rationals:
            warn('an fmpz or fmpq becomes a float: choose with ring="Z", ring="Q" or ring="f64"')
        if chosen is not None and chosen._kind in ("words", "objects"):
            self.arrays = [_exact(argument) for argument in plain]
            self.dtype: np.dtype[Any] = np.dtype(np.uint64 if chosen._kind == "words" else object)
            self.ring: Ring = chosen
            return
        self.arrays = arrays = [_inexact(argument) for argument in plain]
        first = arrays[0].dtype if arrays[0].dtype.kind in "fc" else REAL
        self.dtype = np.result_type(first, *[array.dtype for array in arrays[1:]])
        if self.dtype.char in "gG":
            raise TypeError("bimeval computes in doubles: convert long doubles first")
        if chosen is not None:
            if self.dtype.kind == "c" and chosen._kind == "real":
                raise ValueError("the ring is real, but a number is complex")
            self.dtype = REAL if chosen._kind == "real" else COMPLEX
        self.ring = known("complex" if self.dtype.kind == "c" else "f64", None)

    @property
    def is_exact(self) -> bool:
        return self.dtype.kind not in "fc"

    @property
    def result_dtype(self) -> np.dtype[Any]:
        """That of the user's results. A field of galois has its own."""
        return self.dtype if self.field is None else np.dtype(self.field.dtypes[0])

    def flat(self, array: Array) -> Array:
        """The entries in a row. That is a view if their type and layout allow."""
        kind = self.dtype.kind
        if kind == "f" or kind == "c":
            array = np.ascontiguousarray(array, REAL if kind == "f" else COMPLEX)
        elif array.dtype.kind in "fc" and array.dtype not in (REAL, COMPLEX):
            # Whether a float shows rounding depends on its precision, which its scalars keep.
            array = np.fromiter(array.flat, object, array.size)
        else:
            array = np.ascontiguousarray(array, _WIDEST.get(array.dtype.kind))
        return (array if array.flags.aligned else array.copy()).reshape(-1)

    def check_out(self, out: object, shape: tuple[int, ...]) -> None:
        """An error unless `out` is `None`, or can hold results of this shape with their meaning."""
        if out is None:
            return
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be an array of numpy, not a {type(out).__name__}")
        if is_a(out, "galois", "FieldArray"):
            if ring_of(type(out)) != self.ring:
                raise TypeError(f"out is over another field than the values, in {self.ring}")
        elif has_own_arithmetic(out) or hasattr(out, "mask"):
            raise TypeError(f"out must be a plain array, not a {type(out).__name__}")
        if out.shape != shape:
            raise ValueError(f"out has the shape {out.shape}, but the values have {shape}")
        if not out.flags.writeable:
            raise ValueError("out is read-only")
        if self.is_exact:
            order = self.ring.order
            fits = out.dtype.kind in "iu" and order and order - 1 <= np.iinfo(out.dtype).max
        else:
            fits = out.dtype.kind in ("c", self.dtype.kind)
        if not fits and out.dtype.kind != "O":
            raise TypeError(f"out has the dtype {out.dtype}, which cannot hold all of {self.ring}")

    def result(self, values: Array, shape: Sequence[int], out: Array | None = None) -> Any:
        """The user's array of this shape, or a scalar if that is empty; or else a checked `out`."""
        array = values.reshape(shape)
        if out is not None:
            np.copyto(np.asarray(out), array, casting="unsafe")
            return out
        if self.field is not None:
            return array.astype(self.result_dtype).view(self.field)
        return array.astype(self.dtype, copy=False)[()]


def call(threads: SupportsIndex | None, progress: Progress | None) -> tuple[int, Progress | None]:
    """How a call is to be run."""
    if progress is not None and not callable(progress):
        raise TypeError("progress must be a function of the points that are done, and of all")
    return 0 if threads is None else natural(threads, "threads", 1, MAX_THREADS), progress


def common_shape(coordinates: Sequence[Array]) -> tuple[int, ...]:
    """The shape that all coordinates have."""
    if not coordinates:
        raise ValueError("a point needs at least one coordinate")
    shape = coordinates[0].shape
    for other in coordinates[1:]:
        if other.shape != shape:
            raise ValueError(f"the coordinates are incompatible: shapes {shape} and {other.shape}")
    return shape


def broadcast_shape(coordinates: Sequence[Array]) -> tuple[int, ...]:
    """The shape to which all coordinates are broadcast."""
    shapes = [x.shape for x in coordinates]
    if len(set(shapes)) < 2:
        return common_shape(coordinates)
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = " and ".join(map(str, shapes))
        raise ValueError(f"the coordinates cannot be broadcast: shapes {listed}") from None


def polynomials(c: Array, variables: int) -> tuple[Array, tuple[int, ...], tuple[int, ...]]:
    """A table with one polynomial after the other, the shape of each, and that of their list."""
    if c.ndim < variables:
        c = c.reshape(c.shape + (1,) * (variables - c.ndim))
    shape, many = c.shape[:variables], c.shape[variables:]
    if 0 in shape:
        raise IndexError("a polynomial needs at least one coefficient")
    return c.transpose(*range(variables, c.ndim), *range(variables)) if many else c, shape, many


def _exact(argument: object) -> Array:
    # numpy would make floats of the list [2**63, -1].
    array = np.asarray(argument, object if isinstance(argument, list | range) else None)
    if array.dtype.kind not in "buifcO":
        raise TypeError(f"an array of {array.dtype} holds no numbers")
    return array


def _inexact(argument: object) -> Array:
    array = np.asarray(argument)
    if array.dtype.kind == "O":
        array = np.array([_complex(entry) for entry in array.flat]).reshape(array.shape)
        return array if array.imag.any() else array.real
    if array.dtype.kind not in "buifc":
        raise TypeError(f"an array of {array.dtype} holds no numbers")
    return array


def _complex(entry: Any) -> complex:
    if isinstance(entry, str | bytes):
        raise TypeError("a text is no number")
    try:
        return complex(entry)
    except OverflowError:
        raise ValueError("a number is too large for a float: name an exact ring") from None
    except TypeError:
        raise TypeError(f"a {type(entry).__name__} is no real or complex number") from None
