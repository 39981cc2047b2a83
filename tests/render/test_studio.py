"""The studio's light, and the window's way with a bare model."""

from pathlib import Path

import numpy as np
import pytest
from helpers import picture, write
from sample_models import RED, Gltf, quarters, seen

from spacesim import QuaternionCamera
from spacesim.app.outputs import FlightOutputs
from spacesim.cli import fly
from spacesim.embed import snapshot
from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.world.mesh import icosphere

DISC = np.hypot(*(np.indices((240, 320)) - [[[119.5]], [[159.5]]])) < 48  # of the ball's 53 pixels
GLASS = {"extensions": {"KHR_materials_transmission": {"transmissionFactor": 1}}}


def finished(model, color, metal, roughness, texture=None, **more):
    number = model.material((*color, 1), **more)
    pbr = {
        "metallicFactor": metal,
        "roughnessFactor": roughness,
        "metallicRoughnessTexture": texture,
    }
    model.tree["materials"][number]["pbrMetallicRoughness"] |= pbr
    return number


def ball(*pbr, texels=None, sky="studio"):
    model, (points, faces) = Gltf(), icosphere(3)
    material = finished(model, *pbr, texture=texels and model.texture(texels))
    points = np.float32(points)
    model.show(
        model.square(material, POSITION=points, NORMAL=points, TEXCOORD_0=points[:, :2].copy())
    )
    model.tree["meshes"][0]["primitives"][0]["indices"] = model.accessor(np.uint16(faces).ravel())
    return seen(model.save(), keys="", sky=sky)


def test_the_backdrop_is_a_quiet_grey_from_which_black_gloss_stands_out():
    image = ball((0, 0, 0), 0, 0.3)
    backdrop = image[:, :100].reshape(-1, 3)
    assert np.ptp(backdrop, axis=1).max() < 8 and backdrop.min() > 55 and backdrop.max() < 110
    assert np.median(image[DISC]) < 0.6 * backdrop.mean() and image[DISC].max() > 140
    assert not ball((0, 0, 0), 0, 0.3, sky="none").any()


def test_gold_is_bright_and_mirrors_in_its_own_colour():
    gold, paint = (ball((1, 0.77, 0.34), metal, 0.25)[DISC] for metal in (1, 0))
    red, green, blue = np.median(gold, axis=0)
    # Between what gold mirrors at one bounce, and at two: (1, 0.77, 0.34) squared, in sRGB.
    assert red > 140 and 0.79 < green / red < 0.89 and 0.37 < blue / red < 0.62
    assert gold.std(axis=0).min() > 1.5 * paint.std(axis=0).min()


def test_roughness_spreads_a_highlight():
    smooth, rough = (ball((0, 0, 0), 0, roughness)[DISC] for roughness in (0.1, 0.7))
    assert smooth.max() > 1.7 * rough.max() and np.median(rough) > np.median(smooth)


def test_a_texture_multiplies_roughness_by_green_and_metal_by_blue():
    by_texture = ball((1, 0.5, 0.2), 1, 0.5, texels=[[(0, 102, 204)]])
    assert np.abs(by_texture - ball((1, 0.5, 0.2), 0.8, 0.2)).max() <= 2
    assert np.abs(by_texture - ball((1, 0.5, 0.2), 1, 0.5)).max() > 30


def behind_glass(model, sky="studio", **glass):
    model.show(model.square(finished(model, (1, 1, 1), 0, 0.1, **glass)), translation=[0, 0, 0.1])
    model.show(model.square(finished(model, (1, 0, 0), 0, 1)))
    return [red - blue for red, _, blue in quarters(seen(model.save(), keys="", sky=sky))]


def test_glass_is_seen_through_in_the_studio_and_keeps_its_old_look_elsewhere():
    assert min(behind_glass(Gltf(), **GLASS)) > 110
    assert max(behind_glass(Gltf(), sky="none", **GLASS)) == 0


def test_a_texture_says_where_the_glass_is():
    model = Gltf()
    glass = {"transmissionFactor": 1, "transmissionTexture": model.texture()}  # red, and white
    redness = behind_glass(model, extensions={"KHR_materials_transmission": glass})
    assert [value > 100 for value in redness] == [True, False, False, True]


def test_an_unlit_model_keeps_its_colour_there():
    model = Gltf()
    assert (
        quarters(seen(model.show(model.square(model.material((1, 0, 0, 1)))).save(), sky="studio"))
        == [RED] * 4
    )


def test_snapshot_takes_the_studio_and_its_up():
    model = Gltf()
    file, camera = model.show(model.square()).save(), QuaternionCamera(position=(0, 0, 9))
    usual, hanging = (
        np.asarray(snapshot(camera, file, (40, 40), sky="studio", up=up)) for up in (None, "-y")
    )
    assert usual[0, 0, 0] > usual[-1, 0, 0] + 10 and hanging[0, 0, 0] + 10 < hanging[-1, 0, 0]


def scan(outliers):
    points = np.random.default_rng(0).normal(size=(5000, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    points[:outliers] *= 1e4
    np.savetxt("scan.xyz", points + 7)
    return "scan.xyz"


@pytest.fixture
def opened(cli, monkeypatch):
    def opened(*arguments):
        windows = []
        monkeypatch.setattr(fly, "run_window", lambda loaded, *_: windows.append(loaded))
        cli(*arguments)
        return windows[0]

    return opened


def test_the_window_frames_the_bulk_in_the_studio_and_what_it_saves_says_so(opened):
    loaded = opened("--scene", scan(outliers=10))
    player, outputs = loaded.playable.player(), FlightOutputs(loaded, Path("r.toml"), (64, 36))
    assert 0.2 < (picture(player, (160, 90)).min(axis=2) > 140).mean() < 0.5
    for step in (
        Step(hold=("left",), seconds=1),
        Step(mode="free", hold=("back",), seconds=1),
        Step(press="waypoint"),
    ):
        player.perform(step)
        outputs.note(step, player.sim)
    assert 2.3 < np.linalg.norm(np.subtract(player.sim.ship.motion.position, 7)) < 4
    tour = outputs.save_tour(player.sim, 0)
    outputs.close(player.sim)

    replay = open_flight("r.toml").playable.player()
    replay.run()
    assert replay.sim.ship.motion.position == player.sim.ship.motion.position
    assert replay.sim.scene.sky == open_flight(str(tour)).playable.scenes[0].sky == "studio"


def test_a_flight_with_no_start_keeps_the_old_view_and_sky():
    scene = open_flight(str(write("a.toml", f'scene = "{scan(outliers=10)}"'))).playable.scenes[0]
    assert scene.sky == "none" and np.linalg.norm(scene.start.position) > 1e4


def test_with_no_strays_or_with_a_wide_floor_the_whole_model_is_framed(opened):
    assert opened("--scene", scan(outliers=0)).playable.flight.start is None
    model = Gltf()
    model.show(model.square(), scale=[100] * 3)
    for _ in range(200):
        model.show(0)
    assert opened("--scene", model.save(), "--sky", "stars").playable.flight.start is None
