"""An hour of flight, with a frame as the window draws it for each second."""

from msgspec.structs import replace

from benchmarks.report import peak_megabytes, report
from spacesim.desktop.display import open_window
from spacesim.editions import LATEST
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.flight.steps import Step
from spacesim.hud.overlay import Overlay

SIZE = (1280, 720)
window = open_window(SIZE, vsync=False)

from spacesim.app.screen.quality import AdaptiveQuality, is_software  # noqa: E402
from spacesim.app.screen.screen import Output, Screen, State  # noqa: E402
from spacesim.hud.layout import Hud  # noqa: E402
from spacesim.render.renderer import Renderer  # noqa: E402

lab = (Step(press="lab"), Step(hold=("soak",), seconds=5), Step(press="lab"))
fractals = (Step(press="next_scene"), Step(hold=("c_x_up",), seconds=2), Step(press="next_scene"))
tour = (replace(step, shot=None) for step in open_flight("tour").playable.flight.step)
lap = (*tour, *lab, *fractals)
player = open_flight(step=lap * 50).playable.player(LATEST.look)
renderer, overlay, peaks = Renderer(), Overlay(read_controls().keys), {}
hud, adaptive = Hud(renderer.gpu), AdaptiveQuality(is_software(renderer.name), 60)
screen = Screen(renderer, adaptive, Output(hud.draw, window.flip))
for second in range(1, 3601):
    frame = player.frame_at(second)
    hud.lay_out(player.sim, frame, SIZE, overlay)
    screen.show(frame, SIZE, changed=True)
    while second % 20 == 0 and screen.state is not State.AT_REST:  # so it is sharpened too
        screen.show(frame, SIZE, changed=False)
    peaks[second] = peak_megabytes()
report("memory, peak over an hour", peaks[3600], "MB", 400)
report("its growth after the first ten minutes", peaks[3600] - peaks[600], "MB")
