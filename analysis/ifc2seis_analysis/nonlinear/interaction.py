"""Hinges in which axial force and bending interact, as planes that touch the interaction surface."""

import numpy as np

from ifc2seis_analysis.units import Floats, Ints

from .hinges import MY, MZ, Backbones, Hinges, N


def bending_directions(strengths: Floats, count: int) -> Floats:
    """Unit vectors in (My, Mz), evenly spread once each moment is divided by its strength: hinges by count by 2."""
    turn = np.linspace(0, 2 * np.pi, count, endpoint=False)
    directions = np.column_stack([np.cos(turn), np.sin(turn)]).round(12) / strengths[:, None]
    return np.asarray(directions / np.linalg.norm(directions, axis=2, keepdims=True))


def tangents(compression: Floats, moments: Floats, gravity: Floats) -> tuple[Floats, Floats]:
    """Slopes and intercepts of the lines M = intercept + slope P that touch each curve: hinges by directions by 5.

    `compression` (hinges by points) rises from the tension tip to the squash load; `moments` has the strength
    in each direction there. One line touches at the `gravity` force, and the others either side of it.
    """
    least, most = compression[:, :1], compression[:, -1:]
    at = np.clip(gravity[:, None], least + 0.08 * (most - least), most - 0.2 * (most - least))
    levels = np.hstack([(least + at) / 2, at + (most - at) * np.array([0.0, 0.17, 0.4, 0.72])])
    upper = np.sum(compression[:, None] < levels[:, :, None], axis=2).clip(1, compression.shape[1] - 1)
    rise = np.take_along_axis(np.diff(moments, axis=2), upper[:, None] - 1, axis=2)
    slopes = rise / np.take_along_axis(np.diff(compression, axis=1), upper - 1, axis=1).clip(1e-9)[:, None]
    return slopes, np.max(moments[:, :, None] - slopes[..., None] * compression[:, None, None], axis=3)


def interacting(
    members: Ints,
    directions: Floats,
    lines: tuple[Floats, Floats],
    caps: Floats,
    levers: Floats,
    backbones: Backbones,
    pinned: Floats,
) -> list[Hinges]:
    """A hinge at each end. `caps` are the tension and compression that no section may exceed.

    Axial yielding counts as the rotation that it would give over `levers`. A `pinned` end has only its caps.
    """
    slopes, intercepts = lines
    normals = np.zeros((*slopes.shape, 6))
    normals[..., N], normals[..., MY], normals[..., MZ] = slopes, directions[..., :1], directions[..., 1:]
    axial = np.zeros((len(members), 2, 6))
    axial[:, :, N] = levers * (1, -1)
    normals = np.concatenate([normals.reshape(len(members), -1, 6), axial], axis=1)
    hinges = []
    for end, station in enumerate((0, 4)):
        bending = np.where(pinned[:, end, None], np.inf, intercepts.reshape(len(members), -1))
        stations, strengths = np.full(normals.shape[1], station), np.hstack([bending, caps * levers])
        hinges.append(Hinges("flexure", "end" if end else "start", members, stations, normals, strengths, backbones))
    return hinges
