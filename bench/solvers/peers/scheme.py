"""The SBP-SAT scheme as SciPy sparse matrices, written apart from the Go library."""
from typing import Callable, Optional, Sequence

import numpy as np
import numpy.typing as npt
import scipy.sparse as sp
import scipy.sparse.linalg as sla

Array = npt.NDArray[np.float64]
Axis = tuple[float, float, int]
# A source takes the coordinates and then the time.
Source = Callable[..., Sequence[Array]]

# By order: the norm's weights, the boundary rows and the interior stencil.
OPERATORS: dict[int, tuple[list[float], list[list[float]], list[float]]] = {
    2: ([1 / 2], [[-1, 1]], [-1 / 2, 0, 1 / 2]),
    4: ([17 / 48, 59 / 48, 43 / 48, 49 / 48],
        [[-24 / 17, 59 / 34, -4 / 17, -3 / 34], [-1 / 2, 0, 1 / 2],
         [4 / 43, -59 / 86, 0, 59 / 86, -4 / 43], [3 / 98, 0, -59 / 98, 0, 32 / 49, -4 / 49]],
        [1 / 12, -2 / 3, 0, 2 / 3, -1 / 12]),
}


def sbp(order: int, lo: float, hi: float, n: int) -> tuple[Array, Array, sp.csr_matrix]:
    """Return the points, the norm and the derivative of one axis."""
    weights, rows, stencil = OPERATORS[order]
    h, r = (hi - lo) / (n - 1), len(stencil) // 2
    d = sp.diags(stencil, range(-r, r + 1), shape=(n, n)).tolil()
    p = np.ones(n)
    for i, row in enumerate(rows):
        d[i, :] = d[n - 1 - i, :] = 0
        p[i] = p[n - 1 - i] = weights[i]
        for j, c in enumerate(row):
            d[i, j], d[n - 1 - i, n - 1 - j] = c, -c
    return np.linspace(lo, hi, n), p * h, d.tocsr() / h


class Scheme:
    """dV/dt = A(t) V + f(t). V holds one component after the other, the last axis fastest."""

    def __init__(self, order: int, axes: Sequence[Axis], velocity: Source, inflow: Optional[Source], theta: float):
        self.velocity, self.inflow, self.theta = velocity, inflow, theta
        ops = [sbp(order, *a) for a in axes]
        self.shape, self.dim = tuple(a[2] for a in axes), len(axes)
        self.x = [c.ravel() for c in np.meshgrid(*[o[0] for o in ops], indexing="ij")]
        self.w = [c.ravel() for c in np.meshgrid(*[o[1] for o in ops], indexing="ij")]
        self.index = [c.ravel() for c in np.indices(self.shape)]
        self.p = np.prod(self.w, axis=0)
        self.d = []
        for k, o in enumerate(ops):
            before, after = int(np.prod(self.shape[:k])), int(np.prod(self.shape[k + 1:]))
            self.d.append(sp.kron(sp.kron(sp.identity(before), o[2]), sp.identity(after), format="csr"))

    def sample(self, f: Source, t: float) -> Array:
        return np.concatenate([c + 0 * self.x[0] for c in f(*self.x, t)])

    def penalty(self, u: Array) -> Array:
        total = np.zeros(len(self.p))
        for k in range(self.dim):
            low, high = self.index[k] == 0, self.index[k] == self.shape[k] - 1
            total -= self.theta / self.w[k] * (low * np.maximum(u[k], 0) + high * np.maximum(-u[k], 0))
        return total

    def matrix(self, t: float) -> sp.csr_matrix:
        dims = range(self.dim)
        u = self.sample(self.velocity, t).reshape(self.dim, -1)
        diagonal = self.penalty(u) - sum(self.d[k] @ u[k] for k in dims)
        transport = sp.diags(diagonal) - sum(sp.diags(u[k]) @ self.d[k] for k in dims)
        blocks = [[sp.diags(self.d[j] @ u[i]) for j in dims] for i in dims]
        for i in dims:
            blocks[i][i] += transport
        return sp.bmat(blocks, format="csr")

    def forcing(self, t: float) -> Array:
        if self.inflow is None:
            return np.zeros(self.dim * len(self.p))
        u = self.sample(self.velocity, t).reshape(self.dim, -1)
        return -np.tile(self.penalty(u), self.dim) * self.sample(self.inflow, t)

    def energy(self, v: Array) -> float:
        return float(np.sum(np.tile(self.p, self.dim) * v * v))

    def backward_euler(self, v: Array, until: float, steps: int) -> Array:
        """Solve directly: this made the reference runs in stdlib/induction/testdata."""
        dt = until / steps
        for n in range(1, steps + 1):
            lu = sla.splu((sp.identity(len(v)) - dt * self.matrix(n * dt)).tocsc())
            v = lu.solve(v + dt * self.forcing(n * dt))
        return v


def rotation(x: Array, y: Array, t: float) -> tuple[Array, Array]:
    return -y, x


def hump(x: Array, y: Array, t: float) -> tuple[Array, Array]:
    dx, dy = x - 0.5 * np.cos(t), y - 0.5 * np.sin(t)
    e = 4 * np.exp(-20 * (dx * dx + dy * dy))
    return -dy * e, dx * e
