"""From a drawing to structures, with an account of every element."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifc2seis_analysis.structure import Family
from ifc2seis_analysis.units import point
from ifc2seis_rules.findings import Finding, finding_id

from ..geometry.solid import Shapes
from ..ledger import Ledger
from ..materials.fabric import Catalogue
from ..parts import Drawing, Part
from ..progress import Progress
from .area_loads import Room
from .axes import Axes, principal_axes
from .building import Building, Context, derive_building
from .detached import split_structures
from .duplicates import remove_duplicates
from .elements import Element, Form, Role, trace_plans
from .foundations import mark_foundations
from .model_checks import check_elements
from .overrides import selects
from .recognise import recognise
from .remarks import Remarks, Repair


@dataclass(frozen=True)
class Conversion:
    """`buildings` are the detached structures, largest first. `shapeless` parts have no solid."""

    drawing: Drawing
    buildings: tuple[Building, ...]
    shapeless: tuple[Part, ...]
    findings: tuple[Finding, ...]
    repairs: tuple[Repair, ...]

    @property
    def elements(self) -> list[Element]:
        return [element for building in self.buildings for element in building.elements]


def convert(drawing: Drawing, ledger: Ledger, progress: Progress) -> Conversion:
    progress("Recognising members", 0, 0)
    catalogue = Catalogue(ledger)
    # Sorting makes the result independent of the order of the file.
    parts = sorted(drawing.parts, key=lambda part: (part.global_id, part.source))
    axes = principal_axes(parts)
    elements, shapeless, remarks = _prepare(parts, axes, drawing, catalogue, ledger)
    findings = remarks.findings

    groups = split_structures(elements, ledger.number("model.largest_gap_mm") / 1000) if elements else [elements]
    buildings = []
    for number, group in enumerate(groups):
        progress("Joining members", number, len(groups))
        own = principal_axes([element.part for element in group]) if len(groups) > 1 else axes
        if abs(own.angle - axes.angle) > 1e-3:
            # A detached structure that is turned gets its own x and y.
            group = _prepare([element.part for element in group], own, drawing, catalogue, ledger)[0]
        else:
            own = axes
        supports = [replace(s, position=point(own.local(np.array(s.position)))) for s in drawing.supports]
        context = Context(drawing, ledger, catalogue, _rooms(drawing, own), supports)
        building = derive_building(group, context, Remarks(own))
        materials = ledger.project.materials
        given = {family for family in Family if materials.gives(f"{family}_mpa")}
        check_elements(group, building.remarks, given)
        buildings.append(building)

    buildings.sort(key=lambda building: (building.structure is None, -round(building.weight, 1)))
    findings += _file_findings(drawing, shapeless, elements, ledger)
    repairs = tuple(repair for building in buildings for repair in building.remarks.repairs)
    return Conversion(drawing, tuple(buildings), tuple(shapeless), tuple(findings), repairs)


def _prepare(
    parts: list[Part], axes: Axes, drawing: Drawing, catalogue: Catalogue, ledger: Ledger
) -> tuple[list[Element], list[Part], Remarks]:
    remarks = Remarks(axes)
    elements, shapeless = recognise(parts, axes, catalogue, ledger.project.override)
    remove_duplicates(elements, remarks)
    trace_plans([bar for element in elements for bar in element.bars])
    mark_foundations(elements, drawing)
    return elements, shapeless, remarks


def _rooms(drawing: Drawing, axes: Axes) -> list[Room]:
    """Smallest first, so that a room wins over a zone that holds it."""
    shapes = Shapes()
    solids = [(space.label, shapes.solid(axes.local_mesh(space.mesh))) for space in drawing.spaces]
    rooms = [
        Room(label, shapely.buffer(solid.footprint, 0.15, join_style="mitre"), float(solid.bounds[0, 2]))
        for label, solid in solids
        if solid.volume > 0
    ]
    return sorted(rooms, key=lambda room: (round(room.plan.area, 3), room.label))


def _file_findings(drawing: Drawing, shapeless: list[Part], elements: list[Element], ledger: Ledger) -> list[Finding]:
    findings = []
    if unreadable := [part for part in shapeless if part.unreadable]:
        framing = any(part.ifc_class in ("IfcColumn", "IfcBeam", "IfcSlab", "IfcWall") for part in unreadable)
        findings.append(
            Finding(
                finding_id("model.geometry"),
                "model.geometry",
                "error" if framing else "warning",
                f"Left out, because no solid could be read for them: {len(unreadable)} elements.",
                "Redraw them, or export the model with tessellated geometry.",
                elements=tuple(part.global_id for part in unreadable),
            )
        )
    uses = Counter((element.part.source, element.part.global_id) for element in elements)
    if shared := sorted({global_id for (_, global_id), count in uses.items() if count > 1}):
        findings.append(
            Finding(
                finding_id("model.global-id"),
                "model.global-id",
                "warning",
                f"Several elements share a GlobalId ({len(shared)} ids), so a result on one shows on all of them.",
                "Export the model again with new GlobalIds.",
                elements=tuple(shared),
            )
        )
    for number, override in enumerate(ledger.project.override, 1):
        if not any(selects(override, part) for part in drawing.parts):
            findings.append(
                Finding(
                    finding_id("project.unmatched", "override", override.model_dump_json()),
                    "project.unmatched",
                    "warning",
                    f"[[override]] number {number} in the project file selects no element.",
                    "Check its global_id, mark, class and storey against the model.",
                )
            )
    uprights = [e.top - e.bottom for e in elements if e.form in (Form.COLUMN, Form.WALL) and e.role != Role.EXCLUDED]
    sizes = uprights or [element.box.size.max() for element in elements]
    if sizes and (max(sizes) < 0.9 or np.median(sizes) > 250):
        findings.append(
            Finding(
                finding_id("model.units"),
                "model.units",
                "error",
                f"A typical element measures {np.median(sizes):.3g} m, so the file's length unit is probably wrong.",
                "Set the project units in the authoring tool and export again.",
            )
        )
    return findings
