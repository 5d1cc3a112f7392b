"""Runs Dedalus 3 to write the dedalus_*.h5 files beside it. Each flow is a given field times 1 + t."""
import pathlib
import shutil
import tempfile
from typing import Any, Callable

import dedalus.public as d3
import numpy as np


def run(name: str, coordinates: Any, bases: tuple[Any, ...], flow: Callable[..., list[Any]]) -> None:
    distributor = d3.Distributor(coordinates, dtype=np.float64)
    u = distributor.VectorField(coordinates, name="u", bases=bases)
    for c, values in enumerate(flow(*distributor.local_grids(*bases))):
        u["g"][c] = values
    problem = d3.IVP([u], namespace={"u": u, "start": u.copy()})
    problem.add_equation("dt(u) = start")
    solver = problem.build_solver(d3.RK222)
    with tempfile.TemporaryDirectory() as folder:
        output = solver.evaluator.add_file_handler(pathlib.Path(folder, name), iter=1, max_writes=2)
        output.add_task(u, name="velocity")
        output.add_task(u, name="spectrum", layout="c")
        for _ in range(4):
            solver.step(0.5)
        for path in pathlib.Path(folder, name).glob("*_s[12].h5" if name == "dedalus_xz" else "*_s1.h5"):
            shutil.copy(path, pathlib.Path(__file__).parent)


xz = d3.CartesianCoordinates("x", "z")
run("dedalus_xz", xz, (d3.ChebyshevT(xz[0], 4, (0, 4)), d3.ChebyshevT(xz[1], 4, (0, 2))),
    lambda x, z: [1 + x + 10 * z, 2 + 3 * x - z])
# The uniform flow along the axis, and a rotation about it. Dedalus orders the components φ, θ, r.
sphere = d3.SphericalCoordinates("phi", "theta", "r")
run("dedalus_shell", sphere, (d3.ShellBasis(sphere, (4, 8, 4), np.float64, radii=(1, 2)),),
    lambda phi, theta, r: [r * np.sin(theta), -np.sin(theta), np.cos(theta)])
