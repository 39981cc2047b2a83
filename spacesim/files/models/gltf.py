"""glTF and GLB. trimesh decodes the meshes; their nodes and materials are read from the JSON."""

import base64
import io
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

import numpy as np
from trimesh.exchange.gltf import load_gltf

from spacesim import limits
from spacesim.files.disk.reading import decode
from spacesim.files.models.gltf_materials import EXTENSIONS, Json, Materials, to_srgb
from spacesim.files.models.source import Source
from spacesim.rotation import Quaternion
from spacesim.rotation.vectors import AnyArray, Array
from spacesim.world.model import Part

POINTS_MODE, TRIANGLES_MODE, STRIP_MODE = 0, 4, 5  # a primitive's modes
COMPRESSIONS = {
    "KHR_draco_mesh_compression": "Draco",
    "EXT_meshopt_compression": "meshopt",
    "KHR_meshopt_compression": "meshopt",
    "KHR_texture_basisu": "Basis Universal",
}


def read(source: Source) -> Iterator[Part]:
    tree, chunk = _unpacked(source)
    _check_features(source, tree)
    primitives = [
        (primitive, np.array(matrices))
        for mesh, matrices in _placements(source, tree).items()
        for primitive in tree["meshes"][mesh]["primitives"]
        if _is_drawn(source, tree, primitive)
    ]
    _check_size(source, tree, primitives)

    buffers = [_buffer(source, buffer, chunk) for buffer in tree.get("buffers", ())]
    materials = Materials(source, tree, buffers, lambda uri: _bytes_at(source, uri))
    meshes = _decoded(tree, buffers, [primitive for primitive, _ in primitives], materials)
    for n, (primitive, matrices) in enumerate(primitives):
        mesh, material = meshes[str(n)], materials.of(primitive)
        stored_uv = mesh.get("vertex_attributes", {}).get("_UV")
        uv = _fractions(tree, primitive, materials.uv_name(primitive), stored_uv)
        colors = _fractions(tree, primitive, "COLOR_0", mesh.get("vertex_colors"))
        if colors is not None:
            colors = np.hstack([to_srgb(colors[:, :3]), colors[:, 3:]])
        if uv is not None:
            uv = materials.moved(primitive, uv)
        positions = _fractions(tree, primitive, "POSITION", mesh["vertices"])
        assert positions is not None
        yield Part(
            positions, mesh.get("faces"), mesh.get("vertex_normals"), uv, colors, material, matrices
        )


def _unpacked(source: Source) -> tuple[Json, bytes]:
    """The JSON, and a GLB's binary chunk."""
    data = source.data()
    chunks: list[bytes] = []
    if data[:4] == b"glTF":
        version, length = (int.from_bytes(data[n : n + 4], "little") for n in (4, 8))
        if version == 1:
            raise source.error("this is glTF 1; export it as glTF 2")
        if len(data) < max(length, 20):
            raise ValueError(f"it is cut short: it has {len(data):,} of {max(length, 20):,} bytes")
        start = 12
        while start + 8 <= length and len(chunks) < 2:
            end = start + 8 + int.from_bytes(data[start : start + 4], "little")
            chunks.append(data[start + 8 : end])
            start = end
    text = chunks[0].rstrip(b"\0") if chunks else data
    chunk = chunks[1] if len(chunks) > 1 else b""
    try:
        tree = json.loads(decode(source.path, text, warn=False).lstrip("\ufeff"))
    except json.JSONDecodeError as error:
        raise ValueError(f"its JSON is wrong at line {error.lineno}: {error.msg}") from None
    if not isinstance(tree, dict) or "asset" not in tree:
        raise source.error("this is not glTF")
    if str(tree["asset"].get("version", "2")).startswith("1"):
        raise source.error("this is glTF 1; export it as glTF 2")
    return tree, chunk


def _check_features(source: Source, tree: Json) -> None:
    for name in tree.get("extensionsRequired", ()):
        if name in COMPRESSIONS:
            raise source.error(
                f"it is compressed with {COMPRESSIONS[name]} ({name}), which needs another "
                "package; export it without compression"
            )
        if name not in EXTENSIONS and not name.startswith(("KHR_materials", "KHR_lights")):
            raise source.error(f"it cannot be shown without the extension {name}, which we lack")
    for key, what in (("animations", "animation"), ("skins", "skins")):
        if tree.get(key):
            source.pass_over(what)
    for name in tree.get("extensionsUsed", ()):
        if name not in EXTENSIONS:
            source.pass_over(name)


def _matrix(node: Json) -> Array:
    if "matrix" in node:
        return np.array(node["matrix"], dtype=float).reshape(4, 4).T
    matrix = np.eye(4)
    if "rotation" in node:
        matrix[:3, :3] = Quaternion.from_xyzw(node["rotation"]).to_matrix()
    matrix[:3, :3] *= node.get("scale", 1)
    matrix[:3, 3] = node.get("translation", 0)
    return matrix


