"""The solar benchmark by the conservative scheme at order 4, as SciPy sparse matrices. It is told where to look."""
import json
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg as sla
import scipy.special as sf

from scheme import Array, sbp

Formula = Callable[..., Sequence[Array | float]]
STENCIL = [1 / 12, -2 / 3, 0, 2 / 3, -1 / 12]
REMAINDER = {1 / 18: [-1, 3, -3, 1], 1 / 144: [1, -4, 6, -4, 1]}  # narrow D2 = D·D − Σ weight·ΔᵀΔ/h²


@dataclass
class Axis:
    """A coordinate. `ends` holds for each end a wall's name, "axis" for a line of symmetry, or "wrap"."""
    x: Array
    weights: Array
    ends: tuple[str, str]
    wavenumber: float = 0.0

    def shifted(self, stencil: Sequence[float], parity: int) -> Array:
        """The stencil at each point: wrapped, folded with the parity, or left out where it meets a wall."""
        n = len(self.x)
        m = np.zeros((n, n))
        for i, k in np.ndindex(n, len(stencil)):
            j = i + k - len(stencil) // 2
            if 0 <= j < n or self.ends[0] == "wrap":
                m[i, j % n] += stencil[k]
            else:
                m[i, -1 - j if j < 0 else 2 * n - 1 - j] += parity * stencil[k]
        half = len(stencil) // 2
        if self.ends[0] not in ("axis", "wrap"):
            m[:half] = 0
        if self.ends[1] not in ("axis", "wrap"):
            m[n - (len(stencil) - 1 - half):] = 0
        return m

    def derivative(self, parity: int, zero_at: Sequence[str]) -> Array:
        """D, with the operand taken as zero on the named walls."""
        n = len(self.x)
        if n == 1:
            return np.array([[1j * self.wavenumber]])
        d: Array = self.shifted(STENCIL, parity) / (self.x[1] - self.x[0])
        closure = sbp(4, self.x[0], self.x[-1], n)[2].toarray()
        for end, rows, i, sign in (0, slice(0, 4), 0, 1), (1, slice(-4, None), -1, -1):
            if self.ends[end] not in ("axis", "wrap"):
                d[rows] = closure[rows]
            if self.ends[end] in zero_at:
                d[i, i] += sign / self.weights[i]
        return d


def walled(lo: float, hi: float, n: int, low: str, high: str) -> Axis:
    return Axis(*sbp(4, lo, hi, n)[:2], (low, high))


def colatitude(n: int) -> Axis:
    return Axis((np.arange(n) + 0.5) * np.pi / n, np.full(n, np.pi / n), ("axis", "axis"))


def mode(wavenumber: float) -> Axis:
    return Axis(np.zeros(1), np.ones(1), ("wrap", "wrap"), wavenumber)


SCALES: dict[str, Formula] = {
    "box": lambda x, y, z: (1 + 0 * x,) * 3,
    "cylinder": lambda r, phi, z: (1 + 0 * r, r, 1 + 0 * r),
    "sphere": lambda r, theta, phi: (1 + 0 * r, r, r * np.sin(theta)),
}


