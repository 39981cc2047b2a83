"""The pilot's own ship. Its nose is along -z and its top along y, as a camera's axes are."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from spacesim.rotation.formulas import turn_matrix
from spacesim.rotation.vectors import AnyArray
from spacesim.world.generated import craft
from spacesim.world.generated.craft import DARK, FOIL, GREY, LAMP, ORANGE, RED_LAMP, WHITE
from spacesim.world.mesh import box, flat, lathe, mirrored, placed, triangles, vertices

GLASS = (0.02, 0.09, 0.16, 0)
GREEN_LAMP, HOT = (0.1, 2.4, 0.5, LAMP), (2.5, 5.0, 9.0, LAMP)
ENGINE = (0.235, 0.0, 0.0)  # the right one's axis goes through here
NOZZLE = 0.76  # the z of the engines' ends
Y_TO_Z = turn_matrix((1.0, 0.0, 0.0), math.pi / 2)
PANEL = 0.17


def _loft(rings: ArrayLike, paints: Sequence[ArrayLike]) -> AnyArray:
    """Return a skin over rings of corners, which go anticlockwise as seen from the last ring.

    Each paint is for the part between two rings.
    """
    corners = np.asarray(rings, dtype=float)
    closed, parts = np.concatenate([corners, corners[:, :1]], axis=1), []
    for n, paint in enumerate(paints):
        panels = max(1, round(math.dist(corners[n].mean(0), corners[n + 1].mean(0)) / PANEL))
        uv = np.stack(np.meshgrid(np.arange(closed.shape[1]), (3 * n, 3 * n + panels)), axis=-1)
        parts.append(triangles(vertices(closed[n : n + 2], 0, paint, uv)))
    return flat(np.concatenate(parts))


def _rib(z: float, wide: float, top: float, bottom: float) -> list[tuple[float, float, float]]:
    """Return a ring of the fuselage, with a ridge along each side."""
    waist = 0.7 * bottom + 0.3 * top
    right = [
        (0.45 * wide, bottom),
        (wide, waist),
        (0.7 * wide, 0.3 * waist + 0.7 * top),
        (0.25 * wide, top),
    ]
    return [(x, y, z) for x, y in right] + [(-x, y, z) for x, y in reversed(right)]


def _airfoil(
    x: float, y: float, front: float, rear: float, thick: float
) -> list[tuple[float, float, float]]:
    """Return a ring of a wing."""
    fore, aft = front + 0.25 * (rear - front), front + 0.75 * (rear - front)
    upper = [(x, y, front), (x, y + thick, fore), (x, y + 0.7 * thick, aft), (x, y, rear)]
    return [*upper, (x, y - 0.6 * thick, fore)]


def _right_side() -> AnyArray:
    # The arguments of `_airfoil`, from the root to the tip.
    wing = [
        (0.1, -0.01, -0.5, 0.6, 0.045),
        (0.3, -0.015, -0.04, 0.6, 0.04),
        (0.6, -0.04, 0.25, 0.62, 0.024),
        (0.68, -0.047, 0.325, 0.63, 0.02),
        (0.72, -0.05, 0.36, 0.635, 0.018),
        (0.86, -0.062, 0.5, 0.66, 0.01),
        (0.875, -0.063, 0.56, 0.66, 0.0),
    ]
    fin = [
        (0.06, 0, 0.2, 0.62, 0.018),
        (0.28, 0, 0.47, 0.72, 0.012),
        (0.38, 0, 0.59, 0.765, 0.008),
        (0.385, 0, 0.64, 0.765, 0.0),
    ]
    canard = [(0.07, 0, -0.7, -0.52, 0.012), (0.26, 0.01, -0.55, -0.49, 0.0)]
    # An outline for `lathe`.
    engine = [
        (0.0, -0.08, DARK),
        (0.07, -0.1, GREY),
        (0.082, -0.12, ORANGE),
        (0.098, -0.02, WHITE),
        (0.112, 0.16, WHITE),
        (0.112, 0.5, DARK),
        (0.098, 0.54, FOIL),
        (0.1, 0.6, GREY),
        (0.108, 0.68, GREY),
        (0.09, NOZZLE, DARK),
        (0.076, NOZZLE, craft.BLUE_LAMP),
        (0.05, 0.72, HOT),
        (0.0, 0.73, HOT),
    ]
    upright = turn_matrix((0.0, 0.0, 1.0), math.radians(68))
    return np.concatenate(
        [
            _loft([_airfoil(*ring) for ring in wing], (GREY, WHITE, ORANGE, WHITE, ORANGE, ORANGE)),
            placed(
                _loft([_airfoil(*ring) for ring in fin], (WHITE, ORANGE, ORANGE)), ENGINE, upright
            ),
            _loft([_airfoil(*ring) for ring in canard], (ORANGE,)),
            placed(lathe(engine, 20, 0.11), ENGINE, Y_TO_Z),
            box((0.875, -0.063, 0.52), (0.022, 0.022, 0.34), GREY, PANEL),
        ]
    )


def spaceplane() -> AnyArray:
    """Return the ship: two engines, a delta wing, a green light to starboard and red to port."""
    # The arguments of `_rib`, from the nose to the tail.
    fuselage = [
        (-1.1, 0.0, -0.02, -0.02),
        (-0.92, 0.055, 0.02, -0.045),
        (-0.6, 0.115, 0.075, -0.07),
        (-0.2, 0.165, 0.115, -0.09),
        (0.1, 0.175, 0.15, -0.095),
        (0.2, 0.175, 0.145, -0.095),
        (0.58, 0.14, 0.085, -0.07),
        (0.7, 0.07, 0.04, -0.035),
        (0.7, 0.0, 0.0, 0.0),
    ]
    canopy = [
        (-0.68, 0.0, 0.06, 0.06),
        (-0.48, 0.07, 0.155, 0.05),
        (-0.26, 0.095, 0.2, 0.07),
        (-0.12, 0.09, 0.195, 0.08),
        (-0.08, 0.09, 0.195, 0.08),
        (0.3, 0.02, 0.135, 0.1),
    ]
    right = _right_side()
    return np.concatenate(
        [
            _loft(
                [_rib(*ring) for ring in fuselage],
                (DARK, WHITE, WHITE, WHITE, ORANGE, WHITE, GREY, DARK),
            ),
            _loft([_rib(*ring) for ring in canopy], (GLASS, GLASS, GLASS, DARK, GREY)),
            right,
            mirrored(right),
            box((0.875, -0.063, 0.7), (0.03, 0.03, 0.035), GREEN_LAMP, 1),
            box((-0.875, -0.063, 0.7), (0.03, 0.03, 0.035), RED_LAMP, 1),
        ]
    )


def flames() -> AnyArray:
    """Return both engines' flames, from z = 0 to 1."""
    outline = [(0.075, 0.0, 1), (0.085, 0.12, 1), (0.06, 0.5, 1), (0.0, 1.0, 1)]
    right = placed(lathe(outline, 16, 1), ENGINE, Y_TO_Z)
    return np.concatenate([right, mirrored(right)])
