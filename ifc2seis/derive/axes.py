"""The building's own plan axes and origin."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifc2seis.parts import Mesh, Part
from ifc2seis_analysis.units import Floats, Point, point


@dataclass(frozen=True)
class Axes:
    """Local x lies `angle` radians from the world's X. Heights stay those of the world."""

    angle: float
    origin: Point

    @cached_property
    def rotation(self) -> Floats:
        cos, sin = np.cos(self.angle), np.sin(self.angle)
        return np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])

    def local(self, points: Floats) -> Floats:
        return np.asarray((points - self.origin) @ self.rotation.T)

    def local_mesh(self, mesh: Mesh) -> Mesh:
        # Rounding clears the noise of far placements, so that faces drawn flush stay flush.
        return Mesh(self.local(mesh.vertices).round(6), mesh.faces)

    def world(self, position: Floats | Point) -> Point:
        return point(np.asarray(position) @ self.rotation + self.origin)


def principal_axes(parts: list[Part]) -> Axes:
    """The pair of perpendicular directions that most upright faces look in, x being nearest the file's X."""
    frame = [part for part in parts if part.ifc_class in ("IfcBeam", "IfcWall", "IfcColumn", "IfcSlab")]
    meshes = [part.mesh for part in frame if part.mesh] or [part.mesh for part in parts if part.mesh]
    if not meshes:
        return Axes(0.0, (0.0, 0.0, 0.0))
    mesh = Mesh.joined(meshes)
    vectors = mesh.area_vectors()
    areas = np.hypot(vectors[:, 0], vectors[:, 1]) * (abs(vectors[:, 2]) < 0.02 * np.linalg.norm(vectors, axis=1))
    turns = np.exp(4j * np.arctan2(vectors[:, 1], vectors[:, 0]))
    bins = np.round(np.angle(turns, deg=True) / 2).astype(int) % 180
    counts = np.bincount(bins, areas, 180)
    peak = np.argmax(counts + 0.9 * (np.roll(counts, 1) + np.roll(counts, -1)))
    near = abs((bins - peak + 90) % 180 - 90) <= 1
    angle = round(float(np.angle(np.sum(turns[near] * areas[near]))) / 4, 9)
    turned = Axes(angle, (0.0, 0.0, 0.0))
    corner = turned.local(mesh.vertices).min(axis=0) * (1, 1, 0)
    return Axes(angle, turned.world(corner))
