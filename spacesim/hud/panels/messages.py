"""Words for the pilot: key hints, notices, captions, and the news of a breakdown."""

import math
from typing import NamedTuple

from spacesim.flight.actions import ACTIONS
from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.canvas import DIM, GOLD, PANEL, RED, TEXT_COLOR, Canvas, Color, faded
from spacesim.hud.overlay import ARROWS, Overlay

# A hint is actions and what they do. The later ones are dropped first where there is no room.
HELP = ("help", "help")
FLYING = (
    ("forward left back right", "fly"),
    ("pitch_up pitch_down yaw_left yaw_right", "turn"),
    ("roll_left roll_right", "roll"),
    ("boost", "boost"),
    ("toggle_camera", "camera"),
    ("lab", "drift lab"),
    ("next_target", "target"),
    ("next_scene", "scene"),
)
LEVEL = (*FLYING[:2], ("up down", "up, down"), ("mode", "orbit"), FLYING[3], *FLYING[6:])
ORBIT = (
    ("Drag", "go round"),  # a word that is no action stands for itself
    ("Right-drag", "pan"),
    ("Wheel", "closer"),
    ("mode", "fly free"),
    ("reset", "start"),
    ("zoom_out zoom_in", "zoom"),
    ("next_target", "target"),
)
SOLAR_SYSTEM = (
    *FLYING[:2],
    ("next_target", "target"),
    ("go_to", "go there"),
    ("earlier later", "time"),
    ("chart", "chart"),
    ("zoom_out zoom_in", "zoom"),
    ("boost", "boost"),
    ("next_scene", "scene"),
)
LAB = (
    ("soak", "soak"),
    ("precision", "precision"),
    ("orthonormalize", "re-orthonormalise"),
    ("reset_cameras", "reset"),
    ("lab", "leave"),
    ("euler", "Euler"),
)
# The window shows these too. A shot does not, so that stored baselines match.
LIVE = (
    ("lessons", "lessons"),
    ("solar_system", "solar system"),
    ("view", "view"),
    ("method", "method"),
)
MODE = ("mode", "level, orbit")
EULER = (("to_lock", "to lock"), ("sky_grid", "sky grid"))
MISTAKE = (("mistake", "next mistake"), *FLYING[:3], ("view", "view"), ("reset_cameras", "reset"))
LESSON = (
    ("quit", "back to your flight"),
    ("lessons", "lessons"),
    ("pause", "pause"),
    ("view", "view"),
)
SCHOOL = (("quit", "leave school"), *FLYING[:3], ("up down", "up, down"), ("brake", "brake"))
DOCKING = (*FLYING[:3], ("up down", "up, down"), ("dock", "autopilot"), ("brake", "brake"))
DOCKED = (("back", "undock"), ("view", "view"), ("reset", "back to the start"))
HINTS_HEIGHT = 32


def _hints(canvas: Canvas, hints: tuple[tuple[str, str], ...]) -> None:
    """Draw as many hints as fit on one line."""
    shown, step = list(hints), canvas.advance(13)

    def needed() -> float:
        return sum(len(keys) + len(text) + 4 for keys, text in shown) * step

    while needed() > canvas.width and len(shown) > 1:
        del shown[-2]  # the last is the help page's, and stays
    width = needed()
    x, y = (canvas.width - width) / 2 + 1.5 * step, canvas.height - 12
    canvas.backdrop(x - 10, y - 15, width - 3 * step + 20, 22)
    for keys, text in shown:
        canvas.text(x, y, keys, TEXT_COLOR, 13)
        canvas.text(x + (len(keys) + 1) * step, y, text, DIM, 13)
        x += (len(keys) + len(text) + 4) * step


