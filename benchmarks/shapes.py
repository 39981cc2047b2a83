"""Made-up models of any size, written by trimesh."""

import json
import math
from pathlib import Path

import DracoPy
import numpy as np
import trimesh
from PIL import Image


def ball(triangles, textured=False):
    """A bumpy ball of radius 1, with normals."""
    rows = round(math.sqrt(triangles / 4))
    v, u = np.mgrid[0 : 1 : (rows + 1) * 1j, 0 : 1 : (2 * rows + 1) * 1j].reshape(2, -1)
    ring, turn = np.sin(v * math.pi), u * math.tau
    normals = np.column_stack([ring * np.sin(turn), np.cos(v * math.pi), ring * np.cos(turn)])
    a = np.arange(len(u)).reshape(rows + 1, -1)[:-1, :-1].ravel()
    b = a + 2 * rows + 1
    faces = np.column_stack([a, b, b + 1, a, b + 1, a + 1]).reshape(-1, 3)
    bumps = 1 + 0.01 * np.sin(9 * turn) * np.sin(v * 8 * math.pi)
    mesh = trimesh.Trimesh(normals * bumps[:, None], faces, vertex_normals=normals, process=False)
    if textured:
        noise = np.random.default_rng(0).integers(0, 256, (64, 64, 3), dtype=np.uint8)
        picture = Image.fromarray(noise).resize((1024, 1024))
        material = trimesh.visual.material.PBRMaterial(baseColorTexture=picture)
        mesh.visual = trimesh.visual.TextureVisuals(np.column_stack([u, v]), material)
    return mesh


def cloud(points):
    places = np.random.default_rng(0).normal(size=(points, 3))
    places /= np.linalg.norm(places, axis=1, keepdims=True)
    return trimesh.PointCloud(places, colors=(127 + 127 * places).astype(np.uint8))


def write_draco(mesh, file):
    """As a glTF, with its buffer beside it."""
    data = DracoPy.encode(mesh.vertices, mesh.faces, 14, 7, normals=np.array(mesh.vertex_normals))
    Path(file).with_suffix(".bin").write_bytes(data)
    kinds = {DracoPy.AttributeType.POSITION: "POSITION", DracoPy.AttributeType.NORMAL: "NORMAL"}
    ids = {
        kinds[one["attribute_type"]]: one["unique_id"] for one in DracoPy.decode(data).attributes
    }
    primitive = {
        "attributes": {"POSITION": 0, "NORMAL": 0},
        "indices": 1,
        "extensions": {"KHR_draco_mesh_compression": {"bufferView": 0, "attributes": ids}},
    }
    tree = {
        "asset": {"version": "2.0"},
        "meshes": [{"primitives": [primitive]}],
        "accessors": [
            {"componentType": 5126, "type": "VEC3", "count": len(mesh.vertices)},
            {"componentType": 5125, "type": "SCALAR", "count": mesh.faces.size},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "buffers": [{"uri": Path(file).with_suffix(".bin").name, "byteLength": len(data)}],
    }
    Path(file).write_text(json.dumps(tree))


if __name__ == "__main__":
    import sys

    kind, count, file = sys.argv[1:]
    text = {"text.ply": {"encoding": "ascii"}, "text.stl": {"file_type": "stl_ascii"}}
    shape = (cloud if kind == "points" else ball)(int(count))
    if file.endswith("draco.gltf"):
        write_draco(shape, file)
    else:
        shape.export(file, **text.get(file[-8:], {}))
