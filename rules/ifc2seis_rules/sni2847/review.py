"""Reinforcing and checking every concrete member of a structure."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ifc2seis_analysis.structure import Family, Kind, SlabArea, Structure
from ifc2seis_analysis.units import Floats, Ints
from ifc2seis_rules.checks.envelopes import Forces
from ifc2seis_rules.report import Report
from ifc2seis_rules.results import MemberResult, ScheduleRow
from ifc2seis_rules.systems import System

from . import beams, column_capacity, columns, demands, sizing, slabs, walls
from .bars import NO_BARS, NO_HOOPS, Cage
from .column_sections import size_of
from .findings import Reviewed, Unit, member_results, report_failures, schedule_rows
from .provisions import ConcreteCode, Detailing, frame_detailing, wall_detailing
from .spans import Framing, span_demands

# The parts of a cage that each kind of member uses.
PARTS = {
    "beam": (*beams.PLACES, "side", "hoops", "hoops_mid"),
    "column": ("bars", "hoops", "hoops_mid"),
    "wall": ("vertical", "horizontal", "bars", "hoops"),
    "slab": ("mesh",),
}
# Shorter columns are stubs within a floor's depth.
_SHORTEST_COLUMN = 0.7


@dataclass(frozen=True)
class Concrete:
    """`given` finds the known bars of a kind of member, from its GlobalId and its members' indices.

    Members that are not `checked` only get their bars.
    """

    code: ConcreteCode
    given: Callable[[str, str, tuple[int, ...]], Cage | None]
    checked: bool = True


@dataclass(frozen=True, eq=False)
class Review:
    """`strengths` is each member's lateral strength in x and y; NaN where it is unknown. `cages` is by kind."""

    members: tuple[MemberResult, ...]
    schedule: tuple[ScheduleRow, ...]
    strengths: Floats
    cages: dict[str, Reviewed]


def review_members(
    concrete: Concrete, forces: Forces, systems: list[System], category: str | None, sways: Floats, report: Report
) -> Review:
    structure = forces.structure
    reviewer = _Reviewer(concrete, forces, report)
    frames = [frame_detailing(system, category) for system in systems]
    ends = reviewer.beams(frames)
    reviewer.columns(ends, max(frames))
    reviewer.walls([wall_detailing(system, category) for system in systems], sways)
    reviewer.slabs()

    reviewer.report_misfits()
    cages = {reviewed.kind: reviewed for reviewed in reviewer.reviews if any(c.written() for c in reviewed.cages)}
    if not concrete.checked:
        return Review((), (), reviewer.strengths, cages)

    floors = [floor.name for floor in structure.floors]
    for reviewed in reviewer.reviews:
        report_failures(reviewed, report, floors)
        for check in reviewed.sheet.checks:
            report.ends(check.rule, "passed" if check.ratio.any() else "not applicable")
    results = member_results(reviewer.reviews)
    for member in structure.members:
        if member.global_id not in results and member.kind not in (Kind.ARM, Kind.SLAB_STRIP):
            family, kind = (
                member.material.family,
                "wall" if member.kind in (Kind.PIER, Kind.SPANDREL, Kind.STRUT) else member.kind.value,
            )
            why = "a stub or brace" if family == Family.CONCRETE else str(family)
            results[member.global_id] = MemberResult(
                member.global_id, kind, member.section.name, None, f"not checked: {why}"
            )
    members = tuple(results[key] for key in sorted(results))
    return Review(members, tuple(schedule_rows(reviewer.reviews, floors)), reviewer.strengths, cages)


