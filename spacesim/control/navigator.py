"""Flies a camera in any mode. The app and `FlyController` both fly through this class.

`free` and `trackball` turn about the camera's own axes. `level`, `walk` and `orbit` pitch about the
level sideways axis, and yaw about the world's up. All are Hofmann's turn, and no mode stores an
angle: each tick reads what it needs from the camera's rows.
"""

import math
from collections.abc import Sequence

from spacesim.control import distance
from spacesim.control.aim import Aim, orbit_aim, zoomed_aim
from spacesim.control.collision import Sphere, end_of_move
from spacesim.control.input_state import Inputs
from spacesim.control.levelling import USUAL_PITCH_RANGE, Leveller
from spacesim.control.mode import LEVEL_MODES, ORBITING_MODES, Mode
from spacesim.control.motion import BRAKING, TURN_RATE, Motion, ease
from spacesim.control.steering import Steerable
from spacesim.control.ticks import TICK
from spacesim.control.zoom import Zoom
from spacesim.editions import FIRST
from spacesim.rotation.formulas import Rows, transposed, turn_matrix
from spacesim.rotation.vectors import ZERO, Vector, add, apply, cross, scale, subtract, unit

CLOSING_RATE = 1.0  # in orbit, the share of its distance by which the camera closes in a second
CLOSING_BOOST = 3.0


