"""The meshes of a station, a gate and a ship, each about one unit in radius.

Each also comes as outlines or as convex pieces, from which flight/solid/ makes its collision shape.
"""

from functools import cache

import numpy as np

from spacesim.rotation.vectors import AnyArray
from spacesim.world import mesh
from spacesim.world.bodies import GATE_HEIGHT
from spacesim.world.mesh import WIDTH, box, flat, lathe, mirrored, placed, repeated, vertices

# A paint is a linear colour and a material, which hull.frag tells apart.
PLATES, WINDOWS, CELLS, LAMP, ACCENT, TRIM = range(6)
WHITE = (0.72, 0.73, 0.75, PLATES)
GREY = (0.3, 0.32, 0.36, PLATES)
DARK = (0.07, 0.08, 0.1, PLATES)
ORANGE = (0.8, 0.2, 0.04, PLATES)
FOIL = (0.75, 0.46, 0.12, PLATES)
DECKS = (0.5, 0.52, 0.56, WINDOWS)
SOLAR = (0.02, 0.05, 0.2, CELLS)
BLUE_LAMP = (0.25, 0.9, 2.0, LAMP)
RED_LAMP = (3.0, 0.15, 0.08, LAMP)
GLOW = (1.0, 1.0, 1.0, ACCENT)  # shines in the colour that the body is drawn with
PAINTED = (1.0, 1.0, 1.0, TRIM)  # is painted in that colour

# The station turns within these circles about y, each a radius and a height; a ship, in this ball.
STATION_RINGS = ((1.0, 0.11), (1.0, -0.11), (0.76, -0.55), (0.14, 0.86), (0.08, -0.86))
PORT_RING = (0.31, 0.93)  # one more such circle, round the port's approach lights
SHIP_REACH = 1.0

PANEL = 0.034  # the size of a plate of the station's hull
PORT_HEIGHT, PORT_RADIUS = 0.5, 0.115  # of the ring of light at the top of the spindle
COLLAR_HEIGHT = 0.57  # of the posts round that ring, where a ship's nose reaches the slot
# Outlines for `lathe`: a radius, a height, and the paint from there to the next point.
STATION_WHEEL = [
    (0.85, -0.075, WHITE),
    (0.93, -0.075, GREY),
    (0.965, -0.036, DECKS),
    (0.965, 0.036, GREY),
    (0.93, 0.075, WHITE),
    (0.85, 0.075, ORANGE),
    (0.825, 0.036, DECKS),
    (0.825, -0.036, GREY),
    (0.85, -0.075, GREY),
]
STATION_SPINDLE = [
    (0.0, -0.86, DARK),
    (0.05, -0.84, FOIL),
    (0.075, -0.76, FOIL),
    (0.075, -0.68, GREY),
    (0.035, -0.64, GREY),
    (0.035, -0.36, WHITE),
    (0.11, -0.31, WHITE),
    (0.11, -0.14, DARK),
    (0.19, -0.09, DECKS),
    (0.19, 0.09, WHITE),
    (0.12, 0.15, GREY),
    (0.09, 0.17, DECKS),
    (0.09, 0.34, WHITE),
    (0.15, 0.39, ORANGE),
    (0.15, 0.42, WHITE),
    (0.15, 0.48, GREY),
    (0.115, 0.5, BLUE_LAMP),
    (0.1, 0.5, DARK),
    (0.09, 0.44, DARK),
    (0.0, 0.44, DARK),
]


