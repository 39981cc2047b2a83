"""Where an edition comes from, for each command."""

import numpy as np
import pytest
from helpers import write
from PIL import Image

from spacesim import QuaternionCamera
from spacesim.cli import fly, play
from spacesim.embed import snapshot

STATION = 'sky = "none"\n[[body]]\nkind = "station"\nposition = [0, 0, -3]\naxis = [0, 0, 1]\n'


def test_render_and_snapshot_draw_edition_1_unless_they_are_told_otherwise(cli):
    def rendered(*arguments):
        assert cli("render", *arguments, "--no-hud", "--size", "96x54", "-o", "a.png")[0] == 0
        return np.asarray(Image.open("a.png")).tolist()

    def taken(**edition):
        return np.asarray(snapshot(QuaternionCamera(), "s.toml", (96, 54), **edition)).tolist()

    write("s.toml", STATION + "radius = 2")
    write("new.toml", 'edition = 2\nscene = "s.toml"')
    first, second = rendered("--scene", "s.toml"), rendered("new.toml")
    assert first != second  # the station has a port
    assert first == taken() == taken(edition=1) == rendered("new.toml", "--edition", 1)
    assert second == taken(edition=2) == rendered("--scene", "s.toml", "--edition", 2)


@pytest.mark.parametrize(
    ("arguments", "edition"),
    [("fly", 2), ("play old.toml", 1), ("play old.toml --edition 2", 2), ("play p.tum", 2)],
)
def test_the_window_flies_by_the_latest_rules_unless_a_flight_has_its_own(
    cli, monkeypatch, arguments, edition
):
    opened = []
    for module in (fly, play):
        monkeypatch.setattr(module, "run_window", lambda flight, *_, **__: opened.append(flight))
    write("old.toml", 'scene = "empty"')
    write("p.tum", "0 0 0 0 0 0 0 1\n1 1 0 0 0 0 0 1")
    cli(*arguments.split())
    assert opened[0].playable.flight.edition == edition


@pytest.mark.parametrize(
    ("value", "words"),
    [("3", "edition 3 is newer"), ("0", "from 1 to 2"), ('"2"', "from 1 to 2"), ("true", "from 1")],
)
def test_an_unknown_edition_is_refused_before_any_unknown_key(cli, value, words):
    write("f.toml", f"a_key_of_the_future = 1\nedition = {value}")
    status, _, errors = cli("trace", "f.toml", "-o", "a.tum")
    assert status == 2 and words in errors and "f.toml" in errors and "line 2" in errors


def test_an_unknown_edition_is_refused_as_an_option_and_as_an_argument(cli):
    status, _, errors = cli("bench", "--edition", 3)
    assert status == 2 and "edition 3 is newer" in errors
    with pytest.raises(ValueError, match="edition 3 is newer"):
        snapshot(QuaternionCamera(), edition=3)
