"""Growth rates of the Roberts, ABC, wobbling and kicked flows, by a Fourier-Galerkin method that is not Alfven's.

For B = sum of b(k) exp(i k.x), the equation is db/dt = i k x (u x B)(k) - eta k^2 b. Prints the tests' expected values.
"""
from functools import reduce
from typing import Callable, Sequence

import numpy as np
import scipy.linalg as la
import scipy.optimize as opt
import scipy.sparse as sp
import scipy.sparse.linalg as sla
from scipy.integrate import solve_ivp

# A flow is built from the matrices that multiply by the sine and the cosine of each coordinate.
Flow = Callable[[Sequence[sp.spmatrix], Sequence[sp.spmatrix]], Sequence[sp.spmatrix]]


def cross(a: Sequence[sp.spmatrix]) -> sp.spmatrix:
    return sp.bmat([[None, -a[2], a[1]], [a[2], None, -a[0]], [-a[1], a[0], None]])


def induction(flow: Flow, eta: float, waves: Sequence[np.ndarray]) -> sp.spmatrix:
    def along(axis: int, m: sp.spmatrix) -> sp.spmatrix:
        return reduce(sp.kron, [m if k == axis else sp.eye(len(w)) for k, w in enumerate(waves)])

    up = [along(k, sp.eye(len(w), k=-1)) for k, w in enumerate(waves)]
    slope = [along(k, sp.diags(1j * w)) for k, w in enumerate(waves)]
    u = flow([(m - m.T) / 2j for m in up], [(m + m.T) / 2 for m in up])
    return (cross(slope) @ cross(u) + eta * sp.block_diag([sum(d @ d for d in slope)] * 3)).tocsc()


def roberts(eta: float, along_z: float = 1) -> float:
    k = np.arange(-16.0, 17)
    a = induction(lambda s, c: (s[0] @ c[1], -c[0] @ s[1], np.sqrt(2) * s[0] @ s[1]), eta, [k, k, np.array([along_z])])
    return float(sla.eigs(a, 2, sigma=0.5, return_eigenvectors=False).real.max())


def abc(eta: float) -> complex:
    k = np.arange(-11.0, 12)
    a = induction(lambda s, c: (s[2] + c[1], s[0] + c[2], s[1] + c[0]), eta, [k, k, k]).tocsr()
    values = sla.eigs(a, 4, which="LR", ncv=60, tol=1e-7, return_eigenvectors=False)
    leading = values[values.real.argmax()]
    return complex(leading.real, abs(leading.imag))


def galloway_proctor(eta: float, along_z: float) -> float:
    """In the frame that wobbles with the flow, that is steady but for a uniform part, (-sin t, cos t, 0)."""
    k = np.arange(-40.0, 41)
    waves = [k, k, np.array([along_z])]
    a = induction(lambda s, c: [np.sqrt(1.5) * u for u in (c[1], s[0], s[1] + c[0])], eta, waves).tocsr()
    kx, ky = (np.tile(w.ravel(), 3) for w in np.meshgrid(k, k, indexing="ij"))

    def rate(t: float, b: np.ndarray) -> np.ndarray:
        return a @ b + 1j * (kx * np.sin(t) - ky * np.cos(t)) * b

    def period(b: np.ndarray) -> np.ndarray:
        return solve_ivp(rate, (0, 2 * np.pi), b, method="DOP853", t_eval=[2 * np.pi], rtol=1e-9, atol=1e-12).y[:, 0]

    multiplier = sla.eigs(sla.LinearOperator(a.shape, period, dtype=complex), 1, ncv=8, tol=1e-7)[0][0]
    return float(np.log(abs(multiplier)) / (2 * np.pi))


def kicks(eta: float, length: float) -> float:
    """Two shears in a period of 2. The potential of a plane field is carried as a scalar."""
    k = np.arange(-10.0, 11)
    one, slope = np.eye(len(k)), np.diag(1j * k)
    sine = (np.eye(len(k), k=-1) - np.eye(len(k), k=1)) / 2j
    diffusion = eta * (np.kron(slope @ slope, one) + np.kron(one, slope @ slope))
    rest = la.expm((1 - length) * diffusion)
    along_x = la.expm(length * diffusion - np.kron(slope, sine))
    along_y = la.expm(length * diffusion - np.kron(sine, slope))
    multipliers = np.sort(abs(la.eigvals(rest @ along_y @ rest @ along_x)))
    return float(np.log(multipliers[-2]) / 2)  # The greatest is that of a constant, which is no field.


if __name__ == "__main__":
    print(f"Roberts, eta = 0.1: {roberts(0.1):.6f}")
    print(f"its onset: 1/eta = {opt.brentq(lambda rm: roberts(1 / rm), 5, 6, xtol=1e-6):.4f}")
    print(f"Roberts, eta = 1/8, k = 0.538462: {roberts(1 / 8, 0.538462):.6f}")
    for eta in 0.1, 0.01:
        print(f"Galloway and Proctor, eta = {eta}: {galloway_proctor(eta, 0.57):.5f}")
    print(f"ABC, 1/eta = 12: {abc(1 / 12):.5f}")
    print(f"kicks, eta = 0.1: {kicks(0.1, 0.01):.6f}")
