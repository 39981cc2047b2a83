"""The frame loop. It turns the clock and the input into steps of a flight, and draws it."""

import math
import time
from pathlib import Path

import pyglet
from PIL import Image

from spacesim.app import actions
from spacesim.app.lessons import LessonFlight, Lessons
from spacesim.app.menu import commands
from spacesim.app.menu.devices import OPENING_ACTIONS, MenuDevices
from spacesim.app.menu.listing import Situation, all_rows
from spacesim.app.menu.menu import Menu
from spacesim.app.menu.row import Row
from spacesim.app.messages import Messages, map_progress_message, welcome
from spacesim.app.outputs import FlightOutputs, tours_left_behind
from spacesim.app.pacing import Pacer
from spacesim.app.picking import Picking
from spacesim.app.pilot_flight import PilotFlight
from spacesim.app.progress import PilotProgress
from spacesim.app.screen.quality import AdaptiveQuality, is_software
from spacesim.app.screen.request import Output
from spacesim.app.screen.screen import Screen
from spacesim.control.actions import large_step
from spacesim.control.aim import Aim
from spacesim.control.input_state import NO_MOUSE, Inputs, InputState
from spacesim.control.ticks import FixedTimestep
from spacesim.desktop.signals import handling_exit_signals
from spacesim.desktop.window import Window
from spacesim.editions import LATEST
from spacesim.files.flights import OpenedFlight
from spacesim.files.keys import Controls
from spacesim.flight.simulation import Simulation
from spacesim.flight.steps import Step
from spacesim.hud.layout import Hud
from spacesim.hud.overlay import Overlay
from spacesim.input.gamepad import Gamepads
from spacesim.input.keyboard import Keyboard
from spacesim.input.mouse import Mouse, Steered
from spacesim.input.toolkits.pyglet import PygletWindow
from spacesim.render.renderer import Renderer
from spacesim.rotation.vectors import ZERO
from spacesim.world import dates
from spacesim.world.frame import Frame
from spacesim.world.generated import background

WAKING_TICKS = 2  # a key that ends a sleep counts as held for only so many of the ticks slept


