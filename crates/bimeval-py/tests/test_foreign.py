"""An argument with a unit, a field, a basis or an order of coefficients keeps it, or is refused."""

import pickle
from collections import deque
from fractions import Fraction

import astropy.units as u
import bimeval
import dask.array as da
import flint
import galois
import numpy as np
import pandas as pd
import pytest
import sympy
import xarray as xr
from astropy.nddata import NDDataArray
from astropy.table import Column, MaskedColumn
from astropy.utils.masked import Masked
from bimeval import Evaluator, Points, Ring
from numpy.polynomial import Chebyshev, Hermite, Legendre, Polynomial
from sympy.polys.domains.modularinteger import ModularIntegerFactory

pytestmark = pytest.mark.filterwarnings("error")

F, G = (galois.GF(order, compile="python-calculate") for order in (2**8, 7))


def objects(entries):
    return np.fromiter(entries, object)


# The ways in which a row of numbers may come wrapped.
WRAPPERS = {
    "itself": lambda row: row,
    "list": list,
    "deque": deque,
    "objects": objects,
    "series": lambda row: pd.Series(objects(row)),
    "xarray": lambda row: xr.DataArray(objects(row)),
    "dask": lambda row: da.from_array(objects(row), chunks=1),
}
wrapped = pytest.mark.parametrize("wrap", WRAPPERS.values(), ids=WRAPPERS)

# Each call has a place for two numbers.
CALLS = {
    "points": lambda row: bimeval.polyval(row, [1, 4]),
    "coefficients": lambda row: bimeval.chebval(2, row),
    "grid": lambda row: bimeval.leggrid2d([1], row, [[1, 4]]),
    "Evaluator": lambda row: Evaluator(row)(2),
    "Evaluator's points": lambda row: Evaluator([1, 4])(row),
    "Points": lambda row: Points(row)([1, 4]),
    "Points' coefficients": lambda row: Points([2])(row),
    "interpolate": lambda row: bimeval.interpolate([0, 1], row),
    "compose": lambda row: bimeval.compose([0, 1], row, [0, 0, 1]),
    "transform": lambda row: bimeval.transform([[0, 1], [1, 0]], np.eye(2), row),
}
every_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


@every_call
@wrapped
def test_a_ratio_is_its_value_and_a_dimension_is_refused(call, wrap):
    assert np.array_equal(call(wrap([25, 50] * u.percent)), call([0.25, 0.5]))
    with pytest.raises(TypeError, match="unit m would be lost"):
        call(wrap([25, 50] * u.m))


@pytest.mark.parametrize(
    "wrap",
    [
        Column,
        Masked,
        MaskedColumn,
        NDDataArray,
        pd.Series,
        xr.DataArray,
        lambda q: da.from_array(q, asarray=False),
    ],
)
def test_a_unit_shows_through_its_container(wrap):
    assert bimeval.polyval(wrap([25] * u.percent), [1, 4]).tolist() == [2]
    assert bimeval.polyval(25 * u.percent, [1, 4]) == 2
    with pytest.raises(TypeError, match="unit"):
        bimeval.polyval(wrap([25] * u.m), [1, 4])


@pytest.mark.parametrize(
    "domain",
    [[0, 2] * u.m, (0 * u.km, 200 * u.cm), [[0, 2] * u.m], Column([0, 2], unit="m")],
)
@pytest.mark.parametrize(("prefix", "basis"), [("poly", "monomial"), ("cheb", "chebyshev")])
def test_points_are_measured_in_the_unit_of_their_domain(domain, prefix, basis):
    x, function = [50, 200] * u.cm, getattr(bimeval, prefix + "val")
    evaluator = pickle.loads(pickle.dumps(Evaluator([0, 1], basis=basis, domain=domain)))
    points = pickle.loads(pickle.dumps(Points(x, basis=basis, domain=domain)))
    for found in [function(x, [0, 1], domain=domain), evaluator(list(x)), points([0, 1])]:
        np.testing.assert_allclose(found, [-0.5, 1])
    for other in [1, 1 * u.s]:
        with pytest.raises(TypeError, match="the domain is in"):
            evaluator(other)
    with pytest.raises(TypeError, match="derivatives"):
        Evaluator([0, 1], domain=domain, gradient=True)


