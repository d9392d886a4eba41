"""The type of sparse results, while SciPy retires csr_matrix."""

from typing import Any

import scipy.sparse


def as_result(rows: scipy.sparse.csr_array) -> Any:
    """Return a csr_matrix for as long as SciPy has that, and then the csr_array itself."""
    kind: Any = getattr(scipy.sparse, "csr_matrix", None)
    if kind is None:
        return rows
    # As unpickling does, since the constructor warns of a deprecation that the caller cannot heed.
    matrix = kind.__new__(kind)
    vars(matrix).update(vars(rows))
    return matrix