class App:
    """The window's loop. `frame` is one turn of it.

    Without `stay`, it closes at the end of the flight's steps, unless the pilot has taken over.
    """

    def __init__(
        self,
        window: Window,
        opened: OpenedFlight,
        controls: Controls,
        record: Path | None = None,
        stay: bool = True,
        quality: str = "auto",
    ) -> None:
        self.window = window
        self._pacer = Pacer(self.frame)
        self._timestep = FixedTimestep()
        self._last_frame_at: float | None = None  # None while the flight's time stands still
        self._slept_with: Inputs | None = None  # the input that was held, if the loop is asleep

        # What comes in
        self.input_state = InputState(on_change=self.on_input)
        devices = PygletWindow(window, window.system)
        self.keyboard = Keyboard(devices, self.input_state, controls)
        self._key_labels, self._keyboard_name = self.keyboard.labels()
        self._mouse = Mouse(devices, self.input_state, controls, self._steered)
        devices.connect(self.keyboard, self._mouse)
        self.gamepads = Gamepads(self.input_state, controls, window.system.gamepads_by_default)

        # What goes out
        self._renderer = Renderer()
        self.hud = Hud(self._renderer.gpu)
        software = is_software(self._renderer.name)
        adaptive = AdaptiveQuality(software, 60 if software else window.refresh_rate(), quality)
        self.screen = Screen(self._renderer, adaptive, Output(self.hud.draw, window.flip))
        self.messages = Messages()
        self._hidden = False
        self._exposed = True  # what the window showed may be gone

        # What is flown
        player = opened.playable.player(LATEST.look)
        outputs = FlightOutputs(opened, record, window.nominal_size())
        self.flight = PilotFlight(player, outputs, on_end=None if stay else self.on_close)
        self._scene_names = [file.stem if file else "grid" for file in opened.scene_files]
        self.lessons = Lessons(self.flight)
        self.progress = PilotProgress(player.sim)
        self.menu_devices = MenuDevices(self)
        self._picking = Picking(self)  # after the menu, which comes first for a click

    @property
    def running(self) -> PilotFlight | LessonFlight:
        """The lesson while one plays, and otherwise the pilot's own flight."""
        return self.lessons.playing or self.flight

    @property
    def shown(self) -> Simulation:
        return self.running.sim

    def _steered(self) -> Steered:
        ship = self.shown.ship
        if self.shown.views.view == "overview":  # which the mouse turns in place of the ship
            return Steered(ship.driver, Aim(), is_seen_through=False)
        return Steered(ship.driver, ship.driver.aim(ship.surroundings.solids))

    def run(self) -> None:
        """Run until the window is closed or a signal comes. Nothing is lost, however it ends."""
        self.window.push_handlers(self)
        self.window.push_handlers(self._pacer)
        self.window.system.on_termination(self.flight.close)
        self.messages.attempt(tours_left_behind, seconds=16)
        background.use_one_thread()  # the first frames need a core to compile their shaders
        pyglet.clock.schedule_once(self._after_launch, 0.5)
        with handling_exit_signals(lambda _: self.on_close()):
            try:
                self._pacer.run()
            finally:
                background.use_all_threads()
                self.flight.close()
        self.window.close()

    def _after_launch(self, dt: float) -> None:
        """Do the work of starting that the first frame need not wait for."""
        background.use_all_threads()
        self.gamepads.watch()
        sim = self.flight.sim
        if sim.flight.step or sim.notices.notice:
            return
        if sim.modes.mode != "free":
            sim.modes.tell()
        elif not self.progress.offer:
            sim.notices.say(welcome(sim.scene, self._key_labels))

    # One turn of the loop

    def frame(self) -> float:
        """Run one frame. Return the seconds until the next is needed, unless input comes first."""
        now = time.perf_counter()
        then = self._last_frame_at
        ticks = 0 if then is None else self._timestep.ticks(now - then)
        if self._slept_with and ticks > WAKING_TICKS:
            self.running.advance(self._slept_with, ticks - WAKING_TICKS)
            ticks = WAKING_TICKS
        self._do_presses()
        self._mouse.release_if_unused()
        self.messages.attempt(lambda: self.flight.flush(now))
        self.messages.attempt(self.progress.synchronize)

        self._last_frame_at = now
        if self.running.paused or self._hidden or self.menu_devices.menu:
            self._last_frame_at = None
            self._stand_still()
        elif ticks:
            self.running.advance(self._take_inputs(ticks), ticks)
        wait = self._draw()
        self._slept_with = self.input_state.held() if wait else None
        return wait

    def _do_presses(self) -> None:
        for action in self.input_state.take_presses():
            self.press(action)

    def press(self, action: str) -> None:
        """Do what the key of a one-shot action does."""
        if action in ("help", *OPENING_ACTIONS):  # the layout may have been switched meanwhile
            self._key_labels, self._keyboard_name = self.keyboard.labels()
        self.messages.attempt(lambda: actions.press(self, action))

    def _stand_still(self) -> None:
        """Handle the input while no time passes. Only taps have any effect."""
        for action in self.input_state.take_taps():
            if self.running.paused and self.shown.notices.method and (turn := large_step(action)):
                self.running.take_controls()
                self.running.perform(Step(turn=turn))
        self._take_inputs(math.inf)

    def _take_inputs(self, ticks: float) -> Inputs:
        """Return the ship's inputs. In the overview the mouse turns the view and not the ship."""
        inputs = self.input_state.take_inputs(ticks)
        if self.shown.views.view != "overview" or not any(inputs.turn):
            return inputs
        self.running.perform(Step(orbit=inputs.turn[:2]))
        return inputs._replace(turn=ZERO)

    def _frame_to_draw(self) -> Frame:
        mouse = NO_MOUSE if self.lessons.playing else self.input_state.mouse_motion()
        return self.shown.frame(self._timestep.alpha, mouse)

    def _draw(self) -> float:
        """Draw what is due, and return the seconds until more is."""
        size = self.window.get_framebuffer_size()
        if self._hidden or min(size) <= 0:
            return math.inf
        self.window.switch_to()
        frame = self.screen.steadied(self._frame_to_draw(), size)
        changed = self.hud.lay_out(self.shown, frame, size, self.overlay()) or self._exposed
        self._exposed = False
        try:
            return self.screen.show(frame, size, changed, self._pacer.idle)
        except RuntimeError:  # OpenGL fails if another program destroys the window in mid-frame
            self.window.dispatch_events()
            if not self._hidden:
                raise
            return math.inf

    def overlay(self) -> Overlay:
        """Return what the window adds to the simulation's state for the HUD."""
        overlay = Overlay(
            keys=self._key_labels,
            layout=self._keyboard_name,
            fps=1 / self.screen.moving_frames.frame_seconds,
            resting=self.screen.watcher.settled,
            density=self.window.get_pixel_ratio(),
            in_lesson=self.lessons.playing is not None,
            paused=self.running.paused,
            offer="" if self.lessons.playing else self.progress.offer,
        )
        if menu := self.menu_devices.menu:
            overlay = overlay._replace(menu=menu.view(overlay))
        paused = overlay.with_key_names("Paused: {pause} goes on") if overlay.paused else ""
        return overlay._replace(message=self.messages.current or paused or map_progress_message())

    def picture(self) -> Image.Image:
        """Return what the window shows, at full quality and without its message or the menu."""
        width, height = self.window.get_framebuffer_size()
        frame, size = self.shown.frame(), (max(width, 1), max(height, 1))
        overlay = self.overlay()._replace(message="", offer="", menu=None)
        self.hud.lay_out(self.shown, frame, size, overlay)
        return self._renderer.image(frame, size, self.hud.draw)

    # The menu

    def open_menu(self, at_lessons: bool) -> None:
        """Open the menu, with the rows that apply now. The flight waits until it closes."""
        sim, lesson = self.flight.sim, self.lessons.playing
        switches = {"pause": self.running.paused, "fullscreen": self.window.fullscreen}
        rows = all_rows(Situation(sim, lesson.sim if lesson else None, self._scene_names, switches))
        date = dates.parse(dates.now()) if sim.scene.date is None else sim.date_clock.date
        self.menu_devices.open(Menu(rows, date, at_lessons))
        self.messages.clear()

    def choose(self, row: Row) -> None:
        self.messages.attempt(lambda: commands.run(self, row))

    # The window's events

    def on_input(self) -> None:
        """Wake the loop. The menu opens at once, since the very next key may be meant for it."""
        self._pacer.on_input()
        if any(action in OPENING_ACTIONS for action in self.input_state.presses):
            self._do_presses()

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
