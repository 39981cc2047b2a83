"""Models' pictures, against projection by hand."""

import math

import numpy as np
import pytest
from helpers import OPENGL_21, picture, project, run, spot, write
from msgspec.structs import replace
from numpy.testing import assert_allclose
from sample_models import BLUE, GREEN, RED, SIZE, SQUARE, WHITE, Gltf, png, quarters, seen
from scipy.spatial.transform import Rotation

from spacesim import MatrixCamera
from spacesim.embed import snapshot
from spacesim.files.flights import open_flight
from spacesim.flight.steps import Step
from spacesim.world.schema import Pose

EYE = np.array([0, 0, 4])
UPRIGHT, BLACK = [RED, GREEN, BLUE, WHITE], (0, 0, 0)


def lands(channel, point):
    return math.dist(spot(channel)[0], project(np.subtract(point, EYE), SIZE)) < 0.3


def test_a_texture_is_the_right_way_round_and_the_square_of_the_right_size():
    model = Gltf()
    image = seen(model.show(model.square(model.material(texture=model.texture()))).save())
    assert quarters(image) == UPRIGHT
    assert image.any(axis=2).sum() == pytest.approx(
        (2 * 120 / math.tan(math.pi / 6) / 4) ** 2, rel=0.02
    )


def test_nested_nodes_instances_and_the_bodys_own_placing_compose():
    model, turn = Gltf(), Rotation.from_euler("z", 40, degrees=True)
    small = np.float32(SQUARE) * 0.05 + np.float32([0.5, 0, 0])
    red, green = (
        model.square(model.material(c), POSITION=small) for c in ((1, 0, 0, 1), (0, 1, 0, 1))
    )
    model.add("nodes", children=[1, 2], translation=[0, 0.3, 0], rotation=turn.as_quat().tolist())
    model.show(red, scale=[2, 1, 1], camera=0)
    model.show(green, matrix=[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1])
    model.show(green, translation=[-0.5, -1, 0])
    keys = "unlit = true\nposition = [0.2, 0, -1]\nscale = 1.5\norientation = [1, 0, 0, 1]"
    image = seen(model.save(), keys)

    def world(point):
        return np.add((0.2, 0, -1), 1.5 * Rotation.from_euler("z", 90, degrees=True).apply(point))

    assert lands(image[..., 0], world(turn.apply((1, 0, 0)) + np.array([0, 0.3, 0])))
    both = turn.apply((-0.5, 0, 0)) + np.array([0, 0.3, 0]), (0, -1, 0)
    assert lands(image[..., 1], world(np.mean(both, axis=0)))


def test_a_mirrored_node_shows_its_front_and_is_lit_as_the_plain_one_is():
    def drawn(scale, eye=(0, 0, 4)):
        model = Gltf()
        mesh = model.square(model.material(texture=model.texture()), NORMAL=[(0, 0, 1)] * 4)
        return seen(model.show(mesh, scale=scale).save(), "", eye)

    plain, mirrored = drawn([1, 1, 1]), drawn([-1, 1, 1])
    assert_allclose(quarters(mirrored), np.take(quarters(plain), [1, 0, 3, 2], axis=0), atol=2)
    assert not drawn([-1, 1, 1], eye=(0, 0, -4)).any()


@pytest.mark.parametrize(
    ("material", "shown"), [(None, True), ({"doubleSided": True}, True), ({}, False)]
)
def test_the_back_is_drawn_where_the_file_asks_or_does_not_say(material, shown):
    model = Gltf()
    mesh = model.square(None if material is None else model.material(**material))
    assert (seen(model.show(mesh).save(), "", eye=(0, 0, -4))[120, 160].min() > 100) == shown


def test_factors_and_vertex_colours_are_linear_light_and_multiply():
    model = Gltf()
    colors = np.uint16([(65535, 14146, 0)] * 4)  # 0.216 is 128 on the screen
    image = seen(model.show(model.square(model.material((0.2159, 1, 1, 1)), COLOR_0=colors)).save())
    assert_allclose(image[120, 160], (128, 128, 0), atol=1)


