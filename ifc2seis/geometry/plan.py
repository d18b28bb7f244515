"""Plane figures: centre lines, cells and the like."""

import numpy as np
import shapely
from scipy.spatial import Voronoi

from ifc2seis_analysis.units import Flags, Floats

from .solid import polygons


def centre_lines(outline: shapely.Geometry) -> tuple[list[Floats], float]:
    """Straight pieces along the middle of a curved or branched strip, and the strip's width."""
    half = outline.length / 2
    width = float(half - np.sqrt(max(half**2 - 4 * outline.area, 0.0))) / 2
    border = shapely.extract_unique_points(shapely.segmentize(outline, max(width / 2, half / 1500)))
    points = np.unique(shapely.get_coordinates(border).round(5), axis=0)
    diagram = Voronoi(points, qhull_options="Qbb Qc QJ")
    ridges = np.array(diagram.ridge_vertices)
    edges = shapely.linestrings(diagram.vertices.round(4)[ridges[(ridges >= 0).all(axis=1)]])
    edges = edges[shapely.length(edges) > 0]
    inner = outline.buffer(-0.38 * width)
    shapely.prepare(inner)
    lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(edges[shapely.contains(inner, edges)])))
    # Corners sprout short spurs.
    lines = shapely.line_merge(shapely.multilinestrings(lines[shapely.length(lines) > 0.6 * width]))
    pieces = []
    for line in shapely.get_parts(lines):
        points = shapely.get_coordinates(line.simplify(max(width / 2, 0.08)))
        for end, inward in ((0, 1), (-1, -2)) if not line.is_closed else ():
            outward = points[end] - points[inward]
            points[end] += outward * width / 2 / max(np.linalg.norm(outward), 1e-9)
        pieces += [pair for pair in np.stack([points[:-1], points[1:]], axis=1) if np.ptp(pair, axis=0).any()]
    return pieces, width


def cells(outline: shapely.Geometry, size: float) -> tuple[Floats, Floats, Floats]:
    """Cuts a figure by a grid. Gives the pieces' centroids, areas and squared radii of gyration."""
    if not outline.area:
        return np.zeros((0, 2)), np.zeros(0), np.zeros(0)
    x0, y0, x1, y1 = outline.bounds
    size = max(size, np.sqrt((x1 - x0) * (y1 - y0) / 200_000))
    nx, ny = (max(int(np.ceil(span / size - 1e-6)), 1) for span in (x1 - x0, y1 - y0))
    dx, dy = (x1 - x0) / nx, (y1 - y0) / ny
    x, y = (grid.ravel() for grid in np.meshgrid(x0 + dx * (np.arange(nx) + 0.5), y0 + dy * (np.arange(ny) + 0.5)))
    centres, areas = np.column_stack([x, y]), np.full(len(x), dx * dy)
    gyration = np.full(len(x), (dx**2 + dy**2) / 12)
    if outline.area > (1 - 1e-6) * areas.sum():
        return centres, areas, gyration
    # Only cells along the border are cut; each of the others lies wholly in or out.
    points = shapely.get_coordinates(shapely.segmentize(shapely.boundary(polygons(outline)), min(dx, dy) / 2))
    border = np.zeros((ny, nx), bool)
    for corner in ((-1, -1), (-1, 1), (1, -1), (1, 1)):
        column, row = np.floor((points - (x0, y0)) / (dx, dy) + 0.26 * np.array(corner)).astype(np.intp).T
        border[row.clip(0, ny - 1), column.clip(0, nx - 1)] = True
    shapely.prepare(outline)
    near = np.flatnonzero(border)
    boxes = shapely.box(x[near] - dx / 2, y[near] - dy / 2, x[near] + dx / 2, y[near] + dy / 2)
    whole = shapely.contains_xy(outline, x, y)
    whole[near] = shapely.contains(outline, boxes)
    areas[~whole] = 0
    cut = ~whole[near] & shapely.intersects(outline, boxes)
    edge = near[cut]
    pieces = shapely.intersection(outline, boxes[cut])
    real = shapely.area(pieces) > 1e-10
    edge, pieces = edge[real], pieces[real]
    areas[edge], centres[edge] = shapely.area(pieces), shapely.get_coordinates(shapely.centroid(pieces))
    return centres[areas > 0], areas[areas > 0], gyration[areas > 0]


def merged(shapes: list[shapely.Geometry], gap: float = 0.0) -> shapely.Geometry:
    """The union, with slits up to a width closed."""
    if not gap:
        return shapely.union_all(shapes)
    grown = shapely.union_all(shapely.buffer(shapes, gap / 2, join_style="mitre", mitre_limit=2.0))
    return grown.buffer(-gap / 2, join_style="mitre", mitre_limit=2.0)


def filled(shape: shapely.Geometry) -> shapely.Geometry:
    return shapely.union_all([shapely.Polygon(part.exterior) for part in polygons(shape)])


def points_inside(region: shapely.Geometry, points: Floats) -> Flags:
    """Spares the test of each point where the region holds the rectangle around them all."""
    x, y = points.T
    if len(x) > 100 and region.contains_properly(shapely.box(x.min(), y.min(), x.max() + 1e-9, y.max() + 1e-9)):
        return np.ones(len(x), bool)
    return np.asarray(shapely.contains_xy(region, x, y))


def share_inside(shape: shapely.Geometry, region: shapely.Geometry) -> float:
    """Of a figure's area, or of a line's length."""
    if region.is_empty or not shapely.intersects(region, shape):
        return 0.0
    common = shape.intersection(region)
    return float(common.area / shape.area if shape.area else common.length / max(shape.length, 1e-9))


def weighted_median(values: list[float] | Floats, weights: list[float] | Floats, share: float = 0.5) -> float:
    order = np.argsort(values)
    running = np.cumsum(np.asarray(weights)[order])
    return float(np.asarray(values)[order][np.searchsorted(running, running[-1] * share * (1 - 1e-9))])
