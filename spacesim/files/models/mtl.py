"""Reads MTL files, which hold the materials of an OBJ.

An MTL file is a list of statements. `newmtl` begins a material, and each later line gives it a
colour, a number or a texture. The statements are first kept as text. A material is worked out, and
its textures are read, only when a face uses it.
"""

import re
from contextlib import suppress
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import read_text
from spacesim.files.models.names import MaterialNames, likeliest_reading, readings
from spacesim.files.models.source import ModelSource, from_top, with_channel
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import UNCOLORED, Material, Part, PbrParameters, TextureImage, Wrap

Statements = dict[str, str]  # of one material, by their keywords
MAPS = ("map_kd", "map_d", "map_ke")  # the keywords of the textures that we read
USUAL_SHININESS, MOST_SHININESS = 20, 1000  # Phong's exponent, `Ns`
# What may stand before a texture's name: a flag with up to three numbers, or with one word.
_OPTION = re.compile(
    r"""-(?:
        (?:[ost]|mm) (?:\s+[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?=\s)){1,3}
        | (?:blend[uv]|bm|boost|cc|clamp|imfchan|texres|type) \s+\S+
    )\s+""",
    re.VERBOSE,
)


class TextureMap(NamedTuple):
    """A texture, and how the file's uv lead to places in it."""

    image: TextureImage
    scale: tuple[float, float]
    offset: tuple[float, float]

    def places(self, uv: AnyArray) -> AnyArray:
        return from_top(uv * self.scale + self.offset)


def _two(words: list[str], default: float) -> tuple[float, float]:
    """Return an option's u and v, of which it may leave out the second."""
    u = float(words[0]) if words else default
    v = float(words[1]) if len(words) > 1 else default
    return u, v


class MaterialKey(NamedTuple):
    """Identifies a material. Two MTL files may each have one of the same name."""

    file: Path | None  # None if no file has the material
    name: str


