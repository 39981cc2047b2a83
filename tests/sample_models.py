"""Small models that the tests write themselves."""

import base64
import io
import json
import struct

import numpy as np
import pytest
from helpers import picture, write
from PIL import Image

from spacesim.files.flights import open_flight

SIZE = (320, 240)
SQUARE = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]  # which faces +z
SQUARE_UV = [(0, 1), (1, 1), (1, 0), (0, 0)]  # as glTF has it, with v down
RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)
QUARTERS = np.array([[RED, GREEN], [BLUE, WHITE]], dtype=np.uint8).repeat(8, 0).repeat(8, 1)
TYPES = {"float32": 5126, "uint8": 5121, "int16": 5122, "uint16": 5123}


def png(texels=QUARTERS):
    Image.fromarray(np.asarray(texels, np.uint8)).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


class Gltf:
    def __init__(self, **tree):
        self.data = b""
        lists = "accessors bufferViews skins meshes nodes materials textures images samplers"
        self.tree = {"asset": {"version": "2.0"}, **{key: [] for key in lists.split()}, **tree}

    def add(self, key, **item):
        self.tree[key].append(item)
        return len(self.tree[key]) - 1

    def view(self, data):
        view = self.add("bufferViews", buffer=0, byteOffset=len(self.data), byteLength=len(data))
        self.data += data + bytes(-len(data) % 4)
        return view

    def accessor(self, values, **more):
        array = values if isinstance(values, np.ndarray) else np.float32(values)
        kind = {1: "SCALAR", 2: f"VEC{array.shape[-1]}", 3: "MAT4"}[array.ndim]
        view, number = self.view(array.tobytes()), TYPES[array.dtype.name]
        return self.add(
            "accessors", bufferView=view, componentType=number, count=len(array), type=kind, **more
        )

    def texture(self, texels=QUARTERS, uri=None, **sampler):
        image = self.add(
            "images", **({"uri": uri} if uri else {"bufferView": self.view(png(texels))})
        )
        return {
            "index": self.add("textures", source=image, sampler=self.add("samplers", **sampler))
        }

    def material(self, color=(1, 1, 1, 1), texture=None, **more):
        base = {"baseColorFactor": color} | ({"baseColorTexture": texture} if texture else {})
        return self.add("materials", pbrMetallicRoughness=base, **more)

    def square(self, material=None, mode=4, **attributes):
        attributes = {"POSITION": SQUARE, "TEXCOORD_0": SQUARE_UV} | attributes
        primitive = {
            "attributes": {
                k: v if isinstance(v, int) else self.accessor(v) for k, v in attributes.items()
            },
            "indices": self.accessor(np.uint16([0, 1, 2, 0, 2, 3])),
            "mode": mode,
        }
        return self.add(
            "meshes", primitives=[primitive | ({} if material is None else {"material": material})]
        )

    def packed_square(self, material=None, **attributes):
        """The same square, in Draco. Whole numbers among the attributes are normalized."""
        attributes = {
            "POSITION": np.float32(SQUARE),
            "TEXCOORD_0": np.float32(SQUARE_UV),
        } | attributes
        ids = {name: number for number, name in enumerate(attributes, 10)}
        data = pytest.importorskip("DracoPy").encode(
            np.float32(SQUARE),
            np.uint32([(0, 1, 2), (0, 2, 3)]),
            generic_attributes={ids[name]: values for name, values in attributes.items()},
        )
        mesh = self.square(material, **attributes)
        (primitive,) = self.tree["meshes"][mesh]["primitives"]
        for name, number in primitive["attributes"].items():
            self.tree["accessors"][number]["normalized"] = attributes[name].dtype.kind != "f"
        for number in (*primitive["attributes"].values(), primitive["indices"]):
            del self.tree["accessors"][number]["bufferView"]
        draco = {"bufferView": self.view(data), "attributes": ids}
        primitive["extensions"] = {"KHR_draco_mesh_compression": draco}
        self.tree["extensionsRequired"] = ["KHR_draco_mesh_compression"]
        return mesh

    def show(self, mesh, **node):
        self.add("nodes", mesh=mesh, **node)
        return self

    def save(self, name="m.glb", uri=None):
        buffer = {"byteLength": len(self.data)}
        if name.endswith(".gltf"):
            buffer["uri"] = (
                uri or "data:application/gltf-buffer;base64," + base64.b64encode(self.data).decode()
            )
        text = json.dumps(self.tree | {"buffers": [buffer]}).encode()
        if name.endswith(".gltf"):
            return write(name, text)
        text += b" " * (-len(text) % 4)
        body = struct.pack("<I4s", len(text), b"JSON") + text
        body += struct.pack("<I4s", len(self.data), b"BIN\0") + self.data
        return write(name, struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body)


def seen(file, keys="unlit = true", eye=(0, 0, 4), target=(0, 0, 0), more="", **settings):
    """The picture of a model, in a scene file with no sky."""
    start = f"[start]\nposition = {list(eye)}\nlook_at = {list(target)}"
    body = f'[[body]]\nkind = "model"\nfile = "{file}"\n{keys}'
    write("s.toml", f'sky = "none"\n{start}\n{body}\n{more}')
    player = open_flight(scene="s.toml", **settings).playable.player()
    player.run()
    return picture(player, SIZE)


def quarters(image):
    """The colours of a SQUARE's upper left, upper right, lower left and lower right."""
    return [tuple(image[y, x].tolist()) for y in (94, 146) for x in (134, 186)]
