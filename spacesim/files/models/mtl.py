"""The materials of an OBJ."""

import re
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import read_text
from spacesim.files.models.source import Source, from_top, with_channel
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import UNCOLORED, Finish, Material, Part, TextureImage, Wrap

Statements = dict[str, str]  # of one material, by their keywords
# What may stand before a texture's name: a flag with up to three numbers, or with one word.
_OPTION = re.compile(
    r"""-(?:
        (?:[ost]|mm) (?:\s+[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?=\s)){1,3}
        | (?:blend[uv]|bm|boost|cc|clamp|imfchan|texres|type) \s+\S+
    )\s+""",
    re.VERBOSE,
)


class Map(NamedTuple):
    """A texture, and how the file's uv lead to places in it."""

    image: TextureImage
    scale: tuple[float, float]
    offset: tuple[float, float]

    def places(self, uv: AnyArray) -> AnyArray:
        return from_top(uv * self.scale + self.offset)


def _two(words: list[str], default: float) -> tuple[float, float]:
    """An option's u and v, of which it may leave out the second."""
    u = float(words[0]) if words else default
    v = float(words[1]) if len(words) > 1 else default
    return u, v


class Library:
    """The materials of all the MTL files that an OBJ names."""

    def __init__(self, source: Source, lines: list[str]) -> None:
        self._source = source
        self._materials: dict[str, tuple[Path, Statements]] = {}
        self._look = cache(self._read_look)
        for line in dict.fromkeys(lines):  # it may name several files, and a name may have spaces
            for name in re.split(r"(?i)(?<=\.mtl) +", line.replace('"', "")):
                self._read_file(name)

    def _read_file(self, name: str) -> None:
        try:
            path = self._source.find(name)
            text = read_text(path, limits.MODEL_BYTES, warn=False)
        except (FileNotFoundError, UserError) as error:
            self._source.warn(f"shown without the materials in {name[:200]!r}: {error}")
            return
        statements: Statements = {}
        for line in text.split("\n"):
            words = re.sub(r"(^|\s)#.*", "", line).strip().split(maxsplit=1)
            if not words:
                continue
            keyword, rest = words[0].lower(), "".join(words[1:])
            if keyword == "newmtl":
                statements = {}
                self._materials[rest] = path, statements
            elif rest:
                statements[keyword] = rest

    def dressed(self, part: Part, name: str) -> Part:
        """The part in a material, with its uv as the textures need them."""
        if name not in self._materials:
            if name and self._materials:
                self._source.warn(f"its MTL files have no material {name[:80]!r}")
            return part._replace(uv=None)
        material, picture, glow = self._look(name)
        if part.colors is not None:
            material = material._replace(color=(1.0, 1.0, 1.0, material.color[3]))
        if part.uv is None or not (first := picture or glow):
            return part._replace(material=material, uv=None)
        uv, other_uv = first.places(part.uv), None
        if glow and (glow.scale, glow.offset) != (first.scale, first.offset):
            of_glow = glow.places(part.uv)
            other_uv = np.hstack([of_glow, of_glow])
        return part._replace(material=material, uv=uv, other_uv=other_uv)

    def _read_look(self, name: str) -> tuple[Material, Map | None, Map | None]:
        path, statements = self._materials[name]

        def numbers(keyword: str, default: float, most: float = 1.0) -> tuple[float, ...]:
            """Three, for which one may stand."""
            try:
                values = [float(word) for word in statements.get(keyword, str(default)).split()]
            except ValueError:
                text = f"{keyword} {statements[keyword][:80]}"
                self._source.warn(f"in {path.name}, `{text}` is not understood")
                values = [default]
            return tuple(min(most, max(0.0, value)) for value in (values * 3)[:3])

        if {"bump", "map_bump", "norm"} & set(statements):
            self._source.pass_over("normal maps")
        picture = self._map(path, statements.get("map_kd", ""))
        cover = self._map(path, statements.get("map_d", ""))
        glow = self._map(path, statements.get("map_ke", ""))
        # Beside a texture, Kd is mostly an exporter's default and not meant to darken it.
        color = (1.0, 1.0, 1.0) if picture else numbers("kd", UNCOLORED.color[0])
        if cover:
            texels = cover.image.texels  # with the opacity in its alpha, or else in its grey
            alpha = texels[..., 3] if texels[..., 3].min() < 255 else texels[..., 0]
            image = with_channel(picture.image if picture else None, 3, alpha)
            picture = (picture or cover)._replace(image=image)
        transparency = numbers("tr", 0)[0]
        if transparency == 1:  # some programs write the opacity there, and none means "invisible"
            transparency = 0
        opacity = numbers("d", 1 - transparency)[0]
        # Ns is Phong's exponent, and this is the roughness with a highlight as wide.
        by_phong = (2 / (numbers("ns", 20, most=1000)[0] + 2)) ** 0.25
        material = Material(
            color=(*color, opacity),
            texture=picture.image if picture else None,
            emission=(1.0, 1.0, 1.0) if glow else numbers("ke", 0),
            emission_texture=glow.image if glow else None,
            alpha="blend" if opacity < 1 or cover else "opaque",
            finish=Finish(metal=numbers("pm", 0)[0], roughness=numbers("pr", by_phong)[0]),
        )
        return material, picture, glow

    def _map(self, path: Path, statement: str) -> Map | None:
        options: dict[str, list[str]] = {}
        while option := _OPTION.match(statement):
            flag, *values = option[0].split()
            options[flag], statement = values, statement[option.end() :]
        name = statement.strip('"')
        read = partial(self._source.named_bytes, name, path)
        if not name or (texels := self._source.texels(name, read)) is None:
            return None
        wrap: Wrap = "clamp" if options.get("-clamp") == ["on"] else "repeat"
        scale, offset = _two(options.get("-s", []), 1.0), _two(options.get("-o", []), 0.0)
        return Map(TextureImage(texels, (wrap, wrap)), scale, offset)
