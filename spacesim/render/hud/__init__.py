"""The head-up display: which instruments are shown, and where."""

from collections.abc import Sequence
from itertools import count

from spacesim import limits
from spacesim.flight.simulation import Simulation, View
from spacesim.render.hud import gimbal, lab, messages, readouts, sights, tours
from spacesim.render.hud.attitude import draw_attitude
from spacesim.render.hud.canvas import Canvas
from spacesim.render.hud.help import draw_help
from spacesim.render.hud.messages import Room
from spacesim.render.kit import Kit
from spacesim.render.lens import Lens
from spacesim.render.overlay import Overlay

FIGURE_TICKS = 8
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
        for attempt in count():
            canvas.begin(size, overlay.density)
            self._lay_out(sim, view, lenses, overlay)
            if not canvas.make_room(enlarge=attempt > 0):
                break
        canvas.end()

    def _lay_out(
        self, sim: Simulation, view: View, lenses: Sequence[Lens | None], overlay: Overlay
    ) -> None:
        canvas = self._canvas
        if sim.help:
            canvas.keep(draw_help, tuple(overlay.keys.items()), overlay.layout)
            return
        room = Room(canvas.width / 2, canvas.width - 250, canvas.height - messages.HINTS_HEIGHT)
        crowd: list[sights.Label] = []
        if sim.hud:
            for lens in filter(None, lenses):
                most = limits.LABELS if overlay.fps is None else limits.LIVE_LABELS
                crowd += sights.draw_sights(canvas, sim, lens, most)
            room = self._instruments(sim, view, overlay, room)
        messages.draw_messages(canvas, sim, overlay, room)
        if crowd:
            sights.draw_where_free(canvas, crowd)

    def _instruments(self, sim: Simulation, view: View, overlay: Overlay, room: Room) -> Room:
        """Gives what is left of the room for messages."""
        canvas = self._canvas
        for n, (_, matrix) in enumerate(view.panes):
            if matrix is None:
                middle = canvas.width / len(view.panes) * (n + 0.5)
                messages.draw_divergence(canvas, sim, overlay, middle)

        # In a live picture, figures that changed with every frame could not be read.
        live = overlay.fps is not None
        moment = (sim.ticks // FIGURE_TICKS, sim.camera, sim.rig, sim.notice) if live else None
        canvas.hold(moment, readouts.draw_readouts, sim, view, overlay)
        if sim.rig.euler:
            left = gimbal.draw_gimbal(canvas, sim.rig.euler, room.floor)
            room = Room(left / 2, left - 24, room.floor + 8)
        elif sim.lab or sim.seconds - sim.soaked_at < PANEL_LINGERS:
            room = room._replace(floor=room.floor - lab.HEIGHT)
            canvas.hold(moment, lab.draw_panel, sim, overlay, room.floor)
        else:
            draw_attitude(
                canvas, sim.rig.axes(sim.piloted), canvas.width - 66, room.floor - 74, live
            )
            room = room._replace(floor=tours.draw_speeds(canvas, sim, view.seconds, room.floor))
        canvas.hold(moment, messages.draw_hints, sim, overlay)
        return room
