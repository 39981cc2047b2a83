"""glTF, against its specification. The expected places are worked by hand."""

import math
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from sample_models import BLUE, GREEN, QUARTERS, RED, SQUARE, SQUARE_UV, WHITE, Gltf, quarters, seen

from spacesim.files.models.reading import read_model
from spacesim.world.mesh import NORMAL, POSITION

QUARTER_TURN = [0, 0, math.sqrt(0.5), math.sqrt(0.5)]  # about z


def batch_of(model):
    (batch,) = read_model(model.save()).batches
    return batch


def places(model):
    batch = batch_of(model)
    return batch.vertices[:, POSITION] + batch.centre


def first_primitive(model):
    return model.tree["meshes"][0]["primitives"][0]


@pytest.mark.parametrize(
    ("mode", "faces"),
    [
        (1, [[0, 1], [3, 2]]),
        (2, [[0, 1], [1, 3], [3, 2], [2, 0]]),
        (3, [[0, 1], [1, 3], [3, 2]]),
        (4, [[0, 1, 3]]),
        (5, [[0, 1, 3], [3, 1, 2]]),
        (6, [[0, 1, 3], [0, 3, 2]]),
    ],
)
def test_each_mode_joins_its_indices(mode, faces):
    model = Gltf()
    model.show(model.square(mode=mode))
    first_primitive(model)["indices"] = model.accessor(np.uint8([0, 1, 3, 2]))
    assert batch_of(model).faces.tolist() == faces


def test_only_the_points_that_are_named_are_drawn():
    model = Gltf()
    model.show(model.square(mode=0))
    first_primitive(model)["indices"] = model.accessor(np.uint8([0, 2]))
    assert sorted(places(model).tolist()) == [[-1, -1, 0], [1, 1, 0]]


def test_lines_are_drawn_in_their_colour_and_over_the_face_that_they_lie_on():
    model = Gltf()
    model.show(model.square(model.material((0, 0, 1, 1))))
    model.show(model.square(model.material((1, 0, 0, 1)), mode=3))  # with the diagonal
    image = seen(model.save())
    assert tuple(image[100, 140]) == BLUE and image[119:121, 159:161, 0].max() > 100


def test_draco_has_its_places_and_its_uv():
    model = Gltf()
    model.show(model.packed_square(model.material(texture=model.texture())))
    assert quarters(seen(model.save())) == [RED, GREEN, BLUE, WHITE]


@pytest.mark.parametrize("kind", [np.uint8, np.uint16])
def test_whole_numbers_in_draco_are_fractions_of_their_own_largest(kind):
    one, model = np.iinfo(kind).max, Gltf()
    mesh = model.packed_square(
        model.material(texture=model.texture()),
        POSITION=kind([(0, 0, 0), (one, 0, 0), (one, one, 0), (0, one, 0)]),
        TEXCOORD_0=kind(SQUARE_UV) * one,
        COLOR_0=kind([(one, 0, one, one)] * 4),
    )
    model.show(mesh, scale=[2, 2, 2], translation=[-1, -1, 0])
    assert quarters(seen(model.save())) == [RED, (0, 0, 0), BLUE, (255, 0, 255)]


def test_signed_numbers_in_draco_are_too():
    """DracoPy cannot write them, so the type in the attribute's header is changed by hand."""
    model = Gltf()
    bits = (np.int16(SQUARE) * 32767).view(np.uint16)
    model.show(model.packed_square(POSITION=bits))
    model.tree["accessors"][0]["componentType"] = 5122
    unsigned, signed = (bytes([4, data_type, 3, 0, 10]) for data_type in (4, 3))
    assert model.data.count(unsigned) == 1
    model.data = model.data.replace(unsigned, signed)
    assert sorted(places(model).tolist()) == sorted(map(list, SQUARE))


def test_without_its_extra_draco_gets_the_command(cli, monkeypatch):
    model = Gltf()
    model.show(model.packed_square())
    monkeypatch.setitem(sys.modules, "DracoPy", None)
    status, _, said = cli("render", "--scene", model.save(), "-o", "a.png")
    assert status == 2 and "m.glb: it is compressed with Draco" in said and '".[draco]"' in said


@pytest.mark.parametrize("base", [True, False])
def test_a_sparse_accessor_changes_its_rows(base):
    model = Gltf()
    model.show(model.square())
    accessor = model.tree["accessors"][0]
    accessor["sparse"] = {
        "count": 1,
        "indices": {"bufferView": model.view(b"\2"), "componentType": 5121},
        "values": {"bufferView": model.view(np.float32([5, 6, 7]).tobytes())},
    }
    expected = np.array(SQUARE) * base
    expected[2] = 5, 6, 7
    if not base:
        del accessor["bufferView"]
    assert_allclose(places(model), expected)


