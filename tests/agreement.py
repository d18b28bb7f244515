"""Comparisons that keep their error, for the table that benchmarks/validation.py prints."""

import numpy as np
from pytest import approx


class Near:
    """Like `approx`. With both tolerances, values so small that the absolute one rules are left out of the error."""

    __array_ufunc__ = None

    def __init__(self, record, theirs, **tolerances):
        self.record, self.theirs, self.tolerances = record, theirs, tolerances

    def __eq__(self, ours):
        a, b = (np.ravel(list(v.values()) if isinstance(v, dict) else v).astype(float) for v in (ours, self.theirs))
        floor = self.tolerances.get("abs", 0) / self.tolerances.get("rel", np.inf)
        a, b = np.broadcast_arrays(a, b)
        self.record((a[abs(b) > floor] / b[abs(b) > floor] - 1).tolist())
        return ours == approx(self.theirs, **self.tolerances)

    def __repr__(self):
        return repr(approx(self.theirs, **self.tolerances))
