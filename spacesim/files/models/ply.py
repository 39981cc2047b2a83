"""PLY: a mesh or points, with colours or one texture."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from trimesh.exchange.ply import load_ply

from spacesim import limits
from spacesim.files.disk.reading import decode, read_text
from spacesim.files.models.source import Source, fractions, from_top
from spacesim.world.model import Material, Part, TextureImage

HEADER_LINE = r"(?i:ply)|format \w+ [\d.]+|element \w+ \d+|property (list \w+ )?\w+ [\w.:-]+"
PLAIN_TABLE = (
    r"1.0\nelement vertex \d+(\nproperty \w+ \w+)+(\nelement face \d+\nproperty list .*)?$"
)


def read(source: Source) -> Iterator[Part]:
    data = source.data()
    # A text editor may have saved it in another encoding, or with other line ends.
    if not re.match(rb"ply\r?\n", data) and b"format binary" not in data[:100]:
        data = read_text(source.path, limits.MODEL_BYTES, warn=False).lstrip().encode()
    if not (
        data[:3].lower() == b"ply"
        and (end := re.search(rb"\bend_header[ \t]*\r?\n", data[:100_000]))
    ):
        raise ValueError("it has no header from `ply` to `end_header`")
    header = decode(source.path, data[: end.start()], warn=False)
    counts = {name: int(n) for name, n in re.findall(r"(?m)^\s*element\s+(\w+)\s+(\d+)", header)}
    source.check_size(triangles=counts.get("face", 0), points=counts.get("vertex", 0))
    if counts.get("edge"):
        source.pass_over("lines")
    if "f_dc_0" in header:
        source.pass_over("Gaussian splats, but for their centres")

    named = re.search(r"(?im)^comment\s+TextureFile\s+(.*\S)", header)
    texels = source.texels(named[1], lambda: source.named_bytes(named[1])) if named else None
    header, data = _tidy(header), data[end.end() :]
    if re.search(r"format\s+ascii", header):
        header, data = _from_text(header, data, counts)
    file = io.BytesIO(f"{header}\nend_header\n".encode() + data)
    del data
    try:
        mesh = load_ply(file, skip_materials=True, fix_texture=texels is not None)
    except ValueError as error:
        if "unexpected length" not in str(error):
            raise
        raise ValueError(
            "it is cut short, or its faces are not all triangles or all quads"
        ) from None
    if "vertices" in mesh:
        yield _part(mesh, texels)


def _tidy(header: str) -> str:
    """Without what trimesh stumbles over: comments, blank lines, and edges, which need SciPy."""
    lines = []
    for number, line in enumerate(header.split("\n"), 1):
        if (line := " ".join(line.split())) and not line.startswith(("comment", "obj_info")):
            if not re.fullmatch(HEADER_LINE, line):
                raise ValueError(f"line {number} is not understood: {line[:80]!r}")
            lines.append(line)
    text = "\n".join(lines)
    return re.sub(
        r"\bdiffuse_(?=red|green|blue)", "", re.sub(r"element\s+edge", "element line", text)
    )


def _from_text(header: str, body: bytes, counts: dict[str, int]) -> tuple[str, bytes]:
    """A header and a body for trimesh. It is slow with text, so a plain table becomes binary."""
    lines = [line for line in body.splitlines() if line and not line.isspace()]
    if len(lines) < sum(counts.values()):
        raise ValueError(
            f"it is cut short: it has {len(lines):,} of {sum(counts.values()):,} lines"
        )
    if re.search(PLAIN_TABLE, header):
        with suppress(ValueError):  # faces of different sizes
            vertices, faces = (
                lines[: counts["vertex"]],
                lines[counts["vertex"] :][: counts.get("face", 0)],
            )
            tables = [
                np.loadtxt(rows, kind) for rows, kind in ((vertices, "<f8"), (faces, "<i4")) if rows
            ]
            header = re.sub(r"property list \w+ \w+", "property list int int", header)
            header = re.sub(r"property (?!list)\w+", "property double", header)
            return header.replace("ascii", "binary_little_endian"), b"".join(map(bytes, tables))
    return header, b"\n".join(lines)


def _part(mesh: dict[str, Any], texels: Any) -> Part:
    positions, faces = mesh["vertices"], mesh.get("faces")
    if texels is not None and "visual" in mesh:  # then trimesh has put the vertices in a new order
        material = Material(texture=TextureImage(texels))
        return Part(positions, faces, uv=from_top(mesh["visual"].uv), material=material)
    colors, by_face = fractions(mesh.get("vertex_colors")), fractions(mesh.get("face_colors"))
    if colors is None and by_face is not None and faces is not None and len(by_face) == len(faces):
        corners = np.arange(faces.size).reshape(faces.shape)
        return Part(
            positions[faces.ravel()], corners, colors=by_face.repeat(faces.shape[1], axis=0)
        )
    return Part(positions, faces, mesh.get("vertex_normals"), colors=colors)
