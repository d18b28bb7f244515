"""Closed solids: volumes, cuts, shadows and overlaps."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from itertools import pairwise

import manifold3d
import numpy as np
import shapely

from ifc2seis.parts import Mesh
from ifc2seis_analysis.units import Floats

UP = np.array([0.0, 0.0, 1.0])
PLAN = np.eye(3)


def cross(a: Floats, b: Floats) -> Floats:
    """For one pair of vectors, where NumPy's own is slow."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def frame_along(axis: Floats, depth: Floats | None = None) -> Floats:
    """Right-handed rows (width, depth, axis). The depth points up, or along y for an upright axis."""
    for hint in (depth, UP, PLAN[1]):
        if hint is not None and np.linalg.norm(width := cross(hint, axis)) > 1e-3:
            break
    width = width / np.linalg.norm(width)
    return np.array([width, cross(axis, width), axis])


def polygons(shape: shapely.Geometry) -> list[shapely.Polygon]:
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.geom_type == "Polygon" and part.area]


class Solid:
    def __init__(self, manifold: manifold3d.Manifold) -> None:
        self.manifold = manifold
        self.volume = float(manifold.volume())

    @property
    def original(self) -> Solid:
        """Solids that differ only in position share one."""
        return self

    @staticmethod
    def from_mesh(mesh: Mesh) -> Solid:
        """Mends a mesh with open seams or missing faces. A sheet has no volume."""
        return Solid.watertight(mesh) or _rebuilt(mesh)

    @staticmethod
    def watertight(mesh: Mesh) -> Solid | None:
        """A mesh may be inside out, or be several shells that overlap."""
        vertices = np.ascontiguousarray(mesh.vertices)
        faces = mesh.faces
        for weld in (False, True):
            raw = manifold3d.Mesh64(vertices, np.ascontiguousarray(faces, np.uint64))
            with suppress(manifold3d.ManifoldError):
                solid = Solid(manifold3d.Manifold(raw.merge(1e-5) if weld else raw))
                if solid.volume < -1e-12:
                    return Solid.watertight(Mesh(vertices, faces[:, ::-1]))
                shells = solid.manifold.decompose() if len(faces) > 12 else []
                if len(shells) > 1 and all(shell.volume() >= 0 for shell in shells):
                    return Solid(manifold3d.Manifold.batch_boolean(shells, manifold3d.OpType.Add))
                return solid
        return None

    @staticmethod
    def prism(outline: shapely.Geometry, bottom: float, top: float) -> Solid:
        rings = shapely.get_rings(shapely.orient_polygons(polygons(outline))) if outline.area else []
        section = manifold3d.CrossSection([shapely.get_coordinates(ring)[:-1] for ring in rings])
        return Solid(manifold3d.Manifold.extrude(section, top - bottom).translate((0.0, 0.0, bottom)))

    @cached_property
    def mesh(self) -> Mesh:
        raw = self.manifold.to_mesh64()
        return Mesh(np.array(raw.vert_properties).reshape(-1, 3), np.array(raw.tri_verts, np.intp).reshape(-1, 3))

    @cached_property
    def bounds(self) -> Floats:
        """Rows of lowest and highest coordinates."""
        return np.array(self.manifold.bounding_box()).reshape(2, 3)

    @cached_property
    def surface(self) -> float:
        return float(self.manifold.surface_area())

    @cached_property
    def footprint(self) -> shapely.Geometry:
        return _shape(self.manifold.project())

    def seen_in(self, frame: Floats) -> Solid:
        """The same solid in the coordinates of a frame's rows."""
        return Solid(self.manifold.transform(np.column_stack([frame, np.zeros(3)])))

    def refined(self, size: float) -> Solid:
        """The same solid in facets no longer than a size."""
        return Solid(self.manifold.refine_to_length(size))

    def cut(self, height: float) -> shapely.Geometry:
        return _shape(self.manifold.slice(height))

    def cut_area(self, height: float) -> float:
        return float(self.manifold.slice(height).area())

    def without(self, others: list[Solid]) -> Solid:
        manifolds = [self.manifold, *(other.manifold for other in others)]
        return Solid(manifold3d.Manifold.batch_boolean(manifolds, manifold3d.OpType.Subtract)) if others else self

    def within(self, other: Solid) -> Solid:
        return Solid(self.manifold ^ other.manifold)


