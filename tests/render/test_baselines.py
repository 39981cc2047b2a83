"""To accept a change of look: `spacesim check FLIGHT --update`, then open every picture."""

import pytest
from helpers import OPENGL_21, ROOT, picture, run
from PIL import Image

from spacesim.embed import offscreen
from spacesim.files.flights import built_in, open_flight
from spacesim.flight.steps import Step
from spacesim.resources import asset
from spacesim.testing import assert_flight, compare_images

SHOTS = ROOT / "tests" / "screenshot_flights"
FLIGHTS = [
    *built_in("flight").values(),
    *(SHOTS / f"{n}.toml" for n in ("bodies", "hud", "outside", "solid", "views")),
]


@pytest.mark.parametrize("flight", FLIGHTS, ids=lambda path: path.stem)
def test_shots_match(flight):
    assert_flight(flight)


@pytest.mark.x11
@pytest.mark.slow
def test_shots_match_on_opengl_2_1():
    result = run("check", *FLIGHTS, **OPENGL_21, SPACESIM_GL_DEBUG="1")
    assert result.returncode == 0, result.stderr


@pytest.mark.x11
@pytest.mark.slow
def test_shots_match_on_softpipe():
    result = run(
        "check", SHOTS / "views.toml", GALLIUM_DRIVER="softpipe", LIBGL_ALWAYS_SOFTWARE="1"
    )
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("turn", [(0.5, 0, 0), (0, 0.5, 0), (0, 0, 0.5)])
def test_half_a_degree_fails_even_among_stars_alone(turn):
    playable = open_flight(str(SHOTS / "views.toml")).playable
    for last, step in enumerate(playable.flight.step):
        if step.shot:
            steps = (*playable.flight.step[: last + 1], Step(turn=turn))
            player = open_flight(step=steps).playable.player()
            player.run()
            image = Image.fromarray(picture(player, playable.flight.size).astype("uint8"))
            difference = compare_images(image, SHOTS / "baselines" / "views" / f"{step.shot}.png")
            assert difference.pixels > 3 * difference.allowed, step.shot


@pytest.mark.parametrize("error", ["0.9999998", "1.0000002"])
def test_shots_match_where_division_is_rounded_as_on_a_gpu(monkeypatch, error):
    """A GPU finds mod through a reciprocal, and interpolates to within a few bits."""
    offscreen.renderer()
    from spacesim.render import gpu
    from spacesim.render.renderer import Renderer

    rounding = f"""
        #define mod(n, m) ((n) - (m) * floor((n) * ({error} / (m))))
        #define floor(x) floor((x) * {error})
        #define fract(x) fract((x) * {error})
    """
    source = gpu._source
    monkeypatch.setattr(gpu, "_source", lambda name: source(name) + rounding * ("common" in name))
    renderer, player = Renderer(), open_flight("tour").playable.player()
    for shot in player.shots():
        if shot in ("gate", "station"):
            baseline = Image.open(asset("flights", "baselines", "tour", f"{shot}.png"))
            image = renderer.image(player.sim.frame(), baseline.size)
            assert compare_images(image, baseline).matches, shot
