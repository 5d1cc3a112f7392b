"""PETSc, from where Debian puts it."""
import glob
import sys

import scipy.sparse as sp

sys.path += glob.glob("/usr/lib/petscdir/*/*real/lib/python3/dist-packages")
from petsc4py import PETSc as PETSc  # noqa: E402


def aij(matrix: sp.spmatrix) -> PETSc.Mat:
    rows = matrix.tocsr()
    rows.eliminate_zeros()
    rows.sort_indices()
    return PETSc.Mat().createAIJ(rows.shape, csr=(rows.indptr, rows.indices, rows.data))
