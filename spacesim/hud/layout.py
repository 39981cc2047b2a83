"""Which instruments are shown, and where."""

from collections.abc import Sequence
from functools import partial
from itertools import count

from spacesim import limits
from spacesim.flight.simulation import Simulation
from spacesim.hud import gimbal, lab, messages, readouts, sights, tours
from spacesim.hud.attitude import draw_attitude
from spacesim.hud.canvas import Canvas
from spacesim.hud.help import draw_help
from spacesim.hud.messages import Room
from spacesim.hud.overlay import Overlay
from spacesim.render.cache import GpuCache
from spacesim.render.lens import Lens
from spacesim.render.renderer import DrawOver, Size
from spacesim.world.frame import Frame

FIGURE_TICKS = 8
PANEL_LINGERS = 12  # seconds after a soak outside the lab


class Hud:
    def __init__(self, gpu: GpuCache) -> None:
        self._canvas = Canvas(gpu)

    def over(self, sim: Simulation, frame: Frame, size: Size, overlay: Overlay) -> DrawOver:
        """For the renderer to call, once it has drawn the frame."""
        return partial(self._draw, sim, frame, size, overlay)

    def _draw(
        self,
        sim: Simulation,
        frame: Frame,
        size: Size,
        overlay: Overlay,
        lenses: Sequence[Lens | None],
    ) -> None:
        canvas = self._canvas
        for attempt in count():
            canvas.begin(size, overlay.density)
            self._lay_out(sim, frame, lenses, overlay)
            if not canvas.make_room(enlarge=attempt > 0):
                break
        canvas.end()

    def _lay_out(
        self, sim: Simulation, frame: Frame, lenses: Sequence[Lens | None], overlay: Overlay
    ) -> None:
        canvas = self._canvas
        if sim.notices.help:
            canvas.cached(draw_help, tuple(overlay.keys.items()), overlay.layout)
            return
        room = Room(canvas.width / 2, canvas.width - 250, canvas.height - messages.HINTS_HEIGHT)
        crowd: list[sights.Label] = []
        if sim.notices.hud:
            for lens in filter(None, lenses):
                most = limits.LABELS if overlay.fps is None else limits.LIVE_LABELS
                crowd += sights.draw_sights(canvas, sim, lens, most)
            room = self._instruments(sim, frame, overlay, room)
        messages.draw_messages(canvas, sim, overlay, room)
        if crowd:
            sights.draw_where_free(canvas, crowd)

    def _instruments(self, sim: Simulation, frame: Frame, overlay: Overlay, room: Room) -> Room:
        """Gives what is left of the room for messages."""
        canvas = self._canvas
        for n, (_, matrix) in enumerate(frame.panes):
            if matrix is None:
                middle = canvas.width / len(frame.panes) * (n + 0.5)
                messages.draw_divergence(canvas, sim, overlay, middle)

        # In a live picture, figures that changed with every frame could not be read.
        live = overlay.fps is not None
        key = (
            (sim.ticks // FIGURE_TICKS, sim.lab.selected, sim.lab.rig, sim.notices.notice)
            if live
            else None
        )
        canvas.cached_by_key(key, readouts.draw_readouts, sim, frame, overlay)
        if sim.lab.rig.euler:
            left = gimbal.draw_gimbal(canvas, sim.lab.rig.euler, room.floor)
            room = Room(left / 2, left - 24, room.floor + 8)
        elif sim.lab.split or sim.seconds - sim.lab.soaked_at < PANEL_LINGERS:
            room = room._replace(floor=room.floor - lab.HEIGHT)
            canvas.cached_by_key(key, lab.draw_panel, sim, overlay, room.floor)
        else:
            draw_attitude(
                canvas, sim.lab.rig.axes(sim.lab.piloted), canvas.width - 66, room.floor - 74, live
            )
            room = room._replace(floor=tours.draw_speeds(canvas, sim, frame.seconds, room.floor))
        canvas.cached_by_key(key, messages.draw_hints, sim, overlay)
        return room
