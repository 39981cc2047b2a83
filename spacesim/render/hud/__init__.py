"""The head-up display: which instruments are shown, and where."""

from collections.abc import Sequence

from spacesim.flight.simulation import Simulation, View
from spacesim.render.hud import gimbal, lab, messages, readouts, sights, tours
from spacesim.render.hud.attitude import draw_attitude
from spacesim.render.hud.canvas import Canvas
from spacesim.render.hud.help import draw_help
from spacesim.render.kit import Kit
from spacesim.render.lens import Lens
from spacesim.render.overlay import Overlay

PANEL_LINGERS = 12  # seconds after a soak outside the lab


class Hud:
    def __init__(self, kit: Kit) -> None:
        self._canvas = Canvas(kit)

    def draw(
        self,
        sim: Simulation,
        view: View,
        lenses: Sequence[Lens | None],
        size: tuple[int, int],
        overlay: Overlay,
    ) -> None:
        canvas = self._canvas
        canvas.begin(size, overlay.density)
        if sim.help:
            canvas.keep(draw_help, tuple(overlay.keys.items()), overlay.layout)
        else:
            floor = self._instruments(sim, view, lenses, overlay) if sim.hud else canvas.height - 20
            messages.draw_messages(canvas, sim, overlay, floor)
        canvas.end()

    def _instruments(
        self, sim: Simulation, view: View, lenses: Sequence[Lens | None], overlay: Overlay
    ) -> float:
        """Gives how far down the middle of the picture is left free."""
        canvas = self._canvas
        wide = canvas.width / len(lenses)
        for n, lens in enumerate(lenses):
            if lens:
                sights.draw_sights(canvas, sim, lens)
            else:
                messages.draw_divergence(canvas, sim, overlay, wide * (n + 0.5))
        readouts.draw_readouts(canvas, sim, view, overlay)

        floor = canvas.height - messages.HINTS_HEIGHT
        if sim.rig.euler:
            floor = gimbal.draw_gimbal(canvas, sim.rig.euler, floor)
        elif sim.lab or sim.seconds - sim.soaked_at < PANEL_LINGERS:
            floor = lab.draw_panel(canvas, sim, overlay, floor)
        else:
            draw_attitude(canvas, sim.rig.axes(sim.piloted), canvas.width - 66, floor - 74)
            floor = tours.draw_speeds(canvas, sim, view.seconds, floor)
        messages.draw_hints(canvas, sim, overlay)
        return floor
