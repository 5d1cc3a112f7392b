"""cube.go's backward Euler steps in PETSc, with algebraic multigrid: cube.py N STEPS prints one line of JSON.

It gives the best of hypre and GAMG, each on three matrices. As in Alfven, the components share one scalar
preconditioner. The time covers PETSc's set-up and solves, but not the assembly.
"""
import json
import sys
import time

import numpy as np
import scipy.sparse as sp

from debian_petsc import PETSc, aij
from peers import Result
from scheme import Array, Scheme, sbp

ETA, DT = 0.1, 0.25

# By order, from Mattsson and Nordström (2004): the boundary rows and the interior stencil of
# the second derivative, the slope at the boundary, and how much of that the energy can lend.
SECOND: dict[int, tuple[list[list[float]], list[float], list[float], float]] = {
    2: ([[1, -2, 1]], [1, -2, 1], [-3 / 2, 2, -1 / 2], 0.4),
    4: ([[2, -5, 4, -1], [1, -2, 1], [-4 / 43, 59 / 43, -110 / 43, 59 / 43, -4 / 43],
         [-1 / 49, 0, 59 / 49, -118 / 49, 64 / 49, -4 / 49]],
        [-1 / 12, 4 / 3, -5 / 2, 4 / 3, -1 / 12], [-11 / 6, 3, -3 / 2, 1 / 3], 0.2508560249),
}

MULTIGRIDS = {
    "hypre": {"pc_type": "hypre", "pc_hypre_boomeramg_coarsen_type": "HMIS", "pc_hypre_boomeramg_interp_type": "ext+i",
              "pc_hypre_boomeramg_P_max": "4", "pc_hypre_boomeramg_strong_threshold": "0.25",
              "pc_hypre_boomeramg_no_CF": "true"},
    "GAMG": {"pc_type": "gamg", "mg_levels_ksp_type": "richardson", "mg_levels_ksp_max_it": "1",
             "mg_levels_pc_type": "sor"},
}


def flow(x: Array, y: Array, z: Array, t: float) -> tuple[Array, Array, Array]:
    (sx, sy, sz), (cx, cy, cz) = np.sin(2 * np.pi * np.array([x, y, z])), np.cos(2 * np.pi * np.array([x, y, z]))
    return sx * cy * cz, -cx * sy * cz / 2, -cx * cy * sz / 2


def hump(x: Array, y: Array, z: Array, t: float) -> tuple[Array, Array, Array]:
    e = np.exp(-60 * ((x - 0.45) ** 2 + (y - 0.5) ** 2 + (z - 0.55) ** 2))
    return -(y - 0.5) * e, (x - 0.45) * e, 0 * e


def laplacian(order: int, n: int) -> sp.csr_matrix:
    """The second derivatives in the unit cube, with the penalties of Dirichlet walls."""
    rows, stencil, slope, borrowing = SECOND[order]
    h, weights = 1 / (n - 1), sbp(order, 0, 1, n)[1]
    d2 = sp.diags(stencil, range(-order // 2, order // 2 + 1), shape=(n, n)).toarray()
    for i, row in enumerate(rows):
        d2[i] = np.pad(row, (0, n - len(row)))
        d2[n - 1 - i] = d2[i, ::-1]
    test = -np.pad(slope, (0, n - len(slope))) / h
    test[0] -= 2 / (borrowing * h)
    d2 /= h * h
    d2[:, 0] += test / weights
    d2[:, -1] += (test / weights)[::-1]
    line = sp.csr_matrix(d2)
    return sp.kronsum(sp.kronsum(line, line), line, format="csr")


class ByComponent:
    """A preconditioner that applies a scalar one to each component."""

    def __init__(self, matrix: PETSc.Mat, multigrid: str):
        for name, value in MULTIGRIDS[multigrid].items():
            PETSc.Options(multigrid)[name] = value
        self.scalar = PETSc.PC().create()
        self.scalar.setOptionsPrefix(multigrid)
        self.scalar.setOperators(matrix)
        self.scalar.setFromOptions()
        self.b, self.x = matrix.createVecs()

    def apply(self, _: PETSc.PC, b: PETSc.Vec, x: PETSc.Vec) -> None:
        for source, result in zip(b.array_r.reshape(3, -1), x.array_w.reshape(3, -1)):
            self.b.array[:] = source
            self.scalar.apply(self.b, self.x)
            result[:] = self.x.array_r


def run(s: Scheme, system: PETSc.Mat, scalar: PETSc.Mat, multigrid: str, name: str, steps: int) -> Result:
    start = time.perf_counter()
    ksp = PETSc.KSP().create()
    ksp.setOperators(system)
    ksp.setPCSide(PETSc.PC.Side.RIGHT)
    ksp.setTolerances(rtol=1e-10, max_it=200)
    ksp.getPC().setType("python")
    ksp.getPC().setPythonContext(ByComponent(scalar, multigrid))
    b, x = system.createVecs()
    b.array[:] = s.sample(hump, 0)
    for _ in range(steps):
        ksp.solve(b, x)
        if ksp.getConvergedReason() <= 0:
            return Result(np.inf, np.nan, name)
        b, x = x, b
    return Result(time.perf_counter() - start, s.energy(b.array) ** 0.5, f"{multigrid}, {name}")


def best(n: int, steps: int) -> Result:
    s = Scheme(4, [(0, 1, n)] * 3, flow, None, 1.0)
    diffusion = {order: sp.identity(n ** 3) - DT * ETA * laplacian(order, n) for order in SECOND}
    carried = -DT * s.matrix(0)
    system = aij(sp.block_diag([diffusion[4]] * 3) + carried)
    scalars = {"order 2": diffusion[2], "order 4": diffusion[4], "with flow": diffusion[4] + carried[:n ** 3, :n ** 3]}
    return min(run(s, system, aij(scalar), multigrid, name, steps)
               for multigrid in MULTIGRIDS for name, scalar in scalars.items())


if __name__ == "__main__":
    print(json.dumps(best(int(sys.argv[1]), int(sys.argv[2]))._asdict()))
