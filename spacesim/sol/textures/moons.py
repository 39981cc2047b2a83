"""Jupiter's four large moons. The places are from the IAU's gazetteer, rounded."""

import numpy as np

from spacesim.rotation.vectors import AnyArray
from spacesim.sol.textures.painting import Oval, RayCrater, SphereMap
from spacesim.world.arrays import smoothstep
from spacesim.world.generated.surfaces import crater_field

IOS_VOLCANOES = {
    "Loki": Oval(13, 51, 3, 3.5),
    "Pele": Oval(-18.7, 104.7, 1.5, 2.5),
    "Prometheus": Oval(-1.5, -154, 1.2, 2),
    "Pillan": Oval(-12, 117, 2.5, 2.5),
    "Amirani": Oval(24, -115, 4, 1.3),
    "Babbar": Oval(-40, 88, 3, 3),
}
GANYMEDE_DARK = {
    "Galileo Regio": Oval(38, -135, 28, 33),
    "Marius Regio": Oval(5, 168, 34, 17, 20),
    "Nicholson Regio": Oval(-27, 0, 20, 34),
    "Perrine Regio": Oval(35, -30, 13, 21),
    "Melotte Regio": Oval(-12, 115, 14, 20),
}
GANYMEDES_CRATERS = {
    "Osiris": RayCrater(-38, -166, 1.2, 26),
    "Tros": RayCrater(11, -27, 1, 20),
    "Tashmetum": RayCrater(-40, 95, 1.4, 16),
}


def io(side: int) -> AnyArray:
    surface = SphereMap(side, 5, "#e2c670")
    ragged = surface.noise(3, 0.66)
    surface.paint("#f2eed2", 0.85 * smoothstep(0.2, 1.1, surface.noise(1.8, 0.62)))
    surface.paint("#cc8c40", 0.7 * smoothstep(0.3, 1.5, surface.noise(2.2, 0.66)))
    surface.paint("#846644", 0.75 * smoothstep(35, 75, np.abs(surface.latitude) + 9 * ragged))
    from_pele = surface.depth_in({"Pele's ring": Oval(-18.7, 104.7, 20, 17)}) + 0.8 * ragged
    surface.paint("#cc5c2c", 0.8 * smoothstep(5, 0.5, np.abs(from_pele)))
    vents = surface.noise(4.5, 0.42)
    surface.paint("#b8602c", 0.6 * smoothstep(1.5, 2.3, vents))
    surface.paint("#302820", smoothstep(2.1, 2.7, vents))
    surface.paint("#302820", surface.within(IOS_VOLCANOES, soft=0.5, ragged=0.5 * ragged))
    surface.height += 0.0005 * surface.noise(5, 0.55)
    return surface.finished()


def europa(side: int) -> AnyArray:
    surface = SphereMap(side, 6, "#e2dccc")
    trailing = surface.points[..., 0]  # the side that faces backwards is the darker
    surface.paint("#b08c64", 0.62 * smoothstep(0, 2, surface.noise(2.2, 0.74) + 0.9 * trailing))
    wavering = 0.004 * surface.noise(3, 0.5, 4)
    for _ in range(70):  # cracks, each along part of a circle
        pole, middle = surface.rng.standard_normal((2, 3)).astype(np.float32)
        offset = surface.rng.uniform(-0.5, 0.5)
        width = 0.003 + 0.009 * surface.rng.uniform() ** 3
        off = np.abs(surface.points @ (pole / np.linalg.norm(pole)) + wavering - offset)
        near = np.nonzero(off < width)
        crack = (1 - off[near] / width) * smoothstep(-0.3, 0.5, surface.points[near] @ middle)
        surface.color[near] *= 1 - crack[:, None] * np.array([0.26, 0.38, 0.48], np.float32)
        surface.height[near] += 0.0003 * crack
    surface.paint("#fafaf6", 0.7 * surface.rays({"Pwyll": RayCrater(-25.2, 88.6, 0.8, 30)}))
    return surface.finished()


def ganymede(side: int) -> AnyArray:
    surface = SphereMap(side, 7, "#b0a698")
    ragged, grooves = surface.noise(2.5, 0.66), np.abs(surface.noise(2, 0.45))
    old = surface.within(GANYMEDE_DARK, soft=1.2, ragged=2.4 * ragged) + smoothstep(
        0.8, 1.1, ragged
    )
    surface.paint("#6e6256", 0.85 * np.minimum(old, 1) * smoothstep(-0.25, 0.4, grooves))
    surface.paint("#cccaca", 0.55 * smoothstep(40, 70, np.abs(surface.latitude) + 5 * ragged))
    craters, ejecta = crater_field(surface.points, surface.rng, 2600, 0.05)
    surface.height += 0.45 * craters + 0.0004 * surface.noise(7, 0.6)
    surface.shade(0.05 * surface.noise(6, 0.75))
    surface.paint("#f4f4f2", 0.7 * surface.rays(GANYMEDES_CRATERS) + 0.6 * ejecta)
    return surface.finished()


def callisto(side: int) -> AnyArray:
    surface = SphereMap(side, 8, "#62584e")
    mottle = surface.noise(3, 0.8)
    surface.shade(0.1 * mottle)
    basins = {"Valhalla": Oval(14.7, -56, 36, 36), "Asgard": Oval(32.2, -139.9, 17, 17)}
    depth = surface.depth_in(basins) + 0.4 * mottle
    surface.paint("#a89e90", 0.11 * smoothstep(0, 14, depth) * (1 + np.sin(2.2 * depth + mottle)))
    centres = {"Valhalla": Oval(14.7, -56, 7, 7), "Asgard": Oval(32.2, -139.9, 4, 4)}
    surface.paint("#c4bcb0", 0.8 * surface.within(centres, soft=3, ragged=mottle))
    craters, ejecta = crater_field(surface.points, surface.rng, 7000, 0.045)
    surface.height += 0.6 * craters
    surface.paint("#e8e4dc", 0.9 * ejecta)
    return surface.finished()
