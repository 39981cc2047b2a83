"""What the window draws and when, into a small framebuffer and by a stand-in clock."""

from itertools import groupby
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import fly, hold, live_picture, read_pixels

from spacesim.control.actions import do_nothing
from spacesim.embed import offscreen
from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.world.batches import batched
from spacesim.world.bodies import (
    Belt,
    DisplayShip,
    Gate,
    Julia,
    LoadedModel,
    Marker,
    Planet,
    Station,
    TimedOrientation,
)
from spacesim.world.generated import background
from spacesim.world.model import Part
from spacesim.world.scene import Scene

SIZE = (256, 144)
STATION = Station(position=(-2, 0.5, -7), axis=(0.2, 1, 0.6), day=20)
PLANET = Planet(position=(1, 0, -20), radius=4, day=200, surface="banded", rings=(1.3, 2))
BELT = Belt(position=(0, -2, -9), radius=3, width=1, thickness=0.3, rocks=30, rock_radius=0.6)
SHIP = DisplayShip(
    position=(2, 0, -5),
    keys=(TimedOrientation(0, (1, 0, 0, 0)), TimedOrientation(2, (0.5, 0.5, 0.5, 0.5))),
)


class Watch:
    """A screen, with all that it has drawn, marched and flipped."""

    def __init__(self, monkeypatch, software=True, setting="auto"):
        self.renderer = renderer = offscreen.renderer()
        from spacesim.app.screen import moving, quality, screen
        from spacesim.render.bodies.julia import JuliaLayer
        from spacesim.render.targets import RenderTarget

        self.now, self.pixels, self.marches, self.flips = 0.0, [], [], []
        self.cost = 0.0  # seconds for a whole picture
        self.idle, self.states = False, []
        draw, run = renderer._draw, JuliaLayer._run

        def counted_draw(frame, size, quality, framebuffer, box=None, *clocks):
            shown = sum(pane.matrix is not None for pane in frame.panes) / len(frame.panes)
            drawn = np.prod(box[2:]) / np.prod(size) if box else shown * quality.samples**2
            self.pixels[-1] += drawn
            self.now += self.cost * drawn
            draw(frame, size, quality, framebuffer, box, *clocks)

        def counted_run(layer, *arguments):
            self.marches.append(arguments[-2])
            run(layer, *arguments)

        self._counting = (renderer, "_draw", counted_draw), (JuliaLayer, "_run", counted_run)
        for module in (screen, moving):
            monkeypatch.setattr(module, "time", SimpleNamespace(perf_counter=lambda: self.now))
        (target := RenderTarget()).bind(SIZE)
        output = screen.Output(lambda: None, self._flip, target.id)
        adaptive = quality.AdaptiveQuality(software, 60, setting)
        self.screen = screen.Screen(renderer, adaptive, output)

    def _flip(self):
        self.flips.append(self.now)
        self.picture = read_pixels(SIZE)

    def run(self, frame_at, seconds):
        """As the loop does. `pixels` gets what each call drew, in whole ordinary pictures."""
        self.pixels, self.marches, self.flips, end = [], [], [], self.now + seconds
        with pytest.MonkeyPatch.context() as patches:
            for counting in self._counting:
                patches.setattr(*counting)
            while self.now < end:
                self.pixels.append(0.0)
                frame = self.screen.steadied(frame_at(self.now), SIZE)
                wait = self.screen.show(frame, SIZE, False, self.idle)
                self.states.append(self.screen.state.name)
                self.now += min(max(wait + 1e-9, 0.01), 0.1)

    def rest(self, frame, seconds):
        self.run(lambda now: frame._replace(seconds=now), seconds)


@pytest.fixture
def watch(monkeypatch):
    return Watch(monkeypatch)


def frame_of(*bodies, sky="none", **settings):
    frame = fly(scene=Scene(sky=sky, seed=7, speed=10, body=bodies), **settings).sim.frame()
    offscreen.renderer().image(frame, SIZE)  # so that no texture is still to come
    return frame


