"""The line of key hints along the bottom."""

from spacesim.control.actions import ACTIONS
from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.drawing.colors import DIM, TEXT_COLOR
from spacesim.hud.overlay import ARROWS, Overlay

# A hint is actions and what they do. The later ones are dropped first where there is no room.
Hints = tuple[tuple[str, str], ...]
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
MENU = ("menu", "menu")
FIRST_KEYS = (MENU, *FLYING[:4], ("brake", "brake"))
# What the look `short_hints` has in place of the lists above.
SHORT: dict[Hints, Hints] = {
    FLYING: FIRST_KEYS[1:],
    LEVEL: (*LEVEL[:3], FLYING[3]),
    ORBIT: ORBIT[:3],
    SOLAR_SYSTEM: (*FLYING[:2], ("Double-click", "go there"), ("earlier later", "time")),
    LAB: (LAB[0], *LAB[2:5]),
}
EULER = (*FLYING[1:3], ("to_lock", "to lock"), ("euler", "leave"))
MISTAKE = (("mistake", "next mistake"), *FLYING[:3], ("view", "view"), ("reset_cameras", "reset"))
LESSON = (
    ("quit", "back to your flight"),
    ("pause", "pause"),
    ("view", "view"),
)
SCHOOL = (("quit", "leave school"), *FLYING[:3], ("up down", "up, down"), ("brake", "brake"))
DOCKING = (*FLYING[:3], ("up down", "up, down"), ("dock", "autopilot"), ("brake", "brake"))
DOCKED = (("back", "undock"), ("view", "view"), ("reset", "back to the start"))
HEIGHT = 32


def _hints(canvas: Canvas, hints: Hints) -> None:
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


def _hinted(sim: Simulation, overlay: Overlay) -> Hints:
    """Return the hints that suit what the pilot is doing, the most useful first."""
    if overlay.in_lesson:
        return LESSON
    if sim.lab.mistake != "none":
        return MISTAKE
    if sim.trainer.exercise:
        return SCHOOL
    if sim.docking.berth and not sim.lab.split:
        return DOCKED
    if sim.docking.port and sim.modes.mode == "free" and not sim.lab.split:
        return DOCKING
    if sim.modes.mode != "free":
        return ORBIT if sim.ship.driver.orbits else LEVEL
    if sim.scene.date is not None and not sim.lab.in_use:
        return SOLAR_SYSTEM
    if sim.lab.split:
        return LAB
    return EULER if sim.lab.camera_set.euler and sim.look.short_hints else FLYING


def keys_of(actions: str, overlay: Overlay) -> str:
    """Return the keys of a hint's actions, as short as they can be read."""
    keys = [overlay.key(word) if word in ACTIONS else word for word in actions.split()]
    keys = [ARROWS.get(key, key) for key in keys]
    run_together = all(len(key) == 1 and key not in ",.[]" for key in keys)
    return ("" if run_together else " ").join(keys)  # WASD, but Home End


def draw_hints(canvas: Canvas, sim: Simulation, overlay: Overlay) -> None:
    hints = _hinted(sim, overlay)
    if canvas.look.short_hints:
        # An older key file may use both keys of the menu. The key of the lessons opens it too.
        menu = MENU if overlay.keys.get("menu") else ("lessons", "menu")
        hints = menu, *SHORT.get(hints, hints)[:5]
    canvas.cached(_hints, tuple((keys_of(keys, overlay), text) for keys, text in (*hints, HELP)))
