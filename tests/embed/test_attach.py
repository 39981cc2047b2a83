"""`attach`, on a stand-in for a window and a clock, and then on real windows."""

import math
import signal
import sys
from pathlib import Path

import numpy as np
import pyglet.clock
import pytest
from helpers import ROOT, between, write
from numpy.testing import assert_allclose
from pyglet.event import EventDispatcher
from pyglet.window import BaseWindow, key, mouse

from spacesim import EulerCamera, FlyController, MatrixCamera, QuaternionCamera
from spacesim.desktop.system import System
from spacesim.embed import attach
from spacesim.errors import UserError
from spacesim.files.flights import open_flight
from spacesim.files.keys import user_key_file
from spacesim.input.gamepad import Gamepads
from spacesim.testing import render_shots


class Window(EventDispatcher):
    event_types = BaseWindow.event_types
    now, exclusive, closed = 0.0, False, False

    def get_framebuffer_size(self):
        return 300, 200

    def set_exclusive_mouse(self, exclusive):
        self.exclusive = exclusive

    def close(self):
        self.closed = True

    def frames(self, count):
        for _ in range(count):
            self.now += 1 / 50
            self.dispatch_event("on_draw")

    def tap(self, symbol, frames=10):
        self.dispatch_event("on_key_press", symbol, 0)
        self.frames(frames)
        self.dispatch_event("on_key_release", symbol, 0)


@pytest.fixture
def window(monkeypatch):
    window = Window()
    monkeypatch.setattr("spacesim.input.toolkits.pyglet.this_system", lambda: System)
    monkeypatch.setattr(Gamepads, "watch", lambda _: None)
    monkeypatch.setattr(pyglet.clock, "_default", pyglet.clock.Clock(lambda: window.now))
    yield window
    window.close()


@pytest.mark.parametrize("precision", ["float16", "float64"])
@pytest.mark.parametrize("kind", [QuaternionCamera, MatrixCamera, EulerCamera])
def test_a_recording_replays_to_the_bit_whatever_the_program_does_itself(window, kind, precision):
    controller = FlyController(camera := kind((1, 2, 3), precision, (1, 2, 3, 4)), speed=3)
    controller.press("up")
    controller.update(0.1)  # so it is moving as the recording starts
    attach(window, controller, "r.toml", fov=math.radians(40))
    live = []

    def shoot():
        window.tap(key.F12, 1)
        live.append((camera.position.tolist(), camera.rows()))

    window.tap(key.W)
    window.dispatch_event("on_mouse_press", 0, 0, 1, 0)
    window.dispatch_event("on_mouse_motion", 0, 0, 17, -4)
    window.dispatch_event("on_mouse_scroll", 0, 0, 0, 2)
    window.tap(key.Q)
    shoot()
    camera.position[1] = 50
    window.tap(key.LEFT)
    camera.look_at((0, 0, 0))
    controller.speed = 70
    controller.look(0.1, 0.2)
    window.tap(key.V)
    shoot()
    window.close()

    shots = []
    render_shots("r.toml", draw=lambda shot: shots.append(shot) or np.zeros((1, 1)))
    assert [(shot.camera.position.tolist(), shot.camera.rows()) for shot in shots] == live
    assert [shot.name for shot in shots] == ["shot-1", "shot-2"] and type(shots[0].camera) is kind
    assert (shots[0].size, shots[0].fov) == ((300, 200), math.radians(40)) and window.closed


def test_the_programs_handlers_get_every_key_but_the_esc_that_frees_the_mouse(window):
    attach(window, controller := FlyController(QuaternionCamera()))
    pressed = []

    @window.event
    def on_key_press(symbol, modifiers):
        pressed.append(symbol)

    window.dispatch_event("on_mouse_press", 0, 0, 1, 0)
    assert window.exclusive
    for symbol in (key.L, key.W, key.ESCAPE, key.ESCAPE):
        window.tap(symbol)
    assert pressed == [key.L, key.W, key.ESCAPE] and not window.exclusive
    assert controller.camera.position[2] < 0


def is_untouched(controller):
    return (controller.view_matrix() == np.eye(4)).all() and controller.speed == 10


