"""From sheets of checks to results by element, and to findings."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ifc2seis_rules.report import Report
from ifc2seis_rules.results import MemberResult, ScheduleRow

from .bars import Cage
from .provisions import ConcreteCode
from .sheet import Check, Sheet


@dataclass(frozen=True)
class Unit:
    """A span, a column or pier in one storey, or a slab panel. `elements` are its GlobalIds."""

    elements: tuple[str, ...]
    section: str
    floor: int
    steel_ratio: float = 0.0
    members: tuple[int, ...] = ()


@dataclass(eq=False)
class Reviewed:
    """One kind of member, with the functions that can design and check it again at another size."""

    kind: str
    units: list[Unit]
    batch: Any
    cages: list[Cage]
    design: Callable[[Any, ConcreteCode], list[Cage]]
    check: Callable[[Any, list[Cage], ConcreteCode], Sheet]
    sizes: Callable[[Any], Iterable[tuple[str, Any]]]
    code: ConcreteCode
    sheet: Sheet = field(init=False)

    def __post_init__(self) -> None:
        self.sheet = self.check(self.batch, self.cages, self.code)

    def cure(self, row: int, rule: str) -> str:
        """The first size at which this rule holds and no error is left."""
        if rule == "member.concrete":
            return "Use a stronger concrete: set materials.concrete_mpa, or name the grade in the model."
        name, partial = "", ""
        for name, trial in self.sizes(self.batch.take(np.array([row]))):
            cages = self.design(trial, self.code)
            sheet = self.check(trial, cages, self.code)
            failed = [check for check, fails in zip(sheet.checks, sheet.failing()[:, 0], strict=True) if fails]
            if any(check.rule == rule for check in failed):
                continue
            left = [check.name for check in failed if check.severity == "error" and check.rule != "member.concrete"]
            if not left:
                shown = [f"{key} {bars}" for key, bars in cages[0].written().items() if not key.endswith("_mid")]
                return f"{name} would pass under the same forces{', with ' * bool(shown)}{', '.join(shown)}."
            partial = partial or f"{name} would cure this but fail on {left[0]}, and no size passes both"
        verdict = partial or f"No size up to {name} passes"
        return f"{verdict} under the same forces: change the layout, or add walls."


def report_failures(reviewed: Reviewed, report: Report, floors: list[str]) -> None:
    """One finding for each rule and size of member, which describes the worst of them."""
    checks, groups = reviewed.sheet.checks, dict[tuple[str, str], list[tuple[Check, int]]]()
    for index, row in zip(*np.nonzero(reviewed.sheet.failing()), strict=True):
        rule = checks[index].rule
        section = "" if rule == "member.concrete" else f" of {reviewed.units[row].section}"
        groups.setdefault((rule, section), []).append((checks[index], int(row)))
    for (rule, section), failures in sorted(groups.items()):
        check, row = max(failures, key=lambda entry: (entry[0].severity == "error", round(entry[0].ratio[entry[1]], 6)))
        units = [reviewed.units[row] for _, row in failures]
        elements = sorted({global_id for unit in units for global_id in unit.elements})
        many, unit = len(elements) > 1, reviewed.units[row]
        demand, limit = float(check.demand[row]), float(check.limit[row])
        source = {"designed": "bars that we designed", "model": "the model's bars"}.get(
            reviewed.cages[row].source, "the scheduled bars"
        )
        bars = f", with {source}" * (check.rule not in ("member.dimensions", "member.concrete", "member.punching"))
        report.flag(
            rule,
            check.severity,
            f"{len(elements)} {reviewed.kind}{'s' * many}{section} fail{'s' * (not many)} on {check.name}{bars}: "
            f"at {floors[unit.floor]} {'the worst' if many else 'it'} {_shortfall(check, row)} ({check.clause}).",
            reviewed.cure(row, rule),
            check.clause,
            floor=unit.floor,
            by_storey=False,
            subject=reviewed.kind + section,
            members=unit.members,
            at_members=True,
            elements=elements,
            demand=demand,
            limit=limit,
            unit=check.unit,
        )


def _shortfall(check: Check, row: int) -> str:
    demand, limit = (f"{v:,.0f}" if v >= 100 else f"{v:.3g}" for v in (check.demand[row], check.limit[row]))
    unit = f" {check.unit}".rstrip()
    if check.capped:
        return f"has {demand}{unit} where {limit} is the most allowed"
    if check.strength and not unit:
        return f"carries {demand} times its design strength"
    return f"needs {demand}{unit} and has {limit}"


def member_results(reviews: list[Reviewed]) -> dict[str, MemberResult]:
    """Each element is as good as its worst span, storey or panel."""
    worst: dict[str, tuple[float, Reviewed, int, Check]] = {}
    ratios: dict[str, dict[str, float]] = {}
    caged: dict[str, tuple[Reviewed, int]] = {}
    for reviewed in reviews:
        checks = reviewed.sheet.checks
        table = np.array([check.ratio for check in checks]).T.round(3).tolist()
        for row, (unit, index) in enumerate(zip(reviewed.units, reviewed.sheet.governing().tolist(), strict=True)):
            ratio = float(checks[index].ratio[row])
            for global_id in unit.elements:
                own = ratios.setdefault(global_id, {})
                for check, value in zip(checks, table[row], strict=True):
                    if value > own.get(check.name, 0.0):
                        own[check.name] = value
                if global_id not in worst or ratio > worst[global_id][0]:
                    worst[global_id] = ratio, reviewed, row, checks[index]
                    if reviewed.cages[row].written():
                        caged[global_id] = reviewed, row
    results = {}
    for global_id, (ratio, reviewed, row, check) in worst.items():
        owner, place = caged.get(global_id, (reviewed, row))
        unit, cage, given = owner.units[place], owner.cages[place], owner.batch.given[place].written()
        results[global_id] = MemberResult(
            global_id,
            reviewed.kind,
            unit.section,
            round(ratio, 3),
            check.name,
            check.combinations[row] if check.combinations else "",
            check.clause,
            cage.written(),
            cage.source,
            cage.mark,
            round(unit.steel_ratio, 5),
            ratios[global_id],
            tuple(part for part in cage.written() if part not in given),
        )
    return results


def schedule_rows(reviews: list[Reviewed], floors: list[str]) -> list[ScheduleRow]:
    """One for each different cage that an element has in a storey."""
    rows: dict[object, ScheduleRow] = {}
    for reviewed in reviews:
        for unit, cage in zip(reviewed.units, reviewed.cages, strict=True):
            bars = cage.written()
            for global_id in unit.elements if bars else ():
                row = ScheduleRow(global_id, reviewed.kind, floors[unit.floor], unit.section, cage.source, bars)
                rows[global_id, unit.floor, *bars.items()] = row
    return list(rows.values())
