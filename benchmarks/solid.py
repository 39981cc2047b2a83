"""A tick and a frame with `solid`, over the same without it."""

import time

import numpy as np
from msgspec.structs import replace

from benchmarks import stage
from benchmarks.report import report
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.flight.steps import Step
from spacesim.hud.layout import Hud
from spacesim.hud.overlay import Overlay
from spacesim.render.renderer import Quality
from spacesim.world.bodies import Belt
from spacesim.world.schema import Pose

SECONDS = 2
FLYING = Step(hold=("forward", "yaw_left", "pitch_up"), seconds=SECONDS)
system = open_flight().playable
belt = next(body for body in system.scenes[0].body if isinstance(body, Belt))


def in_belt(angle):
    east, _, south = np.array(belt.axes())
    outward = np.cos(angle) * east + np.sin(angle) * south
    return tuple((belt.position + belt.radius * outward).tolist())


def measure(what, places, most, rocks=belt.rocks):
    bodies = [replace(b, rocks=rocks) if b is belt else b for b in system.scenes[0].body]
    scene = replace(system.scenes[0], body=tuple(bodies))
    players, seconds = [], np.zeros((len(places), 2))
    for solid in (False, True):
        flight = replace(system.flight, solid=solid, start=Pose(places[0]))
        players.append(system._replace(flight=flight, scenes=[scene]).player())
        players[-1].perform(FLYING)  # which places the rocks, once for the scene
    for n, place in enumerate(places):
        for column, player in enumerate(players):
            player.perform(Step(position=place))
            start = time.perf_counter()
            player.perform(FLYING)
            seconds[n, column] = time.perf_counter() - start
    plain, solid = seconds.mean(axis=0) / (120 * SECONDS) * 1e6
    detail = f"{solid:.0f} us against {plain:.0f} us; {players[-1].sim.impacts.bumps} bumps"
    report(f"a tick with solid, {what}", solid / plain, "x", most=most, detail=detail)


round_the_belt = [in_belt(angle) for angle in np.linspace(0, 6, 24)]
measure("in open space", [(0.0, 0.0, 100.0)] * 24, 1.3)
measure("in the belt", round_the_belt, 3)
measure("among 200,000 rocks", round_the_belt, 3, rocks=200_000)


def frame_seconds(player, hud, number):
    start = time.perf_counter()
    frame = player.frame_at(number / 60)
    hud.lay_out(player.sim, frame, stage.SIZE, overlay)
    stage.renderer.draw(frame, stage.SIZE, Quality(1, 1))
    hud.draw()
    stage.GL.glFinish()
    return time.perf_counter() - start


# The two take turns frame by frame, since the machine's load changes by more than they differ.
overlay = Overlay(read_controls().keys, fps=60)
rolling = replace(system.flight, step=(Step(hold=("roll_left",), seconds=9),))
plain, solid = (
    (system._replace(flight=replace(rolling, solid=is_solid)).player(), Hud(stage.renderer.gpu))
    for is_solid in (False, True)
)
ratios = [frame_seconds(*solid, number) / frame_seconds(*plain, number) for number in range(500)]
report("the opening view's frame with solid", np.median(ratios), "x", most=1.05)
