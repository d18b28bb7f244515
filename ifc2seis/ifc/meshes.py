"""Triangle meshes of products, in metres and world coordinates."""

from collections.abc import Callable

import ifcopenshell.geom
import ifcopenshell.util.unit
import numpy as np

from ..geometry.boxes import fitted_box
from ..geometry.solid import Solid
from ..parts import Mesh
from . import Entity, File
from .attributes import bodies, host
from .kernel import cut_meshes, plain_meshes
from .repeats import find_repeats


def mesh_products(model: File, products: list[Entity], advance: Callable[[int], None]) -> dict[int, Mesh]:
    """By entity id, with openings cut. A product that neither kernel can mesh is left out."""
    if not products:
        return {}
    _replace_grid_placements(model)
    # The kernels cut openings ten times more slowly than Manifold does, so they cut only where it cannot.
    voids = _openings(model, products)
    openings = {opening.id(): opening for own in voids.values() for opening in own}
    wanted = [*products, *openings.values()]
    repeats = find_repeats(wanted, ifcopenshell.util.unit.calculate_unit_scale(model))
    firsts = [product for product in wanted if product.id() not in repeats]
    meshes = plain_meshes(model, firsts, lambda done: advance(done * len(products) // len(firsts)))
    for key, (first, shift) in repeats.items():
        if first in meshes:
            meshes[key] = Mesh(meshes[first].vertices + shift, meshes[first].faces)
    result = {}
    for product in products:
        mesh, holes = meshes.get(product.id()), [meshes.get(opening.id()) for opening in voids[product.id()]]
        if mesh is not None and holes:
            mesh = None if None in holes else _with_holes(mesh, [hole for hole in holes if hole])
        if mesh is not None:
            result[product.id()] = mesh
    return result | cut_meshes(model, [product for product in products if product.id() not in result])


def _openings(model: File, products: list[Entity]) -> dict[int, list[Entity]]:
    """By product. A part of an element is cut by that element's openings too."""
    own: dict[int, list[Entity]] = {}
    for relation in model.by_type("IfcRelVoidsElement"):
        element, opening = relation.RelatingBuildingElement, relation.RelatedOpeningElement
        if element is not None and opening is not None and bodies(opening):
            own.setdefault(element.id(), []).append(opening)
    found = {product.id(): own.get(product.id(), []) for product in products}
    for part in model.by_type("IfcBuildingElementPart"):
        if part.id() in found and (whole := host(part)):
            found[part.id()] = found[part.id()] + own.get(whole.id(), [])
    return found


def _with_holes(mesh: Mesh, holes: list[Mesh]) -> Mesh | None:
    """None where a mesh is not watertight. Holes grow a little, so that one drawn flush leaves no film."""
    origin = mesh.vertices[0]
    solids = [Solid.watertight(Mesh(mesh.vertices - origin, mesh.faces))]
    for hole in holes:
        box = fitted_box(hole)
        local = (hole.vertices - box.centre) @ box.frame.T * (1 + 2e-4 / np.maximum(box.size, 1e-3))
        solids.append(Solid.watertight(Mesh(local @ box.frame + (box.centre - origin), hole.faces)))
    sound = [solid for solid in solids if solid]
    if len(sound) < len(solids):
        return None
    cut = sound[0].without(sound[1:]).mesh
    return Mesh(cut.vertices + origin, cut.faces) if len(cut.faces) else None


def _replace_grid_placements(model: File) -> None:
    """The kernels cannot place a product on a grid, so this copy of the model gets local placements."""
    for placement in model.by_type("IfcGridPlacement"):
        try:
            origin, direction = _intersection(placement.PlacementLocation)
            reference = placement.PlacementRefDirection
            if reference is not None and reference.is_a("IfcDirection"):
                direction = np.array(reference.DirectionRatios[:2])
            elif reference is not None:
                direction = _intersection(reference)[0][:2] - origin[:2]
            axis = placement.PlacementLocation.IntersectingAxes[0]
            grid = (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)[0]
        except (RuntimeError, IndexError, np.linalg.LinAlgError):
            continue
        axes = model.createIfcAxis2Placement3D(
            model.createIfcCartesianPoint(origin.tolist()),
            model.createIfcDirection((0.0, 0.0, 1.0)),
            model.createIfcDirection((*direction.tolist(), 0.0)),
        )
        local = model.createIfcLocalPlacement(grid.ObjectPlacement, axes)
        for user in model.get_inverse(placement):
            setattr(user, "ObjectPlacement" if user.is_a("IfcProduct") else "PlacementRelTo", local)


def _intersection(crossing: Entity) -> tuple[Entity, Entity]:
    """Where two offset grid axes cross, in file units, and the first axis's direction there."""
    offsets = (*crossing.OffsetDistances, 0.0, 0.0, 0.0)
    segments = []
    for axis, offset in zip(crossing.IntersectingAxes, offsets, strict=False):
        ends = curve_segments(axis.AxisCurve)[:, :: 1 if axis.SameSense else -1]
        along = ends[:, 1] - ends[:, 0]
        left = along[:, ::-1] * (-1, 1) / np.linalg.norm(along, axis=1)[:, None]
        segments.append(list(zip(ends[:, 0] + offset * left, along, strict=True)))
    found = []
    for p, u in segments[0]:
        for q, v in segments[1]:
            if abs(np.linalg.det([u, v])) > 1e-9:
                s, t = np.linalg.solve(np.column_stack([u, -v]), q - p)
                found.append((max(abs(s - 0.5), abs(t - 0.5)), p + s * u, u))
    _, where, direction = sorted(found, key=lambda entry: entry[0])[0]
    return np.append(where, offsets[2]), direction


def curve_segments(curve: Entity) -> Entity:
    if curve.is_a("IfcPolyline"):
        points = np.array([point.Coordinates[:2] for point in curve.Points])
        return np.stack([points[:-1], points[1:]], axis=1)
    if curve.is_a("IfcLine"):
        start = np.array(curve.Pnt.Coordinates[:2])
        return np.array([[start, start + curve.Dir.Orientation.DirectionRatios[:2]]])
    settings = ifcopenshell.geom.settings()
    settings.set("convert-back-units", True)
    shape = ifcopenshell.geom.create_shape(settings, curve)
    return np.array(shape.verts).reshape(-1, 3)[np.array(shape.edges).reshape(-1, 2), :2]
