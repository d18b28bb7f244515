"""A structure with its hinges and its gravity load, as the arrays that a push needs."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from ifc2seis_analysis.solver import Matrix, Solver
from ifc2seis_analysis.structure import Kind
from ifc2seis_analysis.units import Floats, Ints

from .hinges import Hinges, N
from .planes import Planes

# A member flatter than this carries no weight through a sway.
_LEAST_SLOPE = 0.25
# Nor does a brace more slender than this, which only bows.
_ROD = 200.0


class Gravity:
    """The elastic state under the dead load and a share of the live load."""

    def __init__(self, solver: Solver, live_share: float) -> None:
        structure = solver.structure
        self.cases = (structure.dead, 1.0), (structure.live, live_share)
        self.forces = np.zeros((len(structure.members), 5, 6))
        self.displacements = np.zeros(6 * len(structure.joints))
        for loads, factor in self.cases:
            solution = solver.static(loads)
            self.forces += factor * solver.elements.section_forces(solution.end_forces, loads)
            self.displacements += factor * solution.displacements.ravel()

    @property
    def compression(self) -> Floats:
        return np.asarray(-self.forces[:, :, N].mean(axis=1))


class HingedModel:
    """Displacements and forces count from the gravity state. P-delta uses that state's axial forces."""

    def __init__(self, solver: Solver, gravity: Gravity, hinges: Sequence[Hinges], p_delta: bool = True) -> None:
        elements, structure = solver.elements, solver.structure
        self.planes = Planes(elements, gravity.forces, hinges)
        self.basic = elements.basic
        unknowns, moves = _own_unknowns(solver)
        self.unknowns: Ints = unknowns[structure.ends].reshape(-1, 12)
        by_end = elements.compatibility.reshape(-1, 6, 2, 6).transpose(0, 2, 1, 3) @ moves[structure.ends]
        self.compatibility: Floats = by_end.transpose(0, 2, 1, 3).reshape(-1, 6, 12)
        self.deform = self._on_unknowns(self.compatibility, solver.size)
        self.strain = self._on_unknowns(self.basic @ self.compatibility, solver.size)
        self.elastic = solver.matrix

        rise = abs(np.diff(structure.axes[:, :, 2], axis=1)[:, 0])
        stocky = elements.length < _ROD * np.array([member.section.least_radius for member in structure.members])
        stocky |= structure.kinds != Kind.BRACE
        self.leaning: Ints = np.flatnonzero((rise > _LEAST_SLOPE * elements.length) & stocky)
        ends = structure.ends[self.leaning]
        joints = sparse.eye_array(solver.expand.shape[0], format="csr")
        sway = joints[(6 * ends[:, 1:] + (0, 1)).ravel()] - joints[(6 * ends[:, :1] + (0, 1)).ravel()]
        lengths = np.repeat(elements.length[self.leaning], 2)
        overturning = sparse.diags_array(np.repeat(gravity.compression[self.leaning], 2) / lengths * p_delta)
        moved = sway @ solver.expand
        self.geometric: Matrix = sparse.csr_array(-moved.T @ overturning @ moved)
        self.lean: Floats = -moved.T @ (overturning @ (sway @ gravity.displacements))
        # Gives each upright's sway over its length, or over a storey's height for a short one.
        self.tilt: Matrix = sparse.csr_array(sparse.diags_array(1 / np.maximum(lengths, 2.5)) @ moved)

    def _on_unknowns(self, rows: Floats, size: int) -> Matrix:
        member, row, column = np.nonzero(rows * (self.unknowns >= 0)[:, None])
        where = (6 * member + row).astype(np.int32), self.unknowns[member, column].astype(np.int32)
        return sparse.csr_array((rows[member, row, column], where), shape=(6 * len(rows), size))


def _own_unknowns(solver: Solver) -> tuple[Ints, Floats]:
    """Each joint's six unknowns (-1 where it is restrained), and the matrix that turns them into its displacements."""
    count = len(solver.structure.joints)
    entries = sparse.coo_array(solver.expand)
    unknowns, moves = np.full((count, 6), -1), np.zeros((count, 6, 6))
    joint, freedom = np.divmod(entries.row, 6)
    on_diaphragm = entries.col < 3 * len(solver.diaphragm_unknown)
    slot = np.where(on_diaphragm, np.array([0, 1, 5])[entries.col % 3], freedom)
    unknowns[joint, slot], moves[joint, freedom, slot] = entries.col, entries.data
    return unknowns, moves
