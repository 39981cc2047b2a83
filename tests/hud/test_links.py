"""What a click on the HUD stands for, and where the marker leads."""

from itertools import groupby

import numpy as np
import pytest
from helpers import fly, hold, project

from spacesim.embed import offscreen
from spacesim.flight.steps import Step
from spacesim.hud.overlay import MenuLine, MenuView, Overlay
from spacesim.world.bodies import Gate, Marker, Station

SIZE = (1280, 720)


def laid_out(player, **overlay):
    offscreen.hud().lay_out(player.sim, player.sim.frame(), SIZE, Overlay({}, **overlay))
    return offscreen.hud()


def runs(hud, pixels):
    """What lies along a line of pixels, each with its length."""
    links = (hud.link_at((x + 0.5) / SIZE[0], (y + 0.5) / SIZE[1]) for x, y in pixels)
    return [(link, len(list(run))) for link, run in groupby(links)]


def test_each_row_and_tab_of_the_menu_can_be_clicked_over_its_whole_size():
    lines = [MenuLine("Row", "", "Lab", "", "")] * 9
    menu = MenuView("", ["Learn", "Lab"], "Lab", lines, 4, 4, 20)
    hud = laid_out(fly(), menu=menu)
    links, lengths = zip(*runs(hud, [(260, y) for y in range(720)]), strict=True)
    assert links == (None, menu, "Learn", *range(4, 13), menu, None)
    # A large menu's unit is 17 pixels, and the menu stands in the middle.
    assert lengths[2:12] == pytest.approx([2.1 * 17, *[2.7 * 17] * 9], abs=1)
    assert lengths[0] == pytest.approx(lengths[-1], abs=1)
    assert runs(hud, [(x, 360) for x in range(1280)]) == [(None, 215), (7, 850), (None, 215)]
    tabs = runs(hud, [(x, sum(lengths[:2]) + 9) for x in range(1280)])
    assert [link for link, _ in tabs] == [None, menu, "Learn", "Lab", menu, None]
    assert tabs[1][1] == pytest.approx(1.1 * 17 - 1.5 * tabs[3][1] / 6, abs=1)  # 1.5 letters early
    assert tabs[2][1] / tabs[3][1] == pytest.approx((5 + 3) / (3 + 3), rel=0.03)


def test_a_name_can_be_clicked_just_above_its_body():
    marker = Marker(name="Buoy", label=True, position=(9, 4, -50), radius=0.01)
    hud = laid_out(fly(bodies=[Marker(position=(0, 0, 9)), marker]))
    x, y = project(marker.position, SIZE).round()
    (_, above), (link, height), _ = runs(hud, [(x, down) for down in range(720)])
    assert link.body == 1 and 20 <= height <= 22 and 0 < y - above - height < 6
    (_, left), (_, width), _ = runs(hud, [(across, above + 5) for across in range(1280)])
    assert left + width / 2 == pytest.approx(x, abs=1) and 45 < width < 55


@pytest.mark.parametrize(("steps", "across"), [((), 0.5), (("lab",), 0.25), (("lab", "hud"), 0.25)])
def test_the_crosshair_is_in_the_middle_of_the_first_pane(steps, across):
    assert laid_out(fly(*steps)).crosshair == pytest.approx((across, 0.5))


def test_from_behind_the_crosshair_is_above_the_ship():
    across, down = laid_out(fly("view")).crosshair
    assert across == pytest.approx(0.5) and 0.3 < down < 0.5


def test_the_marker_leads_through_the_gates_to_the_port():
    offscreen.renderer()
    from spacesim.hud.panels.goal import goal

    gates = [Gate(position=(0, 0, z), radius=4) for z in (-5, -25)]
    station = Station(position=(400, 0, -300), radius=50, axis=(0, 0, 1))
    player = fly(bodies=[*gates, station], solid=True)

    def led_to(*steps):
        for step in steps:
            player.perform(step)
        body, words = goal(player.sim, invites=True)
        return np.round(body.position).tolist(), words

    assert goal(player.sim, invites=False) is None
    assert led_to() == ([0, 0, -5], "The first gate")
    assert led_to(hold("forward", 2)) == ([0, 0, -25], "Gate 2")
    assert led_to(Step(position=(20, 0, -40))) == ([0, 0, -25 + 4 * 4], "Turn here for gate 2")
    through = Step(position=(0, 0, -20)), hold("forward", 2)
    assert led_to(*through) == ([400, 0, -300 + 2 * 50], "Port's approach")
    assert led_to(Step(position=(400, 0, 0)))[1] == "Port"
