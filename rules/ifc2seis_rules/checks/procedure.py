"""The linear check from start to end, in the order that an engineer follows."""

from dataclasses import replace

import numpy as np

from ifc2seis_analysis.lateral import LateralModel
from ifc2seis_analysis.units import Floats
from ifc2seis_rules.brief import Brief
from ifc2seis_rules.edition import Edition, Hazard
from ifc2seis_rules.linear import Linear
from ifc2seis_rules.report import Report
from ifc2seis_rules.results import Directions, Procedure, Rsa, Seismic, SystemResult
from ifc2seis_rules.sni2847.review import Concrete, Review, review_members
from ifc2seis_rules.systems import System

from . import drift, envelopes, lateral_system, regularity
from .directions import Way, design_shifts, elf_result, regularity_result, spectral_run, static_run, static_way
from .irregularities import STOREY_RULES, report_irregularities
from .lateral_system import AXES, Resistance


def check_seismic(
    edition: Edition,
    hazard: Hazard,
    brief: Brief,
    model: LateralModel,
    resistances: list[Resistance],
    with_spectrum: bool,
    concrete: Concrete | None,
    report: Report,
) -> Linear:
    """Members get their bars when `concrete` is given."""
    systems = _systems(edition, brief, model, resistances, report)
    lateral_system.check_system(edition, hazard, model, systems, resistances, report)
    ways = [static_way(edition, hazard, brief, model, k, system) for k, system in enumerate(systems)]
    _check_periods(edition, ways, report)

    instances, exemptions = _measure_irregularities(edition, hazard, model, ways)
    present = {instance.id for instance in instances}
    rho = [_redundancy(edition, hazard, brief, model, way, present, report) for way in ways]
    storeys = len(model.storeys)
    rules = [edition.drift_rules(hazard, way.system, storeys, present, rho[way.direction], brief) for way in ways]
    if storeys <= 4 and not brief.drift_tolerant and rules[0].stability_limit and not systems[0].masonry:
        report.assume("building.drift_tolerant_finishes", "false", "the stricter row of drift limits applies")

    static = [static_run(model, way, own) for way, own in zip(ways, rules, strict=True)]
    spectral = [
        spectral_run(edition, hazard, brief, model, w, rules[w.direction], present) for w in ways if with_spectrum
    ]
    procedure = _procedure(edition, hazard, brief, ways, present, with_spectrum, report)
    governing = [run for run, _ in spectral] if procedure.governing == "rsa" else static
    for way, run in zip(ways, governing, strict=True):
        drift.check_storeys(edition, model, way.direction, run.rows, rules[way.direction], report)
    _check_modal_mass(edition, [result for _, result in spectral], report)

    stopped = [member for instance in instances if instance.id in ("H4", "V4") for member in instance.members]
    overstrength = envelopes.under_discontinuities(model.structure, stopped)
    roof_load = bool(len(model.structure.roof_live.members))
    combinations = edition.combinations(hazard, (rho[0], rho[1]), (systems[0].omega0, systems[1].omega0), roof_load)
    combinations = [c for c in combinations if overstrength.any() or not c.overstrength]
    quakes = [
        envelopes.seismic_forces(model, run.action, run.scaling.forces, run.rows, found if system.dual else None)
        for run, system, found in zip(governing, systems, resistances, strict=True)
    ]
    forces = envelopes.Forces(model, combinations, quakes, overstrength)
    review = None
    if concrete is not None:
        sways = np.array([[row.max_displacement_mm / 1000 for row in run.rows] for run in governing]).T
        review = review_members(concrete, forces, systems, hazard.site.design_category, sways, report)
    strengths, unknown = _storey_strengths(model, review, resistances)
    if storeys == 1:
        exemptions |= dict.fromkeys(("V5a", "V5b"), "there is no storey above")
    elif not unknown and "V5a" in edition.irregularities:
        instances += [found for k, axis in enumerate(AXES) for found in regularity.weak_storeys(strengths[k], axis)]
    irregularities = report_irregularities(edition, hazard, model, instances, exemptions, unknown, report)
    seismic = Seismic(
        Directions(
            *(
                SystemResult(s.id, brief.systems[k] is None, s.r, s.omega0, s.cd, rho[k], resistances[k].shares[0])
                for k, s in enumerate(systems)
            )
        ),
        Directions(*(elf_result(way, run) for way, run in zip(ways, static, strict=True))),
        Directions(*(result for _, result in spectral)) if spectral else None,
        Directions(
            *(
                regularity_result(model, way, own, strengths[way.direction])
                for way, own in zip(ways, rules, strict=True)
            )
        ),
        irregularities,
        procedure,
        tuple(combinations),
        envelopes.envelopes(forces),
        review.members if review else (),
        review.schedule if review else (),
    )
    demands, shifts = [way.demand for way in ways], [design_shifts(way, rules[way.direction]) for way in ways]
    return Linear(
        edition, hazard, model, systems, resistances, rules, forces, review, seismic, demands, shifts, present
    )


def _storey_strengths(model: LateralModel, review: Review | None, resistances: list[Resistance]) -> tuple[Floats, str]:
    """By direction and storey; and why they are unknown, if they are."""
    strengths = np.full((2, len(model.storeys)), np.nan)
    if review is None or not review.members:
        return strengths, "it needs the members analysis"
    for direction, found in enumerate(resistances):
        for floor, rows in enumerate(model.storeys):
            own = review.strengths[rows, direction]
            # A few steel posts or brick piers do not make a concrete storey's strength unknown.
            others = {found.groups[index] for index in rows[np.isnan(own)]} - {
                found.groups[index] for index in rows[~np.isnan(own)]
            }
            if sum(abs(found.shares[floor].get(group, 0.0)) for group in others) < 0.05:
                strengths[direction, floor] = np.nansum(own)
    return strengths, "steel, timber and masonry members have no strengths" * bool(np.isnan(strengths).any())


