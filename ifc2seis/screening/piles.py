"""The piles and caps that the model has."""

import math

import numpy as np
import shapely

from ifc2seis.derive.building import Building
from ifc2seis.derive.elements import Element, Role
from ifc2seis_rules.foundations.review import DrawnGroup


def _is_pile(element: Element) -> bool:
    height = element.top - element.bottom
    return height > 2 and height > 3 * np.ptp(element.solid.bounds, axis=0)[:2].max()


def drawn_groups(building: Building) -> list[DrawnGroup]:
    below = [element for element in building.elements if element.role == Role.FOUNDATION]
    piles = [element for element in below if _is_pile(element)]
    caps = [element for element in below if piles and not _is_pile(element) and element.top - element.bottom >= 0.3]
    tree, groups = shapely.STRtree([cap.solid.footprint for cap in caps]), dict[Element, list[Element]]()
    for pile in piles:
        over = [caps[k] for k in tree.query(shapely.Point(pile.box.centre[:2]), "intersects")]
        over = [cap for cap in over if cap.bottom - 0.3 < pile.top < cap.top + 0.1]
        groups.setdefault(max(over, key=lambda cap: cap.top - cap.bottom, default=pile), []).append(pile)
    return [
        DrawnGroup(
            "" if cap in own else cap.part.global_id,
            cap.solid.footprint,
            0.0 if cap in own else cap.top - cap.bottom,
            tuple(pile.part.global_id for pile in own),
            np.array([pile.box.centre[:2] for pile in own]),
            # A square pile counts as a round one of its area.
            min(round(math.sqrt(4 / math.pi * pile.solid.cut_area((pile.top + pile.bottom) / 2)), 2) for pile in own),
            min(round(pile.top - pile.bottom, 2) for pile in own),
        )
        for cap, own in groups.items()
    ]
