"""The steady state of flux expulsion by a Fourier-Galerkin method, which shares nothing with Alfven.

With B = (1 + dA/dy, -dA/dx) and u = (sin x cos y, -cos x sin y), the potential obeys
u.grad A + u_y = eta lap A. Prints the mean of B^2 and the greatest |B|, which are the tests' expected values.
"""
import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg as sla


def steady_state(eta: float, modes: int) -> tuple[float, float]:
    k = np.arange(-modes, modes + 1)
    up = sp.eye(len(k), k=-1)  # multiplies by exp(ix)
    sin, cos = (up - up.T) / 2j, (up + up.T) / 2
    slope, one = sp.diags(1j * k), sp.eye(len(k))
    u, v = sp.kron(sin, cos), -sp.kron(cos, sin)
    dx, dy = sp.kron(slope, one), sp.kron(one, slope)
    constant = (np.add.outer(k**2, k**2) == 0).ravel() * 1.0
    matrix = u @ dx + v @ dy - eta * (dx @ dx + dy @ dy) + sp.diags(constant)  # The last term fixes the gauge.
    a = sla.spsolve(matrix.tocsc(), -v @ constant)
    bx, by = constant + dy @ a, -dx @ a
    waves = np.exp(1j * np.outer(np.linspace(0, np.pi, 801), k))
    values = [(waves @ b.reshape(len(k), -1) @ waves.T).real for b in (bx, by)]
    return float(np.sum(abs(bx) ** 2 + abs(by) ** 2)), float(np.hypot(*values).max())


if __name__ == "__main__":
    for rm in 10, 25, 50, 100, 200, 400, 800:
        energy, peak = steady_state(1 / rm, 24 + int(4 * np.sqrt(rm)))
        print(f"Rm = {rm}: mean B^2 = {energy:.5f}, greatest B = {peak:.4f}")