@pytest.mark.parametrize("event", ["on_key_press", "on_text"])
def test_what_a_handler_of_the_program_takes_does_not_fly(window, event):
    window.push_handlers(**dict.fromkeys([event, "on_mouse_press"], lambda *_: True))
    attach(window, controller := FlyController(QuaternionCamera()))
    window.push_handlers(on_mouse_scroll=lambda *_: True)
    for symbol in (key.W, key.EQUAL):
        window.dispatch_event("on_key_press", symbol, 0)
        window.dispatch_event("on_text", chr(symbol))
    window.dispatch_event("on_mouse_press", 0, 0, 1, 0)
    window.dispatch_event("on_mouse_scroll", 0, 0, 0, 1)
    window.frames(5)
    assert is_untouched(controller) and not window.exclusive


def test_ctrl_s_is_the_programs_unless_ctrl_is_a_key_of_ours(window):
    for keys in (None, write("k.toml", '[keys]\nboost = "Ctrl"')):
        attachment = attach(window, controller := FlyController(QuaternionCamera()), keys=keys)
        window.dispatch_event("on_key_press", key.S, key.MOD_CTRL)
        window.frames(5)
        attachment.close()
        assert is_untouched(controller) == (keys is None)


def test_enabled_shuts_all_input_out_and_frees_the_mouse(window):
    attach(window, controller := FlyController(QuaternionCamera()))
    window.dispatch_event("on_mouse_press", 0, 0, 1, 0)
    controller.enabled = False
    window.dispatch_event("on_mouse_motion", 0, 0, 17, -4)
    window.tap(key.W)
    window.dispatch_event("on_mouse_press", 0, 0, 1, 0)
    assert is_untouched(controller) and not window.exclusive


def test_a_mouse_that_the_program_has_captured_looks_and_stays_the_programs(window):
    attach(window, controller := FlyController(QuaternionCamera()))
    window._mouse_exclusive = window.exclusive = True
    window.dispatch_event("on_mouse_motion", 0, 0, -100, 0)
    window.dispatch_event("on_mouse_press", 0, 0, 1, 0)
    window.tap(key.ESCAPE)
    window.dispatch_event("on_deactivate")
    window.dispatch_event("on_mouse_motion", 0, 0, -100, 0)
    window.frames(1)
    assert math.degrees(between(controller.camera.orientation, (1, 0, 0, 0))) == pytest.approx(10)
    assert window.exclusive


def test_in_orbit_the_mouse_stays_free_and_the_scene_goes_with_the_hand(window):
    attach(window, controller := FlyController(camera := QuaternionCamera((0, 0, 10))))
    window.dispatch_event("on_mouse_press", 0, 0, mouse.LEFT, 0)
    controller.mode = "orbit"
    window.frames(1)
    window.dispatch_event("on_mouse_press", 0, 0, mouse.LEFT, 0)
    window.dispatch_event("on_mouse_drag", 0, 0, 100, 0, mouse.LEFT, 0)  # half the window's height
    window.frames(1)
    assert_allclose(camera.position, (-10, 0, 0), atol=1e-9)
    assert not window.exclusive

    for button in (mouse.RIGHT, mouse.MIDDLE):
        window.dispatch_event("on_mouse_drag", 0, 0, 15, 10, button, 0)
        window.frames(1)
    assert_allclose(camera.project((0, 0, 0), controller.fov, (300, 200)), (180, 80, 10))

    window.dispatch_event("on_mouse_scroll", 0, 0, 0, 2)
    window.frames(1)
    assert 7.3 < math.dist(camera.position, controller.target) < 10
    window.frames(40)
    assert math.dist(camera.position, controller.target) == pytest.approx(10 * 0.85**2)


def test_one_controller_in_two_windows_flies_at_the_same_speed(window):
    attach(window, controller := FlyController(QuaternionCamera(), glide=1000))
    attach(second := Window(), controller)
    controller.press("flight_assist")
    controller.velocity = (1, 0, 0)
    for _ in range(50):
        window.frames(1)
        second.dispatch_event("on_draw")
    window.close()
    window.now += 0.1
    second.dispatch_event("on_draw")
    second.close()
    assert controller.camera.position[0] == pytest.approx(1.1)