def station(segments: int, with_port: bool = False) -> AnyArray:
    """Return a wheel on six spokes round a spindle, with solar wings below and a port above."""
    wheel = lathe(STATION_WHEEL, segments, PANEL)
    spindle = lathe(STATION_SPINDLE, max(8, segments // 3), PANEL)
    hull = np.concatenate([wheel, spindle, *station_fittings(segments)])
    return np.concatenate([hull, _port()]) if with_port else hull


def station_fittings(segments: int) -> list[AnyArray]:
    """Return the station's spokes, wings, tanks and mast, as convex meshes."""
    spoke = [
        box((0.51, 0, 0), (0.66, 0.034, 0.034), WHITE, PANEL),
        box((0.895, 0, 0), (0.19, 0.19, 0.13), WHITE, PANEL),
        box((0.5, 0, 0), (0.1, 0.06, 0.06), GREY, PANEL),
        box((0.895, 0.1, 0), (0.012, 0.012, 0.012), RED_LAMP, 1),
        box((0.992, 0, 0), (0.006, 0.12, 0.012), BLUE_LAMP, 1),
    ]
    wing = [
        box((0.3, -0.54, 0), (0.56, 0.012, 0.012), GREY, PANEL),
        box((0.46, -0.54, 0.075), (0.56, 0.004, 0.12), SOLAR, PANEL),
        box((0.46, -0.54, -0.075), (0.56, 0.004, 0.12), SOLAR, PANEL),
    ]
    tank = [(0, -0.33, FOIL), (0.04, -0.3, FOIL), (0.04, -0.18, FOIL), (0, -0.15, FOIL)]
    one_tank = placed(lathe(tank, max(5, segments // 8), PANEL), (0.15, 0, 0))
    return [
        *np.split(repeated(np.concatenate(spoke), 6), 6 * len(spoke)),
        *np.split(repeated(np.concatenate(wing), 3, 0.25), 3 * len(wing)),
        *np.split(repeated(one_tank, 3, 0.5), 3),
        box((0.13, 0.66, 0), (0.006, 0.36, 0.006), GREY, 1),
        box((0.13, 0.845, 0), (0.014, 0.014, 0.014), RED_LAMP, 1),
    ]


def _port() -> AnyArray:
    """Return what a working port adds to the station: a slot along x, a collar and lights."""
    post_height = COLLAR_HEIGHT - PORT_HEIGHT
    half_of_slot = [
        box((0, PORT_HEIGHT - 0.03, 0.072), (0.2, 0.01, 0.068), ORANGE, PANEL),
        box((0, PORT_HEIGHT - 0.028, 0.036), (0.2, 0.01, 0.004), GLOW, 1),
    ]
    # The approach lights lie in the plane of the slot, so from afar they show its roll.
    lights = [
        box((0.17 + 0.022 * n, 0.62 + 0.06 * n, 0), (0.024, 0.005, 0.005), GLOW, 1)
        for n in range(6)
    ]
    post = [
        box((PORT_RADIUS, PORT_HEIGHT + post_height / 2, 0), (0.005, post_height, 0.005), GREY, 1),
        box((PORT_RADIUS, COLLAR_HEIGHT, 0), (0.008, 0.008, 0.008), GLOW, 1),
    ]
    both_sides = repeated(np.concatenate([*half_of_slot, *lights]), 2)
    return np.concatenate([both_sides, repeated(np.concatenate(post), 4, 0.5)])


def gate() -> AnyArray:
    """Return a frame in the xy plane, wider than high, with a fin that shows which way is up."""
    return np.concatenate([_gate_frame().reshape(-1, WIDTH), *_gate_fittings()])


def gate_pieces() -> list[AnyArray]:
    """Return the triangles of `gate` as convex meshes."""
    sides = _gate_frame().swapaxes(0, 1)
    return [*(side.reshape(-1, WIDTH) for side in sides), *_gate_fittings()]


def _gate_fittings() -> list[AnyArray]:
    return [
        box((0, GATE_HEIGHT + 0.2, 0), (0.34, 0.14, 0.1), GREY, 0.12),
        box((0, GATE_HEIGHT + 0.21, 0), (0.22, 0.04, 0.11), GLOW, 1),
        *(box((x, 0, 0), (0.16, 0.4, 0.22), ORANGE, 0.14) for x in (-1.0 - 0.14, 1.0 + 0.14)),
    ]


def _gate_frame() -> AnyArray:
    """Return two triangles for each edge of the cross section, on each of the eight sides."""
    w, h, cut = 1.0, GATE_HEIGHT, 0.2
    quarter = np.array([(w, h - cut), (w - cut, h)])
    outward = np.array([(1, 0.414), (0.414, 1)])

    def around(part: AnyArray) -> AnyArray:
        half = np.vstack([part, part[::-1] * (-1, 1)])
        return np.vstack([half, -half, part[:1]])

    corners, out = around(quarter), around(outward)
    run = np.concatenate([[0], np.cumsum(np.rint(np.hypot(*np.diff(corners, axis=0).T) / 0.14))])
    # Round the frame's cross section: how far out, its z, and the paint from there on.
    section = [
        (0.0, 0.035, GLOW),
        (0.0, -0.035, GLOW),
        (0.03, -0.06, DARK),
        (0.055, -0.075, WHITE),
        (0.14, -0.06, GREY),
        (0.14, 0.06, WHITE),
        (0.055, 0.075, DARK),
        (0.03, 0.06, GLOW),
    ]
    parts = []
    for (d0, z0, paint), (d1, z1, _) in zip(section, section[1:] + section[:1], strict=True):
        rims = [
            np.column_stack([corners + out * d, np.full(9, z)]) for d, z in ((d0, z0), (d1, z1))
        ]
        uv = np.stack(np.meshgrid(run, (0, 1)), axis=-1)
        parts.append(flat(mesh.triangles(vertices(rims, 0, paint, uv))))
    return np.reshape(parts, (len(section), 8, 6, WIDTH))


@cache
def ship() -> AnyArray:
    """Return a dart with its nose along -z and its fin along y, as a camera's axes are."""
    right = np.concatenate(_right_half_of_ship())
    return flat(np.concatenate([right, mirrored(right)]))


def ship_pieces() -> list[AnyArray]:
    """Return the triangles of `ship` as meshes that are nearly convex."""
    right = [flat(piece) for piece in _right_half_of_ship()]
    return [*right, *map(mirrored, right)]


def _right_half_of_ship() -> list[AnyArray]:
    """Return the right half of the fuselage, the right wing, and the right half of the fin."""
    nose, brow, top, tail = (0, 0, -1), (0, 0.1, -0.45), (0, 0.2, 0.05), (0, 0.11, 0.62)
    cheek, hip, keel, heel = (0.13, 0, -0.4), (0.22, 0, 0.62), (0, -0.13, 0.1), (0, -0.08, 0.62)
    eave, root, tip = (0.13, 0.09, 0.05), (0.165, 0, 0), (0.76, -0.07, 0.62)
    peak, foot, side = (0, 0.52, 0.74), (0, 0.18, 0.15), (0.03, 0.1, 0.58)
    # Each face is a paint and three corners.
    fuselage = [
        (WHITE, nose, brow, cheek),
        ((0.02, 0.07, 0.12, TRIM), brow, top, eave),
        (WHITE, brow, eave, cheek),
        (WHITE, cheek, eave, hip),
        (WHITE, eave, top, tail),
        (WHITE, eave, tail, hip),
        (GREY, nose, cheek, keel),
        (GREY, cheek, hip, keel),
        (GREY, keel, hip, heel),
        (BLUE_LAMP, hip, tail, heel),
    ]
    wing = [
        (PAINTED, root, (0.17, 0.04, 0.5), tip),
        (PAINTED, root, tip, (0.17, -0.03, 0.5)),
        (DARK, tip, (0.17, 0.04, 0.5), (0.17, -0.03, 0.5)),
    ]
    fin = [
        (PAINTED, foot, peak, side),
        (DARK, peak, tail, side),
    ]
    return [
        np.concatenate([vertices(face[1:], 0, face[0], 0.5) for face in faces])
        for faces in (fuselage, wing, fin)
    ]