class MaterialLibrary:
    """The materials of all the MTL files that an OBJ names."""

    def __init__(self, source: ModelSource, lines: list[str]) -> None:
        """Read the files of an OBJ's `mtllib` lines, which are given without that keyword."""
        self._source = source
        self._materials: dict[MaterialKey, Statements] = {}
        self._names: dict[Path, MaterialNames] = {}
        self._material = cache(self._read_material)
        read_line = cache(self._read_line)
        self._files_of_lines = [read_line(line) for line in lines]
        self.find = cache(self._find)

    def _read_line(self, line: str) -> list[Path]:
        """Read the files of one `mtllib`. It may name several, and a name may have spaces."""
        line = re.sub(r"(?i)(?<=\.mtl) +#.*", "", line.replace('"', ""))
        names = re.split(r"(?i)(?<=\.mtl) +", line)
        paths = (self._read_file(self._file_name(name, self._source.path)) for name in names)
        return [path for path in paths if path]

    def _file_name(self, text: str, beside: Path) -> str:
        """Return the name of a file, without its quotes and without any comment after it."""
        for name in readings(text):
            with suppress(FileNotFoundError):
                self._source.find(name.strip('"'), beside)
                return name.strip('"')
        return likeliest_reading(text).strip('"')

    def _read_file(self, name: str) -> Path | None:
        """Keep the statements of one MTL file, and return its path, or None if it is missing."""
        try:
            path = self._source.find(name)
            text = read_text(path, limits.MODEL_BYTES, warn=False)
        except (FileNotFoundError, UserError) as error:
            self._source.warn(f"shown without the materials in {name[:200]!r}: {error}")
            return None
        statements: Statements = {}
        defined = []
        # These two are spaces in the OBJ too, so the names stay alike.
        for line in re.sub("[\t\N{NO-BREAK SPACE}]", " ", text).split("\n"):
            keyword, _, rest = line.strip().partition(" ")
            keyword, rest = keyword.lower(), rest.strip()
            if keyword == "newmtl":
                statements = self._materials[MaterialKey(path, rest)] = {}
                defined.append(rest)
            elif value := rest if keyword in MAPS else re.sub(r"(^|\s)#.*", "", rest).strip():
                statements[keyword] = value
        self._names[path] = MaterialNames(defined)
        return path

    def _find(self, used: str, lines_before: int) -> MaterialKey:
        """Return the material of a `usemtl` that comes after so many `mtllib` lines.

        The latest file before it counts first, since OBJ files are often simply joined.
        """
        lines = self._files_of_lines
        for files in chain(reversed(lines[:lines_before]), reversed(lines[lines_before:])):
            for path in reversed(files):
                if (name := self._names[path].find(used)) is not None:
                    return MaterialKey(path, name)
        return MaterialKey(None, likeliest_reading(used))

    def apply_material(self, part: Part, key: MaterialKey) -> Part:
        """Return the part in a material, with its uv as the textures need them."""
        if not key.file:
            if key.name and self._materials:
                self._source.warn(f"its MTL files have no material {key.name[:80]!r}")
            return part._replace(uv=None)
        material, picture, glow = self._material(key.file, key.name)
        if part.colors is not None:
            material = material._replace(color=(1.0, 1.0, 1.0, material.color[3]))
        if part.uv is None or not (first := picture or glow):
            return part._replace(material=material, uv=None)
        uv, other_uv = first.places(part.uv), None
        if glow and (glow.scale, glow.offset) != (first.scale, first.offset):
            of_glow = glow.places(part.uv)
            other_uv = np.hstack([of_glow, of_glow])
        return part._replace(material=material, uv=uv, other_uv=other_uv)

    def _read_material(
        self, path: Path, name: str
    ) -> tuple[Material, TextureMap | None, TextureMap | None]:
        """Return a material, with its colour texture and its emission texture."""
        statements = self._materials[MaterialKey(path, name)]

        def numbers(keyword: str, default: float, most: float = 1.0) -> tuple[float, ...]:
            """Return a statement's three numbers. A single number stands for all three."""
            try:
                values = [float(word) for word in statements.get(keyword, str(default)).split()]
            except ValueError:
                text = f"{keyword} {statements[keyword][:80]}"
                self._source.warn(f"in {path.name}, `{text}` is not understood")
                values = [default]
            return tuple(min(most, max(0.0, value)) for value in (values * 3)[:3])

        if {"bump", "map_bump", "norm"} & set(statements):
            self._source.note_ignored("normal maps")
        picture = self._map(path, statements.get("map_kd", ""))
        opacity_map = self._map(path, statements.get("map_d", ""))
        glow = self._map(path, statements.get("map_ke", ""))
        # Beside a texture, Kd is mostly an exporter's default and not meant to darken it.
        color = (1.0, 1.0, 1.0) if picture else numbers("kd", UNCOLORED.color[0])
        if opacity_map:
            texels = opacity_map.image.texels  # with the opacity in its alpha, or else in its grey
            alpha = texels[..., 3] if texels[..., 3].min() < 255 else texels[..., 0]
            image = with_channel(picture.image if picture else None, 3, alpha)
            picture = (picture or opacity_map)._replace(image=image)
        transparency = numbers("tr", 0)[0]
        if transparency == 1:  # some programs write the opacity there, and none means "invisible"
            transparency = 0
        opacity = numbers("d", 1 - transparency)[0]
        # Ns is Phong's exponent, and this is the roughness with a highlight as wide.
        by_phong = (2 / (numbers("ns", USUAL_SHININESS, most=MOST_SHININESS)[0] + 2)) ** 0.25
        material = Material(
            color=(*color, opacity),
            texture=picture.image if picture else None,
            emission=(1.0, 1.0, 1.0) if glow else numbers("ke", 0),
            emission_texture=glow.image if glow else None,
            alpha="blend" if opacity < 1 or opacity_map else "opaque",
            pbr=PbrParameters(metal=numbers("pm", 0)[0], roughness=numbers("pr", by_phong)[0]),
        )
        return material, picture, glow

    def _map(self, path: Path, statement: str) -> TextureMap | None:
        """Return the texture that a statement names, with its options, or None if there is none."""
        options: dict[str, list[str]] = {}
        while option := _OPTION.match(statement):
            flag, *values = option[0].split()
            options[flag], statement = values, statement[option.end() :]
        name = self._file_name(statement, path)
        read = partial(self._source.named_bytes, name, path)
        if not name or (texels := self._source.texels(name, read, path.parent)) is None:
            return None
        wrap: Wrap = "clamp" if options.get("-clamp") == ["on"] else "repeat"
        scale, offset = _two(options.get("-s", []), 1.0), _two(options.get("-o", []), 0.0)
        return TextureMap(TextureImage(texels, (wrap, wrap)), scale, offset)
