"""The functions of `numpy.polynomial` that evaluate, with the same arguments."""

from collections.abc import Iterable
from typing import Any, Unpack

from bimeval._evaluation import Options, evaluate
from bimeval._foreign import rows
from bimeval._overrides import overridable


@overridable
def polyval(x: object, c: object, tensor: bool = True, **options: Unpack[Options]) -> Any:
    """A polynomial in one variable, or one for each column of `c`.

    The arguments are those of numpy's `polyval`, and the keywords those of the package.

    >>> polyval([0, 2], [1, 2, 4]).tolist()
    [1.0, 21.0]
    """
    return evaluate("monomial", (x,), c, "tensor" if tensor else "columns", options)


@overridable
def polyval2d(x: object, y: object, c: object, **options: Unpack[Options]) -> Any:
    """A polynomial at the points (x, y). Further axes of `c` hold more of them.

    The arguments are those of numpy's `polyval2d`, and the keywords those of the package.

    >>> polyval2d([0, 2], [1, 3], [[1, 2], [3, 4], [5, 6]]).tolist()
    [3.0, 129.0]
    >>> polyval2d([0, 2], [1, 3], [[1, 2], [3, 4], [5, 6]], ring=101).tolist()
    [3, 28]
    """
    return evaluate("monomial", (x, y), c, "list", options)


@overridable
def polyval3d(x: object, y: object, z: object, c: object, **options: Unpack[Options]) -> Any:
    """A polynomial at the points (x, y, z).

    The arguments are those of numpy's `polyval3d`, and the keywords those of the package.

    >>> polyval3d([0, 2], [1, 3], [1, 1], [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]).tolist()
    [10.0, 136.0]
    """
    return evaluate("monomial", (x, y, z), c, "list", options)


@overridable
def polyvalnd(pts: Iterable[object], c: object, **options: Unpack[Options]) -> Any:
    """A polynomial in as many variables as `pts` has arrays of coordinates.

    The arguments are those of numpy's `polyvalnd`, and the keywords those of the package.

    >>> polyvalnd(([0, 2], [1, 3], [1, 1]), [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]).tolist()
    [10.0, 136.0]
    """
    return evaluate("monomial", rows(pts), c, "list", options)


@overridable
def polygrid2d(x: object, y: object, c: object, **options: Unpack[Options]) -> Any:
    """A polynomial at each combination of an x and a y.

    The arguments are those of numpy's `polygrid2d`, and the keywords those of the package.

    >>> polygrid2d([0, 2], [1, 3], [[1, 2], [3, 4], [5, 6]]).tolist()
    [[3.0, 7.0], [61.0, 129.0]]
    """
    return evaluate("monomial", (x, y), c, "grid", options)


@overridable
def polygrid3d(x: object, y: object, z: object, c: object, **options: Unpack[Options]) -> Any:
    """A polynomial at each combination of an x, a y and a z.

    The arguments are those of numpy's `polygrid3d`, and the keywords those of the package.

    >>> polygrid3d([0, 2], [1], [1], [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]).tolist()
    [[[10.0]], [[62.0]]]
    """
    return evaluate("monomial", (x, y, z), c, "grid", options)


@overridable
def chebval(x: object, c: object, tensor: bool = True, **options: Unpack[Options]) -> Any:
    """A Chebyshev series in one variable, or one for each column of `c`.

    The arguments are those of numpy's `chebval`, and the keywords those of the package.

    >>> chebval([0, 2], [1, 2, 4]).tolist()
    [-3.0, 33.0]
    """
    return evaluate("chebyshev", (x,), c, "tensor" if tensor else "columns", options)


@overridable
def chebval2d(x: object, y: object, c: object, **options: Unpack[Options]) -> Any:
    """A Chebyshev series at the points (x, y). Further axes of `c` hold more of them.

    The arguments are those of numpy's `chebval2d`, and the keywords those of the package.

    >>> chebval2d([0, 2], [1, 3], [[1, 2], [3, 4], [5, 6]]).tolist()
    [-8.0, 198.0]
    """
    return evaluate("chebyshev", (x, y), c, "list", options)


@overridable
def chebval3d(x: object, y: object, z: object, c: object, **options: Unpack[Options]) -> Any:
    """A Chebyshev series at the points (x, y, z).

    The arguments are those of numpy's `chebval3d`, and the keywords those of the package.

    >>> chebval3d([0, 2], [1, 3], [1, 1], [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]).tolist()
    [10.0, 136.0]
    """
    return evaluate("chebyshev", (x, y, z), c, "list", options)


