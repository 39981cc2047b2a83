"""The frame loop: the clock and the devices in, steps to the player, a picture out."""

import math
import sys
import time
from pathlib import Path

import pyglet

from spacesim.app.lessons import Lessons
from spacesim.app.messages import Messages
from spacesim.app.outputs import FlightOutputs
from spacesim.app.pacing import Pacer
from spacesim.app.screen.moment import Output
from spacesim.app.screen.quality import AdaptiveQuality, is_software
from spacesim.app.screen.screen import Screen
from spacesim.desktop.signals import handling_ends
from spacesim.desktop.window import Window
from spacesim.files.autosave import left_behind
from spacesim.files.keys import Controls
from spacesim.files.scenarios import LoadedScenario
from spacesim.flight.actions import ACTIONS, large_step
from spacesim.flight.flying.pilot import Inputs, Pilot
from spacesim.flight.plan import Step
from spacesim.flight.simulation import Simulation
from spacesim.flight.ticks import FixedTimestep
from spacesim.hud.layout import Hud
from spacesim.hud.overlay import Overlay
from spacesim.input.gamepad import Gamepads
from spacesim.input.keyboard import Keyboard
from spacesim.input.mouse import Mouse
from spacesim.render.renderer import Renderer
from spacesim.rotation.vectors import ZERO

WAKING_TICKS = 2  # a key that ends a sleep counts as held for only so many of the ticks slept
WELCOME = "New here? {lessons} lists the lessons, and {view} shows your ship."


def _tours_left_behind() -> str:
    tours = ", ".join(map(str, left_behind()))
    return tours and f"Unsaved waypoints from an earlier flight are in {tours}"


