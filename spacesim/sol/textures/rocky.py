"""Mercury, the Moon, Mars and Pluto. The places are from the IAU's gazetteer, rounded."""

import numpy as np

from spacesim.rotation.vectors import AnyArray
from spacesim.sol.textures.painting import Oval, RayCrater, SphereMap
from spacesim.world.arrays import smoothstep
from spacesim.world.generated.surfaces import crater_field

MARIA = {
    "Imbrium": Oval(33, -17, 16, 18),
    "Serenitatis": Oval(27, 18, 10.5, 10),
    "Tranquillitatis": Oval(8.5, 31, 11, 12.5),
    "Crisium": Oval(17, 59, 7, 9),
    "Fecunditatis": Oval(-5, 51, 12, 8, 15),
    "Nectaris": Oval(-15, 35, 5.5, 5.5),
    "Asperitatis": Oval(-5, 27.5, 5, 3),
    "Nubium": Oval(-20, -16, 9, 11),
    "Humorum": Oval(-24, -39, 6.5, 6.5),
    "Cognitum": Oval(-9, -22, 7, 8),
    "Insularum": Oval(6, -26, 8, 12),
    "Procellarum": Oval(22, -53, 22, 17),
    "Procellarum in the south": Oval(-2, -45, 11, 15),
    "Roris": Oval(46, -55, 10, 8, -30),
    "Frigoris": Oval(57, -18, 3.3, 19),
    "Frigoris in the east": Oval(56, 24, 3.3, 11, -10),
    "Vaporum": Oval(13, 4, 4, 4.5),
    "Medii": Oval(2, 0, 1.6, 4),
    "Aestuum": Oval(11, -8.5, 4, 4.5),
    "Iridum": Oval(45, -32, 3.7, 4),
    "Somniorum": Oval(37, 30, 2.5, 5),
    "Smythii": Oval(-1, 87, 5, 5),
    "Marginis": Oval(13, 86, 3.5, 5),
    "Humboldtianum": Oval(57, 81, 3, 3),
    "Orientale": Oval(-19, -93, 4.5, 4.5),
    "Moscoviense": Oval(27, 148, 4, 4),
    "Ingenii": Oval(-34, 164, 3, 3),
    "Tsiolkovskiy": Oval(-20, 129, 2, 2),
    "Plato": Oval(51.6, -9.4, 1.5, 1.5),
    "Grimaldi": Oval(-5.4, -68.4, 2.5, 2.5),
}
MOONS_CRATERS = {
    "Tycho": RayCrater(-43.3, -11.2, 1.4, 48),
    "Copernicus": RayCrater(9.6, -20.1, 1.55, 22),
    "Kepler": RayCrater(8.1, -38, 0.5, 12),
    "Aristarchus": RayCrater(23.7, -47.4, 0.7, 7),
    "Proclus": RayCrater(16.1, 46.8, 0.45, 10),
    "Stevinus": RayCrater(-32.5, 54.2, 1.2, 16),
    "Langrenus": RayCrater(-8.9, 61, 2.1, 8),
    "Byrgius A": RayCrater(-24.6, -63.8, 0.4, 13),
    "Anaxagoras": RayCrater(73.4, -10.1, 0.85, 18),
    "Giordano Bruno": RayCrater(36, 102.9, 0.4, 16),
    "Jackson": RayCrater(22.1, -163.3, 1.2, 26),
}
MERCURYS_CRATERS = {
    "Hokusai": RayCrater(57.8, 16.9, 1.3, 60),
    "Debussy": RayCrater(-34, 12.5, 1, 40),
    "Kuiper": RayCrater(-11.3, -31.4, 0.75, 16),
    "Degas": RayCrater(37.1, -127.3, 0.65, 14),
    "Basho": RayCrater(-32.4, -170.5, 0.9, 12),
}
MARS_DARK = {
    "Syrtis Major": Oval(9, 69, 15, 8, -10),
    "Iapygia": Oval(-13, 64, 10, 17),
    "Sinus Sabaeus": Oval(-8, 25, 4.5, 22, -6),
    "Sinus Meridiani": Oval(-3, 0, 5.5, 8),
    "Margaritifer Sinus": Oval(-9, -23, 10, 7),
    "Mare Erythraeum": Oval(-25, -34, 10, 24),
    "Aurorae Sinus": Oval(-12, -49, 7, 10),
    "Solis Lacus": Oval(-26, -88, 4.5, 9),
    "Mare Acidalium": Oval(48, -28, 13, 17),
    "Niliacus Lacus": Oval(31, -33, 6, 9),
    "Mare Serpentis": Oval(-26, 36, 7, 12, -30),
    "Mare Tyrrhenum": Oval(-18, 98, 9, 22, -25),
    "Mare Cimmerium": Oval(-23, 146, 9, 27, -20),
    "Mare Sirenum": Oval(-32, -155, 7, 22, -10),
    "Aonius Sinus": Oval(-47, -108, 7, 20),
    "Mare Chronium": Oval(-57, 155, 6, 30),
    "Utopia": Oval(49, 106, 9, 22),
    "Cerberus": Oval(12, 156, 2.5, 9, 25),
}
MARS_BRIGHT = {
    "Hellas": Oval(-42, 70, 13, 16),
    "Argyre": Oval(-50, -43, 6, 7),
    "Tharsis": Oval(8, -118, 24, 34),
    "Arabia": Oval(20, 20, 16, 28),
    "Elysium": Oval(25, 147, 10, 12),
}
MARS_VOLCANOES = {
    "Olympus Mons": Oval(18.6, -133.8, 5, 5),
    "Ascraeus Mons": Oval(11.9, -104.5, 3.3, 3.3),
    "Pavonis Mons": Oval(1.5, -113, 3, 3),
    "Arsia Mons": Oval(-8.3, -120.1, 3.4, 3.4),
    "Elysium Mons": Oval(25, 147.2, 2.5, 2.5),
}
# With the frost of a spring round them. There are no seasons here.
MARS_CAPS = {
    "north": Oval(90, 0, 23, 23),
    "south": Oval(-86, -45, 20, 20),
}
PLUTOS_HEART = {
    "Sputnik Planitia": Oval(23, 176, 22, 17),
    "its eastern lobe": Oval(14, -153, 19, 18, -30),
    "its tip": Oval(-4, -175, 20, 16),
}
PLUTO_DARK = {
    "Belton Regio": Oval(-8, 100, 15, 58),
    "Safronov Regio": Oval(-12, -130, 9, 17),
    "Harrington Regio": Oval(-8, -80, 9, 16),
    "the spots beyond": Oval(-8, -25, 8, 26),
}