def test_at_rest_it_is_sharpened_in_pieces_and_then_draws_nothing(watch):
    frame = frame_of(Station(position=(0, 0, -3), day=0), sky="stars")
    watch.rest(frame, 1)
    assert watch.states[-1] == "AT_REST" and max(watch.pixels) <= 1
    assert np.abs(watch.picture - live_picture(frame, SIZE, samples=2)).max() <= 1
    watch.rest(frame, 5)
    assert not any(watch.pixels) and not watch.flips and len(watch.pixels) <= 51


def test_the_states_follow_each_other_as_the_table_says(watch):
    watch.rest(frame := frame_of(Station(position=(0, 0, -3), day=0)), 1)
    watch.rest(frame._replace(fov=50), 0.001)
    passed = [state for state, _ in groupby(watch.states)]
    assert passed == ["MOVING", "SETTLING", "REFINING", "FADING", "AT_REST", "MOVING"]


def test_the_sharp_picture_fades_in(watch):
    frame, flip, steps = frame_of(Julia(position=(0, 0, -3))), watch._flip, []
    watch.screen._output = watch.screen._output._replace(
        flip=lambda: (flip(), steps.append(watch.picture))
    )
    watch.rest(frame, 1.5)
    whole, each = np.abs(steps[-1] - steps[0]).sum(), np.abs(np.diff(steps, axis=0)).sum((1, 2, 3))
    assert whole > 10_000 and each.max() < 0.3 * whole


@pytest.mark.parametrize("camera", [{}, {"fov": 100, "view": "chase"}])
@pytest.mark.parametrize("body", [STATION, PLANET, BELT, SHIP])
def test_nothing_changes_with_time_outside_a_movers_box(body, camera):
    frame = frame_of(body, **camera)
    (moving_body,) = offscreen.renderer().moving_bodies(frame, SIZE).values()
    first = live_picture(frame, SIZE)
    changed = sum(live_picture(frame._replace(seconds=t), SIZE) != first for t in (0.7, 1.5, 4, 9))
    changed = changed.any(axis=2)[::-1]
    assert changed.any()
    ((left, bottom, width, height),) = moving_body.boxes
    changed[bottom : bottom + height, left : left + width] = False
    assert not changed.any() and width * height < 0.6 * changed.size


def test_patches_leave_no_seam_and_nothing_stale(watch):
    watch.rest(frame := frame_of(STATION, PLANET, BELT, sky="stars"), 2.5)
    assert_no_stale_patch(watch, frame)


def assert_no_stale_patch(watch, frame):
    still = watch.screen.front
    while still.busy:
        still.work()
    assert all(
        0 <= (still.seconds - t) * still.moving_bodies[n].speed < 0.6
        for n, t in still.clocks.items()
    )
    still.buffer.bind(SIZE)
    patched = read_pixels(SIZE)
    watch.renderer.patch(still.buffer, (0, 0, *SIZE), frame, still.quality, still.clocks)
    assert np.abs(patched - read_pixels(SIZE)).max() <= 1


def test_a_station_turns_evenly_and_more_coarsely_when_nobody_watches(watch):
    frame, rates = frame_of(STATION), []
    watch.rest(frame, 1)
    for watch.idle in (False, True):
        watch.rest(frame, 0.5)
        watch.rest(frame, 1.5)
        assert np.ptp(np.diff(watch.flips)) < 0.011
        rates.append(1 / np.diff(watch.flips).mean())
    # Its rim goes 2π/20 a second, at a distance of 6.3, where a radian is 125 pixels.
    assert rates == pytest.approx([6.2 / 0.6, 6.2 / 1.8], rel=0.05)


def test_a_ship_comes_to_its_last_key_and_then_costs_nothing(watch):
    watch.now = 1.0
    watch.rest(frame := frame_of(SHIP), 1.5)
    last = live_picture(frame._replace(seconds=2), SIZE, samples=2)
    assert np.abs(watch.picture - last).max() <= 1
    watch.rest(frame, 1)
    assert not watch.flips


@pytest.mark.parametrize(("cost", "samples"), [(0.001, 2), (0.03, 1)])
def test_at_rest_what_moves_fast_is_supersampled_only_if_there_is_time(watch, cost, samples):
    watch.cost = cost
    watch.rest(frame_of(Station(position=(0, 0, -2.5), day=5)), 0.9)
    assert watch.screen.front.quality.samples == samples