def test_f12_takes_the_size_and_the_field_of_view_of_its_moment(window):
    attach(window, controller := FlyController(QuaternionCamera()), "r.toml")
    window.tap(key.PERIOD, 50)
    window.frames(20)
    window.get_framebuffer_size = lambda: (120, 90)
    window.tap(key.F12)
    window.close()
    shots = []
    render_shots("r.toml", draw=lambda shot: shots.append(shot) or np.zeros((1, 1)))
    assert (shots[0].size, shots[0].fov) == ((120, 90), controller.fov) and controller.fov < 0.6


def test_the_users_key_file_holds_and_no_key_sticks(window):
    write(user_key_file(), '[keys]\nforward = "Z"')
    attach(window, controller := FlyController(QuaternionCamera()), mouse=False)
    window.dispatch_event("on_mouse_press", 0, 0, 1, 0)
    window.tap(key.W)
    assert not controller.camera.position.any() and not window.exclusive
    window.dispatch_event("on_key_press", key.Z, 0)
    window.frames(5)
    window.dispatch_event("on_deactivate")
    window.frames(250)
    assert controller.camera.position[2] < 0 and not controller.velocity.any()


def test_after_close_the_window_is_the_programs_again(window):
    attach(window, controller := FlyController(QuaternionCamera()), "r.toml").close()
    window.tap(key.W)
    pyglet.clock.get_default().tick()
    assert not controller.camera.position.any() and not window.closed
    assert open_flight("r.toml").playable.flight.duration == 0


def test_launching_the_program_again_loses_no_shot(window, capsys):
    def launch(*symbols):
        attachment = attach(window, FlyController(QuaternionCamera()), "my.toml")
        window.frames(60)
        for symbol in symbols:
            window.tap(symbol)
        attachment.close()

    launch(key.F12, key.W, key.F12)
    flight = Path("my.toml").read_text()
    launch()
    launch()
    assert [path.read_text() for path in Path().iterdir()] == [flight] and "shot-2" in flight
    launch(key.W)
    launch(key.S)
    assert list(open_flight("my.toml").playable.flight.shots) == ["shot-1", "shot-2"]
    assert len(list(Path().glob("my-*.toml"))) == 2


def test_an_f12_just_before_the_window_closes_is_recorded(window):
    attach(window, FlyController(QuaternionCamera()), "r.toml")
    window.tap(key.F12, frames=0)
    window.close()
    assert open_flight("r.toml").playable.flight.step[-1].shot == "shot-1"


def test_when_the_system_ends_the_program_the_recording_is_finished(window, monkeypatch):
    saves = []
    monkeypatch.setattr(System, "on_termination", lambda _, save: saves.append(save))
    attach(window, FlyController(QuaternionCamera()), "r.toml")
    window.tap(key.W)
    window.tap(key.F12, frames=0)
    saves[0]()
    flight = open_flight("r.toml").playable.flight
    assert (flight.duration, flight.step[-1].shot) == (0.2, "shot-1")


def test_a_signal_that_the_program_handles_is_left_to_it(window):
    before = signal.signal(signal.SIGTERM, signal.SIG_DFL)
    attach(window, FlyController(QuaternionCamera()), "r.toml").close()
    assert signal.signal(signal.SIGTERM, print) == signal.SIG_DFL
    attach(window, FlyController(QuaternionCamera()), "r.toml")
    assert signal.signal(signal.SIGTERM, before) is print


def test_what_cannot_be_recorded_is_refused_at_once(window):
    controller, keys = FlyController(QuaternionCamera()), write("k.toml", "# mine")
    with pytest.raises(UserError, match="that is the input"):
        attach(window, controller, keys, keys=keys)
    with pytest.raises(ValueError, match=r"end in \.toml"):
        attach(window, controller, "r.txt")
    with pytest.raises(ValueError, match="degrees"):
        attach(window, controller, fov=60)