class Scheme:
    """dB/dt = A B. B holds one component after the other, the last axis fastest."""

    def __init__(self, geometry: str, axes: Sequence[Axis]):
        self.axes = axes
        self.x = [c.ravel() for c in np.meshgrid(*[a.x for a in axes], indexing="ij")]
        self.h = SCALES[geometry](*self.x)
        self.volume = np.prod(np.array(self.h), axis=0)
        self.p = self.volume * np.prod(np.meshgrid(*[a.weights for a in axes], indexing="ij"), axis=0).ravel()
        self.azimuth = {"box": 2, "cylinder": 1, "sphere": 2}[geometry]
        self.m = round(axes[self.azimuth].wavenumber)

    def along(self, k: int, line: Array) -> sp.spmatrix:
        parts = [sp.csr_matrix(line) if j == k else sp.identity(len(a.x)) for j, a in enumerate(self.axes)]
        return sp.kron(sp.kron(parts[0], parts[1]), parts[2], format="csr")

    def d(self, k: int, *zero_at: str) -> sp.spmatrix:
        return self.along(k, self.axes[k].derivative((-1) ** self.m, zero_at))

    def curl(self, *zero_at: str) -> sp.spmatrix:
        return sp.bmat([[None if i == c else sp.diags((1 if (c - i) % 3 == 2 else -1) * self.h[i] / self.volume)
                         @ self.d(3 - i - c, *zero_at) @ sp.diags(self.h[c]) for c in range(3)] for i in range(3)])

    def divergence(self) -> sp.spmatrix:
        return sp.hstack([sp.diags(1 / self.volume) @ self.d(k, "conducting", "dirichlet")
                          @ sp.diags(self.volume / self.h[k]) for k in range(3)])

    def remainder(self, eta: Array, c: int) -> sp.spmatrix:
        """What damps the shortest waves of component c, which D·D cannot see."""
        total = sp.csr_matrix((len(eta),) * 2)
        for k, axis in enumerate(self.axes):
            if len(axis.x) == 1:
                continue
            h = axis.x[1] - axis.x[0]
            parity = (-1) ** (self.m + (c in (k, self.azimuth)))
            weight = self.along(k, np.diag(axis.weights)).diagonal() * (1 if "axis" in axis.ends else self.volume)
            for factor, stencil in REMAINDER.items():
                delta = self.along(k, axis.shifted(stencil, parity))
                size = factor * eta / self.h[k] ** 2 / h * (1 if "axis" in axis.ends else self.volume)
                if "axis" in axis.ends:  # A fold has no transpose of its own: use the stencil's square.
                    square = np.convolve(stencil, stencil[::-1]).tolist()
                    total -= sp.diags(size / h) @ self.along(k, axis.shifted(square, parity))
                else:
                    total -= sp.diags(1 / weight) @ delta.T @ sp.diags(size) @ delta
        return total

    def exterior(self) -> sp.spmatrix:
        """The tangential part of the potential field outside a sphere, as it enters the current."""
        r, theta = self.axes[0], self.axes[1].x
        degrees = np.arange(max(abs(self.m), 1), len(theta))

        def harmonics(at: Array) -> Array:
            return np.array([sf.sph_harm(self.m, n, 0, at).real for n in degrees]).T

        root = np.sqrt(np.sin(theta))
        potential = (np.linalg.pinv(root[:, None] * harmonics(theta)) * root) / (degrees[:, None] + 1)
        b_theta = -(harmonics(theta + 1e-6) - harmonics(theta - 1e-6)) / 2e-6 @ potential
        b_phi = -1j * self.m / np.sin(theta)[:, None] * harmonics(theta) @ potential
        face = sp.diags(np.eye(len(r.x))[-1] / r.weights[-1])
        zero = sp.csr_matrix((len(self.p),) * 2)
        return sp.bmat([[zero, None, None], [-sp.kron(face, b_phi), zero, None], [sp.kron(face, b_theta), None, zero]])

    def matrix(self, velocity: Formula, eta: Callable[..., Array], alpha: Formula | None = None) -> sp.spmatrix:
        one = np.ones(len(self.p))
        u, resistivity = [sp.diags(c * one) for c in velocity(*self.x)], eta(*self.x) * one
        current = self.curl("normal", "insulating", "dirichlet")
        if self.axes[0].ends[1] == "insulating":
            current = current + self.exterior()
        emf = sp.bmat([[None, -u[2], u[1]], [u[2], None, -u[0]], [-u[1], u[0], None]])
        emf = emf - sp.diags(np.tile(resistivity, 3)) @ current
        if alpha:
            emf = emf + sp.block_diag([sp.diags(c * one) for c in alpha(*self.x)])
        gradient = sp.vstack([sp.diags(1 / self.h[k]) @ self.d(k, "normal", "insulating") for k in range(3)])
        return (self.curl("conducting") @ emf + gradient @ sp.diags(resistivity) @ self.divergence()
                + sp.block_diag([self.remainder(resistivity, c) for c in range(3)])).tocsc()


def leading(a: sp.spmatrix, near: complex) -> complex:
    return complex(max(sla.eigs(a.astype(complex), 3, sigma=near, return_eigenvectors=False), key=np.real))


def solar(nr: int, ntheta: int, c_alpha: float, core: float, near: complex) -> complex:
    def zone(r: Array) -> Array:
        return np.asarray((1 + sf.erf((r - 0.7) / 0.02)) / 2)

    s = Scheme("sphere", [walled(0.65, 1, nr, "conducting", "insulating"), colatitude(ntheta), mode(0)])
    return leading(s.matrix(
        lambda r, t, phi: (0, 0, 1.4e5 * r * np.sin(t) * zone(r) * (0.08 - 0.2 * np.cos(t) ** 2)),
        lambda r, t, phi: core + (1 - core) * zone(r),
        lambda r, t, phi: (0, 0, c_alpha * 1.5 * np.sqrt(3) * np.sin(t) ** 2 * np.cos(t) * zone(r))), near)


if __name__ == "__main__":
    began = time.perf_counter()
    found = solar(64, 48, 0.40867, 0.01, 5 + 172j)
    print(json.dumps({"seconds": time.perf_counter() - began, "norm": abs(found)}))
