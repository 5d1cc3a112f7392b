"""The leading growth rate of the ABC flow at 1/η = 12, by a pseudo-spectral program with ARPACK. It prints JSON.

abc_spectral.py [N ORDER STEPS BASIS TOLERANCE]. The defaults are the fastest found that give 0.00807 to 1 %.
Like Alfven, it is told neither where to look nor the symmetries of the flow.
"""
import json
import sys
import time

import numpy as np
import numpy.typing as npt
import scipy.fft as fft
import scipy.sparse.linalg as sla

from scheme import Array

Spectrum = npt.NDArray[np.complex128]
ETA = 1 / 12


class Dynamo:
    """B is held as the two amplitudes across each wave vector k, within a ball: so it has no divergence and no mean."""

    def __init__(self, n: int):
        self.n = n
        x, y, z = np.meshgrid(*[2 * np.pi * np.arange(n) / n] * 3, indexing="ij")
        self.u = np.array([np.sin(z) + np.cos(y), np.sin(x) + np.cos(z), np.sin(y) + np.cos(x)])
        waves = fft.fftfreq(n, 1 / n)
        k = np.array(np.meshgrid(waves, waves, np.arange(n // 2 + 1), indexing="ij")).reshape(3, -1)
        square = (k * k).sum(axis=0)
        self.kept = np.flatnonzero((square > 0) & (square < (n / 2) ** 2))
        k, self.decay = k[:, self.kept], ETA * square[self.kept]
        first = np.cross(k, np.array([1, np.sqrt(2), np.pi]), axis=0)
        across = np.array([first, np.cross(k, first, axis=0)])
        self.across = across / np.linalg.norm(across, axis=1, keepdims=True)
        self.curl = 1j * np.cross(self.across, k, axisa=1, axisb=0, axisc=1)  # e·(ik × E) = i(e × k)·E
        self.spectrum = np.zeros((3, n, n, n // 2 + 1), complex)
        self.emf = np.empty_like(self.u)

    def induction(self, b: Spectrum) -> Spectrum:
        """Return curl(u × B)."""
        self.spectrum.reshape(3, -1)[:, self.kept] = self.across[0] * b[0] + self.across[1] * b[1]
        field = fft.irfftn(self.spectrum, (self.n,) * 3, axes=(1, 2, 3))
        for i in range(3):
            np.multiply(self.u[i - 2], field[i - 1], out=self.emf[i])
            self.emf[i] -= self.u[i - 1] * field[i - 2]
        emf = fft.rfftn(self.emf, axes=(1, 2, 3)).reshape(3, -1).take(self.kept, axis=1)
        return np.asarray((self.curl * emf).sum(axis=1))

    def rate(self, v: Array) -> Array:
        b = np.ascontiguousarray(v).view(complex).reshape(2, -1)
        return np.asarray((self.induction(b) - self.decay * b).view(float).ravel())


def leading(n: int, degree: int, reach: float, basis: int, tolerance: float) -> complex:
    """ARPACK works on a Taylor polynomial of exp(ΔtA), which spares it most of its orthogonalisation."""
    dynamo = Dynamo(n)
    size, dt = 4 * len(dynamo.kept), reach / (1.5 * n)
    count = [0]

    def advance(v: Array) -> Array:
        for _ in range(degree):
            inner = v
            for k in 4, 3, 2, 1:
                inner = v + dt / k * dynamo.rate(inner)
                count[0] += 1
            v = inner
        return v

    def plain(v: Array) -> Array:
        count[0] += 1
        return dynamo.rate(v) + v

    start = dynamo.rate(np.random.default_rng(int(sys.argv[6])).standard_normal(size))
    operator = sla.LinearOperator((size, size), matvec=advance if degree else plain, dtype=float)
    _, vectors = sla.eigs(operator, 1, which="LM" if degree else "LR", v0=start, ncv=basis, tol=tolerance)
    v = vectors[:, 0]
    print(count, end=" ")
    return complex(np.vdot(v, dynamo.rate(v.real) + 1j * dynamo.rate(v.imag)) / np.vdot(v, v))


if __name__ == "__main__":
    began = time.process_time()
    a = sys.argv
    found = leading(int(a[1]), int(a[2]), float(a[3]), int(a[4]), float(a[5]))
    print(json.dumps({"seconds": time.process_time() - began, "norm": found.real, "f": found.imag}))
