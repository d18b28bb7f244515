"""Checks of steel members under their combinations."""

from dataclasses import dataclass

import numpy as np

from ifc2seis_analysis.elements import STATIONS
from ifc2seis_analysis.structure import Family, Kind
from ifc2seis_analysis.units import Flags, Floats, Ints
from ifc2seis_rules.linear import Linear
from ifc2seis_rules.sni2847.spans import Framing

from .strengths import NET_AREA, Steel, interaction, moment_gradient

MOST_SLENDER = 200.0
SPAN_OVER_DEFLECTION = 240.0


@dataclass(frozen=True, eq=False)
class Alike:
    """Members of one section and steel. `forces` are members by stations by six by combinations.

    `unbraced` is for movement along local y and z. A member `under_slab` cannot buckle where it sags, a `rod` works in
    tension only with its idle partner's share, and a `bolted` one has holes at its ends.
    """

    steel: Steel
    forces: Floats
    lengths: Floats
    unbraced: Floats
    under_slab: Flags
    rod: Flags
    bolted: Flags

    @property
    def slenderness(self) -> Floats:
        section = self.steel.section
        held = np.where(self.under_slab[:, None], self.lengths[:, None] * (0.0, 1.0), self.unbraced)
        return np.asarray((held / np.sqrt(np.array([section.iz, section.iy]) / section.area)).max(axis=1))

    def ratios(self) -> dict[str, Floats]:
        """By check: members by combinations."""
        steel, section, stiff = self.steel, self.steel.section, ~self.rod[:, None]
        axial = self.forces[:, :, 0]
        pull = np.where(stiff, axial.max(axis=1), 2 * abs(axial).max(axis=1)).clip(0)
        push = (-axial.min(axis=1)).clip(0) * stiff
        tension = pull / np.where(self.bolted, steel.tension(NET_AREA), steel.tension())[:, None]
        compression = push / steel.compression(self.slenderness)[:, None]

        major, minor = self.forces[:, :, 4 + steel.major], abs(self.forces[:, :, 5 - steel.major])
        unbraced = self.unbraced[:, steel.major, None]
        gradient = np.where(unbraced < 1.01 * self.lengths[:, None], moment_gradient(abs(major)), 1.0)
        held = (self.under_slab & (steel.major == 0))[:, None, None] & (major < 0)
        strength = np.where(held, steel.local_moment(steel.major), steel.major_moment(unbraced, gradient)[:, None])
        bending = np.array([abs(major) / strength, minor / steel.local_moment(1 - steel.major)]) * stiff[:, None]
        # B1 of Appendix 8, with Cm = 0.85.
        inertias, order = np.array([section.iz, section.iy]), [1 - steel.major, steel.major]
        euler = (np.pi**2 * steel.modulus * inertias / self.unbraced**2)[:, order].T
        magnified = np.maximum(0.85 / (1 - np.minimum(push / euler[:, :, None], 0.9)), 1.0)[:, :, None] * bending
        shears = (
            abs(self.forces[:, :, [2 - steel.major, 1 + steel.major]]).max(axis=1) / np.array(steel.shear())[:, None]
        )
        return {
            "tension": tension,
            "compression": compression,
            "flexure": bending.max(axis=(0, 2)),
            "shear": shears.max(axis=1) * stiff,
            "interaction": interaction(np.maximum(tension, compression), magnified.sum(axis=0).max(axis=1)),
        }


def deflection_ratios(linear: Linear) -> Floats:
    """Each beam's sag between its supports under the service loads, over its limit. Cantilevers have none."""
    structure, elements = linear.forces.structure, linear.forces.elements
    curvatures = linear.forces.cases[:, :, 4, :3].sum(axis=2) / elements.ei_y[:, None]
    framing, ratios = Framing(structure), np.zeros(len(structure.members))
    for chain in framing.chains(Family.STEEL):
        if any(framing.is_tip(joint, index) for joint, index, _ in framing.ends(chain)):
            continue
        rows = [index for index, _ in chain]
        starts = np.cumsum(elements.length[rows]) - elements.length[rows]
        x = (starts[:, None] + elements.length[rows, None] * STATIONS).ravel()
        own = np.concatenate([curvatures[index, :: 1 if forwards else -1] for index, forwards in chain])
        fine = np.linspace(0, x[-1], 41)
        # By unit loads on a simple span.
        influence = np.minimum.outer(fine, fine) * (x[-1] - np.maximum.outer(fine, fine)) / x[-1]
        ratios[rows] = abs(influence @ np.interp(fine, x, own)).max() * fine[1] * SPAN_OVER_DEFLECTION / x[-1]
    return ratios


def moment_frame(linear: Linear, steels: dict[int, Steel], compression: Floats) -> tuple[Ints, Floats]:
    """The columns and the beams fixed to them along a special frame; and each member's strong-column ratio.

    It is the beams' 1.1 Ry Fy Z over the columns' Z (Fy - P / A) (AISC 341-16 E3.4a), less the shear's moment in the
    joint. A lightly loaded column under a roof is exempt.
    """
    structure, frames = linear.forces.structure, linear.forces.elements.frames
    framing, ratios, members = Framing(structure), np.zeros(len(structure.members)), set[int]()
    for way in (
        way for way, system in enumerate(linear.systems) if system.id == "steel-smf" or system.id.startswith("dual-smf")
    ):
        for joint, below in framing.below.items():
            columns = [index for index in (below, framing.above.get(joint)) if index in steels]
            beams = [
                index
                for index in framing.beams.get(joint, ())
                if index in steels
                and abs(frames[index, 0, way]) > 0.7
                and not structure.members[index].pinned[structure.members[index].end == joint]
            ]
            if not beams or below not in steels or structure.kinds[beams[0]] != Kind.BEAM:
                continue
            members.update(beams, columns)
            stresses = [steels[k].fy - compression[k] / steels[k].section.area for k in columns if k is not None]
            moduli = [
                steels[k].plates.plastic_moduli[int(abs(frames[k, 1, way]) > 0.7)] for k in columns if k is not None
            ]
            if len(columns) == 2 or stresses[0] < 0.7 * steels[below].fy:
                demand = sum(1.1 * steels[k].ry * steels[k].fy * steels[k].plates.plastic_moduli[0] for k in beams)
                ratios[below] = max(ratios[below], demand / max(float(np.dot(moduli, stresses)), 1e-9))
    return np.array(sorted(members), np.intp), ratios
