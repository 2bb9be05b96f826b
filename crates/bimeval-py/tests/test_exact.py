"""Exact rings, against Python's integers, python-flint and galois."""

import random
from decimal import Decimal
from fractions import Fraction

import bimeval
import flint
import galois
import numpy as np
import pytest
from bimeval import Ring

P = 998244353


def horner(c, x, y):
    total = 0 * x
    for row in c[::-1]:
        inner = 0 * y
        for entry in row[::-1]:
            inner = inner * y + entry
        total = total * x + inner
    return total


def integers(shape, bits, seed):
    source = random.Random(seed)
    entries = [source.randrange(-(1 << bits), 1 << bits) for _ in range(np.prod(shape))]
    return np.array(entries, object).reshape(shape)


@pytest.mark.parametrize(
    "modulus", [2, 100, P, 2**61 - 1, 2**64 - 59, 2**64, 2**64 + 1, 2**521 - 1]
)
def test_any_modulus_takes_integers_of_any_size(modulus):
    c, (x, y) = integers((9, 7), 200, 1), integers((2, 3, 5), 70, 2)
    values = bimeval.polyval2d(x.tolist(), y, c, ring=modulus)
    assert values.dtype == (np.uint64 if modulus <= 2**64 else object)
    assert values.tolist() == (horner(c, x, y) % modulus).tolist()
    grid = bimeval.polygrid2d(x[0], y[1], c, ring=modulus)
    assert grid.tolist() == (horner(c, x[0][:, None], y[1]) % modulus).tolist()


@pytest.mark.parametrize(
    "dtype", ["?", "i1", "u1", ">i2", "u4", "i8", "u8", "f2", "f4", "f8", "c8"]
)
@pytest.mark.parametrize("ring", [101, "Z", 2**127 - 1])
def test_any_dtype_and_layout(dtype, ring):
    x = np.arange(-20, 20).astype(dtype)[::-3]
    x.flags.writeable = False
    expected = [3 + 2 * int(entry.real) for entry in x]
    found = bimeval.polyval(x, [3, 2], ring=ring).tolist()
    assert found == [value if ring == "Z" else value % ring for value in expected]


def test_lists_and_scalars():
    assert bimeval.polyval([2**63, -1], [0, 1], ring="Z").tolist() == [2**63, -1]
    assert type(bimeval.polyval(3, [1, 1], ring="Z")) is int
    assert type(bimeval.polyval(3, [1, 1], ring="GF(7)")) is np.uint64
    mixed = [Fraction(1, 3), 0.25, np.float32(0.5), np.int8(-1), Decimal("0.1"), True, 2 + 0j]
    expected = [Fraction(1, 3), Fraction(1, 4), Fraction(1, 2), -1, Fraction(1, 10), 1, 2]
    values = bimeval.polyval(mixed, [0, 1], ring="Q")
    assert values.tolist() == expected and all(type(value) is Fraction for value in values)
    assert bimeval.polyval([], [[1, 2]], ring=7).shape == (2, 0)
    unaligned = np.frombuffer(bytes([0, 5] + [0] * 7), "<u8", offset=1)
    assert bimeval.polyval(unaligned, [1, 1], ring=7).tolist() == [6]
    assert bimeval.polyval([2, 3], [[1, 5], [1, 7]], tensor=False, ring="Z").tolist() == [3, 26]


@pytest.mark.parametrize(
    ("error", "x", "ring"),
    [
        (ValueError, 0.1, "Q"),
        (ValueError, np.array([2.0**53]), P),
        (ValueError, np.array([2.0**24], "f4"), P),
        (ValueError, np.nan, P),
        (ValueError, 1j, P),
        (ValueError, Fraction(1, 2), "Z"),
        (ValueError, Fraction(1, 2), 100),
        (ValueError, [[1], [1, 2]], P),
        (ValueError, 256, Ring(2, 0x11B)),
        (ValueError, 1 << 80, Ring(2, 0x11B)),
        (ValueError, 1, 1),
        (ValueError, 1, -5),
        (ValueError, 1, "GF(8)"),
        (ValueError, 1, "octonions"),
        (TypeError, 1, 7.0),
        (TypeError, "1", P),
        (TypeError, ["1"], P),
        (TypeError, [None], P),
    ],
)
def test_errors(error, x, ring):
    with pytest.raises(error):
        bimeval.polyval(x, [1, 1], ring=ring)


def test_rings():
    assert Ring("goldilocks") == Ring(2**64 - 2**32 + 1) != Ring("Z")
    assert len({Ring(3, "t^2 + 1"), Ring(3, 10), Ring(3)}) == 2
    assert (Ring(3, 10).characteristic, Ring(3, 10).order, Ring("Q").order) == (3, 9, None)
    for base, extension in [("Q", "t^2 + 1"), ("f64", 7), (5, "2t^2 + 1 +"), (4, "2*t^2 + 1")]:
        with pytest.raises(ValueError):
            Ring(base, extension)