def _systems(
    edition: Edition, brief: Brief, model: LateralModel, resistances: list[Resistance], report: Report
) -> list[System]:
    names = [
        given or lateral_system.infer_system(model, found)
        for given, found in zip(brief.systems, resistances, strict=True)
    ]
    systems = [edition.system(name) for name in names]
    inferred = [(axis, s.id) for axis, s, given in zip(AXES, systems, brief.systems, strict=True) if given is None]
    if inferred:
        alike = len(inferred) == 2 and names[0] == names[1]
        value = names[0] if alike else ", ".join(f"{axis}: {name}" for axis, name in inferred)
        report.assume("building.system", value, "from the share of shear in walls and frames; its detailing is assumed")
    return systems


def _check_periods(edition: Edition, ways: list[Way], report: Report) -> None:
    report.ends("period.limit", "passed" if edition.period_limited() else "not applicable")
    for way in ways if edition.period_limited() else ():
        period, limit, axis = way.massing.period, way.demand.upper_period, AXES[way.direction]
        if period >= limit:
            report.flag(
                "period.limit",
                "error",
                f"The period in {axis} is {period:.2f} s; it must be under {limit:.2f} s ({edition.cite('period')}).",
                f"The building needs about {(period / limit) ** 2:.1f} times its stiffness.",
                edition.cite("period"),
                direction=axis,
                demand=period,
                limit=limit,
                unit="s",
            )


def _measure_irregularities(
    edition: Edition, hazard: Hazard, model: LateralModel, ways: list[Way]
) -> tuple[list[regularity.Instance], dict[str, str]]:
    instances = [
        *(found for way in ways for found in regularity.torsional(way.torsion_ratios, AXES[way.direction])),
        *(found for way in ways for found in regularity.soft_storeys(way.stiffness, AXES[way.direction])),
        *regularity.heavy_floors(model.structure.floor_weights),
        *regularity.plan_irregularities(model),
        *regularity.setbacks(model),
        *regularity.skew_members(model),
        *regularity.offsets(model),
    ]
    if "V1b" not in edition.irregularities:
        instances = [replace(found, id="V1a") if found.id == "V1b" else found for found in instances]
    exempt = edition.exempt_from_storey_rules(hazard, [way.drifts / way.heights for way in ways])
    exemptions = dict.fromkeys(STOREY_RULES, exempt) if exempt else {}
    if not any(plate.rigid for plate in model.structure.plates):
        exemptions |= dict.fromkeys(("H1a", "H1b", "H3"), "no diaphragm is rigid")
    return [i for i in instances if i.id in edition.irregularities and i.id not in exemptions], exemptions


def _redundancy(
    edition: Edition,
    hazard: Hazard,
    brief: Brief,
    model: LateralModel,
    way: Way,
    present: set[str],
    report: Report,
) -> float:
    given = brief.redundancy[way.direction]
    two_bays = given is None and lateral_system.has_two_bays_each_side(model, way.direction, way.static.response.shears)
    rho, reason = edition.redundancy(hazard, given, present, two_bays)
    report.ends("system.redundancy", "passed" if reason else "not applicable")
    if given is None and reason:
        report.assume(f"building.redundancy.{AXES[way.direction]}", rho, reason)
    elif reason and given is not None and rho > given:
        clause = edition.cite("redundancy")
        report.flag(
            "system.redundancy",
            "warning",
            f"Rho in {AXES[way.direction]} is given as {given:g}, but {reason} makes it {rho:g} ({clause}).",
            f"{rho:g} was used. Remove the irregularity to use less.",
            clause,
            direction=AXES[way.direction],
            demand=rho,
            limit=given,
        )
    return rho


def _check_modal_mass(edition: Edition, results: list[Rsa], report: Report) -> None:
    report.ends("rsa.modal-mass", *(("passed", "") if results else ("not applicable", "rsa was not asked for")))
    for axis, result in zip(AXES, results, strict=False):
        if result.mass_share < edition.least_modal_mass:
            report.flag(
                "rsa.modal-mass",
                "error",
                f"The modes move only {result.mass_share:.0%} of the mass in {axis}.",
                "Part of the mass sits on supports: check the base level.",
                edition.cite("modal mass"),
                direction=axis,
                demand=result.mass_share,
                limit=edition.least_modal_mass,
            )


def _procedure(
    edition: Edition,
    hazard: Hazard,
    brief: Brief,
    ways: list[Way],
    present: set[str],
    with_spectrum: bool,
    report: Report,
) -> Procedure:
    longest = max(ways, key=lambda way: way.massing.period)
    permitted, reason = edition.static_permitted(hazard, longest.massing, present)
    if all(way.system.light_frame for way in ways) and not edition.period_limited():
        permitted, reason = True, "light-frame construction"
    governing = "rsa" if with_spectrum and (brief.governing != "elf" or not permitted) else "elf"
    report.ends("procedure.permitted")
    if not permitted:
        clause = edition.cite("procedure")
        report.flag(
            "procedure.permitted",
            "info" if with_spectrum else "error",
            f"The static procedure alone is not permitted for this building: {reason} ({clause}).",
            "The spectrum analysis gives the verdict." if with_spectrum else "Add rsa to --analyses.",
            clause,
        )
    return Procedure(permitted, reason, governing)
