"""Beam spans and their demands, from the analysed structure."""

import numpy as np

from ifc2seis_analysis.elements import STATIONS
from ifc2seis_analysis.structure import Family, Kind, Structure
from ifc2seis_analysis.units import Floats
from ifc2seis_rules.checks.envelopes import Forces

from .bars import Cage
from .beams import Spans
from .provisions import Detailing

# A span is its members in order, each with whether it runs the span's way.
Chain = list[tuple[int, bool]]
_BEAMS = (Kind.BEAM, Kind.SPANDREL)


class Framing:
    """What meets at each joint."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        run = np.diff(structure.axes, axis=1)[:, 0]
        self.lengths = np.linalg.norm(run, axis=1)
        self.directions = run / self.lengths[:, None]
        self.below = {m.end: k for k, m in enumerate(structure.members) if m.kind == Kind.COLUMN}
        self.above = {m.start: k for k, m in enumerate(structure.members) if m.kind == Kind.COLUMN}
        self.on_walls = set(structure.ends[structure.kinds == Kind.ARM].ravel().tolist())
        self.beams: dict[int, list[int]] = {}
        for index in np.flatnonzero(np.isin(structure.kinds, _BEAMS)).tolist():
            for joint in structure.ends[index].tolist():
                self.beams.setdefault(joint, []).append(index)
        self._on_columns = {structure.members[k].global_id for j in self.below for k in self.beams.get(j, ())}

    def held(self, joint: int) -> bool:
        return joint in self.below or joint in self.on_walls or self.structure.joints[joint].supported

    def in_line(self, index: int, joint: int) -> int | None:
        """The beam that goes on from this one past a joint."""
        members = self.structure.members
        for other in self.beams[joint]:
            same = members[other].global_id == members[index].global_id
            if other != index and abs(self.directions[other] @ self.directions[index]) > (0.7 if same else 0.98):
                return other
        return None

    def carried(self, index: int, joint: int) -> bool:
        """Whether a crossing beam holds this one up: a deeper one, or an equal one that reaches a column."""
        members = self.structure.members
        own = round(members[index].section.depth, 2), members[index].global_id in self._on_columns
        return any(
            (round(members[other].section.depth, 2), members[other].global_id in self._on_columns) > own
            and self.in_line(other, joint) is not None
            for other in self.beams[joint]
            if abs(self.directions[other] @ self.directions[index]) < 0.7
        )

    def chains(self, family: Family = Family.CONCRETE) -> list[Chain]:
        """Beams, from support to support."""
        members, seen, chains = self.structure.members, set(), []
        for first, member in enumerate(members):
            if first in seen or member.kind not in _BEAMS or member.material.family != family:
                continue
            seen.add(first)
            chain = [(first, True)]
            for forwards, joint in ((True, member.end), (False, member.start)):
                index = first
                while not (self.held(joint) or self.carried(index, joint)):
                    other = self.in_line(index, joint)
                    if other is None or other in seen or members[other].section != member.section:
                        break
                    seen.add(other)
                    leaves = members[other].start == joint
                    chain.insert(len(chain) if forwards else 0, (other, leaves == forwards))
                    index, joint = other, members[other].end if leaves else members[other].start
            chains.append(chain)
        return chains

    def ends(self, chain: Chain) -> list[tuple[int, int, Floats]]:
        """For both ends: the joint, the member there, and the direction into the span."""
        (first, forwards), (last, onwards), ends = chain[0], chain[-1], self.structure.ends
        return [
            (int(ends[first, int(not forwards)]), first, self.directions[first] * (1 if forwards else -1)),
            (int(ends[last, int(onwards)]), last, self.directions[last] * (-1 if onwards else 1)),
        ]

    def is_tip(self, joint: int, index: int) -> bool:
        """The free end of a cantilever, though it may carry an edge beam."""
        depth = self.structure.members[index].section.depth
        others = [self.structure.members[k].section.depth for k in self.beams[joint] if k != index]
        through = len(others) >= 2 and max(others) >= depth - 0.01
        return not self.held(joint) and not through and self.in_line(index, joint) is None

    def column_depth(self, joint: int, along: Floats, frames: Floats) -> float:
        if joint not in self.below:
            return 0.0
        section = self.structure.members[self.below[joint]].section
        shares = abs(frames[self.below[joint], 1:] @ along) / (section.width, section.depth)
        return float(1 / max(shares.max(), 0.3))


def span_demands(
    framing: Framing, chains: list[Chain], forces: Forces, detailing: list[Detailing], given: list[Cage]
) -> Spans:
    structure, elements = framing.structure, forces.elements
    rows = np.array([index for chain in chains for index, _ in chain])
    moments, shears = (forces.combined(rows, part) for part in (4, 2))
    envelope = np.stack([moments.max(axis=2), -moments.min(axis=2), abs(shears).max(axis=2)], axis=2)
    which = np.stack([moments.argmax(axis=2), moments.argmin(axis=2), abs(shears).argmax(axis=2)], axis=2)
    gravity = abs(forces.seismic_gravity(rows)[:, :, 2]).max(axis=1)
    along = elements.rigid_ends[rows, :1] + elements.clear[rows, None] * STATIONS

    table, demands, names, first = [], [], [], 0
    for chain in chains:
        stations, length, order = [], 0.0, []
        for row, (index, forwards) in enumerate(chain, first):
            stations.append(length + (along[row] if forwards else framing.lengths[index] - along[row, ::-1]))
            order += [(row, k) for k in range(len(STATIONS))][:: 1 if forwards else -1]
            length += framing.lengths[index]
        x, picked = np.concatenate(stations), tuple(np.array(order).T)
        member, ends = structure.members[chain[0][0]], framing.ends(chain)
        depths = [framing.column_depth(joint, into, elements.frames) for joint, _, into in ends]
        faces = np.clip([depths[0] / 2, length - depths[1] / 2], [0, 0.6 * length], [0.4 * length, length])
        clear = faces[1] - faces[0]
        hinge = min(2 * member.section.depth, clear / 2)
        # The ends' bars run to the quarter points, and their hoops over the hinges.
        points = np.r_[
            faces,
            faces + np.array([1, -1]) * hinge,
            np.linspace(faces[0], faces[1], 5)[1:-1],
            x[(x > faces[0]) & (x < faces[1])],
        ]
        values = np.column_stack([np.interp(points, x, curve) for curve in envelope[picked].T]).clip(0)
        nearest = which[picked][abs(points[:, None] - x).argmin(axis=1)]
        inward = np.minimum(points - faces[0], faces[1] - points)
        zones = (
            [inward <= clear / 4 + 1e-6] * 2 + [inward >= clear / 4 - 1e-6] * 2 + [inward >= 0, inward >= hinge - 1e-6]
        )
        parts = (0, 1, 0, 1, 2, 2)
        worst = [int(np.argmax(values[:, part] * zone)) for part, zone in zip(parts, zones, strict=True)]
        demands.append(values[worst, parts])
        names.append([forces.combinations[k].name for k in nearest[worst, parts]])

        held = [framing.held(joint) for joint, *_ in ends]
        tips = [framing.is_tip(joint, index) for joint, index, _ in ends]
        continuous = sum(
            h or framing.in_line(index, j) is not None for h, (j, index, _) in zip(held, ends, strict=True)
        )
        slenderness = 8.0 if sum(tips) == 1 and length < 5 else (16.0, 18.5, 21.0)[continuous]
        framed = all(held) and any(depths) and member.kind == Kind.BEAM
        level = detailing[int(np.argmax(abs(ends[0][2][:2])))] if framed else Detailing.ORDINARY
        through = [
            d for d, (j, index, _) in zip(depths, ends, strict=True) if d and framing.in_line(index, j) is not None
        ]
        section = member.section
        table.append(
            (
                *(section.area / section.depth, section.depth, member.material.strength, length, clear),
                *(slenderness if member.kind == Kind.BEAM else np.inf, level, min(through, default=9.0)),
                gravity[first : first + len(chain)].max(),
            )
        )
        first += len(chain)
    *columns, gravity_shear = np.array(table, float).T
    width, depth, concrete, length, clear, slenderness, level, column_depth = columns
    values = np.array(demands)
    return Spans(
        *(width, depth, concrete, length, clear, slenderness, level, column_depth),
        moments=values[:, :4],
        shears=values[:, 4:],
        gravity_shear=gravity_shear,
        moment_combinations=[tuple(own[:4]) for own in names],
        shear_combinations=[own[4] for own in names],
        given=given,
    )