class App:
    """Plays the scenario's steps, then flies live. Steering takes the controls at any time."""

    def __init__(
        self,
        window: Window,
        loaded: LoadedScenario,
        controls: Controls,
        record: Path | None = None,
        stay: bool = True,
        quality: str = "auto",
    ) -> None:
        self.window, self._stay = window, stay
        self.player = loaded.scenario.player()
        self.sim = self.player.sim
        self._pacer = Pacer(lambda: self.frame())
        self.pilot = Pilot(on_change=self._pacer.touch)
        self._keyboard = Keyboard(window.system, self.pilot, controls)
        self._keys, self._layout = self._keyboard.labels()
        self._mouse = Mouse(window.system, self.pilot, controls)
        self._gamepads = Gamepads(self.pilot, controls)
        self.lessons = Lessons(controls)
        self._renderer = Renderer()
        self._hud = Hud(self._renderer.gpu)
        software = is_software(self._renderer.name)
        adaptive = AdaptiveQuality(software, 60 if software else window.refresh_rate(), quality)
        self.screen = Screen(self._renderer, adaptive, Output(self._hud.draw, window.flip))
        self._outputs = FlightOutputs(loaded, record, window.nominal_size())
        self._timestep = FixedTimestep()
        self._then: float | None = None  # of the latest frame, if time has run since
        self._messages = Messages()
        self._paused = self._hidden = False
        self._exposed = True  # what the window showed may be gone
        self._slept_with: Inputs | None = None  # the hands as they were, if the loop is asleep

    def run(self) -> None:
        """Until the window is closed or a signal comes. Nothing is lost, however it ends."""
        self.window.push_handlers(self)
        self.window.push_handlers(self._pacer)
        self.window.system.on_termination(lambda: self._outputs.close(self.sim))
        self._messages.attempt(_tours_left_behind, seconds=16)
        pyglet.clock.schedule_once(self._after_launch, 0.5)
        with handling_ends(lambda _: self.on_close()):
            try:
                self._pacer.run()
            finally:
                self._outputs.close(self.sim)
        self.window.close()

    def _after_launch(self, dt: float) -> None:
        """What the first frame need not wait for."""
        self._gamepads.watch()
        idle = not (self.sim.flight.step or self.sim.notices.notice)
        if idle and self._keys["lessons"] and self._keys["view"]:
            self.sim.notices.say(WELCOME)

    def on_close(self) -> bool:
        self._hidden = True  # so that nothing more is drawn
        pyglet.app.exit()
        return True

    def on_hide(self) -> None:
        self._hidden = True

    def on_show(self) -> None:
        self._hidden = False
        self.on_expose()

    def on_expose(self, *_: object) -> None:
        self._exposed = True
        self._pacer.wake()

    on_resize = on_expose

    @property
    def shown(self) -> Simulation:
        """The lesson's while one plays, and else the pilot's own."""
        return (self.lessons.player or self.player).sim

    @property
    def paused(self) -> bool:
        return self.lessons.paused if self.lessons.player else self._paused

    def frame(self) -> float:
        """Gives the seconds until the next is needed, unless a hand moves first."""
        now = time.perf_counter()
        ticks = 0 if self._then is None else self._timestep.ticks(now - self._then)
        if self._slept_with and ticks > WAKING_TICKS:
            self._advance(self._slept_with, ticks - WAKING_TICKS)
            ticks = WAKING_TICKS
        for action in self.pilot.take_presses():
            self._press(action)
        self._messages.attempt(lambda: self._outputs.flush(self.sim, now))

        self._then = now
        if self.paused or self._hidden or self.lessons.chosen is not None:
            self._then = None
            self._stand_still()
        elif ticks:
            self._advance(self._take_inputs(), ticks)
        wait = self._draw()
        self._slept_with = self.pilot.held() if wait else None
        return wait

    def _draw(self) -> float:
        size = self.window.get_framebuffer_size()
        if self._hidden or min(size) <= 0:
            return math.inf
        self.window.switch_to()
        frame = self.shown.frame(self._timestep.alpha)
        changed = self._hud.lay_out(self.shown, frame, size, self._overlay()) or self._exposed
        self._exposed = False
        try:
            return self.screen.show(frame, size, changed, self._pacer.idle)
        except RuntimeError:  # OpenGL fails if another program destroys the window in mid-frame
            self.window.dispatch_events()
            if not self._hidden:
                raise
            return math.inf

    def _press(self, action: str) -> None:
        if action == "help":  # the layout may have been switched meanwhile
            self._keys, self._layout = self._keyboard.labels()
        if action == "quit" and self.shown.notices.help and self.lessons.chosen is None:
            action = "help"  # which closes its page
        if self.lessons.active and action not in ("screenshot", "fullscreen"):
            self.lessons.press(action)
        elif ACTIONS[action].kind == "window":
            self._messages.attempt(getattr(self, f"_{action}"))
        else:
            self._perform(Step(press=action))

    def _stand_still(self) -> None:
        """While no time passes. Whatever else the hands do is dropped."""
        for action in self.pilot.take_taps():
            if self.lessons.chosen is not None:
                self._press(action)
            elif self.paused and self.shown.notices.method and (turn := large_step(action)):
                self._take_controls()
                self._perform(Step(turn=turn))
        self._take_inputs()

    def _take_inputs(self) -> Inputs:
        """In the overview the mouse turns the view, and not the ship."""
        inputs = self.pilot.take_inputs()
        if self.shown.views.view != "overview" or not any(inputs.turn):
            return inputs
        self._perform(Step(orbit=inputs.turn[:2]))
        return inputs._replace(turn=ZERO)

    def _take_controls(self) -> None:
        if not (self.player.finished or self.lessons.active):
            self.player.abandon()
            self._stay, self.sim.notices.caption = True, ""

    def _advance(self, inputs: Inputs, ticks: int) -> None:
        if inputs.steers:
            self._take_controls()
        if self.lessons.player:
            self.lessons.advance(ticks)
        elif not self.player.finished:
            self.player.run(self.sim.ticks + ticks)
        elif self._stay:
            self._perform(Step.of(inputs, ticks))
        else:
            self.on_close()

    def _perform(self, step: Step) -> None:
        if self.lessons.player:
            self.lessons.player.interject(step)
            return
        if self.player.finished:
            self.player.perform(step)
        else:
            self.player.interject(step)
        self._outputs.note(step, self.sim)

    def _overlay(self) -> Overlay:
        overlay = Overlay(
            keys=self._keys,
            layout=self._layout,
            fps=1 / self.screen.moving_frames.frame_seconds,
            resting=self.screen.watcher.settled,
            density=self.window.get_pixel_ratio(),
            chosen_lesson=self.lessons.chosen,
            in_lesson=bool(self.lessons.player),
            paused=self.paused,
        )
        paused = overlay.spell("Paused: {pause} goes on") if self.paused else ""
        return overlay._replace(message=self._messages.current or paused)

    # The actions of the kind "window"

    def _screenshot(self) -> str:
        width, height = self.window.get_framebuffer_size()
        overlay = self._overlay()._replace(message="")
        frame, size = self.shown.frame(), (max(width, 1), max(height, 1))
        # At full quality this may wait for many textures, and a signal must not wait with it.
        try:
            with handling_ends(sys.exit):
                self._hud.lay_out(self.shown, frame, size, overlay)
                image = self._renderer.image(frame, size, self._hud.draw)
        except SystemExit:
            self.on_close()
            return ""
        return self._outputs.screenshot(image, of_the_flight=not self.lessons.active)

    def _save_tour(self) -> str:
        if not self.sim.tours.waypoints:
            return self._overlay().spell("There is no tour to save: {waypoint} drops a waypoint")
        return f"Saved {self._outputs.save_tour(self.sim, self.sim.scene_index)}"

    def _lessons(self) -> None:
        self.window.system.capture_mouse(False)
        self.lessons.show_list()
        self._messages.clear()

    def _pause(self) -> None:
        self._paused = not self._paused
        self._messages.clear()

    def _fullscreen(self) -> None:
        self.window.system.capture_mouse(False)
        self.window.toggle_fullscreen()
        self._keyboard.release_all()  # on X11 this makes a new window, which misses the releases

    def _quit(self) -> None:
        if self.window.system.mouse_captured:
            self.window.system.capture_mouse(False)
        else:
            self.on_close()
