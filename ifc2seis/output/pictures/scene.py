"""The building as it is drawn: solids and outlines in the heaviest structure's axes, with its base at zero."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ifc2seis.derive.building import Building
from ifc2seis.derive.convert import Conversion
from ifc2seis.derive.elements import Element, Form
from ifc2seis.geometry.boxes import Box, Boxes
from ifc2seis.geometry.solid import polygons
from ifc2seis.parts import Mesh
from ifc2seis_analysis.units import Floats, Ints

# Past this many triangles in all, the most detailed solids are drawn as their boxes.
_MOST_FACES = 400_000
_CORNERS = np.indices((2, 2, 2)).reshape(3, -1).T - 0.5
_BOX = np.array(
    [
        [0, 1, 3],
        [0, 3, 2],
        [4, 6, 7],
        [4, 7, 5],
        [0, 4, 5],
        [0, 5, 1],
        [2, 3, 7],
        [2, 7, 6],
        [0, 2, 6],
        [0, 6, 4],
        [1, 5, 7],
        [1, 7, 3],
    ]
)


@dataclass(frozen=True, eq=False)
class Solids:
    """`owners` gives each vertex's element."""

    mesh: Mesh
    owners: Ints


class Scene:
    def __init__(self, conversion: Conversion) -> None:
        self.buildings, self._lead = conversion.buildings, conversion.buildings[0]
        self._placed = [(building, element) for building in self.buildings for element in building.elements]
        self.elements = [element for _, element in self._placed]
        self.rows: dict[str, list[int]] = {}
        for row, element in enumerate(self.elements):
            self.rows.setdefault(element.part.global_id, []).append(row)

    def from_world(self, points: Floats) -> Floats:
        return self._lead.remarks.axes.local(points) - (0, 0, self._lead.base)

    def to_world(self, points: Floats, vector: bool = False) -> Floats:
        axes = self._lead.remarks.axes
        return (
            points @ axes.rotation
            if vector
            else (points + np.array([0, 0, self._lead.base])) @ axes.rotation + axes.origin
        )

    def place(self, building: Building, points: Floats) -> Floats:
        """From a structure's own axes, in which heights are the world's."""
        axes = building.remarks.axes
        if axes == self._lead.remarks.axes:
            return points - (0, 0, self._lead.base)
        return self.from_world(points @ axes.rotation + axes.origin)

    @cached_property
    def solids(self) -> Solids:
        if not self.elements:
            return Solids(Mesh(np.zeros((0, 3)), np.zeros((0, 3), np.intp)), np.zeros(0, np.intp))
        counts = np.array([len(element.solid.mesh.faces) for element in self.elements])
        ordered = np.sort(counts)
        most = ordered[max(int(np.searchsorted(np.cumsum(ordered), _MOST_FACES)) - 1, 0)]
        meshes = [
            _as_box(element.box) if count > max(most, 60) else element.solid.mesh
            for element, count in zip(self.elements, counts.tolist(), strict=True)
        ]
        whole, owners = Mesh.joined(meshes), np.repeat(np.arange(len(meshes)), [len(own.vertices) for own in meshes])
        homes = np.repeat(np.arange(len(self.buildings)), [len(own.elements) for own in self.buildings])[owners]
        for number, building in enumerate(self.buildings):
            whole.vertices[homes == number] = self.place(building, whole.vertices[homes == number])
        return Solids(whole, owners)

    @cached_property
    def outlines(self) -> Floats:
        """Segments that show the building lightly: members' axes, and the edges of slabs and walls."""
        shown = [(b, e) for b, e in self._placed if e.structural] or self._placed
        segments = [np.zeros((0, 2, 3))]
        for building in self.buildings:
            own = [element for owner, element in shown if owner is building]
            segments += [self.place(building, lines) for lines in _outlines(own)]
        return np.concatenate(segments)


def _as_box(box: Box) -> Mesh:
    return Mesh(box.centre + _CORNERS * box.size @ box.frame, _BOX if np.linalg.det(box.frame) > 0 else _BOX[:, ::-1])


def _outlines(elements: list[Element]) -> Iterator[Floats]:
    for element in elements:
        for part in polygons(element.slab.plan) if element.slab else ():
            ring = shapely.get_coordinates(part.exterior)
            loop = np.column_stack([ring, np.full(len(ring), element.top)])
            yield np.stack([loop[:-1], loop[1:]], axis=1)
    for walls, signs in ((True, [(1, 1), (1, -1), (-1, -1), (-1, 1), (1, 1)]), (False, [(1, 0), (-1, 0)])):
        boxes = Boxes([e.box for e in elements if not e.slab and (e.form == Form.WALL) == walls])
        longest = np.argsort(boxes.halves, axis=1)[:, :0:-1, None]
        sides = np.take_along_axis(boxes.frames * boxes.halves[:, :, None], longest, axis=1)
        loops = boxes.centres[:, None] + np.array(signs) @ sides
        yield np.stack([loops[:, :-1], loops[:, 1:]], axis=2).reshape(-1, 2, 3)
