"""Over floats the functions are numpy's: shapes, dtypes, values and the types of errors."""

import tracemalloc
from fractions import Fraction

import bimeval
import numpy as np
import pytest
from numpy.polynomial import chebyshev, legendre, polynomial

FAMILIES = {"poly": polynomial, "cheb": chebyshev, "leg": legendre}
VARIABLES = {"val": 1, "val2d": 2, "val3d": 3, "grid2d": 2, "grid3d": 3}
DTYPES = ["f8", "f8", "f4", "f2", "c16", "c8", "i8", "i4", "u2", ">f8"]


def random_array(rng, shape):
    dtype = np.dtype(rng.choice(DTYPES))
    numbers = np.asarray(rng.uniform(-1, 1, shape))
    if dtype.kind == "c":
        numbers = np.asarray(numbers + 0.5j * rng.uniform(-1, 1, shape))
    elif dtype.kind in "iu":
        numbers = np.asarray(rng.integers(0, 2, shape))
    array = numbers.astype(dtype)
    form = rng.integers(6)
    if form == 0 and array.size:
        return array.tolist()
    if form == 1 and array.ndim:
        return np.repeat(array, 2, axis=-1)[..., ::2]
    if form == 2:
        array = array.copy(order="F")
        array.flags.writeable = False
    return array


def random_shape(rng, most):
    return tuple(rng.choice([0, 1, 1, 2, 2, 3, 3, 3], rng.integers(most + 1)))


def outcome(function, *arguments):
    try:
        return function(*arguments)
    except (IndexError, TypeError, ValueError) as error:
        return error


@pytest.mark.parametrize("suffix", VARIABLES)
@pytest.mark.parametrize("prefix", FAMILIES)
def test_seeded_calls_agree(prefix, suffix):
    rng, variables, compared = np.random.default_rng(1), VARIABLES[suffix], 0
    for _ in range(400):
        lens = rng.integers(rng.random() > 0.03, 5, variables)
        c = random_array(rng, (*lens, *random_shape(rng, rng.integers(3))))
        shape, differ = random_shape(rng, 2), "grid" in suffix or rng.random() < 0.1
        points = [random_array(rng, random_shape(rng, 2) if differ else shape) for _ in lens]
        arguments = [*points, c] + [bool(rng.integers(2))] * (suffix == "val")
        expected = outcome(getattr(FAMILIES[prefix], prefix + suffix), *arguments)
        found = outcome(getattr(bimeval, prefix + suffix), *arguments)
        assert type(found) is type(expected), arguments
        if not isinstance(expected, Exception):
            assert (found.shape, found.dtype) == (expected.shape, expected.dtype), arguments
            coarsest = max(np.finfo(np.result_type(np.asarray(a), 1.0)).eps for a in [*points, c])
            scale = 1 + np.abs(expected).max(initial=0)
            np.testing.assert_allclose(found, expected, rtol=0, atol=200 * float(coarsest) * scale)
            compared += expected.size > 0
    assert compared > 80


@pytest.mark.parametrize("prefix", FAMILIES)
def test_any_number_of_variables(prefix):
    rng, one = np.random.default_rng(2), getattr(FAMILIES[prefix], prefix + "val")
    c, points = rng.uniform(-1, 1, (3, 2, 4, 2, 3, 2)), rng.uniform(-1, 1, (5, 7))
    expected = one(points[0], c)
    for x in points[1:]:
        expected = one(x, expected, tensor=False)
    np.testing.assert_allclose(getattr(bimeval, prefix + "valnd")(points, c), expected, atol=1e-12)


@pytest.mark.parametrize("prefix", FAMILIES)
@pytest.mark.parametrize("number", [float, np.float64, np.array])
def test_one_point_in_doubles(prefix, number):
    c, name = np.random.default_rng(4).uniform(-1, 1, (4, 6)), prefix + "val2d"
    for table in [c, c.T, c[::2, ::-1], c[:1]]:
        for x in [0.3, np.nan]:
            arguments = number(x), number(-0.7), table
            found = getattr(bimeval, name)(*arguments)
            assert type(found) is np.float64
            np.testing.assert_allclose(found, getattr(FAMILIES[prefix], name)(*arguments))


@pytest.mark.parametrize("prefix", FAMILIES)
def test_high_degrees_at_many_points(prefix):
    rng = np.random.default_rng(3)
    c, (x, y) = rng.uniform(-1, 1, (150, 140)), rng.uniform(-1, 1, (2, 60_000))
    expected = getattr(FAMILIES[prefix], prefix + "val2d")(x[::600], y[::600], c)
    np.testing.assert_allclose(
        getattr(bimeval, prefix + "val2d")(x, y, c)[::600], expected, atol=1e-9
    )


@pytest.mark.parametrize("name", ["polyval2d", "chebval2d", "polygrid2d", "leggrid2d"])
def test_nan_spoils_its_point_even_in_a_constant(name):
    theirs = getattr(FAMILIES[name[:4].replace("legg", "leg")], name)
    for c in [[[2.0]], [[1, 0], [2, 0]], [[1, 2], [3, 4]]]:
        arguments = [1, np.nan, 0.5], [0, 1, np.nan], c
        np.testing.assert_allclose(getattr(bimeval, name)(*arguments), theirs(*arguments))


def test_a_domain_is_that_of_numpys_classes():
    series, x = np.polynomial.Chebyshev([1, 2, 3, 4], domain=[3, 8]), np.linspace(2, 9, 20)
    np.testing.assert_allclose(bimeval.chebval(x, series.coef, domain=series.domain), series(x))
    both = bimeval.Evaluator(series.coef, basis="chebyshev", domain=[(3, 8)], gradient=True)
    np.testing.assert_allclose(both(x), [series(x), series.deriv()(x)])


def test_other_numbers_become_floats():
    assert bimeval.polyval(Fraction(1, 2), [10**30, Fraction(2)]) == 1e30
    assert bimeval.polyval2d([2, 3], [7, 7], [1, 10]).tolist() == [21, 31]
    assert bimeval.polyval(np.float32(2), [1, 1], ring="complex").dtype == np.complex128


@pytest.mark.parametrize(
    ("error", "x", "keywords"),
    [
        (TypeError, "a", {}),
        (TypeError, [None], {}),
        (TypeError, np.array(["1"], object), {}),
        (TypeError, 1, {"threads": 1.5}),
        (TypeError, 1, {"progress": 3}),
        (TypeError, 1, {"speed": 3}),
        (ValueError, [[1], [1, 2]], {}),
        (ValueError, 10**400, {}),
        (ValueError, np.ma.array([1, 2], mask=[0, 1]), {}),
        (ValueError, 1j, {"ring": "f64"}),
        (ValueError, 1, {"ring": 101}),
        (ValueError, 1, {"domain": (2, 2)}),
        (ValueError, 1, {"domain": (1, 2, 3)}),
        (ValueError, 1, {"algorithm": "fastest"}),
        (ValueError, 1, {"threads": 0}),
        (MemoryError, np.broadcast_to(1.0, 1 << 50), {}),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_errors(error, x, keywords):
    with pytest.raises(error):
        bimeval.chebval(x, [1, 2], **keywords)


@pytest.mark.parametrize(("dtype", "ring"), [("f8", None), ("c16", None), ("u8", 101), ("i8", 101)])
def test_numpy_allocates_no_copy(dtype, ring):
    x, c = np.ones((1000, 200), dtype), np.ones((2, 2), dtype)
    tracemalloc.start()
    values = bimeval.polyval2d(x, x, c, ring=ring)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 10 and (values == 4).all()
