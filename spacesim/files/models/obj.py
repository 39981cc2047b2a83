"""OBJ: meshes, each with one material."""

import io
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from spacesim import limits
from spacesim.files.disk.reading import read_text
from spacesim.files.models import mtl
from spacesim.files.models.source import Source, fractions, from_top
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import Part

LARGE = 20_000_000  # characters. From here trimesh takes seconds, and NumPy is tried first
NamedPart = tuple[str, Part]  # with its material's name


def read(source: Source) -> Iterator[Part]:
    text = "\n" + read_text(source.path, limits.MODEL_BYTES, warn=False) + "\n"
    source.check_size(triangles=text.count("\nf "), points=text.count("\nv "))
    text = _tidy(text)
    if "\nl " in text:
        source.pass_over("lines")
    library: dict[str, tuple[Path, mtl.Statements]] = {}
    for names in dict.fromkeys(re.findall(r"\nmtllib (.*)", text)):
        library |= mtl.read_libraries(source, names.strip())

    parts = (_by_numpy(text) if len(text) > LARGE else None) or _by_trimesh(text)
    used = {name for name, _ in parts}
    materials = {name: mtl.material_of(source, *library[name]) for name in library if name in used}
    if library and (unknown := sorted(used - set(library) - {""})):
        source.warn(f"its MTL files have no material {unknown[0][:80]!r}")
    for name, part in parts:
        material = materials.get(name)
        if material and part.colors is not None:
            material = material._replace(color=(1.0, 1.0, 1.0, material.color[3]))
        yield part._replace(uv=from_top(part.uv), colors=fractions(part.colors), material=material)


def _tidy(text: str) -> str:
    """With no comments, tabs or indents."""
    text = text.replace("\t", " ").replace("\\\n", " ")
    return re.sub(r"#(?<=\s#).*", "", re.sub(r"\n +", "\n", text) if "\n " in text else text)


def _counting_forwards(text: str) -> str:
    """An index may count back from its own line. trimesh would count from the file's end."""
    if not re.search(r"\nf [^\n-]*+-", text):
        return text
    lines, counts = text.split("\n"), {"v": 0, "vt": 0, "vn": 0}

    def absolute(corner: str) -> str:
        pairs = zip(corner.split("/"), counts.values(), strict=False)
        return "/".join(str(count + 1 + int(n)) if n[:1] == "-" else n for n, count in pairs)

    for n, line in enumerate(lines):
        if (keyword := line.partition(" ")[0]) in counts:
            counts[keyword] += 1
        elif keyword == "f":
            lines[n] = " ".join(map(absolute, line.split()))
    return "\n".join(lines)


def _by_trimesh(text: str) -> list[NamedPart]:
    from trimesh.exchange.obj import load_obj

    # It gets only numbers for the materials, to sort the faces by.
    numbers: dict[str, int] = {}
    text = re.sub(
        r"\nusemtl\b(.*)",
        lambda m: f"\nusemtl {numbers.setdefault(m[1].strip(), len(numbers))}",
        text,
    )
    stub = {"numbers": "".join(f"newmtl {n}\n" for n in numbers.values())}
    loaded = load_obj(io.StringIO(f"mtllib numbers{_counting_forwards(text)}"), resolver=stub)
    names, parts = {str(n): name for name, n in numbers.items()}, []
    for mesh in loaded.get("geometry", {"": loaded}).values():
        visual = mesh.get("visual")
        part = Part(
            positions=mesh["vertices"],
            faces=mesh.get("faces"),
            normals=mesh.get("vertex_normals"),
            uv=visual.uv if visual else None,
            colors=mesh.get("vertex_colors"),
        )
        parts.append((names.get(visual.material.name, "") if visual else "", part))
    return parts


def _by_numpy(text: str) -> list[NamedPart] | None:
    """Faster and leaner, but only if all faces of a material have one form, as a scan's do."""

    def table(keyword: str, text: str, kind: type = float) -> AnyArray:
        start, end = text.find(f"\n{keyword} "), text.find("\n", text.rfind(f"\n{keyword} ") + 1)
        lines = re.findall(rf"\n{keyword} (.*)", text[start:end]) if start >= 0 else []
        return np.loadtxt(lines, kind, ndmin=2) if lines else np.empty((0, 3), kind)

    try:
        v, vt, vn = (table(keyword, text) for keyword in ("v", "vt", "vn"))
        parts, pieces = [], ["", *re.split(r"\nusemtl\b(.*)", text)]
        for name, piece in zip(pieces[::2], pieces[1::2], strict=True):
            if not (first := re.search(r"\nf +(\S+)", piece)):
                continue
            # A corner is v, v/vt, v//vn or v/vt/vn.
            kinds = [
                kind for kind, n in zip(("v", "vt", "vn"), first[1].split("/"), strict=False) if n
            ]
            faces = table("f", piece[first.start() :].replace("/", " ") + "\n", np.int32) - 1
            if faces.min() < 0 or faces.max() >= max(len(v), len(vt), len(vn)):
                return None
            corners, vertices = _distinct(faces.reshape(-1, len(kinds)))
            at = dict(zip(kinds, corners.T, strict=True))
            part = Part(
                positions=v[at["v"], :3],
                faces=vertices.reshape(len(faces), -1),
                normals=vn[at["vn"]] if "vn" in at else None,
                uv=vt[at["vt"], :2] if "vt" in at else None,
                colors=v[at["v"], 3:6] if v.shape[1] >= 6 else None,
            )
            parts.append((name.strip(), part))
    except (ValueError, IndexError):
        return None
    return parts


def _distinct(corners: AnyArray) -> tuple[AnyArray, AnyArray]:
    """The rows that differ, and for each row its number among those."""
    first = corners[:, 0] - corners[:, 0].min()
    numbers = (np.cumsum(np.bincount(first) > 0) - 1)[first]
    for column in corners.T[1:]:
        if (column != corners[:, 0]).any():
            numbers = np.unique(numbers * (int(column.max()) + 1) + column, return_inverse=True)[1]
    distinct = np.empty((numbers.max() + 1, corners.shape[1]), dtype=corners.dtype)
    distinct[numbers] = corners
    return distinct, numbers
