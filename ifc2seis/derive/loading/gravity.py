"""Gravity loads on members. Each piece of load goes to the nearest beam, wall or column head."""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from ifc2seis_analysis.structure import Kind, Loads, Structure
from ifc2seis_analysis.units import Floats

_SPACING = 0.4
# Height counts for more than distance in plan, so that load stays on its own floor.
_SCALE = np.array([1.0, 1.0, 5.0])
_SHARED_WITHIN = 0.12


class Carriers:
    def __init__(self, structure: Structure) -> None:
        axes, members = structure.axes, structure.members
        lengths = np.linalg.norm(axes[:, 1] - axes[:, 0], axis=1)
        upright = np.array([member.kind in (Kind.COLUMN, Kind.PIER) for member in members])
        lying = (
            np.array([m.kind not in (Kind.BRACE, Kind.STRUT) and m.section.depth >= 0.045 for m in members]) & ~upright
        )
        counts = np.where(lying, np.ceil(lengths / _SPACING - 1e-6), upright).astype(np.intp)
        self.members = np.repeat(np.arange(len(members)), counts)
        step = np.arange(len(self.members)) - np.repeat(np.cumsum(counts) - counts, counts)
        self.stations = np.where(upright[self.members], 1.0, (step + 0.5) / counts[self.members])
        starts = axes[self.members, 0]
        points = starts + self.stations[:, None] * (axes[self.members, 1] - starts)
        # For points that lie in rows, an unbalanced tree is searched nearly twice as fast.
        self._tree = KDTree(points * _SCALE, leafsize=24, compact_nodes=False, balanced_tree=False)

    def tributary(self, points: Floats) -> sparse.csc_array:
        """Shares of each point's load (columns) on the stations (rows). Near-ties share, which draws the 45° lines."""
        count = min(4, len(self.members))
        # A slab's weight and its area loads mostly act at the same points, which are looked up once.
        x, y, z = (np.round((along - along.min(initial=0.0)) * 1e3).astype(np.int64) for along in points.T)
        keys = (z * (y.max(initial=0) + 1) + y) * (x.max(initial=0) + 1) + x
        _, first, back = np.unique(keys, return_index=True, return_inverse=True)
        found = self._tree.query(points[first] * _SCALE, list(range(1, count + 1)), workers=-1)
        distances, nearest = map(np.asarray, found)
        shares = np.clip(1 - (distances - distances[:, :1]) / _SHARED_WITHIN, 0.0, None)
        shares /= shares.sum(axis=1, keepdims=True)
        columns = np.arange(len(points) + 1) * count
        return sparse.csc_array(
            (shares[back].ravel(), nearest[back].ravel(), columns), shape=(len(self.members), len(points))
        )

    def loads(self, on_stations: Floats, uniform: Floats | None = None) -> Loads:
        loaded, down = on_stations > 0, np.array([0.0, 0.0, -1.0])
        along = None if uniform is None else uniform[:, None] * down
        return Loads(self.members[loaded], self.stations[loaded], on_stations[loaded, None] * down, along)
