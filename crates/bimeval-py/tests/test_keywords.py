"""`out` and `domain`, on every call that evaluates, and the broadcasting of the prepared calls."""

from functools import partial

import astropy.units as u
import bimeval
import galois
import numpy as np
import pytest
from bimeval import Evaluator, Points

RNG = np.random.default_rng(1)
X, C = RNG.uniform(-1, 1, (3, 4)), RNG.uniform(-1, 1, (4, 3, 2, 4))
BASES = {"poly": "monomial", "cheb": "chebyshev", "leg": "legendre"}


def calls(prefix, **keywords):
    """Each call at the points `X`, as a function of `out`. A domain is cut to its variables."""

    def cut(count):
        return {key: value[:count] for key, value in keywords.items()}

    def named(suffix, count, *arguments):
        return partial(getattr(bimeval, prefix + suffix), *arguments, **cut(count))

    evaluator = Evaluator(C, variables=2, basis=BASES[prefix], **cut(2))
    return [
        named("val", 1, X[0], C),
        named("val", 1, X[0], C, False),
        named("val", 1, 0.5, C[:, 0, 0, 0]),
        named("val2d", 2, *X[:2], C),
        named("val3d", 3, *X, C),
        named("valnd", 3, X, C),
        named("grid2d", 2, *X[:2], C),
        named("grid3d", 3, *X, C),
        partial(evaluator, *X[:2]),
        partial(evaluator, X[0], X[1, :, None]),
        partial(evaluator.grid, *X[:2]),
        partial(Points(*X[:2], basis=BASES[prefix], **cut(2)), C),
    ]


@pytest.mark.parametrize("prefix", BASES)
def test_out_is_filled_and_returned(prefix):
    for call in calls(prefix):
        expected = call()
        strided = np.zeros((*expected.shape, 2))[..., 0]
        for out in [strided, np.zeros(expected.shape, "f4"), np.zeros(expected.shape, "c16", "F")]:
            assert call(out=out) is out and np.array_equal(out, expected.astype(out.dtype))
        with pytest.raises(ValueError, match="out has the shape"):
            call(out=np.zeros((1, *expected.shape)))


def test_out_may_be_an_argument():
    x, expected = X[0].copy(), bimeval.polyval(X[0], C[:, 0, 0], tensor=False)
    assert np.array_equal(bimeval.polyval(x, C[:, 0, 0], tensor=False, out=x), expected)


def test_out_in_exact_rings():
    for ring, dtype in [(256, "u1"), (101, "i8"), (2**64, "u8"), (101, "O"), ("Z", "O")]:
        out = bimeval.polyval([2, 3], [1, 4], ring=ring, out=np.zeros(2, dtype))
        assert out.dtype == dtype and out.tolist() == [9, 13]
    field = galois.GF(7, compile="python-calculate")
    out = field.Zeros(2)
    assert bimeval.polyval(field([2, 3]), [1, 4], out=out) is out and out.tolist() == [2, 6]
    with pytest.raises(TypeError, match="another field"):
        bimeval.polyval([2, 3], [1, 4], ring=5, out=out)


@pytest.mark.parametrize(
    ("error", "out", "ring"),
    [
        (TypeError, [0, 0], None),
        (TypeError, np.zeros(2, int), None),
        (TypeError, np.zeros(2), "complex"),
        (TypeError, np.zeros(2), 101),
        (TypeError, np.zeros(2, "u1"), 257),
        (TypeError, np.zeros(2, "i8"), 2**64),
        (TypeError, np.zeros(2, "i8"), "Z"),
        (TypeError, np.zeros(2) * u.m, None),
        (TypeError, np.ma.zeros(2), None),
        (ValueError, np.broadcast_to(0.0, 2), None),
    ],
)
def test_a_bad_out_is_refused_before_the_work(error, out, ring):
    with pytest.raises(error, match="out "):
        bimeval.polyval([2, 3], [1, 4], ring=ring, out=out, progress=lambda done, total: 1 / 0)


@pytest.mark.parametrize("prefix", BASES)
def test_reversing_a_domain_negates_the_points(prefix, monkeypatch):
    found = [call() for call in calls(prefix, domain=[(2, -2), (-2, 2), (1, -1)])]
    monkeypatch.setitem(globals(), "X", X * [[-0.5], [0.5], [-1]])
    for values, call in zip(found, calls(prefix), strict=True):
        expected = call() if values.ndim else call.func(-0.25, C[:, 0, 0, 0])
        np.testing.assert_allclose(values, expected, atol=1e-13)


@pytest.mark.parametrize("basis", BASES.values())
def test_the_gradient_is_by_the_users_variables(basis):
    keywords = {"variables": 2, "gradient": True, "basis": basis}
    mapped, plain = Evaluator(C, domain=[(5, 1), (0, 8)], **keywords), Evaluator(C, **keywords)
    x, y, factors = 3 - 2 * X[0], 4 + 4 * X[1], np.array([[1], [-0.5], [0.25]])
    np.testing.assert_allclose(mapped(x, y), plain(*X[:2]) * factors, atol=1e-13)
    np.testing.assert_allclose(
        mapped.grid(x, y), plain.grid(*X[:2]) * factors[..., None], atol=1e-13
    )


def test_a_narrow_domain_of_monomials_loses_no_digits():
    ends = [1e15, 1e15 + 0.375]
    assert bimeval.polyval(ends, [0, 1], domain=ends).tolist() == [-1, 1]


@pytest.mark.parametrize(
    "domain", [(2, 2), (0, np.inf), (0, np.nan), (0, 10**400), 3, [(0, 1), 2], (0, 1, 0, 1)]
)
def test_a_bad_domain_is_refused(domain):
    with pytest.raises(ValueError, match="domain"):
        bimeval.polyval(1, [1, 2], domain=domain)


def test_a_domain_needs_floats():
    for call in [partial(bimeval.polyval, 1, [1]), partial(Evaluator, [1]), partial(Points, 1)]:
        with pytest.raises(ValueError, match="needs floats"):
            call(ring=7, domain=(0, 2))


@pytest.mark.parametrize("algorithm", ["auto", "horner"])
def test_the_prepared_calls_broadcast(algorithm):
    rng = np.random.default_rng(2)
    c, keywords = rng.integers(101, size=(3, 2, 4, 2)), {"ring": 101, "algorithm": algorithm}
    evaluator = Evaluator(c, variables=3, gradient=True, **keywords)
    for _ in range(200):
        whole = rng.choice([0, 1, 2, 2, 3, 3, 4, 4], 4)
        shapes = [np.where(rng.random(4) < 0.4, whole, 1)[rng.integers(5) :] for _ in range(3)]
        coordinates = [rng.integers(101, size=shape) for shape in shapes]
        expected = evaluator(*np.broadcast_arrays(*coordinates))
        assert np.array_equal(evaluator(*coordinates), expected)
        assert np.array_equal(Points(*coordinates, **keywords)(c), expected[:, 0])


def test_a_single_point_and_a_thin_grid_are_broadcast():
    evaluator, x = Evaluator(np.ones((2, 1000), int), 998244353), np.arange(5000)
    assert evaluator([[2]], 1).tolist() == [[3000]]
    assert np.array_equal(evaluator(x, [[0], [1]]), [1 + x, 1000 * (1 + x)])


def test_numpys_names_do_not_broadcast():
    with pytest.raises(ValueError, match="incompatible"):
        bimeval.polyval2d([[1], [2]], [1, 2], [[1]])
    for call in [Evaluator([[1]]), Points]:
        with pytest.raises(ValueError, match="cannot be broadcast"):
            call([1, 2], [1, 2, 3])
