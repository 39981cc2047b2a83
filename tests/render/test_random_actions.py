from collections import Counter

import numpy as np
import pytest
from helpers import picture
from msgspec.structs import replace

from spacesim.control.actions import ACTIONS
from spacesim.control.mode import MODES
from spacesim.files.flights import built_in, open_flight
from spacesim.files.keys import read_controls
from spacesim.flight.steps import CAMERAS, Step
from spacesim.hud.overlay import Overlay

HOLDS, PRESSES = ([n for n, a in ACTIONS.items() if a.kind == kind] for kind in ("hold", "press"))
COUNT = 700  # for each scene and camera: over ten thousand in all


@pytest.mark.parametrize("scene", built_in("scene"))
@pytest.mark.parametrize("camera", CAMERAS)
@pytest.mark.slow
def test_random_actions_leave_a_sound_ship_and_no_gl_error(scene, camera):
    rng, overlay = np.random.default_rng([len(scene), len(camera)]), Overlay(read_controls().keys)
    settings = {"solid": True, "fine_aim": True, "time_rate": 60} if camera != "matrix" else {}
    player = open_flight(scene=scene, camera=camera, **settings).playable.player()
    sim, steps_in = player.sim, Counter()
    for n in range(COUNT):
        if rng.random() < 0.5:
            player.perform(Step(press=str(rng.choice(PRESSES)), seconds=1 / 120))
        else:
            held = tuple(map(str, rng.choice(HOLDS, rng.integers(4))))
            turn = tuple(rng.normal(size=3) * 90 * (rng.random() < 0.3))
            step = Step(hold=held, turn=turn, orbit=turn[:2], seconds=rng.integers(1, 6) / 120)
            if rng.random() < 0.3:  # many a press goes back to free flight
                pan, dolly = tuple(rng.normal(size=2)), np.exp(rng.normal())
                step = replace(step, mode=str(rng.choice(MODES)), pan=pan, dolly=dolly)
            if (
                sim.ship.cruise.port and rng.random() < 0.2
            ):  # into the station, or just before its port
                place = np.add(sim.ship.cruise.port.mouth, rng.normal(size=3) * 5)
                step = replace(step, position=tuple(place), velocity=tuple(rng.normal(size=3) * 50))
            player.perform(step)
        steps_in[sim.modes.mode] += 1
        assert sim.modes.mode == "free" or not sim.lab.in_use
        assert np.isfinite(sim.ship.motion.position).all()
        near = {"float16": 2e-3, "float32": 3e-7, "float64": 1e-15}[sim.lab.camera_set.precision]
        assert abs(sim.lab.camera_set.quaternion.orientation) == pytest.approx(1, abs=near)
        assert all(np.isfinite(pane.position).all() for pane in sim.frame(0.5).panes)
        if n % 60 == 0:
            picture(player, (64, 36), overlay)  # which raises if OpenGL reports an error
    an_even_share = COUNT / len(MODES)
    assert min(steps_in[mode] for mode in MODES) > an_even_share / 5
