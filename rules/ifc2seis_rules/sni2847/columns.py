"""Columns and the joints at their heads: design and checks."""

import math
from dataclasses import replace

import numpy as np

from ifc2seis_analysis.units import MPA, Floats, Ints

from .bars import NO_HOOPS, Cage, choose_hoops
from .column_capacity import Capacity, Columns, layout_of
from .column_sections import choices
from .provisions import PHI_JOINT, PHI_SHEAR, ConcreteCode, root
from .sheet import Sheet

# Laps double the steel, so a design stops at half of what the standard allows there.
_MOST_DESIGNED = 0.04


def design(columns: Columns, code: ConcreteCode) -> list[Cage]:
    """Completes each given cage with the least steel for the forces and for a strong column."""
    cages = list(columns.given)
    ladders = [
        choices(section, layout_of(section, cage, code).inset, _MOST_DESIGNED)
        for section, cage in zip(columns.sections, cages, strict=True)
    ]
    rows: Ints = np.flatnonzero([cage.bars is None for cage in cages])
    needed = (columns.strong_column_demand() * columns.shares).max(axis=1)
    step = 0
    while len(rows):
        for row in rows:
            cages[row] = replace(cages[row], bars=ladders[row][step])
        capacity = Capacity(columns.take(rows), [cages[row] for row in rows], code, final=False)
        short = (capacity.ratios.max(axis=1) > 0.99) | (capacity.nominal < 1.01 * needed[rows]).any(axis=1)
        step += 1
        rows = rows[short & np.array([step < len(ladders[row]) for row in rows])]
    return _with_hoops(columns, cages, code)


def _with_hoops(columns: Columns, cages: list[Cage], code: ConcreteCode) -> list[Cage]:
    capacity = Capacity(columns, cages, code)
    d, _, concrete = capacity.shear_terms()
    demand, counted = capacity.shear_demand()
    ends, inside = (((1.02 * demand / PHI_SHEAR - concrete * share) / d).max(axis=1) for share in (counted, 1.0))
    span, limit = capacity.leg_spacing(np.full(len(cages), 2.0))
    fewest = np.where(capacity.round, 2, np.ceil(span / np.where(columns.special, limit, 0.35) - 1e-9) + 1).clip(2)
    ends = np.maximum(ends, capacity.confining_force(4 * (fewest - 1)) * columns.special)
    widest = capacity.widest_hoops(fewest, np.full(len(cages), 0.010))
    # Ties that serve as shear reinforcement lie within half the effective depth (10.6.2.1 and 10.7.6.5.2).
    widest = np.minimum(widest, np.where(demand > PHI_SHEAR * concrete / 2, d / 2, np.inf).min(axis=1, keepdims=True))
    result = []
    for row, cage in enumerate(cages):
        # Each leg needs a bar to hook round.
        most = 2 if capacity.round[row] else math.ceil(capacity.layouts[row].bars.count / 4) + 1
        legs = range(int(fewest[row]), max(most, int(fewest[row])) + 1)
        hoops = cage.hoops or choose_hoops(ends[row], min(widest[row, 0], 0.25), legs, code)
        between = choose_hoops(
            inside[row],
            min(widest[row, 1], 0.25),
            range(min(hoops.legs, legs[-1]), legs[-1] + 1),
            code,
            min(hoops.diameter, 0.016),
        )
        result.append(replace(cage, hoops=hoops, hoops_mid=cage.hoops_mid or between))
    return result


