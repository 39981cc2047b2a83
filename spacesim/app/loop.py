"""The frame loop: the clock and the devices in, steps to the player, a picture out."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import pyglet

from spacesim.app.lessons import Lessons
from spacesim.app.outputs import FlightOutputs
from spacesim.app.quality import AdaptiveQuality
from spacesim.desktop.signals import handling_ends
from spacesim.desktop.window import Window
from spacesim.errors import UserError
from spacesim.files.autosave import left_behind
from spacesim.files.keys import Controls
from spacesim.files.scenarios import LoadedScenario
from spacesim.flight.actions import ACTIONS, large_step
from spacesim.flight.pilot import Inputs, Pilot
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

MOST_FPS = 250  # where there is no vertical sync to set the pace
IDLE_SECONDS = 0.04  # between looks at the events while paused or hidden
MESSAGE_SECONDS = 4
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
    ) -> None:
        self.window, self._stay = window, stay
        self.player = loaded.scenario.player()
        self.sim = self.player.sim
        self.pilot = Pilot()
        self._keyboard = Keyboard(window.system, self.pilot, controls)
        self._keys, self._layout = self._keyboard.labels()
        self._mouse = Mouse(window.system, self.pilot, controls)
        self._gamepads = Gamepads(self.pilot, controls)
        self.lessons = Lessons(controls)
        self._renderer = Renderer()
        self._hud = Hud(self._renderer.gpu)
        self._quality = AdaptiveQuality(self._renderer)
        self._outputs = FlightOutputs(loaded, record, window.nominal_size())
        self._timestep = FixedTimestep()
        self._then: float | None = None
        self._frame_seconds = 1 / 60
        self._message = "", 0.0
        self._paused = self._hidden = False
        self._stale = True  # a paused window is drawn only when it must be

    def run(self) -> None:
        """Until the window is closed or a signal comes. Nothing is lost, however it ends."""
        self.window.push_handlers(self)
        self.window.on_frame = self.frame
        self.window.system.on_termination(lambda: self._outputs.close(self.sim))
        self._attempt(_tours_left_behind, seconds=4 * MESSAGE_SECONDS)
        pyglet.clock.schedule_once(self._after_launch, 0.5)
        with handling_ends(lambda _: self.on_close()):
            try:
                pyglet.app.run(1 / MOST_FPS)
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
        self._hidden, self._stale = False, True

    def on_expose(self, *_: object) -> None:
        self._stale = True

    on_resize = on_expose

    @property
    def shown(self) -> Simulation:
        """The lesson's while one plays, and else the pilot's own."""
        return (self.lessons.player or self.player).sim

    @property
    def paused(self) -> bool:
        return self.lessons.paused if self.lessons.player else self._paused

    def frame(self) -> None:
        now = time.perf_counter()
        elapsed, self._then = 0.0 if self._then is None else now - self._then, now
        for action in self.pilot.take_presses():
            self._press(action)
        self._attempt(lambda: self._outputs.flush(self.sim, now))

        if self.paused or self._hidden or self.lessons.chosen is not None:
            self._stand_still()
            time.sleep(IDLE_SECONDS)
        else:
            self._advance(self._timestep.ticks(elapsed))
            self._frame_seconds += (elapsed - self._frame_seconds) * min(1.0, 3 * elapsed)
            self._quality.took(elapsed)
            self._stale = True

        size = self.window.get_framebuffer_size()
        if self._stale and not self._hidden and min(size) > 0:
            self._stale = False
            self.window.switch_to()
            frame = self.shown.frame(self._timestep.alpha)
            quality = self._quality.choose(frame, now)
            hud = self._hud.over(self.shown, frame, size, self._overlay())
            self._renderer.draw(frame, size, quality, draw_over=hud)
            self.window.flip()

    def _press(self, action: str) -> None:
        self._stale = True
        if action == "help":  # the layout may have been switched meanwhile
            self._keys, self._layout = self._keyboard.labels()
        if self.lessons.active and action not in ("screenshot", "fullscreen"):
            self.lessons.press(action)
        elif ACTIONS[action].kind == "window":
            self._attempt(getattr(self, f"_{action}"))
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

    def _advance(self, ticks: int) -> None:
        if not ticks:
            return
        inputs = self._take_inputs()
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
        self._stale = True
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
            fps=1 / self._frame_seconds,
            sharpened=self._quality.sharpened and self._quality.software,
            density=self.window.get_pixel_ratio(),
            chosen_lesson=self.lessons.chosen,
            in_lesson=bool(self.lessons.player),
            paused=self.paused,
        )
        text, until = self._message
        if time.perf_counter() > until:
            text = overlay.spell("Paused: {pause} goes on") if self.paused else ""
        return overlay._replace(message=text)

    def _attempt(self, work: Callable[[], str | None], seconds: float = MESSAGE_SECONDS) -> None:
        """Do something that may fail without ending the flight, and show what came of it."""
        try:
            text, stream = work(), sys.stdout
        except (UserError, OSError) as error:
            text, stream = str(error), sys.stderr
        if text:
            if text != self._message[0]:
                print(text, file=stream)
            self._message = text, time.perf_counter() + seconds

    # The actions of the kind "window"

    def _screenshot(self) -> str:
        width, height = self.window.get_framebuffer_size()
        overlay = self._overlay()._replace(message="")
        frame, size = self.shown.frame(), (max(width, 1), max(height, 1))
        # At full quality this may wait for many textures, and a signal must not wait with it.
        try:
            with handling_ends(sys.exit):
                image = self._renderer.image(
                    frame, size, self._hud.over(self.shown, frame, size, overlay)
                )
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
        self._message = "", 0.0

    def _pause(self) -> None:
        self._paused, self._message = not self._paused, ("", 0.0)

    def _fullscreen(self) -> None:
        self.window.system.capture_mouse(False)
        self.window.toggle_fullscreen()
        self._keyboard.release_all()  # on X11 this makes a new window, which misses the releases

    def _quit(self) -> None:
        if self.window.system.mouse_captured:
            self.window.system.capture_mouse(False)
        else:
            self.on_close()
