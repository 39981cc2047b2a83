"""Turns a glTF file into parts: one for each primitive of each mesh that is shown."""

import itertools
from collections import Counter
from collections.abc import Iterator

import numpy as np

from spacesim.files.models import polygons
from spacesim.files.models.gltf import schema
from spacesim.files.models.gltf.file import GltfFile
from spacesim.files.models.gltf.materials import Materials, TexturedMaterial, UvMapping, to_srgb
from spacesim.files.models.gltf.nodes import Nodes
from spacesim.files.models.gltf.vertices import Vertices
from spacesim.files.models.source import ModelSource
from spacesim.rotation.vectors import AnyArray, Array
from spacesim.world.model import Part

POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN = range(7)
EXTENSIONS = (
    "EXT_mesh_gpu_instancing",
    "EXT_texture_avif",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
)
GLASS = "KHR_materials_transmission"
# What we cannot unpack, and the command of glTF Transform that does.
COMPRESSIONS = {
    "EXT_meshopt_compression": ("meshopt", "copy"),
    "KHR_meshopt_compression": ("meshopt", "copy"),
    "KHR_texture_basisu": ("Basis Universal", "ktxdecompress"),
}


def read(source: ModelSource) -> Iterator[Part]:
    file = GltfFile(source)
    _check_features(source, file.root)
    nodes, materials = Nodes(file), Materials(file)
    _check_size(file, nodes)
    for use, numbers in nodes.mesh_uses.items():
        placements, joints = nodes.placements(numbers), nodes.joints(use.skinned)
        if not len(placements):  # its nodes have no instances
            continue
        for primitive, place in _drawn(file, use.mesh):
            vertices, textured = Vertices(file, primitive, place), materials.of(primitive, place)
            positions = vertices.morphed("POSITION", use.weights)
            if positions is None:
                continue
            colors = _colors(vertices)
            normals = vertices.morphed("NORMAL", use.weights)
            part = Part(positions, normals=normals, colors=colors, placements=placements)
            part = _apply_material(part, textured, vertices)
            if joints is not None:
                part = _skinned(part, joints, vertices, file, place)
            yield _with_faces(part, primitive, vertices)


def _check_features(source: ModelSource, root: schema.Root) -> None:
    """Refuse the required extensions that we cannot read, and note the ignored ones."""
    for name in root.extensions_required:
        if name in COMPRESSIONS:
            method, command = COMPRESSIONS[name]
            raise source.error(
                f"it is compressed with {method} ({name}). glTF Transform unpacks that:\n"
                f"  npx @gltf-transform/cli {command} IN.glb OUT.glb"
            )
        if name not in EXTENSIONS and not name.startswith(("KHR_materials", "KHR_lights")):
            raise source.error(f"it cannot be shown without the extension {name[:80]!r}")
    if root.animations:
        source.note_ignored("animation")
    for name in root.extensions_used:
        if name == GLASS and not source.for_studio:
            source.note_ignored("glass (--sky studio shows it)")
        elif name not in (*EXTENSIONS, GLASS):
            source.note_ignored(name if name.isprintable() else repr(name))


def _drawn(file: GltfFile, mesh: int) -> Iterator[tuple[schema.Primitive, str]]:
    """Yield the primitives that have any vertices, each with its JSON path."""
    for n, primitive in enumerate(file.root.meshes[mesh].primitives):
        place, number = f"meshes[{mesh}].primitives[{n}]", primitive.attributes.get("POSITION")
        if number is not None and file.accessor(number, f"{place}.attributes.POSITION").count:
            yield primitive, place


def _check_size(file: GltfFile, nodes: Nodes) -> None:
    """Check the limits by the counts in the JSON, before any buffer is read."""
    copies: Counter[int] = Counter()
    for use, numbers in nodes.mesh_uses.items():
        copies[use.mesh] += sum(map(nodes.copies, numbers))
    triangles = points = instances = 0
    for mesh, times in copies.items():
        for primitive, place in _drawn(file, mesh):
            vertices = corners = file.root.accessors[primitive.attributes["POSITION"]].count
            if primitive.indices is not None:
                corners = file.accessor(primitive.indices, f"{place}.indices").count
            triangles += times * _triangle_count(primitive.mode, corners)
            points += times * (max(vertices, corners) if primitive.mode == POINTS else vertices)
            instances += times
    file.source.check_size(triangles=triangles, points=points, instances=instances)


