"""Oriented boxes, and which of them touch."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from ifc2seis.parts import Mesh
from ifc2seis_analysis.units import Floats, Ints

from .solid import PLAN, cross, frame_along

_CORNERS = 2.0 * np.indices((2, 2, 2)).reshape(3, -1).T - 1


@dataclass(frozen=True, eq=False)
class Box:
    """`frame` has a row per side and `size` the matching lengths."""

    centre: Floats
    frame: Floats
    size: Floats

    @staticmethod
    def around(points: Floats, frame: Floats = PLAN) -> Box:
        local = points @ frame.T
        low, high = local.min(axis=0), local.max(axis=0)
        return Box((low + high) / 2 @ frame, frame, high - low)

    def moved(self, shift: Floats) -> Box:
        return Box(self.centre + shift, self.frame, self.size)


def fitted_box(mesh: Mesh, axis: Floats | None = None) -> Box:
    """The box that follows a solid's faces. Its third side is the direction that most of the surface runs in."""
    vectors = mesh.area_vectors()
    areas = np.linalg.norm(vectors, axis=1)
    normals, areas = vectors[areas > 1e-12] / areas[areas > 1e-12, None], areas[areas > 1e-12]
    leading: list[tuple[float, Floats]] = []
    left = areas.copy()
    for index in np.argsort(-areas, kind="stable")[:200]:
        if left[index] and len(leading) < 8:
            same = abs(normals @ normals[index]) > 0.9995
            leading.append((left[same].sum(), normals[index]))
            left[same] = 0
    faces = np.array([normal for _, normal in sorted(leading, key=lambda entry: -round(entry[0], 9))])
    if axis is None:
        edges = np.array([*(cross(a, b) for k, a in enumerate(faces) for b in faces[:k]), PLAN[2]])
        lengths = np.linalg.norm(edges, axis=1)
        edges = edges[lengths > 0.02] / lengths[lengths > 0.02, None]
        axis = edges[np.argmax(((abs(edges @ normals.T) < 0.01) @ areas).round(9))]
    sides = [normal for normal in faces if abs(normal @ axis) < 0.02]
    boxes = [Box.around(mesh.vertices, frame_along(axis, side)) for side in (None, *sides[:3])]
    # The upright frame stands unless a face fits clearly better: a round bar has no face worth following.
    best = min(boxes, key=lambda box: box.size[0] * box.size[1])
    return (
        best if best.size[:2].prod() < 0.985 * boxes[0].size[:2].prod() or _square(best, areas, normals) else boxes[0]
    )


def _square(box: Box, areas: Floats, normals: Floats) -> bool:
    return bool(areas[abs(normals @ box.frame.T).max(axis=1) > 0.99999].sum() > 0.8 * areas.sum())


class Boxes:
    """Many boxes as arrays."""

    def __init__(self, boxes: list[Box]) -> None:
        self.centres = np.array([box.centre for box in boxes]).reshape(-1, 3)
        self.frames = np.array([box.frame for box in boxes]).reshape(-1, 3, 3)
        self.halves = np.array([box.size for box in boxes]).reshape(-1, 3) / 2

    def plans(self) -> list[shapely.Geometry]:
        corners = self.centres[:, None] + (_CORNERS * self.halves[:, None]) @ self.frames
        return list(shapely.convex_hull(shapely.linestrings(corners[:, :, :2]))) if len(corners) else []

    def reach(self, index: Ints, directions: Floats) -> Floats:
        """How far each box extends from its centre along a direction."""
        along = abs(np.einsum("nij,nj->ni", self.frames[index], directions))
        return np.asarray(np.sum(along * self.halves[index], axis=1))

    def pairs_within(self, distance: float) -> tuple[Ints, Ints, Floats]:
        """Pairs (i < j) no further apart than a distance, and their gaps; an overlap is a negative gap."""
        reach = np.einsum("nij,ni->nj", abs(self.frames), self.halves) + distance / 2
        i, j = overlapping_bounds(self.centres - reach, self.centres + reach)
        a, b, between = self.frames[i], self.frames[j], self.centres[j] - self.centres[i]
        turns = abs(a @ b.transpose(0, 2, 1))
        own, theirs = self.halves[i, :, None], self.halves[j, :, None]
        gaps = np.maximum(
            (abs(a @ between[:, :, None]) - own - turns @ theirs).max(axis=(1, 2), initial=-np.inf),
            (abs(b @ between[:, :, None]) - theirs - turns.transpose(0, 2, 1) @ own).max(axis=(1, 2), initial=-np.inf),
        )
        # Boxes whose sides are all parallel have no other directions that could part them.
        skew = np.flatnonzero((gaps <= distance) & (turns.sum(axis=(1, 2)) > 3 + 1e-9))
        for axis in (np.cross(a[skew, p], b[skew, q]) for p in range(3) for q in range(3) if len(skew)):
            length = np.linalg.norm(axis, axis=1)
            apart = abs(np.sum(between[skew] * axis, axis=1)) - self.reach(i[skew], axis) - self.reach(j[skew], axis)
            gaps[skew] = np.where(length > 1e-3, np.maximum(gaps[skew], apart / np.maximum(length, 1e-3)), gaps[skew])
        near = gaps <= distance
        return i[near], j[near], gaps[near]


def overlapping_bounds(low: Floats, high: Floats, band: float = 3.0) -> tuple[Ints, Ints]:
    """Pairs (i < j) of overlapping bounding boxes. Searching one band of height at a time keeps towers linear."""
    found = [np.zeros((2, 0), np.intp)]
    first, last = np.floor(low[:, 2] / band), np.floor(high[:, 2] / band)
    plans = shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1])
    for level in np.unique(first):
        inside = np.flatnonzero((first <= level) & (last >= level))
        i, j = inside[shapely.STRtree(plans[inside]).query(plans[inside])]
        meet = (low[i, 2] <= high[j, 2]) & (low[j, 2] <= high[i, 2])
        keep = (i < j) & meet & (np.maximum(first[i], first[j]) == level)
        found.append(np.array([i[keep], j[keep]]))
    i, j = np.hstack(found)
    order = np.lexsort((j, i))
    return i[order], j[order]