def moon(side: int) -> AnyArray:
    surface = SphereMap(side, 1, "#b8b4ae")
    seas = surface.within(MARIA, soft=1.6, ragged=0.6 + 1.15 * surface.noise(3, 0.7))
    craters, ejecta = crater_field(surface.points, surface.rng, 5000, 0.1)
    surface.height += (craters + 0.0011 * surface.noise(5, 0.58)) * (1 - 0.8 * seas)
    surface.paint(
        "#8c8984", 0.6 * surface.within({"South Pole-Aitken": Oval(-53, -169, 32, 32)}, 6)
    )
    surface.paint("#5c5c60", seas * (0.86 + 0.11 * surface.noise(2.5, 0.62)))
    mottle = surface.noise(6, 0.8)
    surface.shade(0.05 * mottle)
    surface.paint("#f8f6f2", 0.62 * surface.rays(MOONS_CRATERS) * (1 + 0.2 * mottle) + 0.4 * ejecta)
    return surface.finished()


def mercury(side: int) -> AnyArray:
    surface = SphereMap(side, 2, "#968e85")
    craters, ejecta = crater_field(surface.points, surface.rng, 5500, 0.13)
    mottle = surface.noise(1.5, 0.72)
    caloris = surface.within({"Caloris": Oval(31.5, 162.7, 18, 18)}, soft=2, ragged=mottle)
    surface.height += (craters + 0.0009 * surface.noise(5, 0.58)) * (1 - 0.6 * caloris)
    surface.shade(0.075 * mottle)
    surface.paint("#b4a38e", 0.7 * caloris)
    surface.paint("#e4e2de", 0.55 * surface.rays(MERCURYS_CRATERS) + 0.35 * ejecta)
    return surface.finished()


def mars(side: int) -> AnyArray:
    surface = SphereMap(side, 3, "#c27648")
    ragged, mottle = surface.noise(2.5, 0.68), surface.noise(5, 0.75)
    surface.paint("#94674a", 0.5 * smoothstep(0, -35, surface.latitude + 6 * ragged))
    dark = surface.within(MARS_DARK, soft=3.2, ragged=1 + 2 * ragged)
    surface.paint("#483a36", dark * (0.8 + 0.11 * mottle))
    surface.paint("#dc9862", 0.75 * surface.within(MARS_BRIGHT, soft=4, ragged=1.5 * ragged - 1))

    craters, _ = crater_field(surface.points, surface.rng, 1500, 0.065)
    highlands = smoothstep(35, -5, surface.latitude)
    surface.height += (0.7 * craters + 0.0007 * surface.noise(5, 0.58)) * (0.3 + 0.7 * highlands)
    volcanoes = smoothstep(-0.5, 3.5, surface.depth_in(MARS_VOLCANOES) + 0.15 * ragged)
    canyon = surface.within({"Valles Marineris": Oval(-10, -70, 1.7, 23, -11)}, 0.7, 0.45 * mottle)
    surface.height += 0.008 * volcanoes - 0.003 * canyon
    surface.paint("#6b4a3a", 0.3 * volcanoes + 0.6 * canyon)
    surface.shade(0.03 * mottle)
    surface.paint("#f6f0ea", surface.within(MARS_CAPS, soft=1, ragged=1.3 * ragged))
    return surface.finished()


def pluto(side: int) -> AnyArray:
    surface = SphereMap(side, 4, "#b8997c")
    ragged = surface.noise(2.5, 0.7)
    surface.paint("#d2c2a2", smoothstep(35, 70, np.abs(surface.latitude) + 6 * ragged))
    surface.paint("#4c2c22", 0.94 * surface.within(PLUTO_DARK, soft=3.5, ragged=2 * ragged))
    heart = surface.within(PLUTOS_HEART, soft=1.5, ragged=1.1 * ragged)
    surface.shade(0.07 * surface.noise(5, 0.75))
    surface.paint("#faeedc", heart * (0.8 + 0.06 * ragged))
    craters, _ = crater_field(surface.points, surface.rng, 900, 0.09)
    surface.height += (0.5 * craters + 0.0008 * surface.noise(6, 0.6)) * (1 - 0.9 * heart)
    return surface.finished()