PROGRAM = """
import copy, runpy, sys
import pyglet
from pyglet import gl
import spacesim.embed
attach = spacesim.embed.attach

def state():
    values = []
    for name in (gl.GL_VIEWPORT, gl.GL_CURRENT_PROGRAM, gl.GL_DEPTH_TEST, gl.GL_BLEND):
        gl.glGetIntegerv(name, value := (gl.GLint * 4)())
        values.append(list(value))
    return values, gl.current_context, copy.copy(vars(pyglet.options)), "OpenGL" in sys.modules

def watching(window, controller, *arguments, **settings):
    global camera
    camera, before = controller.camera, state()
    window.push_handlers(on_text=lambda text: print("typed", text))
    attach(window, controller, *arguments, **settings)
    assert state() == before

spacesim.embed.attach = watching
runpy.run_path(sys.argv.pop(1), run_name="__main__")
print(*camera.position, *camera.orientation)
"""


@pytest.mark.x11
def test_the_example_flies_by_real_keys_and_its_trace_ends_at_its_last_pose(desktop, cli):
    desktop.do("key shift")
    desktop.tool("setxkbmap", "fr")
    desktop.start(ROOT / "examples" / "cubes.py", "r.toml", command=[sys.executable, "-c", PROGRAM])
    desktop.focus("cubes")
    desktop.wait_for(lambda: desktop.screen().any(), "the first frame")
    desktop.do("keydown 25 keydown Left sleep 0.4 keyup 25 keyup Left key F12 key j")
    desktop.do(
        f"mousemove --window {desktop.window} 50 50 click 1 sleep 0.3 mousemove_relative 0 20"
    )
    output = desktop.end("sleep 0.3 key Escape sleep 0.3 key Escape")
    assert "forward yaw_left" in desktop.holds() and "typed j" in output
    assert any(step.turn[0] for step in desktop.steps())

    assert cli("trace", "r.toml", "-o", "r.tum")[0] == 0
    trajectory, live = open_flight("r.tum").playable.trajectory, [*map(float, output.split()[-7:])]
    assert trajectory.positions[-1].tolist() == live[:3] != [9, 7, 17]
    assert between(trajectory.orientations[-1], live[3:]) < 1e-15


@pytest.mark.x11
@pytest.mark.parametrize("ending", ["SIGTERM", "SIGHUP", "the display goes"])
def test_logging_off_finishes_the_examples_recording(own_desktop, ending):
    desktop = own_desktop("640x360")
    desktop.start(ROOT / "examples" / "cubes.py", "r.toml", command=[sys.executable])
    desktop.focus("cubes")
    desktop.wait_for(lambda: desktop.screen().any(), "the first frame")
    desktop.do("keydown w sleep 0.2")
    if ending in signal.Signals.__members__:
        desktop.process.send_signal(number := signal.Signals[ending])
        output = desktop.end("", -number)  # it dies as it would have without us
    else:
        desktop.server.kill()
        output = desktop.end("", 2)
    assert "Recorded the flight in r.toml" in output and desktop.holds()[-1] == "forward"


WITH_WIDGETS = """
import pyglet, pyglet.gui
from spacesim import FlyController, QuaternionCamera
from spacesim.embed import attach

window = pyglet.window.Window(300, 200, caption="widgets")
entry = pyglet.gui.TextEntry("", 10, 170, 200)
{}
window.push_handlers(on_key_press=lambda symbol, modifiers: symbol == pyglet.window.key.R)
attach(window, FlyController(QuaternionCamera()), "r.toml")
pyglet.app.run()
print("typed", entry.value)
"""


@pytest.mark.x11
@pytest.mark.parametrize(
    "joining",
    ["window.push_handlers(entry)", "(frame := pyglet.gui.Frame(window)).add_widget(entry)"],
    ids=["by itself", "in a frame"],
)
def test_typing_into_a_real_text_entry_does_not_fly(desktop, joining):
    desktop.start(command=[sys.executable, "-c", WITH_WIDGETS.format(joining)])
    desktop.focus("widgets")
    desktop.wait_for(desktop.has_begun, "the loop")
    desktop.do(f"mousemove --window {desktop.window} 50 20 click 1 key w a s Left Return")
    output = desktop.end("key ctrl+s r sleep 0.1 keydown q sleep 0.1 keyup q sleep 0.1 key Escape")
    assert "typed was" in output and desktop.holds() == ["roll_left", ""]