def check(columns: Columns, cages: list[Cage], code: ConcreteCode) -> Sheet:
    sheet, capacity, cite, special = Sheet(len(cages)), Capacity(columns, cages, code), code.cite, columns.special
    short, long = columns.sizes.min(axis=1), columns.sizes.max(axis=1)
    sheet.add("dimensions", "least side", cite("column size"), np.maximum(0.3, 0.4 * long), short, "mm", special)
    sheet.add(
        "concrete", "concrete strength", cite("concrete"), np.where(special, 21, 17) * MPA, columns.concrete, "MPa"
    )
    magnifier = 0.6 / (1 - np.minimum(columns.buckling_share().max(axis=(1, 2)), 0.99))
    sheet.cap("slenderness", "second-order moment factor", cite("slenderness"), magnifier, 1.4)
    names = [own[point] for own, point in zip(columns.combinations, capacity.ratios.argmax(axis=1), strict=True)]
    sheet.add("interaction", "axial force and bending", cite("interaction"), capacity.ratios, 1.0, combinations=names)
    ratio = capacity.steel_area / columns.area
    sheet.add("steel", "least steel ratio", cite("column steel"), 0.01, ratio, "%")
    sheet.cap("steel", "steel ratio", cite("special column steel"), ratio, 0.06, "%", special)
    sheet.cap("steel", "steel ratio", cite("column steel"), ratio, 0.08, "%", ~special)

    hoops = [(cage.hoops or NO_HOOPS, cage.hoops_mid or NO_HOOPS) for cage in cages]
    force = np.array([[hoop.force_per_metre(code) for hoop in pair] for pair in hoops])
    legs, size = np.array([(max(pair[0].legs, 2), pair[0].diameter) for pair in hoops]).T
    spacing = np.array([[hoop.spacing for hoop in pair] for pair in hoops])
    needed = capacity.confining_force(4 * (legs - 1))
    sheet.add("confinement", "confining steel", cite("confinement"), needed, force[:, 0], "kN/m", special)
    sheet.cap("confinement", "spacing of legs", cite("confinement"), *capacity.leg_spacing(legs), "mm", special)
    demand, counted = capacity.shear_demand()
    strength = PHI_SHEAR * np.minimum(
        capacity.shear_strength(force[:, 0], counted), capacity.shear_strength(force[:, 1])
    )
    by_capacity = (demand - columns.shears).max(axis=1) > 0
    names = ["capacity design" if hinged else "envelope" for hinged in by_capacity]
    topics = (("shear", "ties"), ("intermediate column",) * 2, ("column shear", "confinement"))
    for level, (for_shear, for_hoops) in enumerate(topics):
        where = columns.detailing == level
        sheet.add("shear", "shear", cite(for_shear), demand, strength, "kN", where, names)
        sheet.cap(
            "confinement", "hoop spacing", cite(for_hoops), spacing, capacity.widest_hoops(legs, size), "mm", where
        )
    _check_joints(sheet, columns, capacity, code)
    return sheet


def joint_shear_strength(columns: Columns) -> Floats:
    """Vn by direction (18.8.4). A beam confines a face if it covers three quarters of it."""
    faces = columns.sizes[:, ::-1]
    confined = columns.beam_widths >= 0.75 * faces[:, :, None] - 1e-9
    count, opposite = confined.sum(axis=(1, 2)), confined.sum(axis=2).max(axis=1) == 2
    gamma = np.where(count == 4, 1.7, np.where(opposite, 1.2, 1.0))
    width = np.minimum(faces, columns.beam_widths.max(axis=2) + columns.sizes)
    fill = columns.area / columns.sizes.prod(axis=1)
    return np.asarray((gamma * root(columns.concrete) * fill)[:, None] * width * columns.sizes)


def _check_joints(sheet: Sheet, columns: Columns, capacity: Capacity, code: ConcreteCode) -> None:
    names, special = ["capacity design"] * sheet.count, columns.special[:, None]
    demand, shares = columns.strong_column_demand(), columns.shares
    alone = np.isnan(columns.above)
    need = np.where(alone, (demand * shares).max(axis=1), np.maximum(demand[:, 1], demand[:, 0] * (shares[:, 0] >= 1)))
    strength = capacity.nominal + np.nan_to_num(columns.above)
    sheet.add("strong-column", "strong column", code.cite("strong column"), need, strength, "kNm", combinations=names)
    relief = columns.beam_hinges[:, 1] / columns.height[:, None] * (shares[:, 1] < 1)
    strength = PHI_JOINT * joint_shear_strength(columns)
    sheet.add("joint", "joint shear", code.cite("joint shear"), columns.pull - relief, strength, "kN", special, names)
    least = np.maximum(20 * columns.through_bars, columns.beam_depths / 2 * code.of_2019)
    sheet.add("joint", "joint depth", code.cite("joint size"), least, columns.sizes, "mm", special)
