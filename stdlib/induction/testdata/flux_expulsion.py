"""The steady state of flux expulsion by a Fourier-Galerkin method, which shares nothing with Alfven.

With B = (1 + dA/dy, -dA/dx) and u = (sin x cos y, -cos x sin y), the potential obeys
u.grad A + u_y = eta lap A. Prints the mean of B^2 and the greatest |B|, which are the tests' expected values.
It also prints the mean of B^2 in the paper's form, with differences of order 6, and exact in time.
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


def papers_form(eta: float, n: int, until: float) -> float:
    h = 2 * np.pi / n

    def circulant(weights: list[float]) -> sp.spmatrix:
        return sp.csr_matrix(sum(w * np.roll(np.eye(n), j - 3, axis=1) for j, w in enumerate(weights)))

    first = circulant([-1 / 60, 3 / 20, -3 / 4, 0, 3 / 4, -3 / 20, 1 / 60]) / h
    second = circulant([1 / 90, -3 / 20, 3 / 2, -49 / 18, 3 / 2, -3 / 20, 1 / 90]) / h**2
    dx, dy = sp.kron(first, sp.eye(n)), sp.kron(sp.eye(n), first)
    x, y = (c.ravel() for c in np.meshgrid(np.arange(n) * h, np.arange(n) * h, indexing="ij"))
    u, v = np.sin(x) * np.cos(y), -np.cos(x) * np.sin(y)
    scalar = eta * sp.kronsum(second, second) - sp.diags(u) @ dx - sp.diags(v) @ dy
    matrix = sp.bmat([[scalar - sp.diags(dy @ v), sp.diags(dy @ u)], [sp.diags(dx @ v), scalar - sp.diags(dx @ u)]])
    b = sla.expm_multiply(until * matrix.tocsc(), np.repeat([1.0, 0], n * n))
    return float(b @ b / n**2)


if __name__ == "__main__":
    print(f"the paper's form, Rm = 10, 48 points, t = 100: mean B^2 = {papers_form(0.1, 48, 100):.4f}")
    for rm in 10, 25, 50, 100, 200, 400, 800:
        energy, peak = steady_state(1 / rm, 24 + int(4 * np.sqrt(rm)))
        print(f"Rm = {rm}: mean B^2 = {energy:.5f}, greatest B = {peak:.4f}")