class Navigator:
    """Turns a pilot's inputs into the turns of a camera and the moves of a `Motion`."""

    def __init__(
        self, cameras: Steerable, motion: Motion, fov: float, up: Vector, target: Vector
    ) -> None:
        self.cameras, self.motion, self.zoom = cameras, motion, Zoom(fov)
        self.leveller = Leveller(cameras)
        self.mode: Mode = "free"
        self.fine_aim = False
        self.rules = FIRST.rules
        self.distance_range = distance.ANY_DISTANCE
        self.up, self.target = unit(up), target
        # In orbit the motion's velocity only reports what happened. Any other is left to fade.
        self.reported_velocity: Vector | None = None
        self.fading_velocity = ZERO

    def set(
        self, mode: Mode | None = None, up: Vector | None = None, target: Vector | None = None
    ) -> None:
        """Change the mode, the up or the target. The camera then eases to the new attitude."""
        if mode and mode != self.mode:
            if mode in ORBITING_MODES:  # where the same throw would mean another speed
                self.motion.cut_thrust()
            self.mode, self.reported_velocity = mode, None
        self.up = unit(up) if up else self.up
        self.target = target or self.target
        self.leveller.settled = False

    def set_ranges(
        self, distances: distance.Range | None = None, pitches: distance.Range | None = None
    ) -> None:
        """Change the range of distance, or that of pitch in degrees. The camera eases into it."""
        self.distance_range = distances or self.distance_range
        if pitches:
            self.leveller.pitch_range = math.radians(pitches[0]), math.radians(pitches[1])

    @property
    def orbits(self) -> bool:
        """Whether the mode goes round the target."""
        return self.mode in ORBITING_MODES

    @property
    def fov(self) -> float:
        """The vertical field of view, in degrees. Setting it is a jump."""
        return self.zoom.fov

    @fov.setter
    def fov(self, fov: float) -> None:
        self.zoom.set(fov)

    def aim(self, solids: Sequence[Sphere] = ()) -> Aim:
        """Return how fine the controls are now. A mouse scales its own turns by this."""
        if not self.fine_aim:
            return Aim()
        if self.orbits:
            axis = self.up if self.mode == "orbit" else self.cameras.axes()[1]  # of a yaw
            return orbit_aim(self.fov, self.motion.position, self.target, axis, solids)
        return zoomed_aim(self.fov)

    def ray(self, right: float, up: float) -> Vector:
        """Return the direction that is seen so many heights of the view from its centre."""
        height = 2 * math.tan(math.radians(self.fov) / 2)
        return unit(apply(transposed(self.cameras.axes()), (right * height, up * height, -1.0)))

    def settle(self) -> None:
        """Take at once the pose that the mode and the ranges ask for, as at a flight's start."""
        if self.mode == "free":
            return
        self._straighten(at_once=True)
        has_own_range = self.leveller.pitch_range != USUAL_PITCH_RANGE
        if self.mode in LEVEL_MODES and (has_own_range or self.rules.starts_within_pitch_range):
            self.at_once(Inputs(turn=(math.degrees(self.pitch_into_range()), 0.0, 0.0)))
        if self.orbits and self.distance_range != distance.ANY_DISTANCE:
            position, target = self.motion.position, self.target
            self.motion.position = distance.scaled_about(target, position, self.factor_into_range())

    def place(self, position: Vector, turned: bool = False) -> None:
        """Continue from where the camera has been put, and perhaps `turned`."""
        self.motion.position = position
        if turned:
            self.leveller.settled = False
        elif self.orbits and self.leveller.settled:
            self._straighten(at_once=True)

    def tick(self, inputs: Inputs, share: float, solids: Sequence[Sphere] = ()) -> None:
        """Fly one tick under manual control, with `share` of the inputs' turn, pan and dolly."""
        self.motion.aim = self.aim(solids).share if self.fine_aim else 1.0
        if self.mode == "free":
            self.cameras.steer(self.motion.fly(inputs, share, self.cameras.axes(), solids))
        elif self.orbits:
            self._orbit(inputs, share, solids)
        else:
            self._fly_level(inputs, share, solids)
        if inputs.pans_or_dollies:
            self._pan_and_dolly(inputs, share, solids)

    def steer(self, angles: Vector) -> None:
        """Take an autopilot's pitch, yaw and roll. In a level mode the camera stays level."""
        if self.mode not in LEVEL_MODES:
            self.cameras.steer(angles)
            return
        axes = self.leveller.straighten(self.up)
        gaze = scale(axes[2], -1.0)
        self._turn_level(gaze, self.leveller.sideways(gaze, self.up, axes), angles[0], angles[1])

    def at_once(self, inputs: Inputs, solids: Sequence[Sphere] = ()) -> None:
        """Apply all of the inputs' turn, pan and dolly, with no time passing."""
        pitch, yaw, roll = map(math.radians, inputs.turn)
        if self.orbits:
            end = self._go_round(self._to_target(), self.cameras.axes(), (pitch, yaw, roll))
            self._move(end, solids)
        else:
            self.steer((pitch, yaw, roll))
        if inputs.pans_or_dollies:
            self._pan_and_dolly(inputs, 1.0, solids)

    # Level

    def _fly_level(self, inputs: Inputs, share: float, solids: Sequence[Sphere]) -> None:
        axes = self._straighten()
        gaze = scale(axes[2], -1.0)
        side = self.leveller.sideways(gaze, self.up, axes)
        back = cross(side, self.up) if self.mode == "walk" else axes[2]
        pitch, yaw, _ = self.motion.fly(inputs, share, (side, self.up, back), solids)
        self._turn_level(gaze, side, pitch, yaw)

    def _straighten(self, at_once: bool = False) -> Rows:
        """Turn towards the attitude that the mode asks for, and return the new axes."""
        if self.mode == "trackball":
            return self.leveller.face(self._to_target(), at_once)
        return self.leveller.straighten(
            self.up, self._to_target() if self.orbits else None, at_once
        )

    def _turn_level(self, gaze: Vector, side: Vector, pitch: float, yaw: float) -> float:
        """Pitch about `side` and yaw about the world's up. Return the pitch that was allowed."""
        pitch = self.leveller.within_range(pitch, self.leveller.elevation(gaze, self.up, side))
        if pitch:
            self.cameras.turn_about(side, pitch)
        if yaw:
            self.cameras.turn_about(self.up, yaw)
        return pitch

    def pitch_into_range(self) -> float:
        """Return the pitch that would bring the gaze into its range; 0 if it is within."""
        axes = self.cameras.axes()
        gaze = self._to_target() if self.orbits else scale(axes[2], -1.0)
        return self.leveller.pitch_into_range(gaze, self.up, axes)

    # Orbit and trackball

    def _to_target(self) -> Vector:
        """Return the direction to the target. One at the camera itself is first moved ahead."""
        position = self.motion.position
        if position == self.target:
            self.target = self.point_ahead()
        return unit(subtract(self.target, position))

    def point_ahead(self) -> Vector:
        """Return a default target: the point two seconds of cruising along the line of sight."""
        position = self.motion.position
        ahead = max(2 * self.motion.first_cruise, distance.least_distance(position))
        return add(position, self.cameras.axes()[2], -ahead)

    def factor_into_range(self) -> float:
        """Return the factor that would bring the distance into its range; 1 if it is within."""
        return distance.factor_into_range(self.motion.position, self.target, self.distance_range)

    def _orbit(self, inputs: Inputs, share: float, solids: Sequence[Sphere]) -> None:
        """Fly one tick round the target."""
        motion, start = self.motion, self.motion.position
        gaze, axes = self._to_target(), self._straighten()
        right, up, forward, boost = motion.move_controls(inputs)
        pitch, yaw, roll = motion.manual_turn(inputs, share)
        # To go up, the camera must look further down; to go right, further left.
        up, right = up * motion.aim, right * motion.aim
        pitch, yaw = pitch - up * TURN_RATE * TICK, yaw + right * TURN_RATE * TICK
        end = self._go_round(gaze, axes, (pitch, yaw, roll))
        if forward:
            rate = CLOSING_RATE * (1 + (CLOSING_BOOST - 1) * boost) * motion.throttle
            step = 1 + abs(forward) * rate * TICK
            end = self._at_distance(end, 1 / step if forward > 0 else step)
        if self.distance_range != distance.ANY_DISTANCE:
            factor = distance.factor_into_range(end, self.target, self.distance_range)
            end = distance.scaled_about(self.target, end, distance.eased(factor))

        if motion.velocity != self.reported_velocity:
            self.fading_velocity = motion.velocity
        if self.fading_velocity != ZERO:
            self._fade_velocity()
        self._move(end, solids, self.fading_velocity)
        motion.velocity = self.reported_velocity = scale(subtract(motion.position, start), 1 / TICK)

    def _fade_velocity(self) -> None:
        """Slow the velocity that the camera came with. End it if it must not go on."""
        if self.rules.always_coasts_into_orbit:
            may_coast = self.factor_into_range() == 1 and not self.pitch_into_range()
        else:
            ranges = self.distance_range, self.leveller.pitch_range
            may_coast = ranges == (distance.ANY_DISTANCE, USUAL_PITCH_RANGE)
        kept = 1 - ease(BRAKING) if may_coast else 0.0
        self.fading_velocity = self.motion.unless_negligible(scale(self.fading_velocity, kept))

    def _go_round(self, gaze: Vector, axes: Rows, angles: Vector) -> Vector:
        """Turn the camera, and return where the same turns about the target would carry it."""
        position, (pitch, yaw, _) = self.motion.position, angles
        offset = subtract(position, self.target)
        if self.mode == "trackball":
            # The offset keeps its place among the camera's own axes, whichever way those turn.
            self.cameras.steer(angles)
            offset = apply(transposed(self.cameras.axes()), apply(axes, offset))
            return add(self.target, offset) if any(angles) else position
        side = self.leveller.sideways(gaze, self.up, axes)
        pitch = self._turn_level(gaze, side, pitch, yaw)
        if not (pitch or yaw):
            return position
        offset = apply(turn_matrix(self.up, yaw), apply(turn_matrix(side, pitch), offset))
        return add(self.target, offset)

    def _at_distance(self, position: Vector, factor: float) -> Vector:
        """Return the position with its distance to the target multiplied, within its range."""
        if factor == 1 or position == self.target:
            return position
        factor = distance.allowed_factor(factor, position, self.target, self.distance_range)
        return add(self.target, subtract(position, self.target), factor)

    def _pan_and_dolly(self, inputs: Inputs, share: float, solids: Sequence[Sphere]) -> None:
        right, up, _ = self.cameras.axes()
        ahead = math.dist(self.motion.position, self.target)
        height = 2 * ahead * math.tan(math.radians(self.fov) / 2)  # of the view, at the target
        shift = add(
            scale(right, inputs.pan[0] * share * height), up, inputs.pan[1] * share * height
        )
        self.target = add(self.target, shift)
        end, factor = add(self.motion.position, shift), inputs.dolly**share
        if inputs.toward:
            self._move(end, solids)
            self._dolly_toward(inputs.toward, factor, solids)
        else:
            self._move(self._at_distance(end, factor), solids)

    def _dolly_toward(self, toward: Vector, factor: float, solids: Sequence[Sphere]) -> None:
        """Move the camera along a ray, and the target with it. Stop short of any solid."""
        position, target = self.motion.position, self.target
        centre = distance.point_under_pointer(position, target, toward)
        factor = distance.allowed_factor(factor, position, target, self.distance_range)
        end = distance.scaled_about(centre, position, factor)
        if end_of_move(position, end, solids) == end:
            self.motion.position, self.target = end, distance.scaled_about(centre, target, factor)

    def _move(self, end: Vector, solids: Sequence[Sphere], velocity: Vector = ZERO) -> None:
        """Move to `end`, for which the camera is turned, unless a velocity or solid hinders."""
        position = end_of_move(self.motion.position, add(end, velocity, TICK), solids)
        if position == end:
            self.motion.position = end
        else:
            self.place(position)