def test_all_coordinates_in_one_argument_keep_their_meaning():
    assert bimeval.polyvalnd(Column([[25], [50]], unit="%"), [[0, 2], [4, 0]]).tolist() == [2]
    with pytest.raises(TypeError, match="a polynomial"):
        bimeval.polyvalnd(np.poly1d([1, 2]), [[1]])


def test_a_logarithmic_ratio_is_its_value():
    assert bimeval.polyval(2 * u.dex(1), [1, 4]) == 401


def test_an_extension_of_galois_keeps_its_field():
    assert Ring(2, F.irreducible_poly) == Ring(2, 0x11D)
    with pytest.raises(ValueError, match=r"over GF\(2\)"):
        Ring(3, F.irreducible_poly)


def test_each_variable_has_its_own_unit():
    domain = [[0, 2] * u.m, [0, 400] * u.percent]
    assert bimeval.chebval2d(200 * u.cm, 3, [[0, 1], [10, 0]], domain=domain) == 10.5


@pytest.mark.parametrize(
    "x",
    [
        [np.ma.array([1, 2], mask=[0, 1])],
        [1, np.ma.masked],
        Masked([1, 2], [0, 1]),
        Masked([1, 2] * u.percent, [0, 1]),
        MaskedColumn([1, 2], mask=[0, 1]),
        da.ma.masked_equal(da.arange(2), 1),
    ],
)
def test_a_mask_shows_through_its_container(x):
    with pytest.raises(ValueError, match="masked"):
        bimeval.polyval(x, [1, 4])


@wrapped
def test_any_element_of_galois_brings_its_field(wrap):
    expected = F(200) * F(2) + F(100) * F(2) ** 2
    for c in [wrap(F([0, 200, 100])), [0, F(200), F(100)]]:
        for found in [bimeval.polyval([2], c), Evaluator(c)([2]), Points([2])(c)]:
            assert type(found) is F and found.tolist() == [expected]
    with pytest.raises(TypeError, match="different fields"):
        bimeval.polyval(wrap(G([2])), [0, F(200)])
    with pytest.raises(TypeError, match="different fields"):
        bimeval.polyval(2, [F(1), G(1)])


def test_the_dtype_of_an_evaluator_is_that_of_its_values():
    for c in [F([1, 2]), [flint.nmod(1, 7)], np.ones(2, "f4")]:
        assert Evaluator(c).dtype == Evaluator(c)(c).dtype


@pytest.mark.parametrize(
    "residue",
    [
        lambda n: flint.nmod(n, 7),
        flint.fmpz_mod_ctx(7),
        sympy.GF(7),
        ModularIntegerFactory(7, sympy.ZZ, True, None),
    ],
)
def test_a_residue_brings_its_modulus(residue):
    c = [1, residue(5)]
    evaluator, points = pickle.loads(pickle.dumps((Evaluator(c), Points([residue(3)]))))
    for found in [bimeval.polyval([3], c), bimeval.polyval([3], c, ring=7), evaluator([3])]:
        assert found.dtype == np.uint64 and found.tolist() == [2]
    assert points([1, 5]).tolist() == [2]
    assert bimeval.polyval(G(3), c) == G(2)
    with pytest.raises(TypeError, match="different rings"):
        bimeval.polyval(flint.nmod(3, 11), c)
    for ring in [11, "Z", "f64"]:
        with pytest.raises(ValueError, match=r"over Ring\(7\)"):
            bimeval.polyval(3, c, ring=ring)
    with pytest.raises(TypeError, match="real number"):
        bimeval.chebval(0.5, [1], domain=[0, residue(3)])


