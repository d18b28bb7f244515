"""What resists the lateral force in each direction, and which system that makes."""

from dataclasses import dataclass

import numpy as np

from ifc2seis_analysis.lateral import LateralModel, distribute, from_above
from ifc2seis_analysis.structure import Family, Kind, Structure
from ifc2seis_analysis.units import Flags, Floats
from ifc2seis_rules.edition import Edition, Hazard
from ifc2seis_rules.report import Report
from ifc2seis_rules.systems import System

AXES = "xy"
DUAL_FRAME_SHARE = 0.25
_WEAK_WAY = "walls out of plane"
_CANTILEVERS = "cantilever columns"
_FRAMES = ("concrete frame", "steel frame", "timber frame", "flat-slab frame")


@dataclass(frozen=True, eq=False)
class Resistance:
    """`shares` holds each storey's shear by kind of member, under forces in proportion to weight and height."""

    shares: list[dict[str, float]]
    groups: list[str]

    def frame_share(self, storey: int) -> float:
        return sum(self.shares[storey].get(group, 0.0) for group in (*_FRAMES, _CANTILEVERS))


def resistance(model: LateralModel, direction: int) -> Resistance:
    structure = model.structure
    forces = distribute(1.0, structure.floor_weights, structure.elevations, 1.0)
    shears = model.member_shears(direction, model.deflect(model.floor_forces(direction, forces)))
    groups = _groups(structure, direction)
    shares = []
    for members, total in zip(model.storeys, from_above(forces), strict=True):
        sums: dict[str, float] = {}
        for index in members:
            sums[groups[index]] = sums.get(groups[index], 0.0) + float(shears[index] / total)
        shares.append({group: share for group, share in sorted(sums.items()) if abs(share) > 5e-4})
    return Resistance(shares, groups)


def _groups(structure: Structure, direction: int) -> list[str]:
    run = np.diff(structure.axes, axis=1)[:, 0]
    along = abs(run[:, direction]) > 0.4 * np.linalg.norm(run, axis=1)
    pinned = np.array([member.pinned for member in structure.members])

    def held_by(*kinds: Kind) -> Flags:
        held = np.zeros(len(structure.joints), bool)
        held[structure.ends[(along & np.isin(structure.kinds, kinds))[:, None] & ~pinned]] = True
        return held

    beams, strips = held_by(Kind.BEAM, Kind.ARM, Kind.SPANDREL), held_by(Kind.SLAB_STRIP)
    braced = np.zeros(len(structure.joints), bool)
    braced[structure.ends[along & (structure.kinds == Kind.BRACE)]] = True
    above = {member.start: member for member in structure.members if member.kind == Kind.COLUMN}
    on_floors = {joint for plate in structure.plates for joint in plate.joints}
    groups = []
    for member in structure.members:
        family, head = member.material.family, member.end
        if member.kind == Kind.PIER:
            groups.append(f"{family} walls" if abs(member.depth_axis[direction]) > 0.26 else _WEAK_WAY)
        elif member.kind in (Kind.BRACE, Kind.STRUT):
            groups.append("braces" if member.kind == Kind.BRACE else "infill struts")
        else:
            while not (beams[head] or braced[head] or head in on_floors) and head in above:
                head = above[head].end
            framed = beams[head] or braced[head] or member.kind != Kind.COLUMN
            frame = f"{family if family != Family.MASONRY else Family.CONCRETE} frame"
            groups.append(frame if framed else "flat-slab frame" if strips[head] else _CANTILEVERS)
    return groups


def infer_system(model: LateralModel, found: Resistance) -> str:
    """From the lowest storey's shear. Concrete and steel are taken as specially detailed, masonry as plain."""
    shares, members = found.shares[0], [model.structure.members[index] for index in model.storeys[0]]
    columns = [member for member in members if member.kind == Kind.COLUMN]
    piers = [member for member in members if member.kind == Kind.PIER]
    walls = {family: shares.get(f"{family} walls", 0.0) for family in (Family.CONCRETE, Family.MASONRY, Family.TIMBER)}
    if piers and shares.get(_WEAK_WAY, 0.0) > 0:
        walls[max(piers, key=lambda pier: pier.section.area).material.family] += shares[_WEAK_WAY]
    wall, braces = max(walls, key=lambda family: walls[family]), shares.get("braces", 0.0)
    frame = max((*_FRAMES, _CANTILEVERS), key=lambda group: shares.get(group, 0.0))
    dual = frame in _FRAMES[:2] and found.frame_share(0) >= DUAL_FRAME_SHARE
    # A building frame carries the gravity load itself; with fewer columns than walls, the walls do.
    bearing = len(columns) < max(4, len(piers))
    if braces > max(walls[wall], 0.25):
        return "dual-smf-steel-cbf-special" if dual else "steel-cbf-special"
    if walls[wall] > 0.25 or not columns:
        if wall == Family.CONCRETE:
            return "dual-smf-rc-wall-special" if dual else "bearing-rc-wall-special" if bearing else "rc-wall-special"
        return "bearing-light-timber-panel" if wall == Family.TIMBER else "bearing-plain-masonry-wall-ordinary"
    if frame == _CANTILEVERS:
        family = max(columns, key=lambda column: column.material.modulus * column.section.iy).material.family
        frame = {Family.STEEL: "cantilever-steel-special", Family.TIMBER: "timber frame"}.get(
            family, "cantilever-rc-special"
        )
    # Slabs without beams may serve in an intermediate frame at best (SNI 2847:2019 18.4.5).
    names = dict(zip(_FRAMES, ("rc-smf", "steel-smf", "cantilever-timber", "rc-imf"), strict=True))
    return names.get(frame, frame)


