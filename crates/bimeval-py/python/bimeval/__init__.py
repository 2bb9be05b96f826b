"""Dense polynomials at very many points: as in numpy, but fast, and exact when asked.

>>> polyval2d([1, 4], [2, 3], [[0, 0, 1], [5, 0, 0]]).tolist()  # y^2 + 5x
[9.0, 29.0]

The functions `polyval`, `polyval2d`, `polyval3d`, `polyvalnd`, `polygrid2d` and `polygrid3d`, and
their twins for `cheb` and `leg`, take the arguments of numpy's.
Each also takes these keywords.

out
    An array with the shape of the values, which is filled with them and returned.
ring
    An integer, a name or a `Ring`, in which to compute exactly. Only monomials have one.
domain
    For each variable, the two numbers that are mapped to -1 and to 1.
algorithm
    One that the command takes, in place of ``"auto"``.
threads
    Their number, in place of all cores.
progress
    A function that is called now and then with the points that are done, and with all.

A polynomial object of numpy, galois or python-flint can stand for its coefficients. An argument
with a unit, a field or a basis keeps its meaning, or is refused.

Bad values raise `ValueError`, bad types `TypeError`, and oversized jobs `MemoryError`.
"""

from bimeval import _core
from bimeval._algebra import compose, interpolate, parse, transform, vanish
from bimeval._functions import (
    chebgrid2d,
    chebgrid3d,
    chebval,
    chebval2d,
    chebval3d,
    chebvalnd,
    leggrid2d,
    leggrid3d,
    legval,
    legval2d,
    legval3d,
    legvalnd,
    polygrid2d,
    polygrid3d,
    polyval,
    polyval2d,
    polyval3d,
    polyvalnd,
)
from bimeval._prepared import Evaluator, Points
from bimeval._ring import Ring

__version__ = _core.VERSION

__all__ = [
    "Evaluator",
    "Points",
    "Ring",
    "chebgrid2d",
    "chebgrid3d",
    "chebval",
    "chebval2d",
    "chebval3d",
    "chebvalnd",
    "compose",
    "interpolate",
    "leggrid2d",
    "leggrid3d",
    "legval",
    "legval2d",
    "legval3d",
    "legvalnd",
    "parse",
    "polygrid2d",
    "polygrid3d",
    "polyval",
    "polyval2d",
    "polyval3d",
    "polyvalnd",
    "transform",
    "vanish",
]

# A pickle names its classes by these paths, which are public and so stay.
Evaluator.__module__ = Points.__module__ = Ring.__module__ = __name__