class _Reviewer:
    def __init__(self, concrete: Concrete, forces: Forces, report: Report) -> None:
        self.concrete, self.code, self.forces, self.report = concrete, concrete.code, forces, report
        self.structure: Structure = forces.structure
        self.framing = Framing(self.structure)
        self.reviews: list[Reviewed] = []
        self.strengths = np.full((len(self.structure.members), 2), np.nan)
        self._misfits: dict[tuple[str, str], set[str]] = {}

    def _rows(self, kind: Kind) -> Ints:
        concrete = np.array([member.material.family == Family.CONCRETE for member in self.structure.members])
        return np.flatnonzero(concrete & (self.structure.kinds == kind))

    def _given(self, kind: str, global_id: str, members: tuple[int, ...], misfit: Callable[[Cage], str]) -> Cage:
        """A scheduled cage that cannot be placed is reported, and the member is designed instead."""
        cage = self.concrete.given(kind, global_id, members)
        if cage is None:
            return Cage()
        used = {name: value for name, value in vars(cage).items() if name in PARTS[kind] and value is not None}
        if cage.cover and not cage.written():
            return Cage(cover=cage.cover)
        problem = f"it has no bars for a {kind}" if not used else misfit(cage) if cage.source == "schedule" else ""
        if problem:
            self._misfits.setdefault((cage.mark, problem), set()).add(global_id)
            return Cage()
        return Cage(cage.source, cage.mark, cover=cage.cover, **used)

    def report_misfits(self) -> None:
        self.report.ends("member.schedule")
        for (mark, problem), elements in sorted(self._misfits.items()):
            self.report.flag(
                "member.schedule",
                "error",
                f"Schedule entry {mark}: {problem}. Bars were designed instead.",
                "Correct the entry, or enlarge the section.",
                subject=f"{mark} {problem}",
                elements=elements,
            )

    def _unit(self, members: tuple[int, ...], section: str, steel_ratio: float) -> Unit:
        structure = self.structure
        z = structure.axes[members[0], :, 2].max()
        floor = min(int(np.searchsorted(structure.elevations, z - 0.5)), len(structure.floors) - 1)
        elements = tuple(dict.fromkeys(structure.members[index].global_id for index in members))
        return Unit(elements, section, floor, float(steel_ratio), members)

    def beams(self, detailing: list[Detailing]) -> dict[int, list[demands.BeamEnd]]:
        chains, members = self.framing.chains(), self.structure.members
        if not chains:
            return {}
        indices = [tuple(index for index, _ in chain) for chain in chains]
        given = []
        for own in indices:
            member = members[own[0]]
            size = member.section.area / member.section.depth, member.section.depth
            misfit = partial(beams.misfit, width=size[0], depth=size[1], code=self.code)
            given.append(self._given("beam", member.global_id, own, misfit) if member.kind == Kind.BEAM else Cage())
        spans = span_demands(self.framing, chains, self.forces, detailing, given)
        cages = beams.design(spans, self.code)
        flexure = beams.Flexure(spans, cages, self.code)
        ratios = (flexure.areas / flexure.effective_depth).max(axis=1) / spans.width
        names = [
            f"{width * 1000:.0f}x{depth * 1000:.0f}" for width, depth in zip(spans.width, spans.depth, strict=True)
        ]
        units = [self._unit(*entry) for entry in zip(indices, names, ratios, strict=True)]
        self.reviews.append(
            Reviewed("beam", units, spans, cages, beams.design, beams.check, sizing.beam_sizes, self.code)
        )
        return demands.beam_ends(self.framing, chains, spans, flexure)

    def columns(self, ends: dict[int, list[demands.BeamEnd]], detailing: Detailing) -> None:
        members, rows = self.structure.members, self._rows(Kind.COLUMN)
        rows = rows[self.framing.lengths[rows] >= _SHORTEST_COLUMN]
        if not len(rows):
            return
        given = [
            self._given(
                "column",
                members[k].global_id,
                (k,),
                partial(column_capacity.misfit, section=members[k].section, code=self.code),
            )
            for k in rows.tolist()
        ]
        batch = demands.column_demands(self.framing, rows, self.forces, ends, detailing, given)
        cages = columns.design(batch, self.code)
        capacity, place = (
            column_capacity.Capacity(batch, cages, self.code),
            {int(index): row for row, index in enumerate(rows)},
        )
        frames, above = self.forces.elements.frames, np.zeros((len(rows), 2))
        for row, index in enumerate(rows.tolist()):
            upper = self.framing.above.get(members[index].end)
            if upper in place:
                turned = abs(frames[index, 1] @ frames[upper, 1]) < 0.7
                above[row] = capacity.nominal[place[upper], :: -1 if turned else 1]
            elif upper is not None:
                above[row] = np.nan
        ratios = capacity.steel_area / batch.area
        units = [
            self._unit((k,), size_of(members[k].section), ratio) for k, ratio in zip(rows.tolist(), ratios, strict=True)
        ]
        batch = replace(batch, above=above)
        self.reviews.append(
            Reviewed("column", units, batch, cages, columns.design, columns.check, sizing.column_sizes, self.code)
        )

        hoops = np.array([(cage.hoops_mid or NO_HOOPS).force_per_metre(self.code) for cage in cages])
        own = np.minimum(2 * capacity.sustained / batch.clear[:, None], capacity.shear_strength(hoops)).clip(1e-6)
        self.strengths[rows] = 1 / np.linalg.norm(frames[rows, 1:, :2] / own[:, :, None], axis=1)

    def walls(self, detailing: list[Detailing], sways: Floats) -> None:
        members, rows = self.structure.members, self._rows(Kind.PIER)
        if not len(rows):
            return
        given = []
        for index in rows.tolist():
            section = members[index].section
            misfit = partial(walls.misfit, thickness=section.width, length=section.depth, code=self.code)
            given.append(self._given("wall", members[index].global_id, (index,), misfit))
        piers = demands.pier_demands(self.framing, rows, self.forces, detailing, sways, given)
        cages = walls.design(piers, self.code)
        ends = np.array([2 * (cage.bars or NO_BARS).area for cage in cages])
        ratios = [(cage.vertical or NO_HOOPS).area_per_metre for cage in cages] / piers.thickness + ends / piers.area
        names = [f"{round(thickness * 200) * 5} mm" for thickness in piers.thickness]
        units = [self._unit((k,), name, ratio) for k, name, ratio in zip(rows.tolist(), names, ratios, strict=True)]
        self.reviews.append(
            Reviewed("wall", units, piers, cages, walls.design, walls.check, sizing.wall_sizes, self.code)
        )
        along = abs(self.forces.elements.frames[rows, 2, :2])
        self.strengths[rows] = walls.shear_strength(piers, cages, self.code)[:, None] * along

    def slabs(self) -> None:
        owners, panels = demands.slab_panels(self.framing)
        if owners:
            given = [self._given("slab", s.global_id, (), partial(slabs.misfit, thickness=s.thickness)) for s in owners]
            panels = replace(panels, given=given)
            cages = slabs.design(panels, self.code)
            meshes = [cage.mesh or NO_HOOPS for cage in cages]
            units = [
                _slab_unit(s, mesh.bar_area / mesh.spacing / s.thickness)
                for s, mesh in zip(owners, meshes, strict=True)
            ]
            self.reviews.append(
                Reviewed("slab", units, panels, cages, slabs.design, slabs.check, sizing.slab_sizes, self.code)
            )
        owners, posts, batch = demands.punches(self.framing, self.forces)
        if owners:
            units = [replace(_slab_unit(slab), members=(post,)) for slab, post in zip(owners, posts, strict=True)]
            plain, check = (lambda trial, _: trial.given), slabs.check_punching
            self.reviews.append(Reviewed("slab", units, batch, batch.given, plain, check, sizing.slab_sizes, self.code))


def _slab_unit(slab: SlabArea, steel_ratio: float = 0.0) -> Unit:
    return Unit((slab.global_id,), f"{slab.thickness * 1000:.0f} mm", slab.floor, steel_ratio)
