"""The onsets of the solar benchmark, by Chebyshev and Legendre series, which share nothing with Alfven.

With B = curl(A e_phi) + T e_phi and L = Laplacian - 1/(r sin theta)^2 (Jouve et al. 2008, section 2),

    dA/dt = alpha T + eta L A,
    dT/dt = eta L T + (eta'/r) d(rT)/dr + r sin theta curl(A e_phi) . grad Omega.
"""
import numpy as np
import scipy.linalg as la
import scipy.optimize as opt
import scipy.sparse.linalg as sla
import scipy.special as sf

RADII, DEGREES = 64, 32


def chebyshev(n: int, lo: float, hi: float) -> tuple[np.ndarray, np.ndarray]:
    """The points, from lo to hi, and the matrix that differentiates on them."""
    x = -np.cos(np.pi * np.arange(n) / (n - 1))
    values = np.polynomial.chebyshev.chebvander(x, n - 1)
    slopes = values[:, :-1] @ np.polynomial.chebyshev.chebder(np.eye(n))
    return lo + (hi - lo) * (x + 1) / 2, slopes @ la.inv(values) * 2 / (hi - lo)


def exponent(c_alpha: float, core: float, near: complex) -> complex:
    r, d = chebyshev(RADII, 0.65, 1)
    cos, weights = np.polynomial.legendre.leggauss(2 * DEGREES)
    sin = np.sqrt(1 - cos**2)
    degree = np.arange(1, DEGREES + 1)
    p = sf.lpmv(1, degree, cos[:, None])
    radial = -degree * (degree + 1) * sf.lpmv(0, degree, cos[:, None])  # d(sin theta P)/(sin theta dtheta)

    def project(f: np.ndarray, of: np.ndarray) -> np.ndarray:
        return (p.T * weights * f) @ of / (weights @ p**2)[:, None]

    zone, zone_slope = (1 + sf.erf((r - 0.7) / 0.02)) / 2, np.exp(-((r - 0.7) / 0.02) ** 2) / (0.02 * np.sqrt(np.pi))
    eta, same = core + (1 - core) * zone, np.eye(DEGREES)
    outward = d + np.diag(1 / r)  # d(r f)/(r dr)
    diffusion = (np.kron(eta[:, None] * (d @ d + 2 / r[:, None] * d), same)
                 - np.kron(np.diag(eta / r**2), np.diag(degree * (degree + 1.0))))
    alpha = np.kron(np.diag(zone), project(c_alpha * 1.5 * np.sqrt(3) * sin**2 * cos, p))
    shear = 1.4e5 * (np.kron(np.diag(zone_slope), project(sin * (0.08 - 0.2 * cos**2), radial))
                     - np.kron(zone[:, None] * outward, project(0.4 * sin**2 * cos, p)))
    pumping = np.kron((1 - core) * zone_slope[:, None] * outward, same)
    a = np.block([[diffusion, alpha], [shear, diffusion + pumping]]) - near * np.eye(2 * len(alpha))

    # A conductor below has A = 0 and d(rT)/dr = 0. A vacuum above has dA/dr + (l + 1)A = 0 and T = 0.
    unit, mass = np.eye(RADII), np.ones((2, RADII, DEGREES))
    mass[:, [0, -1]] = 0
    rows = a.reshape(2, RADII, DEGREES, 2, -1)
    rows[:, [0, -1]] = 0
    rows[0, 0, :, 0] = np.kron(unit[0], same)
    rows[1, 0, :, 1] = np.kron(outward[0], same)
    rows[0, -1, :, 0] = np.kron(d[-1], same) + np.kron(unit[-1], np.diag(degree + 1.0))
    rows[1, -1, :, 1] = np.kron(unit[-1], same)
    factors = la.lu_factor(a)
    inverse = sla.LinearOperator(a.shape, lambda x: la.lu_solve(factors, mass.ravel() * x), dtype=complex)
    return complex(max(near + 1 / sla.eigs(inverse, 3, return_eigenvectors=False), key=np.real))


if __name__ == "__main__":
    for case, core, near in ("A", 1, 159j), ("B", 0.01, 172j):
        onset = opt.newton(lambda c: exponent(c, core, near).real, 0.39, x1=0.41, tol=1e-6)
        print(f"case {case}: C_alpha = {onset:.5f}, frequency {exponent(onset, core, near).imag:.2f}")