def test_emission_shines_whatever_the_light():
    model = Gltf()
    material = model.material(
        (0, 0, 0, 1), emissiveFactor=[1, 1, 0], emissiveTexture=model.texture()
    )
    assert quarters(seen(model.show(model.square(material)).save(), "")) == [
        RED,
        GREEN,
        BLACK,
        (255, 255, 0),
    ]


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({}, [255] * 4),
        ({"alphaMode": "MASK"}, [0, 0, 255, 255]),
        ({"alphaMode": "MASK", "alphaCutoff": 0.7}, [0, 0, 0, 255]),
        ({"alphaMode": "BLEND"}, [0, 100, 160, 255]),
    ],
)
def test_alpha_is_ignored_masked_or_blended(more, expected):
    model = Gltf()
    alphas = np.array([[0, 100], [160, 255]]).repeat(8, 0).repeat(8, 1)
    texture = model.texture(np.dstack([np.full((16, 16, 3), 255), alphas]))
    image = seen(model.show(model.square(model.material(texture=texture, **more))).save())
    assert [red for red, _, _ in quarters(image)] == expected


def test_glass_is_blended_from_far_to_near_across_materials_from_either_side():
    model = Gltf()
    red, green = (
        model.square(model.material(color, alphaMode="BLEND", doubleSided=True))
        for color in ((1, 0, 0, 0.5), (0, 1, 0, 0.5))
    )
    for mesh, z in ((green, 0), (red, 0.5), (red, -0.5), (green, -1)):
        model.show(mesh, translation=[0, 0, z])
    seen(model.save())
    player = open_flight(scene="s.toml").playable.player()  # one model, as in a flight
    for side, orientation in ((1, (1, 0, 0, 0)), (-1, (0, 0, 1, 0))):
        player.perform(Step(position=(0, 0, 4 * side), orientation=orientation))
        nearest_first = [255 * (1 / 2 + 1 / 8), 255 * (1 / 4 + 1 / 16)][::side]
        assert_allclose(picture(player, SIZE)[110, 150, :2], nearest_first, atol=2)


def test_samplers_a_second_uv_set_and_a_texture_transform():
    def drawn(uv_name="TEXCOORD_0", use=None, **sampler):
        model = Gltf()
        texture = model.texture(**sampler) | (use or {})
        shifted = [(1, 1), (2, 1), (2, 0), (1, 0)]
        mesh = model.square(model.material(texture=texture), **{uv_name: shifted})
        return quarters(seen(model.show(mesh).save()))

    assert drawn() == UPRIGHT
    assert drawn(wrapS=33071) == [GREEN, GREEN, WHITE, WHITE]
    assert drawn("TEXCOORD_1", {"texCoord": 1}, wrapS=33648) == [GREEN, RED, WHITE, BLUE]
    moved = {"KHR_texture_transform": {"offset": [0, 0.5], "scale": [1, 0.5]}}
    assert drawn(use={"extensions": moved}) == [BLUE, WHITE, BLUE, WHITE]


def test_quantised_coordinates_are_fractions():
    model = Gltf(extensionsRequired=["KHR_mesh_quantization"])
    positions = model.accessor(np.int16(SQUARE) * np.int16(32767), normalized=True)
    uv = model.accessor(np.uint8([(0, 255), (255, 255), (255, 0), (0, 0)]), normalized=True)
    mesh = model.square(model.material(texture=model.texture()), POSITION=positions, TEXCOORD_0=uv)
    assert quarters(seen(model.show(mesh).save("m.gltf"))) == UPRIGHT