class Repeat(Solid):
    """A solid that is another one moved. Rounding clears the noise of the move, so that flush faces stay flush."""

    def __init__(self, original: Solid, drawn: Mesh, shift: Floats) -> None:
        self._original, self._drawn, self.shift = original, drawn, shift
        self.volume, self.bounds = original.volume, (original.bounds + shift).round(9)

    @property
    def original(self) -> Solid:
        return self._original

    @cached_property
    def manifold(self) -> manifold3d.Manifold:
        return Solid.from_mesh(self._drawn).manifold

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh((self._original.mesh.vertices + self.shift).round(9), self._original.mesh.faces)

    @cached_property
    def footprint(self) -> shapely.Geometry:
        return shapely.transform(self._original.footprint, lambda plan: (plan + self.shift[:2]).round(9))


class Shapes:
    """Makes solids of meshes. Only the first mesh of each shape is mended and measured."""

    def __init__(self) -> None:
        self._originals: dict[bytes, tuple[Solid, Floats]] = {}

    def solid(self, mesh: Mesh) -> Solid:
        corner = mesh.vertices[0]
        key = ((mesh.vertices - corner).round(6) + 0.0).tobytes() + mesh.faces.tobytes()
        if known := self._originals.get(key):
            return Repeat(known[0], mesh, corner - known[1])
        self._originals[key] = Solid.from_mesh(mesh), corner
        return self._originals[key][0]


def layer_heights(mesh: Mesh, most: int) -> Floats:
    """Heights that divide a mesh into layers of nearly constant plan."""
    z = mesh.vertices[:, 2]
    heights = np.unique(z.round(3))
    rise = np.ptp(z[mesh.faces], axis=1)
    vectors = mesh.area_vectors()
    if np.any((rise > 0.01) & (abs(vectors[:, 2]) > 1e-4)):
        heights = np.union1d(heights, np.linspace(heights[0], heights[-1], 9).round(3))
    return heights if len(heights) <= most else np.linspace(heights[0], heights[-1], most)


def _shape(section: manifold3d.CrossSection) -> shapely.Geometry:
    rings = section.simplify(1e-5).to_polygons()
    if len(rings) == 1:
        shape = shapely.polygons(rings[0])
        return shape if shape.is_valid else shape.buffer(0)
    shape = shapely.Polygon()
    for face in sorted((shapely.polygons(ring) for ring in rings), key=lambda face: -face.area):
        valid = face if face.is_valid else face.buffer(0)
        shape = shape.union(valid) if face.exterior.is_ccw else shape.difference(valid)
    return shape


def _rebuilt(mesh: Mesh) -> Solid:
    """Stacks the cuts through a mesh that is not watertight."""
    corners = mesh.vertices[mesh.faces]
    following = np.roll(corners, -1, axis=1)
    layers = []
    for bottom, top in pairwise(layer_heights(mesh, 40)):
        z = (bottom + top) / 2 + 1e-5
        crossing = (corners[:, :, 2] < z) != (following[:, :, 2] < z)
        a, b = corners[crossing], following[crossing]
        points = a[:, :2] + (b - a)[:, :2] * ((z - a[:, 2]) / (b - a)[:, 2])[:, None]
        if len(points):
            lines = shapely.union_all(shapely.linestrings(points.reshape(-1, 2, 2)), grid_size=5e-4)
            layers.append(Solid.prism(shapely.make_valid(shapely.build_area(lines)), bottom, top).manifold)
    return Solid(manifold3d.Manifold.batch_boolean(layers, manifold3d.OpType.Add))
