"""The warnings of the command."""

import bimeval
import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("error")


def on_chebyshev_nodes(count):
    x, y = np.meshgrid(*[np.polynomial.chebyshev.chebpts1(count)] * 2)
    return x, y, 1 / (1 + 25 * (x * x + y * y))


@pytest.mark.parametrize(
    ("message", "doubtful", "sound"),
    [
        (
            'misses its samples.*use ring="Q"',
            lambda: bimeval.interpolate(*on_chebyshev_nodes(48)),
            lambda: bimeval.interpolate(*on_chebyshev_nodes(8)),
        ),
        (
            "`nz` interpolates",
            lambda: bimeval.polyval2d(1, 2, [[1, 2], [3, 4]], algorithm="nz"),
            lambda: bimeval.polyval2d(1, 2, [[1, 2], [3, 4]], algorithm="nz", ring=7),
        ),
        (
            "`nz` interpolates",
            lambda: bimeval.Evaluator([[1, 2], [3, 4]], algorithm="nz"),
            lambda: bimeval.Evaluator([[1, 2], [3, 4]], 7, algorithm="nz"),
        ),
        (
            "`nz` interpolates",
            lambda: bimeval.Points(1, 2, algorithm="nz"),
            lambda: bimeval.Points(1, 2, algorithm="horner"),
        ),
        (
            '`0.333333333333333` looks like a rounded float.*use ring="f64"',
            lambda: bimeval.parse("x + 0.333333333333333", "Q"),
            lambda: (
                bimeval.parse("x + 0.333333333333333"),
                bimeval.parse("x + 0.25  # not 0.333333333333333", "Q"),
            ),
        ),
    ],
)
def test_a_doubt_is_one_warning_at_the_users_line(message, doubtful, sound):
    with pytest.warns(UserWarning, match=message) as caught:
        doubtful()
    assert [warning.filename for warning in caught] == [__file__]
    sound()