def _hinted(sim: Simulation, overlay: Overlay) -> tuple[tuple[str, str], ...]:
    """Return the hints that suit what the pilot is doing, the most useful first."""
    if overlay.in_lesson:
        return LESSON
    if sim.lab.mistake != "none":
        return MISTAKE
    if sim.school.exercise:
        return SCHOOL
    if sim.ship.berth and not sim.lab.split:
        return DOCKED
    if sim.docking.port and sim.modes.mode == "free" and not sim.lab.split:
        return DOCKING
    if sim.modes.mode != "free":
        return LEVEL if sim.modes.mode == "level" else ORBIT
    if sim.scene.date is not None and not sim.lab.in_use:
        return SOLAR_SYSTEM
    usual = LAB if sim.lab.split else FLYING
    if overlay.fps is None:
        return usual
    more = [*EULER, *LIVE] if sim.lab.camera_set.euler else [*LIVE]
    if not sim.lab.in_use:
        more.append(MODE)
    with_keys = [(action, text) for action, text in more if overlay.keys.get(action)]
    return (*usual[:2], *with_keys, *usual[2:])


def draw_hints(canvas: Canvas, sim: Simulation, overlay: Overlay) -> None:
    """Draw the line of key hints along the bottom."""
    hints = []
    for actions, text in (*_hinted(sim, overlay), HELP):
        keys = [overlay.key(word) if word in ACTIONS else word for word in actions.split()]
        keys = [ARROWS.get(key, key) for key in keys]
        run_together = all(len(key) == 1 and key not in ",.[]" for key in keys)
        between = "" if run_together else " "  # WASD, but Home End
        hints.append((between.join(keys), text))
    canvas.cached(_hints, tuple(hints))


class FreeArea(NamedTuple):
    """Where a message may stand: centred on `x`, ending above `floor`."""

    x: float
    width: float
    floor: float


def _banner_lines(
    canvas: Canvas, text: str, area: FreeArea, size: float
) -> tuple[list[str], float]:
    """Return the lines of a banner, and its height."""
    lines = canvas.wrap(text, min(area.width - 24, 900), size)
    return lines, len(lines) * size * 1.35 + 12


def _banner(canvas: Canvas, text: str, area: FreeArea, color: Color, size: float) -> None:
    lines, height = _banner_lines(canvas, text, area, size)
    width = max(map(len, lines), default=0) * canvas.advance(size) + 24
    top = area.floor - 8 - height
    canvas.box(area.x - width / 2, top, width, height, faded(PANEL, 0.9))
    for n, line in enumerate(lines):
        canvas.text(area.x, top + 6 + size * (1 + 1.35 * n), line, color, size, 0.5)


def draw_messages(canvas: Canvas, sim: Simulation, overlay: Overlay, area: FreeArea) -> float:
    """Draw the flight's caption or else its notice, and above that the window's own message.

    Returns their upper edge, or infinity if there is nothing to say.
    """
    banners: list[tuple[str, Color, float]] = []
    if sim.school.text:
        banners.append((overlay.with_arrows().with_key_names(sim.school.text), TEXT_COLOR, 16))
    if caption := overlay.with_key_names(sim.notices.caption):
        banners.append((caption, TEXT_COLOR, 16))
    elif sim.notices.hud and sim.notices.notice:
        banners.append((overlay.with_key_names(sim.notices.notice), GOLD, 14))
    if overlay.message:
        banners.append((overlay.message, GOLD, 14))
    if overlay.offer:
        banners.append((overlay.with_key_names(overlay.offer), DIM, 13))
    for text, color, size in banners:
        canvas.cached(_banner, text, area, color, size)
        _, height = _banner_lines(canvas, text, area, size)
        area = area._replace(floor=area.floor - height - 6)
    return area.floor if banners else math.inf


def draw_divergence(canvas: Canvas, sim: Simulation, overlay: Overlay, x: float) -> None:
    """Say, in the middle of a pane, that its camera has diverged."""
    y = canvas.height * 0.3
    camera_set = sim.lab.camera_set
    reset = overlay.with_key_names("{reset_cameras} resets both cameras.")
    if sim.lab.mistake != "none":
        what, lines = "quaternion", ["Its matrix gives no picture any more.", reset]
    else:
        end = "collapsed" if camera_set.matrix.drift < 2 else "overflowed"
        what, lines = "matrix", [f"It {end} after {camera_set.diverged_after:,} steps.", reset]
        if not sim.lab.split:
            lines.append(overlay.with_key_names("{toggle_camera} returns to the quaternion."))
    canvas.text(x, y, f"The {what} has diverged", RED, 20, 0.5)
    for n, line in enumerate(lines):
        canvas.text(x, y + 28 + 20 * n, line, TEXT_COLOR, align=0.5)