def test_rationals_of_flint_and_sympy_are_exact_in_a_named_ring():
    x = [flint.fmpq(1, 3), flint.fmpz(10**30), sympy.Rational(1, 3), sympy.QQ(1, 3)]
    third = Fraction(1, 3)
    assert bimeval.polyval(x, [0, 1], ring="Q").tolist() == [third, 10**30, third, third]
    assert bimeval.polyval(x, [0, 3], ring=7).tolist() == [1, 3, 1, 1]
    assert bimeval.polyval(flint.fmpz(10**30), [1, 1], ring="Z") == 10**30 + 1
    assert bimeval.polyval(x[0], [0, 1], ring="f64") == 1 / 3
    with pytest.warns(UserWarning, match="becomes a float") as caught:
        assert bimeval.polyval(x[0], [0, 1]) == 1 / 3
    assert caught[0].filename == __file__
    assert bimeval.polyval2d(2, 3, flint.nmod_mat([[1, 2], [3, 4]], 7)) == 37 % 7


@pytest.mark.parametrize(
    "p",
    [
        np.poly1d([1, 2, 3]),
        galois.Poly([1, 2, 3], G),
        flint.nmod_poly([3, 2, 1], 7),
        flint.nmod_poly([], 7),
        flint.fmpz_mod_poly_ctx(7)([3, 2, 1]),
        Polynomial([3, 2, 1]),
    ],
    ids=lambda p: type(p).__name__,
)
def test_a_polynomial_object_keeps_its_order_of_coefficients(p):
    for found in [bimeval.polyval(5, p), Evaluator(p)(5), Points(5)(p)]:
        assert int(found) == int(p(5))
    assert int(bimeval.compose(p, [5], [0, 1])[0]) == int(p(5))
    assert int(bimeval.transform(p, [[1]], [5])[0]) == int(p(5))
    with pytest.raises(TypeError, match="monomial basis"):
        bimeval.chebval(5, p)
    with pytest.raises(TypeError, match="one variable"):
        bimeval.polyval2d(5, 5, p)
    for x, c in [(p, [1, 2]), ([1, p], [1, 2]), (5, [p, p])]:
        with pytest.raises(TypeError, match="a polynomial .* where a number"):
            bimeval.polyval(x, c)


@pytest.mark.parametrize(
    "frame",
    [
        {},
        {"domain": [3, 8]},
        {"domain": [5, 3]},
        {"domain": [3, 8], "window": [0, 2]},
        {"domain": [3, 8], "window": [3, 8]},
    ],
)
@pytest.mark.parametrize(
    ("kind", "name"), [(Polynomial, "polyval"), (Chebyshev, "chebval"), (Legendre, "legval")]
)
def test_numpys_series_bring_their_basis_and_domain(kind, name, frame):
    p, x = kind([1, -2, 3, 4], **frame), np.linspace(2, 9, 7)
    evaluator = pickle.loads(pickle.dumps(Evaluator(p, gradient=True)))
    np.testing.assert_allclose(evaluator(x), [p(x), p.deriv()(x)], atol=1e-12)
    np.testing.assert_allclose(getattr(bimeval, name)(x, p), p(x))
    np.testing.assert_allclose(Points(x)(p), p(x))
    with pytest.raises(ValueError, match="brings a domain"):
        getattr(bimeval, name)(x, p, domain=[0, 1])


