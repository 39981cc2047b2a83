"""To accept a change of look: `spacesim check FLIGHT --update`, then open every picture."""

import pytest
from helpers import ROOT, picture, run
from PIL import Image

from spacesim.files.shows import built_in, open_show
from spacesim.flight.plan import Step
from spacesim.testing import assert_flight, compare_images

SHOTS = ROOT / "tests" / "shots"
FLIGHTS = [*built_in("flight").values(), *(SHOTS / f"{n}.toml" for n in ("bodies", "hud", "views"))]
OPENGL_21 = {"MESA_GL_VERSION_OVERRIDE": "2.1", "MESA_GLSL_VERSION_OVERRIDE": "120"}


@pytest.mark.parametrize("flight", FLIGHTS, ids=lambda path: path.stem)
def test_shots_match(flight):
    assert_flight(flight)


@pytest.mark.x11
def test_shots_match_on_opengl_2_1():
    result = run("check", *FLIGHTS, **OPENGL_21, SPACESIM_GL_DEBUG="1")
    assert result.returncode == 0, result.stderr


@pytest.mark.x11
def test_shots_match_on_softpipe():
    result = run(
        "check", SHOTS / "views.toml", GALLIUM_DRIVER="softpipe", LIBGL_ALWAYS_SOFTWARE="1"
    )
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("turn", [(0.5, 0, 0), (0, 0.5, 0), (0, 0, 0.5)])
def test_half_a_degree_fails_even_among_stars_alone(turn):
    show = open_show(str(SHOTS / "views.toml")).show
    for last, step in enumerate(show.flight.step):
        if step.shot:
            steps = (*show.flight.step[: last + 1], Step(turn=turn))
            player = open_show(step=steps).show.player()
            player.run()
            image = Image.fromarray(picture(player, show.flight.size).astype("uint8"))
            difference = compare_images(image, SHOTS / "baselines" / "views" / f"{step.shot}.png")
            assert difference.pixels > 3 * difference.allowed, step.shot
