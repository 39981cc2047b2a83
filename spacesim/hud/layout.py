"""Decides which instruments are shown, and where."""

import math
from collections.abc import Sequence
from itertools import count

from spacesim.flight.simulation import Simulation
from spacesim.hud.drawing.canvas import Canvas
from spacesim.hud.overlay import Overlay
from spacesim.hud.panels import (
    angular_speed,
    axes,
    chart,
    gimbal,
    hints,
    lab,
    markers,
    messages,
    method,
    mistakes,
    readouts,
)
from spacesim.hud.panels.attitude import draw_attitude
from spacesim.hud.panels.docking import draw_docking
from spacesim.hud.panels.goal import draw_flash
from spacesim.hud.panels.help_page import draw_help
from spacesim.hud.panels.menu import draw_menu
from spacesim.hud.panels.messages import FreeArea
from spacesim.render.cache import GpuCache
from spacesim.render.camera import RenderCamera, cameras_of
from spacesim.rotation.formulas import matrix_product, transposed
from spacesim.types import Size
from spacesim.world.frame import Frame

Cameras = Sequence[RenderCamera | None]  # one for each pane; None if it has diverged
FIGURE_TICKS = 8  # in the window, figures change only once in so many ticks
PANEL_LINGERS = 12  # seconds after a soak outside the lab


def is_crowded(canvas: Canvas, sim: Simulation) -> bool:
    """Return whether the panels must shrink, since together they would hide most of the window."""
    panels = sim.notices.method, sim.lab.split, sim.lab.camera_set.euler, sim.lab.mistake != "none"
    return canvas.look.panels_shrink and not canvas.is_large and sum(map(bool, panels)) > 1


