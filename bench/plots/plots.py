"""Prints the seconds that Matplotlib takes to draw and save a figure: plots.py {curve | heat} N FILE."""

import sys
import time

import numpy as np
from matplotlib.figure import Figure


def curve(n: int, path: str) -> float:
    x = 10 * np.arange(n) / n
    y = np.sin(x) + 0.2 * np.random.default_rng(1).standard_normal(n)
    start = time.perf_counter()
    figure = Figure(figsize=(6, 4), dpi=200)
    figure.subplots().plot(x, y)
    figure.savefig(path)
    return time.perf_counter() - start


def heat(n: int, path: str) -> float:
    values = np.sin(4 * np.linspace(0, 3, 256)[:, None] - np.linspace(0, 50, n))
    start = time.perf_counter()
    figure = Figure(figsize=(6, 4), dpi=200)
    figure.colorbar(figure.subplots().imshow(values, aspect="auto", origin="lower", extent=(0, 50, 0, 3)))
    figure.savefig(path)
    return time.perf_counter() - start


if __name__ == "__main__":
    kind, count, file = sys.argv[1:]
    draw = {"curve": curve, "heat": heat}[kind]
    draw(10, file)  # The first figure loads the fonts and the writer of its format.
    print(draw(int(count), file))