@overridable
def chebvalnd(pts: Iterable[object], c: object, **options: Unpack[Options]) -> Any:
    """A Chebyshev series in as many variables as `pts` has arrays of coordinates.

    The arguments are those of numpy's `chebvalnd`, and the keywords those of the package.

    >>> chebvalnd(([0, 2], [1, 3], [1, 1]), [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]).tolist()
    [10.0, 136.0]
    """
    return evaluate("chebyshev", rows(pts), c, "list", options)


@overridable
def chebgrid2d(x: object, y: object, c: object, **options: Unpack[Options]) -> Any:
    """A Chebyshev series at each combination of an x and a y.

    The arguments are those of numpy's `chebgrid2d`, and the keywords those of the package.

    >>> chebgrid2d([0, 2], [1, 3], [[1, 2], [3, 4], [5, 6]]).tolist()
    [[-8.0, -16.0], [94.0, 198.0]]
    """
    return evaluate("chebyshev", (x, y), c, "grid", options)


@overridable
def chebgrid3d(x: object, y: object, z: object, c: object, **options: Unpack[Options]) -> Any:
    """A Chebyshev series at each combination of an x, a y and a z.

    The arguments are those of numpy's `chebgrid3d`, and the keywords those of the package.

    >>> chebgrid3d([0, 2], [1], [1], [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]).tolist()
    [[[10.0]], [[62.0]]]
    """
    return evaluate("chebyshev", (x, y, z), c, "grid", options)


@overridable
def legval(x: object, c: object, tensor: bool = True, **options: Unpack[Options]) -> Any:
    """A Legendre series in one variable, or one for each column of `c`.

    The arguments are those of numpy's `legval`, and the keywords those of the package.

    >>> legval([0, 2], [1, 2, 4]).tolist()
    [-1.0, 27.0]
    """
    return evaluate("legendre", (x,), c, "tensor" if tensor else "columns", options)


@overridable
def legval2d(x: object, y: object, c: object, **options: Unpack[Options]) -> Any:
    """A Legendre series at the points (x, y). Further axes of `c` hold more of them.

    The arguments are those of numpy's `legval2d`, and the keywords those of the package.

    >>> legval2d([0, 2], [1, 3], [[1, 2], [3, 4], [5, 6]]).tolist()
    [-2.5, 163.5]
    """
    return evaluate("legendre", (x, y), c, "list", options)


@overridable
def legval3d(x: object, y: object, z: object, c: object, **options: Unpack[Options]) -> Any:
    """A Legendre series at the points (x, y, z).

    The arguments are those of numpy's `legval3d`, and the keywords those of the package.

    >>> legval3d([0, 2], [1, 3], [1, 1], [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]).tolist()
    [10.0, 136.0]
    """
    return evaluate("legendre", (x, y, z), c, "list", options)


@overridable
def legvalnd(pts: Iterable[object], c: object, **options: Unpack[Options]) -> Any:
    """A Legendre series in as many variables as `pts` has arrays of coordinates.

    The arguments are those of numpy's `legvalnd`, and the keywords those of the package.

    >>> legvalnd(([0, 2], [1, 3], [1, 1]), [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]).tolist()
    [10.0, 136.0]
    """
    return evaluate("legendre", rows(pts), c, "list", options)


@overridable
def leggrid2d(x: object, y: object, c: object, **options: Unpack[Options]) -> Any:
    """A Legendre series at each combination of an x and a y.

    The arguments are those of numpy's `leggrid2d`, and the keywords those of the package.

    >>> leggrid2d([0, 2], [1, 3], [[1, 2], [3, 4], [5, 6]]).tolist()
    [[-2.5, -4.5], [77.5, 163.5]]
    """
    return evaluate("legendre", (x, y), c, "grid", options)


@overridable
def leggrid3d(x: object, y: object, z: object, c: object, **options: Unpack[Options]) -> Any:
    """A Legendre series at each combination of an x, a y and a z.

    The arguments are those of numpy's `leggrid3d`, and the keywords those of the package.

    >>> leggrid3d([0, 2], [1], [1], [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]).tolist()
    [[[10.0]], [[62.0]]]
    """
    return evaluate("legendre", (x, y, z), c, "grid", options)
