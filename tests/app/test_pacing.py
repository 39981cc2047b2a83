"""When the loop sleeps and wakes, on a pyglet clock that is moved by hand."""

from types import SimpleNamespace

import pyglet
import pytest

from spacesim.app import pacing


@pytest.fixture
def loop(monkeypatch):
    """A pacer whose frames never ask for another."""
    loop = SimpleNamespace(now=0.0, frames=[])
    clock = pyglet.clock.Clock(lambda: loop.now)
    monkeypatch.setattr(pyglet.clock, "schedule_once", clock.schedule_once)
    monkeypatch.setattr(pyglet.clock, "unschedule", clock.unschedule)
    monkeypatch.setattr(pacing, "time", SimpleNamespace(perf_counter=lambda: loop.now))

    def run(milliseconds):
        loop.frames.clear()
        for _ in range(milliseconds):
            loop.now += 0.001
            clock.tick()

    loop.run, loop.pacer = run, pacing.Pacer(lambda: loop.frames.append(loop.now) or 1e9)
    loop.pacer._tick(0)
    run(230)
    return loop


def test_at_rest_it_wakes_often_enough_that_the_simulation_loses_no_time(loop):
    loop.run(1000)
    assert len(loop.frames) == 10


def test_a_touch_wakes_it_at_once_and_leaves_one_chain_of_frames(loop):
    touched = loop.now
    loop.pacer.on_input()
    loop.pacer.on_input()
    loop.run(40)
    assert loop.frames[0] == pytest.approx(touched + 0.001) and 8 <= len(loop.frames) <= 10
    loop.run(100)
    loop.run(1000)
    assert len(loop.frames) == 10


def test_it_is_idle_without_focus_or_after_a_minute_untouched(loop):
    pacer, states = loop.pacer, []
    for act in (pacer.on_deactivate, pacer.on_activate):
        act()
        states.append(pacer.idle)
    for seconds in (59, 2):
        loop.now += seconds
        states.append(pacer.idle)
    pacer.on_input()
    assert [*states, pacer.idle] == [True, False, False, True, False]


def test_the_system_is_told_to_sleep_until_the_next_frame(loop, monkeypatch):
    sleeps = []
    monkeypatch.setattr(pacing.event_loop, "sleep_for", sleeps.append)
    loop.run(200)
    assert sleeps == pytest.approx([0.1, 0.1])


def test_an_error_in_a_frame_ends_the_loop_and_comes_out_of_it(monkeypatch):
    exits = []
    monkeypatch.setattr(pyglet, "app", SimpleNamespace(exit=lambda: exits.append(1)), raising=False)
    monkeypatch.setattr(pacing.event_loop, "run", pyglet.clock.tick)
    with pytest.raises(ZeroDivisionError):
        pacing.Pacer(lambda: 1 / 0).run()
    assert exits == [1]
