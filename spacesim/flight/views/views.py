"""The views of the ship: from its cockpit, from behind, or from afar. No view changes a pose."""

import math

import numpy as np

from spacesim.control.actions import ActionHandlers, next_choice
from spacesim.control.collision import pushed_out
from spacesim.control.input_state import MouseMotion
from spacesim.flight.ship.ship import Ship
from spacesim.flight.steps import VIEWS, Flight, View
from spacesim.flight.views.chase import MEMORY, Chase
from spacesim.flight.views.overview import Overview
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import Rows
from spacesim.rotation.keyframes import Keyframes
from spacesim.rotation.vectors import ZERO, Vector, add, dot, scale
from spacesim.world.frame import OwnShip, Pane

LEAST_SHIP, MOST_SHIP = 0.09, 0.6  # its radius in the overview, over that of all that is framed
HINTS = {"cockpit": "", "chase": "", "overview": "Overview. Click, and the mouse goes round."}


class Views:
    """Which view is on, and the panes that it makes of the ship's cameras."""

    def __init__(self, flight: Flight, ship: Ship) -> None:
        self.view = flight.view
        self.sky_grid = self.chart = False
        self.overview = Overview()
        self._chase = Chase()
        self._ship, self._lab, self._notices = ship, ship.lab, ship.notices
        ship.on_placed = self._chase_catches_up

    def action_handlers(self) -> ActionHandlers:
        return {
            "view": self._next_view,
            "sky_grid": self._toggle_sky_grid,
            "chart": self._toggle_chart,
            "to_lock": self._show_gimbal_lock,
        }

    def _next_view(self) -> None:
        self.change_to(next_choice(VIEWS, self.view))

    def change_to(self, view: View) -> None:
        """Choose a view at the pilot's wish, and show its hint."""
        self.choose(view)
        self._notices.say(HINTS[view])

    def choose(self, view: View) -> None:
        self.view = view
        self.restart()

    def _toggle_sky_grid(self) -> None:
        self.sky_grid = not self.sky_grid

    def _show_gimbal_lock(self) -> None:
        """Ease the Euler camera to the pole, which the grid on the sky shows."""
        self._ship.stop_spinning()
        self._lab.start_easing_to_lock()
        self.sky_grid = True

    def _toggle_chart(self) -> None:
        if self._ship.surroundings.scene.has_chart:
            self.chart = not self.chart
        else:
            self._notices.say("The chart is of the real sky: {solar_system} goes there")

    def _reference_attitude(self) -> Quaternion:
        """Return the reference's attitude, or the Euler camera's, which has no float64 twin."""
        lab = self._lab
        return (lab.camera if lab.piloted == "euler" else lab.camera_set.reference).orientation

    def _chase_catches_up(self) -> None:
        self._chase.catch_up(self._reference_attitude())

    def restart(self) -> None:
        """Start the views afresh, after a change of scene or of view."""
        self._chase_catches_up()
        self.overview.enter(self._ship.surroundings.scene, self._lab.axes()[2])

    def tick(self) -> None:
        if self.view == "chase":
            velocity = scale(self._ship.motion.velocity, 1 / self._ship.controls.cruise)
            self._chase.tick(self._reference_attitude(), velocity)

    @property
    def memory(self) -> int:
        """The number of latest ticks on which the picture depends."""
        return MEMORY if self.view == "chase" else 0

    def panes(
        self, alpha: float, mouse: MouseMotion, trajectory: Keyframes | None
    ) -> tuple[Pane, ...]:
        """Return what is seen at `alpha` of the way through the latest tick."""
        radius = self._ship.radius
        if self.view == "overview":  # where the mouse turns the view, and not the ship
            ships_mouse = MouseMotion(*(inputs._replace(turn=ZERO) for inputs in mouse))
            cockpits = self._ship.between_ticks(alpha, ships_mouse)
            self.overview.look_at(self._ship.surroundings.scene)
            overview = self.overview.between_ticks(alpha, mouse.pending.turn[:2])
            return self._overview_panes(overview, cockpits, radius, trajectory)
        cockpits = self._ship.between_ticks(alpha, mouse)
        return cockpits if self.view == "cockpit" else self._chase_panes(cockpits, radius, alpha)

    def _chase_panes(
        self, cockpits: tuple[Pane, ...], radius: float, alpha: float
    ) -> tuple[Pane, ...]:
        offset, rows = self._chase.view(alpha, self._ship.fov, *self._clear_of_panels())
        eyes = (
            self._chase_eye(pane.position, add(pane.position, offset, radius)) for pane in cockpits
        )
        return tuple(
            self._seen_from(eye, rows, pane, radius)
            for eye, pane in zip(eyes, cockpits, strict=True)
        )

    def _chase_eye(self, position: Vector, wanted: Vector) -> Vector:
        """Return the eye behind a ship, moved out of any planet and in front of any hull."""
        ship = self._ship
        if collider := ship.surroundings.collider:
            wanted = collider.last_point_in_sight(position, wanted, ship.now)
        return pushed_out(wanted, ship.surroundings.solids)

    def _clear_of_panels(self) -> tuple[float, float]:
        """Return how far the chase view stands to the left, and how far down the ship appears."""
        shown, method = self._lab.shown, self._notices.method
        split, gimbal = len(shown) > 1, "euler" in shown
        # The docking instrument is on the right, and then the ship stays between the two panels.
        left = 1.4 if method and not (split or self._ship.pilot.is_docking) else 0.0
        if gimbal or (split and not method):  # a panel lies along the bottom
            return left, -0.2
        return left, 0.42 if split else 0.36

    def _overview_panes(
        self,
        overview: Overview,
        cockpits: tuple[Pane, ...],
        radius: float,
        trajectory: Keyframes | None,
    ) -> tuple[Pane, ...]:
        ships = [pane.position for pane in cockpits]
        eye, rows, reach = overview.view(trajectory, ships, radius / MOST_SHIP, self._ship.fov)
        if len(cockpits) == 1 and self._notices.method:  # clear of its panel
            eye = add(eye, rows[0], -0.9 * reach)
        eye = pushed_out(eye, self._ship.surroundings.solids)
        radius = max(radius, LEAST_SHIP * reach)
        frustum = min(2.4 * radius, 0.9 * reach)
        return tuple(self._seen_from(eye, rows, pane, radius, frustum) for pane in cockpits)

    def _seen_from(
        self, eye: Vector, rows: Rows, cockpit: Pane, radius: float, frustum: float = 0.0
    ) -> Pane:
        """Return a pane that shows, from outside, the ship of a cockpit's pane."""
        if cockpit.matrix is None:
            return cockpit
        velocity, cruise = self._ship.motion.velocity, self._ship.controls.cruise
        relative_speed = -dot(velocity, self._lab.axes()[2]) / cruise
        thrust = 0.55 * math.log1p(min(max(relative_speed, 0.0), 8.0))
        ship = OwnShip(cockpit.position, cockpit.matrix, radius, thrust, frustum)
        return Pane(cockpit.camera, eye, np.array(rows), ship)