def test_instances_stand_within_their_node():
    model = Gltf()
    attributes = {
        "TRANSLATION": model.accessor([(0, 0, 0), (3, 0, 0), (6, 0, 0)]),
        "ROTATION": model.accessor([(0, 0, 0, 1), QUARTER_TURN, (0, 0, 0, 1)]),
        "SCALE": model.accessor([(1, 1, 1), (2, 1, 1), (1, 1, 1)]),
    }
    extensions = {"EXT_mesh_gpu_instancing": {"attributes": attributes}}
    model.show(model.square(), translation=[0, 0, 5], extensions=extensions)
    assert_allclose(places(model)[1::4], [(1, -1, 5), (4, 2, 5), (7, -1, 5)], atol=1e-6)


def test_a_skin_is_posed_by_its_joints_and_not_by_its_node():
    """The lower corners are on the first joint, and the upper ones half on the second."""
    model = Gltf()
    mesh = model.square(
        NORMAL=[(1, 0, 0)] * 4,
        JOINTS_0=np.uint8([(0, 1, 0, 0)] * 4),
        WEIGHTS_0=np.uint8([(255, 0, 0, 0)] * 2 + [(100, 100, 0, 0)] * 2),
    )
    model.show(mesh, skin=0, scale=[0.01] * 3, translation=[9, 9, 9])
    model.add("nodes", translation=[0, 0, 2], children=[2])
    model.add("nodes", translation=[0, 1, 0], rotation=QUARTER_TURN)
    inverses = np.float32([np.eye(4), np.eye(4)])
    inverses[1, 3, 1] = -1  # the second joint was bound at y = 1. Columns come first
    model.add("skins", joints=[1, 2], inverseBindMatrices=model.accessor(inverses))
    expected = [(-1, -1, 2), (1, -1, 2), (0.5, 1.5, 2), (-0.5, 0.5, 2)]
    assert_allclose(places(model), expected, atol=1e-6)
    assert_allclose(batch_of(model).vertices[2, NORMAL], (0.7071, 0.7071, 0), atol=1e-4)


def test_a_mirrored_skin_keeps_its_outside():
    model = Gltf()
    joined = {"JOINTS_0": np.uint8([(0, 0, 0, 0)] * 4), "WEIGHTS_0": [(1, 0, 0, 0)] * 4}
    model.show(model.square(model.material(texture=model.texture()), **joined), skin=0)
    model.add("skins", joints=[model.add("nodes", scale=[-1, 1, 1])])
    assert quarters(seen(model.save())) == [GREEN, RED, WHITE, BLUE]


def test_morph_targets_are_added_by_their_weights():
    model = Gltf()
    model.show(model.square())
    first_primitive(model)["targets"] = [{"POSITION": model.accessor([(0, 0, 4)] * 4)}]
    model.tree["meshes"][0]["weights"] = [0.25]
    assert_allclose(places(model), np.add(SQUARE, (0, 0, 1)))


def test_the_emission_has_its_own_set_of_uv():
    model = Gltf()
    glow = {"emissiveFactor": [1, 1, 1], "emissiveTexture": model.texture() | {"texCoord": 1}}
    material = model.material(texture=model.texture([[(0, 0, 0)]]), **glow)
    model.show(model.square(material, TEXCOORD_1=1 - np.float32(SQUARE_UV)))
    assert quarters(seen(model.save())) == [WHITE, BLUE, GREEN, RED]


@pytest.mark.parametrize("kind", ["webp", "avif"])
def test_a_texture_may_be_in_a_newer_format_alone(kind, caplog):
    extension = f"EXT_texture_{kind}"
    model = Gltf(extensionsUsed=[extension], extensionsRequired=[extension])
    Image.fromarray(QUARTERS).save(f"skin.{kind}", quality=100, lossless=True, subsampling="4:4:4")
    model.show(model.square(model.material(texture=model.texture(uri=f"skin.{kind}"))))
    (texture,) = model.tree["textures"]
    texture["extensions"] = {extension: {"source": texture.pop("source")}}
    assert_allclose(quarters(seen(model.save())), [RED, GREEN, BLUE, WHITE], atol=3)
    assert not caplog.text


def test_an_unlit_material_has_no_emission():
    model = Gltf()
    unlit = {"emissiveFactor": [0, 1, 0], "extensions": {"KHR_materials_unlit": {}}}
    model.show(model.square(model.material((1, 0, 0, 1), **unlit)))
    assert quarters(seen(model.save(), keys="")) == [RED] * 4


def test_an_exporters_nulls_and_whole_floats_are_read():
    model = Gltf()
    model.show(model.square(material=-1), name=None, children=None, extensions=[])
    model.tree["accessors"][0] |= {"count": 4.0, "min": [None] * 3}
    assert_allclose(places(model), SQUARE)


def test_a_texture_wraps_in_its_own_way_along_each_axis():
    model = Gltf()
    model.show(model.square(model.material(texture=model.texture(wrapS=33071, wrapT=33648))))
    assert batch_of(model).material.texture.wrap == ("clamp", "mirror")
