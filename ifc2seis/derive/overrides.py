"""Applying the project file's overrides to elements."""

from dataclasses import dataclass, fields

import shapely

from ifc2seis.parts import Part
from ifc2seis.project.schema import Override, SectionSize
from ifc2seis.words import holds_mark
from ifc2seis_analysis import sections


@dataclass(frozen=True)
class Settings:
    role: str | None = None
    material: str | None = None
    section: SectionSize | None = None
    ends: str | None = None
    support: str | None = None
    superimposed_dead_kpa: float | None = None
    live_kpa: float | None = None


_AS_DRAWN = Settings()


def selects(override: Override, part: Part) -> bool:
    """Every selector that is given must match."""
    classes = {name.casefold().removeprefix("ifc").removesuffix("standardcase") for name in override.ifc_class}
    storeys = {name.strip().casefold() for name in override.storey}
    return (
        (not override.global_id or part.global_id in override.global_id)
        and (not override.mark or any(holds_mark(part.label, mark) for mark in override.mark))
        and (not classes or part.ifc_class[3:].casefold() in classes)
        and (not storeys or part.storey.strip().casefold() in storeys)
    )


def settings_for(part: Part, overrides: tuple[Override, ...]) -> Settings:
    """A later override wins over an earlier one."""
    values = {
        key.name: getattr(override, key.name)
        for override in overrides
        if selects(override, part)
        for key in fields(Settings)
        if getattr(override, key.name) is not None
    }
    return Settings(**values) if values else _AS_DRAWN


def section_of(size: SectionSize) -> sections.Section | None:
    """None when the size is only a wall's or slab's thickness."""
    wall = (size.thickness_mm or 0.0) / 1000
    if size.diameter_mm:
        diameter = size.diameter_mm / 1000
        return sections.circle(diameter, diameter - 2 * wall if wall else 0.0)
    if not (size.width_mm and size.depth_mm):
        return None
    y, z = size.width_mm / 2000, size.depth_mm / 2000
    outline = shapely.box(-y, -z, y, z)
    if size.web_mm and size.flange_mm:
        inner, web = z - size.flange_mm / 1000, size.web_mm / 2000
        outline = outline - shapely.box(-y, -inner, y, inner) | shapely.box(-web, -z, web, z)
    elif wall:
        outline -= shapely.box(wall - y, wall - z, y - wall, z - wall)
    return sections.from_outline(outline)
