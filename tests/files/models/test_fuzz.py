"""Damaged models end in a model or in one of our own messages. FUZZ_ROUNDS runs more of them."""

import json
import os
import random
import re
import struct
from pathlib import Path

import numpy as np
import pytest
from helpers import write
from sample_models import SQUARE, SQUARE_UV, Gltf, png

from spacesim.errors import UserError
from spacesim.files.models.reading import read_model

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 200))
LIBRARIES_WORDS = re.compile(
    r"Traceback|numpy|ndarray|dtype|broadcast|reshape|out of bounds|could not|NoneType|unpack |"
    r"invalid|Invalid|Expect|codec|Errno|(got|expected) `|enum|draco::|truncated"
)
WORDS = [
    b"",
    b"0",
    b"-1",
    b"9",
    b"255",
    b"1e99",
    b"nan",
    b"99999999999999999999",
    b"1,5",
    b"/",
    b"\\",
    b"#",
]
WORDS += [b"\n", b"\r", b" ", b"\xff", b"\0", b"x", b"list", b"float", b"f", b"v", b"0.5", b"-s"]
VALUES = [
    None,
    True,
    -1,
    0,
    1,
    2,
    3,
    7,
    5126,
    5121,
    2**31,
    10**30,
    0.5,
    1e300,
    float("nan"),
    "",
    "VEC4",
]
VALUES += [
    "data:,",
    "data:;base64,A",
    "\0",
    [],
    [0],
    [0, 0],
    [0] * 3,
    [0] * 4,
    [1e200] * 4,
    [0] * 16,
    {},
    [{}],
]

OBJ = b"""mtllib m.mtl
v 0 0 0 1 0 0\nv 3 0 0 1 0 0\nv 1 1 0 1 0 0\nv 0 3 0 1 0 0\nvt 0 0\nvt 1 1\nvn 0 0 1
usemtl a\nf 1/1/1 2/2/1 3/2/1 4/1/1\nusemtl b\nf -1//1 -2//1 -3//1\nl 1 2
"""
MTL = b"""newmtl a\nKd 1 0 0\nNs 50\nmap_Kd -s 2 2 1 a.png\nmap_Ke -o 1 a.png
newmtl b\nd 0.5\nmap_d a.png
"""
PLY = """ply\nformat {} 1.0\ncomment TextureFile a.png\ncomment TextureFile a.png\nelement vertex 4
property float x\nproperty float y\nproperty float z\nelement {} 2
property list uchar int vertex_indices\nproperty list uchar float texcoord\nproperty int texnumber
end_header\n"""
ROWS = "0 0 0\n3 0 0\n1 1 0\n0 3 0\n4 0 1 2 3 8 0 0 1 0 1 1 0 1 0\n3 0 1 2 6 0 0 1 0 1 1 1\n"
BINARY_ROWS = struct.pack("<12fB4iB8fiB3iB6fi", *map(int, ROWS.split()))
FACET = (
    "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n"
)


def rich_gltf():
    """With all that the reader knows."""
    model = Gltf(
        scene=0, scenes=[{"nodes": [0, 1, 2]}], extensionsUsed=["KHR_materials_transmission"]
    )
    moved = {
        "extensions": {"KHR_texture_transform": {"rotation": 1, "scale": [2, 2], "texCoord": 1}}
    }
    glass = {"transmissionFactor": 1, "transmissionTexture": model.texture()}
    material = model.material(
        texture=model.texture(wrapS=33071),
        emissiveFactor=[1, 0, 0],
        emissiveTexture=model.texture() | moved,
        alphaCutoff=0.5,
        extensions={"KHR_materials_transmission": glass},
    )
    mesh = model.square(
        material,
        NORMAL=SQUARE,
        TEXCOORD_1=SQUARE_UV,
        COLOR_0=np.uint8([(9, 9, 9, 9)] * 4),
        JOINTS_0=np.uint8([(0, 1, 0, 0)] * 4),
        WEIGHTS_0=[(0.5, 0.5, 0, 0)] * 4,
    )
    model.tree["meshes"][mesh] |= {"weights": [0.5]}
    model.tree["meshes"][mesh]["primitives"][0]["targets"] = [{"POSITION": 0}]
    model.tree["accessors"][0]["sparse"] = {
        "count": 1,
        "indices": {"bufferView": model.view(b"\1"), "componentType": 5121},
        "values": {"bufferView": model.view(bytes(12)), "byteOffset": 0},
    }
    model.tree["bufferViews"][3]["byteStride"] = 12
    instances = {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 0, "ROTATION": 5}}}
    model.show(mesh, skin=0, children=[3], rotation=[0, 0, 1, 1])
    model.show(model.square(mode=2), extensions=instances, matrix=np.eye(4).ravel().tolist())
    model.show(model.packed_square(), scale=[1, 2, 3]).show(
        model.square(mode=0), translation=[1, 2, 3]
    )
    model.add(
        "skins", joints=[1, 3], inverseBindMatrices=model.accessor(np.float32([np.eye(4)] * 2))
    )
    return model