def check_load_resistance(model: LateralModel, found: list[Resistance], report: Report) -> None:
    report.ends("model.lateral-system")
    floors = model.structure.floors
    for axis, own in zip(AXES, found, strict=True):
        for group, words in (
            (_WEAK_WAY, "walls bending out of their plane"),
            (_CANTILEVERS, "columns that no beam restrains"),
        ):
            weak = [k for k, shares in enumerate(own.shares) if shares.get(group, 0.0) > 0.6]
            if weak:
                # Cantilever columns are a system of their own for one storey.
                grave = group == _WEAK_WAY or len(weak) > 1
                report.flag(
                    "model.lateral-system",
                    "error" if grave and 0 in weak else "warning",
                    f"No frame or wall resists {axis} under {', '.join(floors[k].name for k in weak[:4])}: only "
                    f"{words}.",
                    f"Add walls, braces or beams along {axis}.",
                    floor=weak[0],
                    direction=axis,
                    subject=group,
                    members=[i for k in weak for i in model.storeys[k] if own.groups[i] == group],
                )


def check_system(
    edition: Edition,
    hazard: Hazard,
    model: LateralModel,
    systems: list[System],
    found: list[Resistance],
    report: Report,
) -> None:
    height, top = float(model.structure.elevations[-1]), len(model.storeys) - 1
    report.ends("system.permitted")
    report.ends("system.mismatch")
    report.ends("system.dual", "passed" if any(s.dual for s in systems) else "not applicable")
    for system in {system.id: system for system in systems}.values():
        limit, where = edition.height_limit(hazard, system)
        if height > limit + 1e-6:
            exception = system.id in ("steel-omf", "steel-imf", "steel-cbf-ordinary")
            message = (
                f"System {system.id} is limited to {limit:g} m in {where}; the building is {height:.1f} m high."
                if limit
                else f"System {system.id} is not permitted in {where}{' unless an exception applies' * exception}."
            )
            report.flag(
                "system.permitted",
                "error",
                message,
                "Choose a system that is permitted, and set it as building.system.",
                edition.cite("system"),
                direction="" if systems[0].id == systems[1].id else AXES[systems.index(system)],
                subject=system.id,
                floor=None if not limit else top,
                demand=height,
                limit=limit,
                unit="m",
            )
    for axis, system, own in zip(AXES, systems, found, strict=True):
        frame, shares = own.frame_share(0), own.shares[0]
        stiff = sum(share for group, share in shares.items() if group.endswith(" walls") or group == "braces")
        expects_stiff = not system.moment_frame and not system.row.startswith(("G", "H"))
        wrong = stiff > 0.25 if system.moment_frame else expects_stiff and stiff < 0.02
        if wrong or (shares.get("masonry walls", 0.0) > 0.5 and not system.masonry):
            leading = max(shares, key=lambda group: shares[group])
            report.flag(
                "system.mismatch",
                "warning",
                f"The system in {axis} is {system.id}, but walls and braces take {stiff:.0%} of the base shear "
                f"({leading}: {shares[leading]:.0%}).",
                f"The model looks like {infer_system(model, own)}: check building.system.",
                edition.cite("system"),
                direction=axis,
            )
        if system.dual and frame < DUAL_FRAME_SHARE:
            report.flag(
                "system.dual",
                "warning",
                f"The frames take {max(frame, 0):.0%} of the base shear in {axis}; in a dual system they must be "
                "able to resist 25 %.",
                "Design them for the member forces given, which are scaled up to that share.",
                edition.cite("dual"),
                direction=axis,
                floor=0,
                members=[index for index in model.storeys[0] if own.groups[index] in _FRAMES],
                demand=frame,
                limit=DUAL_FRAME_SHARE,
            )


def dual_frame_factor(frame_share: float) -> float:
    """What a frame's forces are multiplied by, so that it resists a quarter of the shear (7.2.5.1)."""
    return max(1.0, DUAL_FRAME_SHARE / max(frame_share, 0.005))


def has_two_bays_each_side(model: LateralModel, direction: int, shears: Floats) -> bool:
    """In every storey with more than 35 % of the base shear (7.3.4.2). A wall has length over height bays."""
    structure = model.structure
    for floor in np.flatnonzero(shears > 0.35 * shears[0]):
        upright = [structure.members[k] for k in model.storeys[floor] if structure.kinds[k] in (Kind.COLUMN, Kind.PIER)]
        height = structure.elevations[floor] - (structure.elevations[floor - 1] if floor else 0.0)
        across = np.array([structure.positions[member.end, 1 - direction] for member in upright])
        for edge in (across.min(), across.max()) if len(across) else (0.0,):
            side = [member for member, at in zip(upright, across, strict=True) if abs(at - edge) < 0.6]
            walls = [m for m in side if m.kind == Kind.PIER and abs(m.depth_axis[direction]) > 0.9]
            heads = [m.end for m in side if m.kind == Kind.COLUMN]
            framed = sum(
                any(
                    (beam := structure.members[index]).kind == Kind.BEAM
                    and not any(beam.pinned)
                    and structure.positions[other, direction] > structure.positions[head, direction] + 0.3
                    for other, index in structure.neighbours[head]
                )
                for head in sorted(heads, key=lambda head: structure.positions[head, direction])[:-1]
            )
            if framed + sum(wall.section.depth / height for wall in walls) < 2:
                return False
    return True
