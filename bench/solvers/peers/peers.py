"""What a user would run instead, on one thread: peers.py WORKLOAD N prints one line of JSON.

Every workload is the rotating hump with SBP4, zero inflow data and penalty 1. The time covers set-up and all steps,
but not Python's start or Numba's compilation. `norm` is the P-norm of the result: equal work, equal norm.
Needs Debian's python3-scipy, python3-petsc4py and python3-numba.
"""
import json
import sys
import time
from typing import NamedTuple

import numpy as np
import numpy.typing as npt
import scipy.sparse as sp
import scipy.sparse.linalg as sla
from scipy.linalg import lapack

from scheme import OPERATORS, Array, Scheme, Source, hump, rotation


class Result(NamedTuple):
    seconds: float
    norm: float
    solver: str


class Problem:
    def __init__(self, n: int):
        self.scheme, self.h = Scheme(4, [(-1, 1, n)] * 2, rotation, None, 1.0), 2 / (n - 1)
        self.initial = self.scheme.sample(hump, 0)
        # The implicit solvers have the two components of a point side by side.
        self.order: npt.NDArray[np.int_] = np.arange(2 * n * n).reshape(2, -1).T.ravel()

    def system(self, dt: float) -> sp.csr_matrix:
        k = (sp.identity(len(self.order)) - dt * self.scheme.matrix(0)).tocsr()[self.order][:, self.order].tocsr()
        k.eliminate_zeros()
        k.sort_indices()
        return k

    def result(self, solver: str, start: float, v: Array) -> Result:
        seconds = time.perf_counter() - start
        return Result(seconds, self.scheme.energy(v[np.argsort(self.order)]) ** 0.5, solver)


def petsc(p: Problem, krylov: str, preconditioner: str, guess: list[float]) -> Result:
    from debian_petsc import PETSc, aij

    start = time.perf_counter()
    ksp = PETSc.KSP().create()
    ksp.setOperators(aij(p.system(p.h / 2)))
    ksp.setType(krylov)
    ksp.getPC().setType(preconditioner)
    ksp.setTolerances(rtol=1e-10)
    ksp.setInitialGuessNonzero(True)
    x, *past = [PETSc.Vec().createWithArray(p.initial[p.order]) for _ in range(len(guess) + 1)]
    for step in range(200):
        weights = guess if step >= len(guess) else [1.0]
        x.zeroEntries()
        x.maxpy(weights, past[:len(weights)])
        ksp.solve(past[0], x)
        if ksp.getConvergedReason() <= 0:
            raise RuntimeError("PETSc did not converge")
        x, past = past[-1], [x] + past[:-1]
    return p.result(f"PETSc {krylov}+{preconditioner}", start, past[0].array)


SOLVERS = ("gmres", "ilu"), ("bcgs", "ilu"), ("gmres", "none")


def small_steps(p: Problem) -> Result:
    """200 backward Euler steps of h/2, to a residual of 1e-10: the best of three solvers.

    Each guess is extrapolated from past states, as Alfven's is.
    """
    return min(petsc(p, *solver, [4, -6, 4, -1]) for solver in SOLVERS)


def large_steps(p: Problem) -> Result:
    """100 backward Euler steps of 8h: SuperLU, with the ordering that suits it best. PETSc's ILU fails here."""
    start = time.perf_counter()
    lu = sla.splu(p.system(8 * p.h).tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01,
                  options={"SymmetricMode": True})
    v = p.initial[p.order]
    for _ in range(100):
        v = lu.solve(v)
    return p.result("SuperLU", start, v)


def band(p: Problem) -> Result:
    """100 backward Euler steps of 8h: LAPACK's dgbtrf and dgbtrs on the whole grid."""
    start = time.perf_counter()
    k = p.system(8 * p.h).tocoo()
    width = int((k.row - k.col).max())
    ab = np.zeros((3 * width + 1, k.shape[0]), order="F")
    ab[2 * width + k.row - k.col, k.col] = k.data
    lu, pivots, _ = lapack.dgbtrf(ab, width, width, overwrite_ab=1)
    v = p.initial[p.order]
    for _ in range(100):
        v, _ = lapack.dgbtrs(lu, width, width, v, pivots)
    return p.result("OpenBLAS", start, v)