@pytest.mark.parametrize(
    ("message", "call"),
    [
        ("chebyshev basis", lambda: bimeval.polyval(1, Chebyshev([1]))),
        ("chebyshev basis", lambda: Evaluator(Chebyshev([1]), basis="monomial")),
        ("chebyshev basis", lambda: Points(1, basis="legendre")(Chebyshev([1]))),
        ("no Hermite basis", lambda: Evaluator(Hermite([1]))),
        ("basis or a domain", lambda: bimeval.compose(Chebyshev([1]), [1], [0, 1])),
        ("basis or a domain", lambda: bimeval.transform(Polynomial([1], [0, 1]), [[1]])),
        ("bimeval.parse", lambda: Evaluator(sympy.Poly("x + 1"))),
        ("bimeval.parse", lambda: Evaluator(flint.fmpz_mpoly_ctx.get(("x", "y")).gen(0))),
        ("Symbol is no real", lambda: bimeval.polyval(sympy.Symbol("x"), [1])),
        ("fq_default", lambda: bimeval.polyval(flint.fq_default_ctx(3, 2).gen(), [1])),
        ("fq_default", lambda: bimeval.polyval(flint.fq_default_ctx(3, 2).one(), [1], ring=3)),
        ("time would lose", lambda: bimeval.polyval([np.timedelta64(1, "ns"), Fraction(1)], [1])),
        ("unit m", lambda: bimeval.vanish(1, 2, ring=7, multiplicity=u.Quantity(1, "m", int))),
        ("gradient must be True or False", lambda: Evaluator([1], gradient=2)),
        ("gradient must be True or False", lambda: Evaluator([1], gradient=(0, 1))),
        ("basis must be one string", lambda: Evaluator([[1]], basis=("a", "b"))),
        ("basis must be one string", lambda: Points(1, basis=Chebyshev)),
        ("algorithm must be one string", lambda: bimeval.polyval(1.0, np.ones(1), algorithm=1)),
        ("expression must be one string", lambda: bimeval.parse(sympy.Symbol("x"))),
        ("variable must be one string", lambda: bimeval.parse("x", variables=sympy.symbols("x,"))),
        ("packed must be True or False", lambda: bimeval.parse("x", packed="no")),
        ("ends of a domain are real", lambda: bimeval.chebval(1, [1], domain=np.array([0, 1j]))),
    ],
)
def test_a_wrong_type_is_named(message, call):
    with pytest.raises(TypeError, match=message):
        call()


@pytest.mark.parametrize(
    "x",
    [
        pd.Series([1.0, 2.0], index=["unit", "mask"]),
        pd.Index([1, 2]),
        pd.array([1, 2]),
        xr.DataArray([1, 2], attrs={"units": "m"}),
        xr.DataArray(da.arange(1, 3)),
        da.arange(1, 3, chunks=1),
        Column([1, 2]),
        np.ma.array([1, 2]),
    ],
    ids=lambda x: type(x).__name__,
)
def test_containers_give_plain_arrays(x):
    for found in [bimeval.polyval(x, [1, 4]), bimeval.polyval2d(x, x, [[1, 4]], ring=101)]:
        assert type(found) is np.ndarray and found.tolist() == [5, 9]


def test_an_array_with_unknown_arithmetic_is_refused():
    class Logarithms(np.ndarray):
        def __array_ufunc__(self, *args, **kwargs):
            return NotImplemented

    with pytest.raises(TypeError, match="Logarithms may mean more"):
        bimeval.polyval(np.ones(2).view(Logarithms), [1, 4])


@pytest.mark.parametrize("p", [101, 2**127 - 1])
def test_the_integers_of_a_text_are_packed_or_reduced(p):
    ring, n = Ring(p, "t^2 + 2"), 17 * p + 11
    with pytest.warns(UserWarning, match="packed=False"):
        assert bimeval.parse(f"x + {n}", ring).tolist() == [n, 1]
    assert bimeval.parse(f"x + {n}", ring, packed=True).tolist() == [n, 1]
    assert bimeval.parse(f"t*x + {n + p**9}", ring, packed=False).tolist() == [11, p]
    assert bimeval.parse("x^200 + 12^3", ring)[0] == 1728 % p
    assert bimeval.parse(f"x + {n}", p, packed=False).tolist() == [11, 1]
    assert bimeval.parse(f"{p}/{p}", ring).tolist() == [1]
    with pytest.raises(ValueError, match="packed=False"):
        bimeval.parse(f"x + {p**9}", ring)
