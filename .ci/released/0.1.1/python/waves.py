"""Draws a Chebyshev series of degree 299 in each variable, as seen through a swirl.

The swirl takes the pixels off any grid. Run it with the name of the picture as its argument.
"""

import sys

import bimeval
import numpy as np
from matplotlib.image import imsave

DEGREES, WIDTH, HEIGHT = 300, 720, 300


def main(path: str) -> None:
    """Saves the picture."""
    i, j = np.ogrid[:DEGREES, :DEGREES]
    c = np.random.default_rng(2004).normal(size=(DEGREES, DEGREES)) / (30 + i**2 + j**2) ** 1.2

    pixels = np.linspace(-0.9, 0.9, WIDTH) + 1j * np.linspace(-0.375, 0.375, HEIGHT)[:, None]
    swirled = pixels * np.exp(5j * np.exp(-12 * np.abs(pixels) ** 2))
    values = bimeval.chebval2d(swirled.real, swirled.imag, c)
    imsave(path, np.round(12 * values / values.std()) // 3, cmap="RdYlBu")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "waves.png")