def test_it_sets_off_with_the_first_frame_that_moves(watch):
    player = fly(bodies=[STATION])
    watch.rest(player.sim.frame(), 0.8)
    player.perform(hold("yaw_left", 2 / 120))
    frame = player.sim.frame()._replace(seconds=watch.now)
    watch.run(lambda _: frame, 0.001)
    assert watch.pixels == [1] and (watch.picture == live_picture(frame, SIZE)).all()


@pytest.mark.parametrize(
    "change",
    [
        {"sky_grid": True},
        {"fov": 40},
        {"seconds": 0.0},
        {"scene": Scene(sky="none", body=(Marker(position=(0, 0, -5)),))},
        {"fractals": (Julia(position=(0, 0, -5)),)},
    ],
    ids=lambda change: next(iter(change)),
)
def test_any_other_change_shows_at_once(watch, change):
    watch.rest(frame := frame_of(STATION), 0.1)
    frame = frame._replace(seconds=watch.now)._replace(**change)
    watch.run(lambda _: frame, 0.001)
    assert (watch.picture == live_picture(frame, SIZE)).all()


def test_the_next_gate_lights_up_at_once(watch):
    gates = Gate(position=(-2, 0, -5)), Gate(position=(2, 0, -5))
    watch.rest(frame := frame_of(*gates), 0.1)
    before, frame = watch.picture, frame._replace(seconds=watch.now, highlighted=1)
    watch.run(lambda _: frame, 0.001)
    assert (watch.picture == live_picture(frame, SIZE)).all() and (watch.picture != before).any()


def test_many_movers_are_patched_as_one_box_that_holds_them_all(watch):
    tall = [Station(position=(x, 0, -9), axis=(1, 0, 0.2), radius=2, day=5) for x in range(-2, 3)]
    watch.rest(frame := frame_of(*tall), 1.5)
    assert_no_stale_patch(watch, frame)


def test_a_texture_that_arrives_at_rest_is_shown(watch):
    watch.rest(frame := frame_of(Marker(position=(0, 0, -5))), 1)
    before = background.finished()
    background.submit(lambda: None).result()
    while background.finished() == before:
        pass
    watch.rest(frame, 1)
    assert sum(watch.pixels) == pytest.approx(4) and watch.flips


def test_planets_that_were_put_off_appear_at_rest(watch):
    planets = [Planet(position=(3 * n - 19, 1, -60), surface="desert", day=0) for n in range(14)]
    watch.rest(frame := fly(bodies=planets).sim.frame(), 2)
    assert np.abs(watch.picture - live_picture(frame, SIZE, samples=2)).max() <= 1


@pytest.mark.parametrize("software", [True, False])
def test_an_unchanged_fractal_is_never_marched_again(monkeypatch, software):
    watch, frame = Watch(monkeypatch, software), frame_of(Julia(position=(-1, 0, -5)), STATION)
    watch.rest(frame, 1.2)
    assert watch.marches and watch.states[-1] == "AT_REST"
    watch.rest(frame, 0.5)
    assert len(watch.flips) > 4 and not watch.marches


def test_in_the_lab_a_pane_that_stands_still_is_not_drawn_again(watch):
    steps = (Step(press="lab"), hold("soak", 2))
    player = open_flight(step=steps).playable.player()
    offscreen.renderer().image(player.frame_at(0.2), SIZE)
    watch.now = 0.2
    watch.run(player.frame_at, 0.2)
    assert np.median(watch.pixels) == 0.5
    assert np.abs(watch.picture - live_picture(player.sim.frame(), SIZE)).mean() < 1


