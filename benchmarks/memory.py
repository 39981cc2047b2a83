"""An hour of flight, with a frame as the window draws it for each second."""

from msgspec.structs import replace

from benchmarks.report import peak_megabytes, report
from spacesim.desktop.display import open_window
from spacesim.files.keys import read_controls
from spacesim.files.shows import open_show
from spacesim.flight.plan import Step
from spacesim.render.overlay import Overlay

window = open_window((1280, 720), vsync=False)

from spacesim.render.renderer import Quality, Renderer  # noqa: E402

lab = (Step(press="lab"), Step(hold=("soak",), seconds=5), Step(press="lab"))
fractals = (Step(press="next_scene"), Step(hold=("c_x_up",), seconds=2), Step(press="next_scene"))
tour = (replace(step, shot=None) for step in open_show("tour").show.flight.step)
lap = (*tour, *lab, *fractals)
player = open_show(step=lap * 50).show.player()
renderer, overlay, peaks = Renderer(), Overlay(read_controls().keys), {}
for second in range(1, 3601):
    view = player.view_at(second)
    renderer.draw(player.sim, view, (1280, 720), overlay, Quality(1 + (second % 20 == 0), 4))
    window.flip()
    peaks[second] = peak_megabytes()
report("memory, peak over an hour", peaks[3600], "MB", 400)
report("its growth after the first ten minutes", peaks[3600] - peaks[600], "MB")
