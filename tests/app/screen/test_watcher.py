"""Which changes of a frame count as motion."""

import numpy as np
import pytest
from helpers import fly

from spacesim.app.screen.watcher import PaneWatcher


def moves(before, after):
    watcher = PaneWatcher()
    watcher.watch(before, (64, 36), 0.0)
    return watcher.watch(after, (64, 36), 0.1)[1]


@pytest.mark.parametrize("field", ["position", "axes", "radius", "thrust", "frustum"])
def test_a_change_of_the_ship_alone_is_motion_but_its_rounding_is_not(field):
    frame = fly("view").sim.frame()
    (pane,) = frame.panes

    def changed_by(step):
        ship = pane.ship._replace(**{field: np.add(getattr(pane.ship, field), step)})
        return frame._replace(panes=(pane._replace(ship=ship),))

    assert moves(frame, changed_by(1e-3)) == [True] and moves(frame, changed_by(1e-12)) == [False]


@pytest.mark.parametrize("change", [{"matrix": None}, {"ship": None}])
def test_a_breakdown_or_a_change_of_view_is_drawn_once(change):
    before = fly("view").sim.frame()
    after = before._replace(panes=(before.panes[0]._replace(**change),))
    assert moves(before, after) == [True] and moves(after, after) == [False]
