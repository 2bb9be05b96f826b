"""Times numpy for numpy.rs.

The arguments are n and the number of points. Standard input holds the coefficients, the x and the y
as doubles, and then one byte for each run: the number of a route. Each run writes its seconds and
its values, as doubles.
"""

import sys
import time

import numpy as np
from numpy.polynomial.polynomial import polyval2d, polyvander
from numpy.typing import NDArray

Array = NDArray[np.float64]


def read(count: int) -> Array:
    """The next doubles on standard input."""
    return np.frombuffer(sys.stdin.buffer.read(8 * count), dtype=np.float64)


def by_polyval2d(x: Array, y: Array, c: Array) -> Array:
    """The function that numpy offers."""
    return np.asarray(polyval2d(x, y, c), dtype=np.float64)


def by_vandermonde(x: Array, y: Array, c: Array) -> Array:
    """The faster way, through a matrix product."""
    degree = len(c) - 1
    terms = (polyvander(x, degree) @ c) * polyvander(y, degree)
    return np.asarray(terms.sum(axis=1), dtype=np.float64)


def main() -> None:
    """Serves runs until standard input ends."""
    n, count = map(int, sys.argv[1:])
    c, x, y = read(n * n).reshape(n, n), read(count), read(count)
    while route := sys.stdin.buffer.read(1):
        start = time.perf_counter()
        values = (by_polyval2d, by_vandermonde)[route[0]](x, y, c)
        seconds = time.perf_counter() - start
        sys.stdout.buffer.write(np.float64(seconds).tobytes() + values.tobytes())
        sys.stdout.buffer.flush()


main()