SAMPLES = {
    "m.obj": lambda: OBJ,
    "m.mtl": lambda: MTL,
    "a.png": png,
    "text.ply": lambda: (PLY.format("ascii", "face") + ROWS).encode(),
    "binary.ply": lambda: PLY.format("binary_little_endian", "face").encode() + BINARY_ROWS,
    "strips.ply": lambda: (PLY.format("ascii", "tristrips") + ROWS).encode(),
    "text.stl": lambda: f"solid a\n{FACET * 2}endsolid a\n".encode(),
    "binary.stl": lambda: bytes(80) + struct.pack("<I12fH", 1, *range(12), 0),
    "m.xyz": lambda: b"id x y z r g b note\n1 1 2 3 4 5 6 a\n2 7 8 9 1 2 3 b\n",
    "plain.xyz": lambda: b"1,2,3,4,5,6\n7,8,9,1,2,3\n",
    "m.glb": lambda: rich_gltf().save().read_bytes(),
}


def damaged_bytes(data, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        start = rng.randrange(len(data) + 1)
        word = rng.choice(list(re.finditer(rb"\S+|$", data)))
        data = rng.choice(
            [
                data[:start],
                data[:start] + data[start + rng.randrange(1, 9) :],
                data[:start] + rng.randbytes(1) + data[start + 1 :],
                data[:start] + rng.choice(WORDS) + data[start:],
                data[: word.start()] + rng.choice(WORDS) + data[word.end() :],
            ]
        )
    return data


def places_in(tree):
    for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
        yield tree, key
        if isinstance(value, dict | list):
            yield from places_in(value)


def check(name, caplog):
    caplog.clear()
    try:
        geometry = read_model(Path(name), for_studio=True)
    except UserError as error:
        assert re.match(rf"{name}(, .*)?: ", str(error))
        messages = [str(error)]
    else:
        messages = caplog.messages
        for batch in geometry.batches:
            assert np.isfinite(batch.vertices).all() and np.isfinite(batch.radius)
            assert batch.faces is None or batch.faces.max() < len(batch.vertices)
    assert not [text for text in messages if LIBRARIES_WORDS.search(text)]


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_bytes(name, caplog):
    for other in ("m.obj", "m.mtl", "a.png"):
        write(other, SAMPLES[other]())
    whole, rng = SAMPLES[name](), random.Random(name)
    model = "m.obj" if name in ("m.mtl", "a.png") else name
    write(name, whole)
    assert read_model(Path(model)).batches
    for _ in range(ROUNDS):
        write(name, damaged_bytes(whole, rng))
        check(model, caplog)


def test_wrong_values_in_a_gltf(caplog):
    whole, rng = rich_gltf().save("m.gltf").read_text(), random.Random(0)
    for _ in range(3 * ROUNDS):
        tree = json.loads(whole)
        for holder, key in rng.sample(list(places_in(tree)), rng.choice([1, 1, 3])):
            holder[key] = rng.choice(VALUES)
        write("m.gltf", json.dumps(tree))
        check("m.gltf", caplog)
