"""Every hinge's planes in its member's basic forces, counted from the state under gravity."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from ifc2seis_analysis.elements import STATIONS, Elements
from ifc2seis_analysis.units import Flags, Floats, Ints

from .hinges import MY, MZ, VY, VZ, Backbones, Hinges, N, T


class Planes:
    """Plane p holds while normals[p] . q <= base[p] + span[p] s, s being its hinge's share of its strength.

    A last plane that never yields fills the rows of `of_member`. Hinges are numbered batch after batch.
    """

    def __init__(self, elements: Elements, gravity: Floats, batches: Sequence[Hinges]) -> None:
        """`gravity` holds the section forces: members by stations by six."""
        counts = [len(batch.members) for batch in batches]
        self.backbones = Backbones.joined([batch.backbones for batch in batches])
        self.members: Ints = np.concatenate([batch.members for batch in batches])
        self.assessed: Flags = np.repeat([batch.assessed for batch in batches], counts)
        self.batch: Ints = np.repeat(np.arange(len(batches)), counts)
        parts = [_in_basic_forces(elements, gravity, batch) for batch in batches]
        normals, base, span = (np.concatenate(own) for own in zip(*parts, strict=True))
        hinge = np.repeat(np.arange(len(self.members)), np.repeat([len(b.stations) for b in batches], counts))
        kept = np.flatnonzero(np.isfinite(span))
        kept = kept[np.argsort(self.members[hinge[kept]], kind="stable")]

        self.none = len(kept)
        self.hinge: Ints = np.r_[hinge[kept], 0]
        self.member: Ints = self.members[self.hinge]
        self.normals: Floats = np.vstack([normals[kept], np.zeros(6)])
        self.base: Floats = np.r_[base[kept], 1.0]
        self.span: Floats = np.r_[span[kept], 0.0]
        stiffness = np.einsum("pi,pij,pj->p", self.normals, elements.basic[self.member], self.normals)
        self.stiffness: Floats = np.r_[stiffness[:-1], 1.0]
        # The size against which a force counts as past its plane.
        self.size: Floats = np.maximum(self.span, 1e-7 * self.stiffness + 1e-9)

        owned = np.bincount(self.member[:-1], minlength=len(gravity))
        rank = np.arange(max(owned.max(), 1))
        self.of_member: Ints = np.where(rank < owned[:, None], (np.cumsum(owned) - owned)[:, None] + rank, self.none)
        rows, columns = np.nonzero(self.normals)
        entries = self.normals[rows, columns] / self.size[rows]
        where = rows.astype(np.int32), (6 * self.member[rows] + columns).astype(np.int32)
        # Gives each plane's force over its size, from all basic forces.
        self.matrix = sparse.csr_array((entries, where), shape=(self.none + 1, 6 * len(gravity)))


def _in_basic_forces(elements: Elements, gravity: Floats, batch: Hinges) -> tuple[Floats, Floats, Floats]:
    n, along, length = batch.normals, STATIONS[batch.stations], elements.clear[batch.members, None]
    normals = np.stack(
        [
            n[..., N],
            n[..., T],
            n[..., VZ] / length + n[..., MY] * (along - 1),
            n[..., VZ] / length + n[..., MY] * along,
            n[..., MZ] * (along - 1) - n[..., VY] / length,
            n[..., MZ] * along - n[..., VY] / length,
        ],
        axis=2,
    )
    forces = gravity[batch.members[:, None], batch.stations]
    held = n[..., N] * forces[..., N] * (batch.action == "flexure")
    # A member that gravity alone would crush has no safe axial force to shrink towards.
    held = held * np.all(held < 0.95 * batch.strengths, axis=1, keepdims=True)
    return normals.reshape(-1, 6), (held - np.sum(n * forces, axis=2)).ravel(), (batch.strengths - held).ravel()