def test_a_large_cloud_moves_with_some_points_and_rests_with_all_a_share_at_a_time(monkeypatch):
    offscreen.renderer()
    from spacesim.app.screen import quality
    from spacesim.render.models.drawing import ModelDrawing

    monkeypatch.setattr(quality, "SOFTWARE_POINTS", 1000)
    rng, shares, draw = np.random.default_rng(0), [], ModelDrawing.draw_points
    geometry = batched([Part(rng.normal(size=(20_000, 3)), colors=rng.uniform(size=(20_000, 3)))])
    frame = frame_of(
        LoadedModel(file="", geometry=geometry, position=(0, 0, -6)),
        Station(position=(2, 0, -6), day=20),
    )

    def counted(drawing, state, first, last):
        shares.append(last - first)
        draw(drawing, state, first, last)

    watch = Watch(monkeypatch)
    with monkeypatch.context() as patch:
        patch.setattr(ModelDrawing, "draw_points", counted)
        watch.rest(frame, 2)
    assert watch.states[-1] == "AT_REST" and max(shares) < 0.06 and sum(shares) > 1
    whole = live_picture(frame._replace(fov=frame.fov + 1e-9), SIZE, samples=2)  # another view
    left = np.s_[:, : SIZE[0] // 2]  # clear of the station, which has turned
    assert whole[left].mean() > 10 and np.abs(watch.picture - whole)[left].mean() < 0.2


def test_a_window_that_the_driver_has_made_multisampled_gets_the_same_picture():
    renderer = offscreen.renderer()
    from OpenGL import GL

    from spacesim.app.screen import quality, screen
    from spacesim.render.targets import RenderTarget

    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, window := int(GL.glGenFramebuffers(1)))
    GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, colour := GL.glGenRenderbuffers(1))
    GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, 4, GL.GL_RGBA8, *SIZE)
    GL.glFramebufferRenderbuffer(
        GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, GL.GL_RENDERBUFFER, colour
    )
    frame, output = fly(bodies=[STATION]).sim.frame(), screen.Output(do_nothing, do_nothing, window)
    shown = screen.Screen(renderer, quality.AdaptiveQuality(True, 60, "high"), output)
    for _ in range(2):  # a moving frame, and a kept picture
        shown.show(frame, SIZE, changed=True)
        (resolved := RenderTarget()).bind(SIZE)
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, window)
        GL.glBlitFramebuffer(0, 0, *SIZE, 0, 0, *SIZE, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
        resolved.bind(SIZE)
        picture = read_pixels(SIZE)
        assert picture.any() and np.abs(picture - live_picture(frame, SIZE, 2)).max() <= 2


def running_sky(rate, *steps):
    """The frames of Earth in the opening view."""
    flight = open_flight(scene="sol", sky="none", time_rate=rate, step=(*steps, Step(seconds=99)))
    return flight.playable.player().frame_at


def test_a_slowly_running_date_is_refined_now_and_then_and_never_drawn_as_motion(monkeypatch):
    watch, frame_at = Watch(monkeypatch), running_sky(10)
    watch.run(frame_at, 1)
    watch.states.clear()
    watch.run(frame_at, 13)
    assert "MOVING" not in watch.states and watch.states.count("AT_REST") > 100
    # The ground under the ship moves 0.46 km a second, and a pixel there is 92 km.
    behind = frame_at(watch.now).scene.date - watch.screen.front.frame.scene.date
    assert 0.46 * behind / 92 < 0.5 and behind < 100


def test_a_quickly_running_date_is_drawn_in_every_frame(monkeypatch):
    watch, frame_at = Watch(monkeypatch), running_sky(3600)
    watch.run(frame_at, 0.5)
    assert set(watch.states[-30:]) == {"MOVING"}
    assert watch.screen.request.frame.scene.date == pytest.approx(3600 * (watch.now - 0.01))


def test_a_held_date_does_not_hide_the_pilots_own_move(monkeypatch):
    watch = Watch(monkeypatch)
    frame_at = running_sky(1, Step(seconds=1), Step(dolly=0.9999, seconds=0.2))
    watch.run(frame_at, 0.9)
    assert watch.states[-1] != "MOVING"
    watch.run(frame_at, 0.2)
    assert watch.states[-1] == "MOVING"


@pytest.mark.parametrize(("yaw", "state"), [(0, "REFINING"), (40, "MOVING")])
def test_a_turn_during_a_slow_step_of_the_date_is_drawn_at_once(monkeypatch, yaw, state):
    watch = Watch(monkeypatch)
    frame_at = running_sky(10, Step(seconds=5), Step(turn=(0, yaw, 0), seconds=0.1))
    watch.run(frame_at, 1)
    assert watch.states[-1] == "AT_REST"
    watch.run(lambda _: frame_at(15), 0.001)
    assert watch.states[-1] == state
