"""The rotation lab: the ship's cameras, which of them are shown, and what can be done to them."""

import math

from spacesim.camera import PRECISIONS, Camera, EulerCamera, Precision
from spacesim.camera.mistakes import MISTAKES, Mistake
from spacesim.control.actions import ActionHandlers, do_nothing, next_choice
from spacesim.flight.lab.camera_set import CameraSet
from spacesim.flight.lab.experiments import DriftStressTest, EaseToLock
from spacesim.flight.notices import Notices
from spacesim.flight.steps import CameraName
from spacesim.rotation import IDENTITY, Quaternion
from spacesim.rotation.formulas import Rows
from spacesim.rotation.vectors import Vector


class Lab:
    """Chooses which of the ship's cameras are shown and flown, and in what precision."""

    def __init__(
        self, selected: CameraName, precision: Precision, mistake: Mistake, notices: Notices
    ) -> None:
        self.selected, self.mistake = selected, mistake
        self.split = False  # the quaternion camera beside the matrix or the Euler camera
        self.easing: EaseToLock | None = None
        self.soaked_at = -math.inf
        self.on_jump = do_nothing  # called when a camera changes without a turn
        self._usual_precision, self._say = precision, notices.say
        self.install_cameras(IDENTITY, precision)

    def install_cameras(self, orientation: Quaternion, precision: Precision) -> None:
        """Replace the ship's cameras with new ones, which have not drifted."""
        self.camera_set, self._stress_test = CameraSet(orientation, precision), DriftStressTest()
        self.camera_set.fit_mistaken_camera(self.mistake)
        if self.selected == "euler":
            self.camera_set.euler = EulerCamera(precision=precision, orientation=orientation)
        self.on_jump()

    @property
    def piloted(self) -> CameraName:
        """The camera along whose axes the ship moves."""
        return "quaternion" if self.split or self.mistake != "none" else self.selected

    @property
    def camera(self) -> Camera:
        """The piloted camera, or the quaternion camera if the piloted one has diverged."""
        return self.camera_set.camera(self.piloted) or self.camera_set.quaternion

    @property
    def shown(self) -> tuple[CameraName | Mistake, ...]:
        """The camera of each pane."""
        if self.mistake != "none":
            return "quaternion", self.mistake
        if self.split:
            return "quaternion", "euler" if self.selected == "euler" else "matrix"
        return (self.selected,)

    # The lab is the `Steerable` on the ship's cameras.

    @property
    def precision(self) -> Precision:
        return self.camera_set.precision

    def axes(self) -> Rows:
        return self.camera_set.axes(self.piloted)

    def steer(self, angles: Vector) -> None:
        self.camera_set.steer(angles)

    def turn_about(self, axis: Vector, angle: float) -> None:
        self.camera_set.turn_about(axis, angle)

    def in_view(self) -> dict[str, Camera | None]:
        return {name: self.camera_set.camera(name) for name in self.shown}

    # The experiments

    @property
    def in_use(self) -> bool:
        """Whether the split view, a mistake or the Euler camera is on."""
        return self.split or self.mistake != "none" or self.selected == "euler"

    def leave(self) -> None:
        """End the split view, any mistake and the Euler camera. The view keeps its attitude."""
        if self.split:
            self._toggle_split()
        self.leave_euler()
        self._set_mistake("none")
        self.on_jump()

    def run_experiments(self, is_soaking: bool, now: float) -> None:
        """Take one tick of the way into gimbal lock and of the stress test, where those are on."""
        easing = self.easing
        if easing and easing.camera is self.camera_set.euler and not easing.finished:
            self.camera_set.steer((easing.next_pitch(), 0.0, 0.0))  # all cameras take the turn
        if is_soaking:
            self._stress_test.tick(self.camera_set)
            self.soaked_at = now
        self.camera_set.sample()

    def start_easing_to_lock(self) -> None:
        if "euler" not in self.shown:
            self._toggle_euler()
        assert self.camera_set.euler
        self.easing = EaseToLock(self.camera_set.euler)
        hint = "To 90° of pitch. There, yaw and roll both spin the view round the pole."
        self._say(hint, lambda: self.selected)

    def leave_euler(self) -> None:
        """Leave the Euler camera, if it is selected, and give its attitude to the other cameras."""
        if self.selected == "euler":
            self.selected = "quaternion"
            self._reinstall_cameras(self.camera_set.precision)

    def action_handlers(self) -> ActionHandlers:
        return {
            "toggle_camera": self._toggle_camera,
            "euler": self._toggle_euler,
            "lab": self._toggle_split,
            "mistake": self._next_mistake,
            "precision": self._next_precision,
            "reset_cameras": self._reset_cameras,
            "orthonormalize": self._orthonormalize,
        }

    def _reinstall_cameras(self, precision: Precision) -> None:
        camera = self.camera_set.euler or self.camera_set.quaternion
        self.install_cameras(camera.orientation, precision)

    def _set_mistake(self, mistake: Mistake) -> None:
        self.mistake = mistake
        self.camera_set.fit_mistaken_camera(mistake)

    def _next_mistake(self) -> None:
        self.choose_mistake(next_choice(MISTAKES, self.mistake))

    def choose_mistake(self, mistake: Mistake) -> None:
        self.leave_euler()
        self._set_mistake(mistake)
        self.on_jump()
        self._say("")

    def _toggle_camera(self) -> None:
        self._set_mistake("none")
        self.selected = "matrix" if self.selected == "quaternion" else "quaternion"
        self.camera_set.euler = None
        hint = "Matrix camera. Hold {soak} to make it drift, or press {lab} for the lab."
        self._say(hint if self.shown == ("matrix",) else "", lambda: self.selected)

    def _toggle_euler(self) -> None:
        was_shown = "euler" in self.shown
        self._set_mistake("none")
        if was_shown:
            self.selected, self.camera_set.euler = "quaternion", None
        else:
            orientation = self.camera.orientation.normalized()
            self.camera_set.euler = EulerCamera(
                precision=self.camera_set.precision, orientation=orientation
            )
            self.selected = "euler"
            hint = "Euler camera. Pitch to 90° with {pitch_up}, then try yaw and roll."
            self._say(hint, lambda: self.selected)
        self.on_jump()

    def _toggle_split(self) -> None:
        self.split, self.mistake = not self.split, "none"
        self._reinstall_cameras("float16" if self.split else self._usual_precision)
        hint = "Same ship, same turns. Fly, or hold {soak}, and watch them part."
        self._say(hint if self.split else "")

    def _next_precision(self) -> None:
        self.choose_precision(next_choice(list(PRECISIONS), self.precision))

    def choose_precision(self, precision: Precision) -> None:
        self._reinstall_cameras(precision)
        self._say(f"Fresh cameras in {self.camera_set.precision}")

    def _reset_cameras(self) -> None:
        self._reinstall_cameras(self.camera_set.precision)
        self._say("Both cameras reset")

    def _orthonormalize(self) -> None:
        if self.camera_set.diverged_after is not None:  # there is nothing left to orthonormalise
            self._reset_cameras()
            return
        self.camera_set.matrix.orthonormalize()
        self.camera_set.sample(now=True)
        self.on_jump()
        text = "Matrix re-orthonormalised: its shape is back, its heading error stays"
        self._say(text, lambda: self.camera_set)
