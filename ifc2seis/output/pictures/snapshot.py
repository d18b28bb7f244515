"""A camera on some elements, and the picture that it sees."""

import io
import zlib
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw

from ifc2seis.output.palette import Colour
from ifc2seis_analysis.units import Floats

from .scene import Scene

FIELD_OF_VIEW = 50.0
_WIDTH, _HEIGHT = 800, 600
_AHEAD = np.array([0.52, 0.74, -0.42]) / np.linalg.norm([0.52, 0.74, -0.42])
_RIGHT = np.cross(_AHEAD, (0, 0, 1)) / np.hypot(*_AHEAD[:2])
_VIEW = np.array([_RIGHT, np.cross(_RIGHT, _AHEAD), _AHEAD])
_TANGENT = np.tan(np.radians(FIELD_OF_VIEW / 2))
# A lone element is shown with this much of its surroundings.
_LEAST_REACH = 3.0
_SHADES = 16


@dataclass(frozen=True, eq=False)
class Camera:
    eye: Floats
    ahead: Floats
    up: Floats


def framing(points: Floats) -> Camera:
    """The points fit in a square view, and so in any wider one."""
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    seen = (points - centre) @ _VIEW.T
    distance = max(np.max(1.08 * abs(seen[:, :2]).max(axis=1) / _TANGENT - seen[:, 2]), _LEAST_REACH / _TANGENT)
    return Camera(centre - distance * _AHEAD, _AHEAD, _VIEW[1])


def snapshot(scene: Scene, camera: Camera, rows: list[int], colour: Colour, marker: Floats | None = None) -> bytes:
    """The chosen elements in colour, over the outlines of the rest."""

    def project(points: Floats) -> tuple[Floats, Floats]:
        seen = (points - camera.eye) @ _VIEW.T
        scale = _HEIGHT / 2 / _TANGENT / np.maximum(seen[..., 2:], 0.05)
        return seen[..., :2] * scale * (1, -1) + (_WIDTH / 2, _HEIGHT / 2), seen[..., 2]

    # A small palette keeps the file small and quick to write.
    image = Image.new("P", (_WIDTH, _HEIGHT))
    shades = 255 * np.outer(np.linspace(0.55, 1.0, _SHADES), colour)
    image.putpalette([255, 255, 255, 178, 186, 196, *shades.astype(int).ravel().tolist()])
    draw = ImageDraw.Draw(image)
    ends, depths = project(scene.outlines)
    in_view = (ends.max(axis=1) >= 0).all(axis=1) & (ends.min(axis=1) <= (_WIDTH, _HEIGHT)).all(axis=1)
    for line in ends[in_view & (depths.min(axis=1, initial=np.inf) > 0.3)].reshape(-1, 4).tolist():
        draw.line(line, 1)
    solids = scene.solids
    corners = solids.mesh.vertices[solids.mesh.faces[np.isin(solids.owners[solids.mesh.faces[:, 0]], rows)]]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facing = np.sum(normals * (corners[:, 0] - camera.eye), axis=1) < 0
    flat, depths = project(corners[facing])
    light = abs(normals[facing] @ (0.25, 0.55, 0.8)) / np.linalg.norm(normals[facing], axis=1).clip(1e-20)
    order = np.argsort(-depths.mean(axis=1))
    inks = 2 + (light.clip(0, 1) * (_SHADES - 1)).astype(int)
    for facet, ink in zip(flat[order].reshape(-1, 6).tolist(), inks[order].tolist(), strict=True):
        draw.polygon(facet, ink)
    if marker is not None:
        x, y = project(marker)[0].tolist()
        draw.regular_polygon((x, y, 14), 4, 45, _SHADES + 1, 2)
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=1, compress_type=zlib.Z_RLE)
    return buffer.getvalue()