class Hud:
    """Lays the instruments out on a canvas, and draws that over the picture."""

    def __init__(self, gpu: GpuCache) -> None:
        self._canvas = Canvas(gpu)
        # In the first pane, as shares of the picture's width and height, where the nose points.
        self.crosshair = 0.5, 0.5

    def lay_out(self, sim: Simulation, frame: Frame, size: Size, overlay: Overlay) -> bool:
        """Work out what `draw` will draw, and return whether that differs from last time."""
        canvas, cameras = self._canvas, cameras_of(frame, size)
        self.crosshair = 0.5 / len(cameras), 0.5
        for attempt in count():  # again, if the glyphs did not all fit into the atlas
            canvas.begin(size, overlay.density, frame.look)
            self._lay_out(sim, frame, cameras, overlay)
            if not canvas.make_room(enlarge=attempt > 0):
                break
        return canvas.end()

    def draw(self) -> None:
        """Draw the HUD over the bound framebuffer."""
        self._canvas.draw()

    def link_at(self, across: float, down: float) -> object:
        """Return what can be clicked at these shares of the picture's width and height, if any."""
        return self._canvas.link_at(across * self._canvas.width, down * self._canvas.height)

    def _lay_out(self, sim: Simulation, frame: Frame, cameras: Cameras, overlay: Overlay) -> None:
        canvas = self._canvas
        if overlay.menu:
            draw_menu(canvas, overlay.menu, overlay.message)
            return
        if sim.notices.help:
            canvas.cached(draw_help, tuple(overlay.keys.items()), overlay.layout)
            return
        area = FreeArea(canvas.width / 2, canvas.width - 250, canvas.height - hints.HEIGHT)
        if sim.notices.hud:
            area = self._instruments(sim, frame, overlay, area)
        top_of_messages = messages.draw_messages(canvas, sim, overlay, area)
        if sim.notices.hud:
            with canvas.underneath():
                labels = self._markers(sim, frame, cameras, overlay, top_of_messages)
                draw_flash(canvas, sim)
            if labels:
                markers.draw_where_free(canvas, labels)

    def _markers(
        self,
        sim: Simulation,
        frame: Frame,
        cameras: Cameras,
        overlay: Overlay,
        top_of_messages: float,
    ) -> list[markers.Label]:
        """Draw the marks in the view, and return the labels that must look for a free place."""
        canvas, labels = self._canvas, []
        invites = overlay.is_live and sim.surroundings.is_solid and not overlay.in_lesson
        floor = top_of_messages if canvas.look.labels_give_way else math.inf
        for pane, camera in zip(frame.panes, cameras, strict=True):
            if not camera:
                continue
            pane_markers = markers.Markers(canvas, camera, floor)
            labels += markers.draw_markers(pane_markers, sim, frame, pane, invites)
            if camera is cameras[0] and pane_markers.crosshair is not None:
                left, top, right, bottom = pane_markers.crosshair.tolist()
                self.crosshair = (
                    (left + right) / 2 / canvas.width,
                    (top + bottom) / 2 / canvas.height,
                )
            if sim.views.chart:
                labels += chart.chart_labels(pane_markers, sim, frame)
        # In a split view the method's panel stands over the first ship.
        if sim.notices.method and cameras[-1] and (ship := frame.panes[-1].ship):
            axes.draw_on_ship(canvas, cameras[-1], ship)
        return labels

    def _instruments(
        self, sim: Simulation, frame: Frame, overlay: Overlay, area: FreeArea
    ) -> FreeArea:
        """Draw the panels, and return the area that is left for messages."""
        canvas = self._canvas
        for n, pane in enumerate(frame.panes):
            if pane.matrix is None:
                middle = canvas.width / len(frame.panes) * (n + 0.5)
                messages.draw_divergence(canvas, sim, overlay, middle)

        # In a live picture, figures that changed with every frame could not be read.
        key = None
        if overlay.is_live and not overlay.paused:
            key = sim.ticks // FIGURE_TICKS, sim.lab.shown, sim.lab.camera_set, sim.notices.notice
        left, right = canvas.cached_by_key(key, readouts.draw_readouts, sim, frame, overlay)
        if sim.notices.method:
            canvas.cached_by_key(
                key, method.draw_method, sim, overlay, left, is_crowded(canvas, sim)
            )
            if sim.views.view == "cockpit" and not is_crowded(canvas, sim):
                axes.draw_inset(canvas, sim.lab.camera.rotation_matrix(), canvas.width - 12, right)
        area = self._lower_panel(sim, frame, overlay, area, key)
        canvas.cached_by_key(key, hints.draw_hints, sim, overlay)
        return area

    def _lower_panel(
        self, sim: Simulation, frame: Frame, overlay: Overlay, area: FreeArea, key: object
    ) -> FreeArea:
        """Draw the most useful of the lower panels, and return the area that is left."""
        canvas, cockpit = self._canvas, sim.views.view == "cockpit"
        if sim.lab.mistake != "none":
            area = area._replace(floor=area.floor - mistakes.height(canvas))
            canvas.cached_by_key(key, mistakes.draw_panel, sim, overlay, area.floor)
            return area
        if sim.lab.camera_set.euler:
            left = gimbal.draw_gimbal(
                canvas, sim.lab.camera_set.euler, area.floor, is_crowded(canvas, sim)
            )
            return FreeArea(left / 2, left - 24, area.floor + 8)
        if (port := sim.docking.port) and not sim.lab.split:
            left = canvas.cached_by_key(key, draw_docking, sim, overlay, port, area.floor)
            return FreeArea(left / 2, left - 24, area.floor + 8)
        soaked = sim.seconds - sim.lab.soaked_at < PANEL_LINGERS and (cockpit or canvas.is_large)
        has_room = (canvas.is_large and cockpit) or not sim.notices.method
        if sim.lab.split and not has_room:
            return area
        if (sim.lab.split or soaked) and has_room:
            area = area._replace(floor=area.floor - lab.HEIGHT)
            canvas.cached_by_key(key, lab.draw_panel, sim, overlay, area.floor)
            return area
        attitude = matrix_product(sim.lab.axes(), transposed(sim.scene.compass))
        draw_attitude(canvas, attitude, canvas.width - 66, area.floor - 74, overlay.is_live)
        if cockpit and has_room:
            return area._replace(
                floor=angular_speed.draw_speeds(canvas, sim, frame.seconds, area.floor)
            )
        return area