def _triangle_count(mode: int, corners: int) -> int:
    """Return how many triangles a primitive costs. A line is drawn as two."""
    if mode == POINTS:
        return 0
    if mode == LINES:
        return corners
    if mode in (LINE_LOOP, LINE_STRIP):
        return 2 * corners
    if mode == TRIANGLES:
        return corners // 3
    return max(0, corners - 2)


def _colors(vertices: Vertices) -> AnyArray | None:
    """Return the vertex colours in sRGB, with any alpha unchanged."""
    colors = vertices.attribute("COLOR_0", "VEC3", "VEC4")
    if colors is None:
        return None
    return np.hstack([to_srgb(colors[:, :3]), np.nan_to_num(colors[:, 3:])])


def _apply_material(part: Part, textured: TexturedMaterial, vertices: Vertices) -> Part:
    """Return the part with its material and UVs. A texture with no UV set takes the first's."""
    part = part._replace(material=textured.material)
    found: dict[UvMapping | None, AnyArray] = {}
    for mapping in textured.mappings:
        if mapping is None or mapping in found:  # mostly all three are the same
            continue
        if (uv := vertices.attribute(mapping.attribute, "VEC2")) is not None:
            found[mapping] = mapping.moved(uv)
    if not found:
        return part
    first, *others = found.values()
    if not others:
        return part._replace(uv=first)
    _, of_emission, of_pbr = textured.mappings
    other_uv = np.hstack([found.get(of_emission, first), found.get(of_pbr, first)])
    return part._replace(uv=first, other_uv=other_uv)


def _skinned(part: Part, joints: Array, vertices: Vertices, file: GltfFile, place: str) -> Part:
    """Move each vertex to where its joints take it. The node's own matrix does not count."""
    blend, total = np.zeros((vertices.count, 3, 4)), np.zeros(vertices.count)
    for n in itertools.count():
        numbers = vertices.attribute(f"JOINTS_{n}", "VEC4")
        weights = vertices.attribute(f"WEIGHTS_{n}", "VEC4")
        if numbers is None or weights is None:
            break
        numbers = np.where(weights > 0, numbers, 0)
        if not ((numbers >= 0) & (numbers < len(joints))).all():
            cause = f"they name a joint beyond the {len(joints)} of the skin"
            raise file.error(cause, f"{place}.attributes.JOINTS_{n}")
        for joint, weight in zip(numbers.astype(int).T, weights.T, strict=True):
            blend += joints[joint, :3] * weight[:, None, None]
            total += weight
    if not total.any():
        return part
    blend[total == 0], total[total == 0] = joints[0, :3], 1
    blend /= total[:, None, None]

    def turned(vectors: AnyArray) -> AnyArray:
        return np.asarray(np.einsum("nij,nj->ni", blend[:, :, :3], vectors))

    # A mirror turns triangles inside out. It is left to the placement, which sees to that.
    mirror = np.array([-1.0 if np.linalg.det(joints[0]) < 0 else 1.0, 1.0, 1.0])
    return part._replace(
        positions=(turned(part.positions) + blend[:, :, 3]) * mirror,
        normals=None if part.normals is None else turned(part.normals) * mirror,
        placements=np.diag([*mirror, 1.0])[None],
    )


def _with_faces(part: Part, primitive: schema.Primitive, vertices: Vertices) -> Part:
    """Return the part with the faces that the primitive's mode makes of its indices."""
    mode = TRIANGLES if vertices.is_draco_mesh else primitive.mode
    indices = vertices.indices()
    if mode == POINTS:
        colors = None if part.colors is None else part.colors[indices]
        return part._replace(positions=part.positions[indices], colors=colors)
    return part._replace(faces=_faces(mode, indices))


def _faces(mode: int, indices: AnyArray) -> AnyArray:
    """Return a row of two indices for each line, or of three for each triangle."""
    if mode in (LINES, TRIANGLES):
        corners = 2 if mode == LINES else 3
        left_over = len(indices) % corners
        return indices[: len(indices) - left_over].reshape(-1, corners)
    if mode == LINE_STRIP:
        return np.column_stack([indices[:-1], indices[1:]])
    if mode == LINE_LOOP:
        return np.column_stack([indices, np.roll(indices, -1)])
    cut_up = polygons.strips if mode == TRIANGLE_STRIP else polygons.fans
    return np.asarray(indices[cut_up(starts=np.array([0]), sizes=np.array([len(indices)]))])
