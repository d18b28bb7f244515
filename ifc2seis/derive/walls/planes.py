"""Walls that lie in one plane are read together, however they were cut into elements."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet

from ifc2seis.derive.elements import Panel
from ifc2seis.derive.floors.ground import Ground
from ifc2seis.derive.floors.levels import Level, soffit_over
from ifc2seis.geometry.solid import polygons
from ifc2seis_analysis.units import Floats

# Smaller openings (m2) are ducts and sleeves, which do not divide a wall.
_SMALL_OPENING = 0.4
_JOINT = 0.12


@dataclass
class Span:
    """Unbroken wall from `bottom` to `top` in one strip, with the heights that each panel gives."""

    bottom: float
    top: float
    panels: list[tuple[float, float, Panel]]
    grounded: bool = False

    def main_panel(self, bottom: float, top: float) -> Panel:
        return max(self.panels, key=lambda p: (round(min(p[1], top) - max(p[0], bottom), 2), p[2].core))[2]


@dataclass
class Strip:
    first: float
    last: float
    spans: list[Span]

    def span_at(self, z: float, slack: float = 0.02) -> Span | None:
        return next((span for span in self.spans if span.bottom - slack <= z <= span.top + slack), None)


@dataclass(eq=False)
class Plane:
    """Stations are distances from `origin` along `direction`."""

    origin: Floats
    direction: Floats
    panels: list[Panel]
    strips: list[Strip]

    def at(self, station: float) -> Floats:
        return self.origin + station * self.direction

    def line(self, first: float, last: float) -> shapely.LineString:
        return shapely.linestrings([self.at(first), self.at(last)])


@dataclass(eq=False)
class Piece:
    """The stretches of one panel that run unbroken up to floor `storey` from the floor or ground below."""

    plane: Plane
    panel: Panel
    storey: int
    stretches: list[tuple[float, float]]
    foot: float
    grounded: bool
    on_slab: bool = False

    @cached_property
    def line(self) -> shapely.LineString:
        return self.plane.line(self.stretches[0][0], self.stretches[-1][1])


def find_planes(panels: list[Panel], levels: list[Level], ground: Ground, gap: float) -> list[Plane]:
    sets = DisjointSet(range(len(panels)))
    lines = np.array([panel.line for panel in panels], object)
    for i, j in shapely.STRtree(lines).query(lines, "dwithin", 1.5).T.tolist() if panels else ():
        if i < j and not sets.connected(i, j) and _in_line(panels[i], panels[j]):
            sets.merge(i, j)
    groups = sorted(sorted(group) for group in sets.subsets())
    return [_plane([panels[k] for k in group], levels, ground, gap) for group in groups]


def _in_line(a: Panel, b: Panel) -> bool:
    long, short = (a, b) if a.length >= b.length else (b, a)
    normal = long.direction[::-1] * (1, -1)
    offsets = abs((np.array([short.start, short.end]) - long.start) @ normal)
    return bool(abs(short.direction @ normal) < 0.04 and offsets.max() <= max(a.thickness, b.thickness) / 2 - 0.01)


def _plane(panels: list[Panel], levels: list[Level], ground: Ground, gap: float) -> Plane:
    lead = max(panels, key=lambda panel: round(panel.length * panel.core, 3))
    direction = lead.direction * (1 if lead.direction @ (1.0, 0.37) > 0 else -1)
    faces = []
    for panel in panels:
        scale, shift = (panel.direction @ direction, 1.0), ((panel.start - lead.start) @ direction, 0.0)
        solid = [
            shapely.Polygon(part.exterior, [r for r in part.interiors if shapely.Polygon(r).area > _SMALL_OPENING])
            for part in polygons(panel.face)
        ]
        faces.append(shapely.transform(shapely.multipolygons(solid), lambda sz, a=scale, b=shift: sz * a + b))
    stations = [shapely.get_coordinates(faces)[:, 0].min()]
    for station in np.unique(shapely.get_coordinates(faces)[:, 0].round(4)):
        if station - stations[-1] > 0.035:
            stations += list(np.linspace(stations[-1], station, int((station - stations[-1]) / 1.5) + 2)[1:])
    strips = [Strip(float(first), float(last), []) for first, last in pairwise(stations)]
    middles = np.array([(strip.first + strip.last) / 2 for strip in strips])
    heights: list[list[tuple[float, float, Panel]]] = [[] for _ in strips]
    for panel, face in zip(panels, faces, strict=True):
        reach = _Reach(panel, levels, gap)
        for index, bottom, top in _crossings(face, middles):
            heights[index].append((reach.bottom(bottom), reach.top(top), panel))
    standing = {panel: ground.holds(panel.plan, panel.bottom, max(gap, 0.65)) for panel in panels}
    for strip, found in zip(strips, heights, strict=True):
        for bottom, top, panel in sorted(found, key=lambda entry: entry[:2]):
            if strip.spans and bottom <= strip.spans[-1].top + _JOINT:
                strip.spans[-1].top = max(top, strip.spans[-1].top)
                strip.spans[-1].panels.append((bottom, top, panel))
            else:
                grounded = standing[panel] and bottom <= max(panel.bottom + 0.3, ground.level + 0.3)
                strip.spans.append(Span(bottom, top, [(bottom, top, panel)], grounded))
    return Plane(lead.start, direction, panels, strips)


def _crossings(face: shapely.Geometry, stations: Floats) -> list[tuple[int, float, float]]:
    """Where upright lines enter and leave a face."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(face))]
    a, b = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    index, edge = np.nonzero((a[:, 0] <= stations[:, None]) != (b[:, 0] <= stations[:, None]))
    z = a[edge, 1] + (stations[index] - a[edge, 0]) / (b - a)[edge, 0] * (b - a)[edge, 1]
    order = np.lexsort((z, index))
    return list(zip(index[order][::2].tolist(), z[order][::2].tolist(), z[order][1::2].tolist(), strict=True))


class _Reach:
    """Carries a wall's edges through the slab or beam that it stops at, to the floor's joints."""

    def __init__(self, panel: Panel, levels: list[Level], gap: float) -> None:
        near = [level for level in levels if panel.bottom - 1.2 < level.z < panel.top + 2.0]
        self._zones = [(soffit_over(panel, level) - gap, level.z, level.highest + gap) for level in near]

    def top(self, height: float) -> float:
        return next((z for low, z, _ in self._zones if low <= height <= z), height)

    def bottom(self, height: float) -> float:
        return next((z for _, z, high in reversed(self._zones) if z <= height <= high), height)


def find_pieces(planes: list[Plane], levels: list[Level], ground: Ground) -> list[Piece]:
    pieces: dict[tuple[Panel, int], Piece] = {}
    heights = [-np.inf, *(level.z for level in levels)]
    for plane in planes:
        for strip in plane.strips:
            for span in strip.spans:
                for storey, (below, z) in enumerate(pairwise(heights)):
                    grounded = span.grounded and below + 0.02 < span.bottom + 0.8 and not span.bottom < below - 0.8
                    foot = max(span.bottom, ground.base) if grounded else below
                    if span.top < z - 0.02 or z - foot < 0.5 or not (grounded or span.bottom <= below + 0.02):
                        continue
                    panel = span.main_panel(foot, z)
                    piece = pieces.setdefault((panel, storey), Piece(plane, panel, storey, [], foot, grounded))
                    if piece.stretches and strip.first - piece.stretches[-1][1] < 0.06:
                        piece.stretches[-1] = piece.stretches[-1][0], strip.last
                    else:
                        piece.stretches.append((strip.first, strip.last))
    return list(pieces.values())
