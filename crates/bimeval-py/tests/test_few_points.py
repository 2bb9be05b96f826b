"""Calls at few points, which read the table as it stands, agree with those at many."""

import copy
import inspect
import pickle
from fractions import Fraction

import bimeval
import numpy as np
import pytest
from bimeval import Evaluator, Points
from numpy.polynomial import chebyshev, legendre, polynomial

FAMILIES = {"poly": polynomial, "cheb": chebyshev, "leg": legendre}
BASES = {"poly": "monomial", "cheb": "chebyshev", "leg": "legendre"}
EPSILON = 2.0**-52


@pytest.mark.parametrize("prefix", FAMILIES)
@pytest.mark.parametrize("many", [(), (3,), (1300,), (2, 700)])
def test_many_polynomials(prefix, many):
    rng = np.random.default_rng(1)
    for suffix, shape in [("val", (5,)), ("val2d", (2, 4)), ("grid3d", (4, 1, 3))]:
        ours, theirs = (getattr(module, prefix + suffix) for module in (bimeval, FAMILIES[prefix]))
        for points in [(), (1,), (3,)]:
            c, xs = rng.uniform(-1, 1, shape + many), rng.uniform(-1.5, 1.5, (len(shape), *points))
            for arguments in [(*xs, c), (*xs * (1 + 0.5j), c)]:
                np.testing.assert_allclose(ours(*arguments), theirs(*arguments), atol=1e-11)


@pytest.mark.parametrize("prefix", FAMILIES)
@pytest.mark.parametrize(
    ("many", "points"),
    [
        ((1300,), (1300,)),
        ((600,), (2, 600)),
        ((3,), (5000, 3)),
        ((4, 1, 3), (2, 3)),
        ((4, 1), (5,)),
    ],
)
def test_each_polynomial_at_its_own_points(prefix, many, points):
    rng = np.random.default_rng(2)
    arguments = rng.uniform(-1, 1, points), rng.uniform(-1, 1, (6, *many)), False
    expected = getattr(FAMILIES[prefix], prefix + "val")(*arguments)
    np.testing.assert_allclose(getattr(bimeval, prefix + "val")(*arguments), expected, atol=1e-13)


def test_words_need_not_be_reduced():
    c, x = np.random.default_rng(3).integers(2**64, size=(2, 3, 600), dtype="u8"), 2**64 - 1
    expected = [(a + b * x + d * x * x) % 101 for a, b, d in c[0].T.tolist()]
    assert bimeval.polyval(np.uint64(x), c[0], ring=101).tolist() == expected


def exact_series(prefix, t, c):
    """By the recurrence of the basis, in units of 2^-200."""
    before, now, total = 0, 1 << 200, Fraction(0)
    for k, coefficient in enumerate(c):
        total += Fraction(coefficient) * now
        beta = Fraction(k, k + 1) if prefix == "leg" else min(k, 1)
        before, now = now, round((1 + beta) * t * now - beta * before)
    return total / (1 << 200)


@pytest.mark.parametrize("prefix", ["cheb", "leg"])
def test_the_bound_on_the_error_holds_at_the_ends(prefix):
    # The rule of Clenshaw as numpy has it misses the bound here, and so does a rounded image.
    c, (low, high) = np.zeros(400), (0.1, 0.7)
    c[-1] = 1
    for x in [low, low + 1e-9, low + 3e-6, 0.3, high - 3e-6, high - 1e-9, high]:
        t = (2 * Fraction(x) - Fraction(low) - Fraction(high)) / (Fraction(high) - Fraction(low))
        found = getattr(bimeval, prefix + "val")(x, c, domain=(low, high))
        assert abs(Fraction(found) - exact_series(prefix, t, c)) <= 4 * len(c) * EPSILON


@pytest.mark.parametrize("prefix", ["cheb", "leg"])
def test_an_infinite_point_of_a_series(prefix):
    function = getattr(bimeval, prefix + "val")
    assert function(np.inf, [1, 2, 3]) == np.inf
    assert function([-np.inf, np.inf] * 500, [1, 2, -3, 0]).tolist() == [-np.inf] * 1000
    assert function([-np.inf, 1], [[1, 1], [2, 2], [0, 0]], False).tolist() == [-np.inf, 3]


@pytest.mark.parametrize("prefix", BASES)
def test_all_calls_agree_on_nan_and_infinities(prefix):
    rng, seen = np.random.default_rng(4), set()
    for _ in range(120):
        shape, count = rng.choice([1, 2, 3, 5, 24], 2), rng.choice([1, 2, 9, 700])
        c = rng.integers(-2, 3, shape) * (rng.random(shape) < rng.choice([0.3, 1]))
        x, y = xy = rng.uniform(-1, 1, (2, count))
        strange = rng.random(xy.shape) < 0.3
        xy[strange] = rng.choice([np.nan, np.inf, -np.inf, 0], strange.sum())
        function, keywords = getattr(bimeval, prefix + "val2d"), {"basis": BASES[prefix]}
        expected = function(x, y, c)
        gradient = Evaluator(c, gradient=True, **keywords)(x, y)
        at_points = Points(x, y, gradient=True, **keywords)(c)
        for found in [Evaluator(c, **keywords)(x, y), Points(x, y, **keywords)(c), gradient[0]]:
            np.testing.assert_allclose(found, expected, atol=1e-11)
        np.testing.assert_allclose(at_points, gradient, atol=1e-8)
        np.testing.assert_allclose(function(x[0], y[0], c), expected[0], atol=1e-11)
        assert np.isnan(gradient[:, np.isnan(xy).any(axis=0)]).all()
        seen |= {str(value) for value in expected if not np.isfinite(value)}
    assert seen == {"nan", "inf", "-inf"}


def test_the_functions_are_as_those_of_python():
    assert pickle.loads(pickle.dumps(bimeval.polyval)) is copy.deepcopy(bimeval.polyval)
    assert list(inspect.signature(bimeval.chebval2d).parameters) == ["x", "y", "c", "options"]
    assert bimeval.legval(c=[1, 2], x=3) == 7 and inspect.isroutine(bimeval.legval)
    with pytest.raises(TypeError, match="missing 1 required"):
        bimeval.polyval2d(1, [1])