def _placements(source: Source, tree: Json) -> dict[int, list[Array]]:
    """For each mesh, the matrix of every node that shows it."""
    nodes = tree.get("nodes", [])
    if len(nodes) > limits.NODES:
        raise source.error(f"it has {len(nodes):,} nodes; the limit is {limits.NODES:,}")
    if not nodes:
        return {n: [np.eye(4)] for n in range(len(tree.get("meshes", ())))}
    if tree.get("scenes"):
        roots = tree["scenes"][tree.get("scene", 0)].get("nodes", [])
    else:
        roots = sorted(set(range(len(nodes))).difference(*(n.get("children", ()) for n in nodes)))
    placements, seen, waiting = defaultdict(list), set(), [(n, np.eye(4)) for n in reversed(roots)]
    while waiting:
        number, parent = waiting.pop()
        if number in seen:
            raise ValueError(f"node {number} has two parents, or is its own ancestor")
        seen.add(number)
        node = nodes[number]
        matrix = parent @ _matrix(node)
        if "mesh" in node:
            placements[node["mesh"]].append(matrix)
        waiting += [(child, matrix) for child in reversed(node.get("children", ()))]
    return placements


def _is_drawn(source: Source, tree: Json, primitive: Json) -> bool:
    if primitive.get("targets"):
        source.pass_over("morph targets")
    if primitive.get("mode", TRIANGLES_MODE) not in (POINTS_MODE, TRIANGLES_MODE, STRIP_MODE):
        source.pass_over("lines and triangle fans")
        return False
    if "POSITION" not in primitive["attributes"]:
        return False
    accessor = tree["accessors"][primitive["attributes"]["POSITION"]]
    if "sparse" in accessor:
        source.pass_over("sparse changes to vertices")
    return "bufferView" in accessor and accessor["count"] > 0


def _check_size(source: Source, tree: Json, primitives: list[tuple[Json, Array]]) -> None:
    triangles = points = 0
    for primitive, matrices in primitives:
        vertices = tree["accessors"][primitive["attributes"]["POSITION"]]["count"]
        corners = (
            tree["accessors"][primitive["indices"]]["count"] if "indices" in primitive else vertices
        )
        per_instance = {POINTS_MODE: 0, TRIANGLES_MODE: corners // 3, STRIP_MODE: corners - 2}
        triangles += len(matrices) * per_instance[primitive.get("mode", TRIANGLES_MODE)]
        points += len(matrices) * vertices
    source.check_size(triangles, points)


def _bytes_at(source: Source, uri: str) -> bytes:
    if inline := re.match(r"data:[^,]*base64,", uri):
        return base64.b64decode(uri[inline.end() :])
    try:
        return source.named_bytes(unquote(uri))
    except FileNotFoundError:
        return source.named_bytes(uri)  # not every exporter encodes a name


def _buffer(source: Source, buffer: Json, chunk: bytes) -> bytes:
    try:
        data = _bytes_at(source, buffer["uri"]) if "uri" in buffer else chunk
    except FileNotFoundError as error:
        raise source.error(f"it needs {buffer['uri'][:200]!r}: {error}") from None
    if len(data) < buffer.get("byteLength", 0):
        name = buffer.get("uri", "data:")
        raise ValueError(f"{'a buffer' if name.startswith('data:') else name} is cut short")
    return data


def _decoded(
    tree: Json, buffers: list[bytes], primitives: list[Json], materials: Materials
) -> dict[str, Any]:
    """trimesh's arrays for each primitive, by its number. It gets a file with nothing else."""
    accessors: dict[int, int] = {}  # from the old numbers to the new

    def kept(number: int) -> int:
        return accessors.setdefault(number, len(accessors))

    meshes = []
    for n, primitive in enumerate(primitives):
        # It hands on an attribute with an underscore untouched.
        wanted = {
            "POSITION": "POSITION",
            "NORMAL": "NORMAL",
            "COLOR_0": "COLOR_0",
            materials.uv_name(primitive): "_UV",
        }
        attributes = {
            wanted[name]: kept(number)
            for name, number in primitive["attributes"].items()
            if name in wanted and "bufferView" in tree["accessors"][number]
        }
        bare = {"attributes": attributes, "mode": primitive.get("mode", TRIANGLES_MODE)}
        if "indices" in primitive:
            bare["indices"] = kept(primitive["indices"])
        meshes.append({"name": str(n), "primitives": [bare]})
    bare_tree = {
        "meshes": meshes,
        "accessors": [tree["accessors"][number] for number in accessors],
        "bufferViews": tree.get("bufferViews", []),
        "buffers": [{"uri": str(n)} for n in range(len(buffers))],
    }
    resolver = {str(n): memoryview(buffer) for n, buffer in enumerate(buffers)}
    return dict(load_gltf(io.StringIO(json.dumps(bare_tree)), resolver)["geometry"])


def _fractions(tree: Json, primitive: Json, name: str, values: AnyArray | None) -> AnyArray | None:
    """An attribute's values. Whole numbers may stand for fractions of the largest one."""
    if values is None or values.dtype.kind == "f":
        return values
    normalized = name == "COLOR_0" or tree["accessors"][primitive["attributes"][name]].get(
        "normalized"
    )
    return values.astype(np.float32) / (np.iinfo(values.dtype).max if normalized else 1)
