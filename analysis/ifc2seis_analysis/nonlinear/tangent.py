"""The tangent stiffness as a band with a narrow border, factorised with one displacement held."""

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from ifc2seis_analysis.solver import Matrix, Solver
from ifc2seis_analysis.units import Floats, Ints


class Layout:
    """An order of the unknowns, with the border last, and the place of each entry in one flat array.

    A tall building is numbered floor by floor with its diaphragms in the band. A wide one is numbered across,
    with its diaphragms in the border. The `held` unknown is always there, so the band stays definite past the peak.
    """

    def __init__(self, solver: Solver, unknowns: Ints, held: int) -> None:
        """`unknowns` holds each member's twelve; a restrained one is -1."""
        pairs = np.repeat(unknowns, 12, axis=1).ravel(), np.tile(unknowns, 12).ravel()
        real = (pairs[0] >= 0) & (pairs[1] >= 0)
        links = sparse.csr_array((np.ones(real.sum()), (pairs[0][real], pairs[1][real])), shape=(solver.size,) * 2)
        first = 3 * len(solver.diaphragm_unknown)
        across = first + np.arange(solver.size - first)
        if len(across):
            across = across[reverse_cuthill_mckee(sparse.csr_matrix(links[first:, first:]), True)]
        options = []
        for band, border in ((_upwards(solver), np.zeros(0, np.intp)), (across, np.arange(first))):
            band, border = band[band != held], np.union1d(border, [held])
            inside = sparse.coo_array(links[band][:, band])
            width = int(np.max(inside.row - inside.col, initial=0))
            # A triangular solve runs at a fraction of the factorisation's speed.
            options.append((width * (width + 12 * len(border)), width, band, border))
        self.cost, self.width, band, border = min(options, key=lambda option: option[0])
        self.order: Ints = np.r_[band, border]
        self.inner, self.outer = len(band), len(border)
        self.rank: Ints = np.argsort(self.order)
        self.entries = self.inner * (self.width + 1) + self.outer * solver.size + 1
        places = np.where(real, self._places(self.rank[pairs[0]], self.rank[pairs[1]]), self.entries - 1)
        self.of_members: Ints = places.reshape(len(unknowns), 144)

    def _places(self, rows: Ints, columns: Ints) -> Ints:
        """What lies above the diagonal goes to a last, unused entry."""
        in_band = columns * (self.width + 1) + rows - columns
        in_border = self.inner * (self.width + 1) + (rows - self.inner) * len(self.order) + columns
        return np.where(rows < columns, self.entries - 1, np.where(rows < self.inner, in_band, in_border))

    def pack(self, matrix: Matrix) -> Floats:
        entries = sparse.coo_array(matrix)
        places = self._places(self.rank[entries.row], self.rank[entries.col])
        return np.asarray(np.bincount(places, entries.data, self.entries), float)


def _upwards(solver: Solver) -> Ints:
    """Level by level, with each diaphragm's unknowns in the middle of its own."""
    x, y, z = solver.structure.positions.round(3).T
    rank = np.argsort(np.lexsort((y, x, z)))
    moves = sparse.coo_array(solver.expand)
    counts = np.bincount(moves.col, minlength=solver.size).clip(1)
    return np.argsort(np.bincount(moves.col, rank[moves.row // 6], solver.size) / counts, kind="stable")


class Factor:
    """Solves K du + pattern x = -gradient, with pattern . du given. `stable` says that K is definite under that."""

    def __init__(self, layout: Layout, packed: Floats, pattern: Floats) -> None:
        """Vectors are in the layout's order. `packed` is overwritten."""
        self._inner = inner = layout.inner
        outer, split = layout.outer, inner * (layout.width + 1)
        self._band, failed = packed[:split].reshape(inner, layout.width + 1).T, 0
        if inner:
            self._band, failed = lapack.dpbtrf(self._band, lower=1, overwrite_ab=1)
        self.stable = not failed
        if failed:
            return
        border = np.vstack([packed[split:-1].reshape(outer, inner + outer), pattern])
        self._coupling = self._sweep(border[:, :inner].T, "N")
        corner = -self._coupling.T @ self._coupling
        corner[:, :outer] += border[:, inner:]
        corner[-1, -1] -= not pattern.any()
        scale = 1 / np.sqrt(abs(corner.diagonal()) + 1e-300)
        if not corner[-1, -1]:
            scale[-1] = 1 / abs(corner[-1, :-1] * scale[:-1]).max()
        values, vectors, _ = lapack.dsyev(corner * scale * scale[:, None], lower=1)
        self.stable = bool(values[0] < 0 < values[1])
        vectors *= scale[:, None]
        self._corner = (vectors / values) @ vectors.T

    def _sweep(self, loads: Floats, transposed: str) -> Floats:
        return np.asarray(lapack.dtbtrs(self._band, loads, "L", transposed)[0]) if self._inner else loads

    def solve(self, gradient: Floats, advance: float) -> tuple[Floats, float]:
        """The change of displacement, and the factor on the pattern."""
        forward = self._sweep(-gradient[: self._inner, None], "N")[:, 0]
        outer = self._corner @ (np.append(-gradient[self._inner :], advance) - forward @ self._coupling)
        inner = self._sweep((forward - self._coupling @ outer)[:, None], "T")[:, 0]
        return np.concatenate([inner, outer[:-1]]), -float(outer[-1])
