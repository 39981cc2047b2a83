"""Reads PLY: a mesh or points, with colours or textures.

ply_elements.py reads the file's tables, and this module finds the meaning of their columns by name.
A colour or a texture coordinate may belong to a face and not to a vertex. Then each triangle gets
three vertices of its own.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from spacesim.files.models import polygons
from spacesim.files.models.ply_elements import Column, PlyFile
from spacesim.files.models.source import ModelSource, fractions, from_top
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import Material, Part, TextureImage

Table = dict[str, Column]
UV_NAMES = ("texture_u texture_v", "u v", "s t")
COLOR_NAMES = ("red green blue", "diffuse_red diffuse_green diffuse_blue", "r g b")
FIRST_HARMONIC = 0.28209479  # by which a Gaussian splat's f_dc changes its grey


class Faces(NamedTuple):
    """The polygons or strips of a file, cut into triangles."""

    corners: AnyArray  # the vertex of each corner
    triangles: AnyArray  # the three corners of each
    rows: AnyArray  # for each triangle, the row of the file that it comes from


def _stacked(table: Table, *choices: str) -> AnyArray | None:
    """Return the first of some sets of columns that is there."""
    for names in map(str.split, choices):
        if all(name in table and table[name].sizes is None for name in names):
            return np.column_stack([table[name].values for name in names])
    return None


def read(source: ModelSource) -> Iterator[Part]:
    file = PlyFile(source)
    counts = {element.name: element.rows for element in file.elements}
    source.check_size(triangles=counts.get("face", 0), points=counts.get("vertex", 0))
    if counts.get("edge"):
        source.note_ignored("lines")
    tables = {element.name: columns for element, columns in file.tables()}
    vertex, face = tables.get("vertex", {}), tables.get("face", {})
    if (positions := _stacked(vertex, "x y z")) is None:
        if vertex:
            raise source.error("its `vertex` has no properties x, y and z")
        return
    if file.is_text and not _is_plain(file, face):
        positions = positions.astype(_declared(file, "x"))
    colors = _colors(source, file, vertex)

    if (mesh := _faces(source, tables, positions)) is None:
        if counts.get("face"):
            source.note_ignored("faces, as the header gives them no list of vertices")
        yield Part(positions, colors=colors)
        return
    textures = _textures(source, file.comments)
    uv = _uv_of_corners(vertex, face, mesh.corners) if any(textures) else None
    by_face = fractions(_stacked(face, *COLOR_NAMES))
    if uv is not None:
        numbers = _texture_numbers(face, mesh, len(textures))
        for n, texture in enumerate([*textures, None]):
            own = mesh.triangles[numbers == n]
            part = _unshared(positions, mesh.corners, own)
            yield part._replace(uv=from_top(uv[own.ravel()]), material=Material(texture=texture))
    elif colors is None and by_face is not None:
        part = _unshared(positions, mesh.corners, mesh.triangles)
        yield part._replace(colors=by_face[mesh.rows].repeat(3, axis=0))
    else:
        normals = _stacked(vertex, "nx ny nz")
        yield Part(positions, mesh.corners[mesh.triangles], normals, colors=colors)


def _declared(file: PlyFile, name: str) -> str:
    """Return the type of one of a vertex's properties."""
    properties = (p for e in file.elements if e.name == "vertex" for p in e.properties)
    return next((prop.kind for prop in properties if prop.name == name), "")


def _is_plain(file: PlyFile, face: Table) -> bool:
    """Return whether it has only vertices, and faces of one size with no other property.

    Only then does text keep digits that its declared type has not. A stored flight round a model
    ends where it does by those digits, so this must stay as it is.
    """
    layout = [(element.name, len(element.properties)) for element in file.elements]
    alike = all(sizes is not None and sizes.min() == sizes.max() for _, sizes in face.values())
    return layout[1:] in ([], [("face", 1)]) and alike


def _colors(source: ModelSource, file: PlyFile, vertex: Table) -> AnyArray | None:
    if (colors := _stacked(vertex, *COLOR_NAMES)) is not None:
        return fractions(colors.astype(np.uint8) if _declared(file, "red") == "B" else colors)
    if (harmonics := _stacked(vertex, "f_dc_0 f_dc_1 f_dc_2")) is not None:
        source.note_ignored("Gaussian splats, but for their centres")
        return fractions(np.clip(0.5 + FIRST_HARMONIC * harmonics, 0, 1))
    return None


def _vertex_lists(table: Table) -> Column | None:
    """Return the list that names each face's vertices: one of a usual name, or else any."""
    for name in ("vertex_indices", "vertex_index", *table):
        if name in table and name != "texcoord" and table[name].sizes is not None:
            return table[name]
    return None


def _faces(source: ModelSource, tables: dict[str, Table], positions: AnyArray) -> Faces | None:
    """Return the file's polygons or strips as triangles, or None if it has neither."""
    element = "face" if "face" in tables else "tristrips"
    lists = _vertex_lists(tables.get(element, {}))
    if lists is None or lists.sizes is None:
        return None
    values, sizes = lists.values, lists.sizes
    source.check_size(triangles=polygons.triangle_count(sizes))
    ends = np.cumsum(sizes)
    restarts = (values == -1) & (element == "tristrips")
    sound = ((values >= 0) & (values < len(positions)) & (values == values // 1)) | restarts
    if not sound.all():
        row = np.searchsorted(ends, sound.argmin(), "right")
        raise source.error(
            f"`{element}` {row} names the vertex {values[sound.argmin()]:g}, "
            f"and they count from 0 to {len(positions) - 1:,}"
        )
    corners = values.astype(np.int32)
    if element == "face":
        triangles = polygons.triangulated(positions, corners, sizes)
    else:
        starts = np.unique([0, *ends, *(np.flatnonzero(restarts) + 1)])
        triangles = polygons.strips(starts[:-1], np.diff(starts))
        triangles = triangles[~restarts[triangles].any(axis=1)]
    row_of_corner = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    return Faces(corners, triangles, row_of_corner[triangles[:, 0]])


def _textures(source: ModelSource, comments: list[str]) -> list[TextureImage | None]:
    """Return the textures that the header names, with None for one that cannot be read."""
    textures = []
    for comment in comments:
        if named := re.match(r"(?i)TextureFile\s+(.+)", comment):
            name = named[1].replace("<this>", source.path.stem)  # as MeshLab reads it
            texels = source.texels(name, partial(source.named_bytes, name))
            textures.append(None if texels is None else TextureImage(texels))
    return textures


def _texture_numbers(face: Table, mesh: Faces, count: int) -> AnyArray:
    """Return each triangle's texture number, or `count` if it names none that exists."""
    named = _stacked(face, "texnumber")
    if named is None or count == 1:
        return np.zeros(len(mesh.triangles))
    numbers = named[mesh.rows, 0]
    return np.where(np.isin(numbers, range(count)), numbers, count)


def _uv_of_corners(vertex: Table, face: Table, corners: AnyArray) -> AnyArray | None:
    if "texcoord" in face and len(face["texcoord"].values) == 2 * len(corners):
        return face["texcoord"].values.reshape(-1, 2)
    uv = _stacked(vertex, *UV_NAMES)
    return None if uv is None else uv[corners]


def _unshared(positions: AnyArray, corners: AnyArray, triangles: AnyArray) -> Part:
    """Return a part in which each triangle has three vertices of its own."""
    return Part(positions[corners[triangles.ravel()]], np.arange(triangles.size).reshape(-1, 3))