@pytest.mark.parametrize("order", [2, 2**8, 3**5, 2**31 - 1, 2**64, 2**100, 2**127 - 1])
def test_arrays_of_galois_bring_their_field(order):
    # Its tables would take seconds to compile.
    known = {"primitive_element": 43, "verify": False} if order == 2**127 - 1 else {}
    field = galois.GF(order, compile="python-calculate", **known)
    c, (x, y) = field.Random((5, 4), seed=1), field.Random((2, 6), seed=2)
    values = bimeval.polyval2d(x, y, c)
    assert type(values) is field and np.array_equal(values, horner(c, x, y))
    assert bimeval.polyval2d(x[1], int(y[1]), c.tolist()) == values[1]
    assert np.array_equal(bimeval.Evaluator(c)(x, y.tolist()), values)
    assert np.array_equal(bimeval.Points(x, y)(c.tolist()), values)
    with pytest.raises(TypeError):
        bimeval.polyval(galois.GF(5)(1), c)
    with pytest.raises(ValueError):
        bimeval.polyval(1, c, ring=5)


def test_an_extension_of_a_large_prime():
    p, (a, b) = 2**127 - 1, (3 << 100, 5 << 110)
    square = bimeval.polyval(a + b * p, [0, 0, 1], ring=Ring(p, "t^2 + 1"))
    assert square == (a * a - b * b) % p + 2 * a * b % p * p


def test_many_points_agree_with_flint():
    rng = np.random.default_rng(1)
    c, (x, y) = rng.integers(P, size=(130, 120)), rng.integers(P, size=(2, 20_000))
    rows = [flint.nmod_poly(row.tolist(), P) for row in c]
    values = bimeval.polyval2d(x, y, c, ring=P)
    for k in range(0, len(x), 500):
        assert values[k] == int(flint.nmod_poly([row(int(y[k])) for row in rows], P)(int(x[k])))


def test_composition_agrees_with_flint():
    p, g, f = np.random.default_rng(2).integers(1, P, size=(3, 300)).tolist()
    expected = flint.nmod_poly(p, P).compose_mod(flint.nmod_poly(g, P), flint.nmod_poly(f, P))
    assert bimeval.compose(p, g, f, ring=P).tolist() == [int(c) for c in expected.coeffs()]
    assert bimeval.compose([[0, 0], [0, 1]], [1, 1], [0, 0, 0, 1], ring="Z").tolist() == [0, 1, 1]
    assert bimeval.compose([0, 1], [0, 1], [0, 1], ring=7).tolist() == [0]
    with pytest.raises(ValueError):
        bimeval.compose([1], [1], [0], ring=7)


def test_transform_and_parse_agree_with_flint():
    x, y = flint.fmpq_mpoly_ctx.get(("x", "y")).gens()
    p = (x - 3 * y + flint.fmpq(1, 2)) ** 5 * (x * y + 7)
    found = bimeval.transform(bimeval.parse(str(p), "Q"), [[1, 2], [0, -1]], [4, 0], ring="Q")
    terms = p.compose(x + 2 * y + 4, -y).to_dict()
    expected = {tuple(map(int, e)): Fraction(int(c.p), int(c.q)) for e, c in terms.items()}
    assert {e: c for e, c in np.ndenumerate(found) if c} == expected
    assert bimeval.parse("u + 2v", variables="v,u").tolist() == [[0, 1], [2, 0]]
    with pytest.raises(ValueError, match="column"):
        bimeval.parse("x +* y")
    with pytest.raises(MemoryError):
        bimeval.parse("x^1000000 * y^1000000")


def test_interpolation_undoes_evaluation():
    rng = np.random.default_rng(3)
    c, (x, y) = rng.integers(P, size=(12, 9)), rng.integers(P, size=(2, 140))
    values = bimeval.polyval2d(x, y, c, ring=P)
    found = bimeval.interpolate(x, y, values, ring=P, shape=(13, 10))
    assert np.array_equal(found, np.pad(c, (0, 1)))
    for shape in [(5, 5), (20, 20), None]:
        with pytest.raises(ValueError):
            bimeval.interpolate(x, y, values, ring=P, shape=shape)
    u, v = np.meshgrid([0, 1, 2], [1, 3])
    np.testing.assert_allclose(bimeval.interpolate(u, v, u * v), [[0, 0], [0, 1]], atol=1e-14)


def test_a_vanishing_polynomial_has_its_multiplicities():
    x, y = np.random.default_rng(4).integers(P, size=(2, 30))
    q = bimeval.vanish(x, y, ring=P, multiplicity=[2] * 29 + [1], weights=(1, 3))
    values = bimeval.Evaluator(q, P, gradient=True)(x, y)
    assert not values[:, :29].any() and values[:, 29].astype(bool).tolist() == [False, True, True]
    with pytest.raises(ValueError, match="least squares"):
        bimeval.vanish(x, y)
    with pytest.raises(MemoryError):
        bimeval.vanish(x, y, ring=P, multiplicity=10**6)


def test_long_fractions_cross_in_lowest_terms():
    x = Fraction(3**2000, 2**3000)
    [value] = bimeval.polyval([x], [0, Fraction(2, 3), 0], ring="Q")
    assert type(value) is Fraction and value.as_integer_ratio() == (3**1999, 2**2999)


def test_a_high_power_over_q_agrees_with_flint():
    g, f = [Fraction(1, 3), 2, 1], [1, Fraction(2, 7), 3, 1]
    p = [k % 5 for k in range(700)]
    in_flint = [flint.fmpq_poly([flint.fmpq(*c.as_integer_ratio()) for c in a]) for a in (p, g, f)]
    expected = (in_flint[0](in_flint[1]) % in_flint[2]).coeffs()
    found = bimeval.compose(p, g, f, ring="Q")
    assert [c.as_integer_ratio() for c in found] == [(int(c.p), int(c.q)) for c in expected]