EDGE = np.array([row + [0] * (6 - len(row)) for row in OPERATORS[4][1]], dtype=float)


def stage_loop(out: Array, v: Array, w: Array, u: Array, c: Array, factor: float) -> None:
    """Set out = v + factor A w, a row at a time."""
    m = w.shape[1]
    dx, dy = np.empty(m), np.empty(m)
    for i in range(m):
        for a in range(2):
            f, r = w[a], w[a, i]
            if 4 <= i < m - 4:
                for j in range(m):
                    dx[j] = 2 / 3 * (f[i + 1, j] - f[i - 1, j]) - 1 / 12 * (f[i + 2, j] - f[i - 2, j])
            else:
                dx[:] = 0
                for k in range(6):
                    weight, row = (EDGE[i, k], k) if i < 4 else (-EDGE[m - 1 - i, k], m - 1 - k)
                    for j in range(m):
                        dx[j] += weight * f[row, j]
            for j in range(m - 8):
                dy[j + 4] = 2 / 3 * (r[j + 5] - r[j + 3]) - 1 / 12 * (r[j + 6] - r[j + 2])
            for j in range(4):
                dy[j] = dy[m - 1 - j] = 0
                for k in range(6):
                    dy[j] += EDGE[j, k] * r[k]
                    dy[m - 1 - j] -= EDGE[j, k] * r[m - 1 - k]
            for j in range(m):
                out[a, i, j] = v[a, i, j] + factor * (c[a, 0, i, j] * w[0, i, j] + c[a, 1, i, j] * w[1, i, j]
                                                      - u[0, i, j] * dx[j] - u[1, i, j] * dy[j])


def runge_kutta(p: Problem, velocity: Source) -> Result:
    """500 classical Runge-Kutta steps of h/2: a matrix-free Numba loop that knows nothing of u in advance."""
    import numba

    s, n, stage = p.scheme, p.scheme.shape[0], numba.njit(fastmath=True)(stage_loop)
    stage(*[np.zeros((2, 8, 8)) for _ in range(4)], np.zeros((2, 2, 8, 8)), 0.0)
    start = time.perf_counter()
    u = s.sample(velocity, 0).reshape(2, -1)
    diagonal = s.penalty(u) - s.d[0] @ u[0] - s.d[1] @ u[1]
    c = np.array([[s.d[j] @ u[i] + (i == j) * diagonal for j in range(2)] for i in range(2)]).reshape(2, 2, n, n)
    u, v = u.reshape(2, n, n) / p.h, p.initial.reshape(2, n, n)
    a, b, dt = np.empty_like(v), np.empty_like(v), p.h / 2
    for _ in range(500):  # For a steady linear system the four stages nest as a Taylor polynomial.
        stage(a, v, v, u, c, dt / 4)
        stage(b, v, a, u, c, dt / 3)
        stage(a, v, b, u, c, dt / 2)
        stage(b, v, a, u, c, dt)
        v, b = b, v
    return p.result("Numba", start, v.ravel()[p.order])


def explicit(p: Problem) -> Result:
    return runge_kutta(p, rotation)


def explicit_bent(p: Problem) -> Result:
    """The same in a flow whose gradient is not constant."""
    return runge_kutta(p, lambda x, y, t: (-y + 0.1 * x * x * y, x - 0.1 * x * y * y))


if __name__ == "__main__":
    workloads = {f.__name__: f for f in (small_steps, large_steps, band, explicit, explicit_bent)}
    print(json.dumps(workloads[sys.argv[1]](Problem(int(sys.argv[2])))._asdict()))