def cube(name="cube.obj", offset=(0, 0, 0)):
    corners = np.array([(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]) + offset
    faces = "1 2 4 3", "5 7 8 6", "1 5 6 2", "3 4 8 7", "1 3 7 5", "2 6 8 4"
    lines = [*("v {} {} {}".format(*corner) for corner in corners), *(f"f {f}" for f in faces)]
    return write(name, "\n".join(lines))


def test_a_model_is_lit_from_every_side_and_its_faces_differ():
    for eye in (*np.eye(3) * 5, *np.eye(3) * -5):
        assert seen(cube(), "", tuple(eye.tolist()))[120, 160].min() > 140
    image = seen(cube(), "", (4, 3, 5))
    assert (
        np.diff(np.sort([image[y, x, 0] for x, y in ((160, 96), (140, 130), (185, 130))])).min() > 8
    )


def test_coordinates_in_the_millions_give_the_same_picture():
    far = np.array([665187.123, 5648349.456, 241.789])
    eye = np.array([2.001, 1.5, 3.0])
    there = seen(cube("far.obj", far), "", tuple((far + eye).tolist()), tuple(far.tolist()))
    assert (np.abs(there - seen(cube(), "", tuple(eye.tolist()))) > 3).sum() < 10


def test_two_small_parts_millions_apart_are_both_exact():
    model = Gltf()
    mesh = model.square(model.material(texture=model.texture()))
    model.show(mesh).show(mesh, translation=[6e6 + 0.1, 0, 0])
    far = seen(model.save(), eye=(6e6 + 0.1, 0, 4), target=(6e6 + 0.1, 0, 0))
    assert (np.abs(far - seen("m.glb")) > 3).sum() < 10


def test_points_land_in_their_places_and_colours():
    far = np.array([665187.0, 5648349.0, 241.0])
    points = {RED: (0.51, 0.27, 0), GREEN: (-1.03, 0.49, -1), BLUE: (0.01, -0.77, 1)}
    write("p.xyz", "".join("{} {} {} {} {} {}\n".format(*far + p, *c) for c, p in points.items()))
    image = seen("p.xyz", eye=tuple((far + EYE).tolist()), target=tuple(far.tolist()))
    assert all(lands(image[..., n], point) for n, point in enumerate(points.values()))


@pytest.mark.parametrize("distance", [4, 400])
def test_a_model_and_a_marker_hide_each_other_rightly(distance):
    model = Gltf()
    markers = "".join(
        f'[[body]]\nkind = "marker"\nposition = [{x}, 0, {z}]\nradius = 0.2\ncolor = "{color}"\n'
        for x, z, color in ((-0.5, 0.25, "#ff0000"), (0.5, -0.25, "#0000ff"))
    )
    fov = 2 * math.degrees(math.atan(max(2.3 / distance, 0.009)))
    file = model.show(model.square(model.material((0, 1, 0, 1)))).save()
    image = seen(file, eye=(0, 0, distance), more=markers, fov=fov)
    assert image[..., 0].max() == 255 and image[..., 2].max() == 0


def test_a_model_drifts_with_the_matrix():
    model = Gltf()
    model.show(
        model.square(model.material((1, 0, 0, 1)), POSITION=np.float32(SQUARE) / 20),
        translation=[1, 0.5, 0],
    )
    seen(model.save())
    matrix = np.array([[0.6, 0.2, 0.1], [0.0, 1.2, -0.1], [0.1, 0.05, 0.9]])
    (camera := MatrixCamera(EYE)).set_matrix(matrix)
    red = np.asarray(snapshot(camera, "s.toml", SIZE))[..., 0]
    assert math.dist(spot(red)[0], project(matrix @ (1, 0.5, -4), SIZE)) < 0.3


@pytest.mark.parametrize("offset", [(0, 0, 0), (5e6, 4e6, 300)])
def test_a_model_alone_is_framed_and_go_to_frames_it_again(offset):
    playable = open_flight(scene=str(cube(offset=offset)), up="z").playable
    player = playable._replace(scenes=[replace(playable.scenes[0], sky="none")]).player()
    assert 0.5 < player.sim.ship.controls.cruise < 2
    steps = (
        Step(hold=("back", "yaw_left"), seconds=3),
        Step(press="next_target"),
        Step(press="go_to", seconds=15),
    )
    for some in ((), steps):
        for step in some:
            player.perform(step)
        rows, columns = np.nonzero(picture(player, SIZE).any(axis=2))
        assert 100 < np.ptp(rows) < 230 and abs(columns.mean() - 160) < 10 and rows.min() > 0
        assert (player.sim.targets.body.title == "cube") if some else not player.sim.targets.body


def test_a_flight_round_a_model_is_a_regression_test_and_a_video(cli):
    model = Gltf()
    model.show(model.square(model.material(texture=model.texture()))).save()
    write("f.toml", 'scene = "m.glb"\nsize = [64, 48]\n[[step]]\nseconds = 0.2\nshot = "a"')
    assert cli("check", "f.toml", "--update")[0] == cli("check", "f.toml")[0] == 0
    assert cli("render", "f.toml", "-o", "f.gif")[0] == 0
    model.tree["nodes"][0]["scale"] = [1, -1, 1]
    model.save()
    assert cli("check", "f.toml")[0] == 1


@pytest.mark.x11
def test_every_kind_of_material_is_the_same_on_opengl_2_1(cli):
    model = Gltf()
    glowing = {"emissiveFactor": [0.3] * 3, "emissiveTexture": model.texture()}
    glass = {"transmissionFactor": 1, "transmissionTexture": model.texture() | {"texCoord": 1}}
    kinds = [{}, {"alphaMode": "MASK"}, {"alphaMode": "BLEND"}, glowing]
    for n, more in enumerate([*kinds, {"extensions": {"KHR_materials_transmission": glass}}]):
        material = model.material((1, 1, 1, 0.6), model.texture(), **more)
        model.show(model.square(material, NORMAL=[(0, 0, 1)] * 4), translation=[n, 0, n / 2])
        mesh = model.square(material, COLOR_0=[(1, 1, 0)] * 4, TEXCOORD_1=[(0.2, 0.2)] * 4)
        model.show(mesh, translation=[n, 2, n / 2])
    model.show(model.square(mode=2), translation=[-3, -2, 0])
    model.show(model.square(mode=0), translation=[0, -2, 0])
    model.show(model.square(mode=0, COLOR_0=[(1, 0, 0)] * 4), translation=[3, -2, 0]).save()
    write("map.png", png())
    planet = '[[body]]\nkind = "planet"\nmap = "map.png"\nposition = [-3, 0, 0]'
    seen("m.glb", "", eye=(0, 0, 8), more=planet)
    far = '[[step]]\nposition = [0, 0, 120]\nshot = "far"'
    write("f.toml", f'scene = "s.toml"\n[[step]]\nshot = "near"\n{far}')
    write("g.toml", 'scene = "s.toml"\nsky = "studio"\n[[step]]\nshot = "studio"')
    assert cli("check", "f.toml", "g.toml", "--update")[0] == 0
    result = run("check", "f.toml", "g.toml", **OPENGL_21, SPACESIM_GL_DEBUG="1")
    assert result.returncode == 0, result.stderr


# A planet's map


def globe(texels, eye, up=(0, 1, 0)):
    """Lit from the eye."""
    write("earth.png", png(texels))
    sun = f'[[body]]\nkind = "sun"\nposition = {[1e4 * part for part in eye]}'
    write("s.toml", f'sky = "none"\n[[body]]\nkind = "planet"\nmap = "EARTH.png"\n{sun}')
    return picture(
        open_flight(scene="s.toml", start=Pose(eye, (0, 0, 0), up)).playable.player(), SIZE
    )


@pytest.mark.parametrize(("longitude", "latitude"), [(20, 30), (-100, -50), (180, 0), (45, 80)])
def test_a_place_on_the_map_is_in_its_place_on_the_planet(longitude, latitude):
    def direction(east, north):
        east, north = np.radians(east), np.radians(north)
        return np.stack(
            [np.sin(east) * np.cos(north), np.sin(north) + 0 * east, np.cos(east) * np.cos(north)],
            -1,
        )

    east, north = np.meshgrid(np.arange(-179.75, 180, 0.5), np.arange(89.75, -90, -0.5))
    place = direction(longitude, latitude)
    texels = (direction(east, north) @ place > math.cos(0.06))[..., None] * np.array(RED)
    eye = 3 * direction(longitude - 15, latitude - 10)
    start = Pose(tuple(eye.tolist()), (0, 0, 0)).attitude()
    red = globe(texels, tuple(eye.tolist()))[..., 0]
    assert math.dist(spot(red)[0], project(start.to_matrix() @ (place - eye), SIZE)) < 0.5


def test_a_map_has_no_seam_and_no_pinch():
    east, north = np.meshgrid(
        np.linspace(-math.pi, math.pi, 129)[:-1] + math.pi / 128, np.linspace(1.546, -1.546, 64)
    )
    texels = np.dstack([128 + 100 * np.sin(east) * np.cos(north)] * 3)
    for eye, up in (((0, 0, -2.2), (0, 1, 0)), ((0, 2.2, 0), (0, 0, 1))):
        middle = globe(texels, eye, up)[80:160, 120:200, 1]
        assert np.abs(np.diff(middle, axis=1)).max() <= 2 and np.ptp(middle) > 20
