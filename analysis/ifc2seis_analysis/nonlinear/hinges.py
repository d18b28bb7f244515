"""Plastic hinges, as planes that bound the section forces, with a backbone that moves those planes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Literal

import numpy as np

from ifc2seis_analysis.units import Flags, Floats, Ints

Action = Literal["flexure", "shear", "axial"]
Place = Literal["start", "end", "span", "member"]
# The order of a section's forces. Tension and hogging are positive.
N, VY, VZ, T, MY, MZ = range(6)
# A hinge past E keeps this share of its strength, so that its planes stay apart.
_BROKEN = 0.01
_UNYIELDED = 1e-7


class Branch(IntEnum):
    A_B = 0
    B_C = 1
    C_D = 2
    D_E = 3
    BEYOND_E = 4


@dataclass(frozen=True, eq=False)
class Backbones:
    """Strength against plastic deformation: it hardens to C at `a`, falls to `residual` at D, and ends at `b`.

    `hardening` is the strength at C over that at B. `acceptance` has a column for each limit of deformation.
    """

    a: Floats
    b: Floats
    residual: Floats
    hardening: Floats
    acceptance: Floats

    @staticmethod
    def of(rows: Floats, hardening: float) -> "Backbones":
        """From rows of a, b, the residual and the acceptance limits."""
        return Backbones(rows[:, 0], rows[:, 1], rows[:, 2], np.full(len(rows), hardening), rows[:, 3:])

    @staticmethod
    def endless(count: int) -> "Backbones":
        return Backbones.of(np.full((count, 6), np.inf), 1.0)

    @staticmethod
    def joined(parts: Sequence["Backbones"]) -> "Backbones":
        return Backbones(*(np.concatenate(own) for own in zip(*(vars(part).values() for part in parts), strict=True)))

    def slope(self) -> Floats:
        """From B to C, as a share of the strength at B for each unit of deformation."""
        return (self.hardening - 1) / np.maximum(self.a, 0.002)

    def drops(self, deformation: Floats) -> Ints:
        """How many of its two losses of strength each hinge has had."""
        past = deformation - _UNYIELDED
        return np.add(past > self.a, past > self.b, dtype=np.intp)

    def strength(self, deformation: Floats, drops: Ints) -> Floats:
        """As a share of that at B."""
        hardened = 1 + self.slope() * np.minimum(deformation, self.a)
        return np.where(drops == 0, hardened, np.where(drops == 1, np.maximum(self.residual, _BROKEN), _BROKEN))

    def branches(self, deformation: Floats, drops: Ints) -> Ints:
        """A hinge is on C-D when it has passed C and has yet to shed its load."""
        rising = np.add(yielded(deformation), self.drops(deformation) > 0, dtype=np.intp)
        return np.where(drops > 0, Branch.C_D + drops, rising)


def yielded(deformation: Floats) -> Flags:
    return deformation > _UNYIELDED


@dataclass(frozen=True, eq=False)
class Hinges:
    """A batch, one for each of `members`. It holds while `normals` . forces <= `strengths` on every plane.

    `normals` are hinges by planes by six, on the section forces at each plane's station. Their scale makes a
    plane's plastic multiplier the hinge's deformation. Flow is normal to the planes. The backbone scales the
    strength about the gravity axial force, so a column that fails in flexure keeps its gravity load.

    A batch that is not `assessed` only bounds a force.
    """

    action: Action
    place: Place
    members: Ints
    stations: Ints
    normals: Floats
    strengths: Floats
    backbones: Backbones
    assessed: bool = True

    def bounding(self) -> "Hinges":
        """With the same strengths, and no backbone."""
        return replace(self, backbones=Backbones.endless(len(self.members)), assessed=False)

    def where(self, chosen: Flags) -> "Hinges":
        backbones = Backbones(*(own[chosen] for own in vars(self.backbones).values()))
        rows = self.members[chosen], self.stations, self.normals[chosen], self.strengths[chosen]
        return Hinges(self.action, self.place, *rows, backbones, self.assessed)


def uniaxial(
    action: Action,
    place: Place,
    members: Ints,
    force: int,
    planes: Sequence[tuple[int, int]],
    strengths: Floats,
    backbones: Backbones | None,
    lever: Floats | float = 1.0,
) -> Hinges:
    """Hinges on one section force. `planes` are (station, sign); with no backbones the force is only bounded.

    The deformation of a shear or axial hinge is its movement over `lever`.
    """
    stations, signs = np.array(planes, np.intp).T
    scale = np.broadcast_to(lever, len(members))[:, None]
    normals = np.zeros((len(members), len(planes), 6))
    normals[:, :, force] = signs * scale
    limits = np.broadcast_to(strengths if strengths.ndim > 1 else strengths[:, None], normals.shape[:2]) * scale
    shape = backbones or Backbones.endless(len(members))
    return Hinges(action, place, members, stations, normals, limits, shape, backbones is not None)
