"""Tutorial 1, flown with the keys that it names, by a pilot who does as the window says."""

import re

import numpy as np
from pages import code, page, shows_picture

from spacesim.cli.fly import _with_better_defaults
from spacesim.flight.gameplay.docking import advice

PAGE = " ".join(page("tutorials/first-flight").split())
PYGLETS_NAMES = {"Esc": "ESCAPE"}


class Reader:
    """Someone at the window, who has the tutorial open."""

    def __init__(self, app):
        self.app, self.sim = app, app.flight.sim
        self.key_of = {action: keys[0] for action, keys in app.overlay().keys.items() if keys}
        self.key_of |= {"yaw_left": "Left", "yaw_right": "Right"}
        self.key_of |= {"pitch_up": "Up", "pitch_down": "Down"}

    def hold(self, keys, seconds):
        names = [PYGLETS_NAMES.get(key, key.upper()) for key in keys]
        for name in names:
            self.app.window.key(name, up=False)
        for _ in range(round(seconds * 30)):
            self.app.clock.now += 1 / 30
            self.app.frame()
        for name in names:
            self.app.window.key(name, down=False)

    def does(self, key, seconds=0.1):
        assert f"**{key}**" in PAGE
        self.hold([key], seconds)

    def reads(self, words, line):
        assert f'"{words}"' in PAGE and words in self.app.overlay().with_key_names(line)

    def sees(self, name):
        def screen():
            frame, size = self.sim.frame(), (1280, 720)
            overlay = self.app.overlay()._replace(message="", fps=60)
            type(self.app.hud).lay_out(self.app.hud, self.sim, frame, size, overlay)
            return self.app._renderer.image(frame, size, self.app.hud.draw)

        shows_picture(PAGE, name, screen)

    def follows_the_marker(self, until):
        from spacesim.hud.panels.goal import goal  # which needs the app's OpenGL

        while not until():
            assert self.sim.seconds < 400
            marker, _ = goal(self.sim, invites=True)
            offset = np.subtract(marker.position, self.sim.ship.motion.position)
            right, up, back = np.dot(self.sim.lab.axes(), offset) / np.linalg.norm(offset)
            keys = ["W"] if back < -0.97 else []
            keys += ["Right" if right > 0 else "Left"] if abs(right) > 0.03 or back > 0 else []
            keys += ["Up" if up > 0 else "Down"] if abs(up) > 0.03 else []
            self.hold(keys, 0.1)

    def advice(self):
        return advice(port := self.sim.docking.port, self.sim.docking.approach(port))

    def follows_the_instrument(self, until):
        while not until():
            assert self.sim.seconds < 400
            self.hold([self.key_of[re.search(r"{(\w+)}", self.advice())[1]]], 0.1)


def test_a_reader_who_follows_it_docks_and_sees_the_matrix_drift(fly_live):
    assert code(page("tutorials/first-flight"), "sh") == ["python run.py\n"]
    reader = Reader(fly_live(**_with_better_defaults({"scene": "system"})))
    sim = reader.sim
    reader.reads("New here? Enter starts flight school.", reader.app.overlay().offer)
    reader.sees("flight-start")

    reader.does("Enter")
    for key, seconds in (("W", 1.2), ("Left", 0.9), ("Up", 0.8), ("W", 0.5), ("Space", 1)):
        reader.does(key, seconds)
    for key in "ARQ":
        reader.does(key, 1.4)
    assert sim.trainer.exercise.name == "gate"
    reader.sees("flight-school")

    reader.follows_the_marker(until=lambda: sim.course.passed == 1)
    reader.follows_the_marker(until=lambda: sim.course.seconds > 1.5)
    reader.sees("flight-gate")
    reader.follows_the_marker(until=lambda: sim.course.passed == 8 and sim.docking.port)
    reader.follows_the_instrument(until=lambda: "{forward}" in reader.advice())
    reader.reads("Lined up: go in with W", reader.advice())
    reader.sees("flight-approach")
    reader.follows_the_instrument(until=lambda: sim.docking.berth)
    reader.hold([], 3)
    assert sim.docking.berth.is_docked and sim.trainer.ended and sim.course.best
    reader.sees("flight-docked")

    reader.does("S", 4)
    reader.hold([], 2)
    reader.does("L")
    reader.sees("flight-lab")
    reader.does("Tab", 5)
    reader.sees("flight-drift")
    cameras = sim.lab.camera_set
    assert cameras.quaternion.drift < 0.01 and cameras.matrix.drift > 0.1
    reader.does("O")
    assert cameras.matrix.drift < 0.01
    reader.does("L")
    assert len(sim.frame().panes) == 1
    reader.does("Esc")
    reader.app.on_close.assert_called_once()
