"""The materials of an OBJ. trimesh would lose their opacity, their glow and many a texture."""

import re
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from spacesim import limits
from spacesim.files.disk.reading import read_text
from spacesim.files.models.source import Source
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import UNCOLORED, Material, TextureImage

Statements = dict[str, str]  # of one material, by their keywords
_NO_CHANGE = {"-s": 1.0, "-o": 0.0}  # a texture's scale and offset
# What may stand before a texture's name.
_OPTION = re.compile(
    r"-(?:(?:[ost]|mm)(?:\s+[-+.\de]+(?=\s)){1,3}|(?:blend[uv]|bm|boost|cc|clamp|imfchan|texres|type)\s+\S+)\s+"
)


def read_libraries(source: Source, names: str) -> dict[str, tuple[Path, Statements]]:
    """One line may name several files, and one name may have spaces."""
    library: dict[str, tuple[Path, Statements]] = {}
    for name in re.split(r"(?i)(?<=\.mtl) +", names.replace('"', "")):
        try:
            path = source.find(name)
        except FileNotFoundError as error:
            source.warn(f"shown without the materials in {name[:200]!r}: {error}")
            continue
        statements: Statements = {}
        for line in read_text(path, limits.MODEL_BYTES, warn=False).split("\n"):
            keyword, *rest = re.sub(r"(^|\s)#.*", "", line).split(None, 1) or [""]
            if keyword.lower() == "newmtl":
                library[" ".join(rest).strip()] = path, (statements := {})
            elif rest:
                statements[keyword.lower()] = rest[0].strip()
    return library


def material_of(source: Source, path: Path, statements: Statements) -> Material:
    def numbers(keyword: str, default: float, count: int = 3) -> tuple[float, ...]:
        """One number stands for three."""
        try:
            values = [float(word) for word in statements.get(keyword, str(default)).split()]
        except ValueError:
            source.warn(f"in {path.name}, `{keyword} {statements[keyword][:80]}` is not understood")
            values = [default]
        return tuple(min(1.0, max(0.0, value)) for value in (values * 3)[:count])

    def texels(keyword: str) -> AnyArray | None:
        name = statements.get(keyword, "")
        while option := _OPTION.match(name):
            name = name[option.end() :]
            flag, *values = option[0].split()
            if flag in _NO_CHANGE and set(map(float, values[:2])) != {_NO_CHANGE[flag]}:
                source.pass_over("the scale and offset of textures")
        name = name.strip('"')
        return source.texels(name, partial(source.named_bytes, name, path)) if name else None

    if {"bump", "map_bump", "norm"} & set(statements):
        source.pass_over("normal maps")
    # Some programs write Tr for opacity, and others for transparency. None means "invisible".
    (opacity,) = numbers("d", 1 - numbers("tr", 0, 1)[0] % 1, 1)
    picture, cover, glow = texels("map_kd"), texels("map_d"), texels("map_ke")
    # Beside a texture, Kd is mostly an exporter's default and not meant to darken it.
    color = (1.0, 1.0, 1.0) if picture is not None else numbers("kd", UNCOLORED.color[0])
    if cover is not None:
        picture = _with_alpha(picture, cover)
    see_through = opacity < 1 or cover is not None
    return Material(
        color=(*color, opacity),
        texture=None if picture is None else TextureImage(picture),
        emission=numbers("ke", 0) if glow is None else (1.0, 1.0, 1.0),
        emission_texture=None if glow is None else TextureImage(glow),
        alpha="blend" if see_through else "opaque",
    )


def _with_alpha(picture: AnyArray | None, cover: AnyArray) -> AnyArray:
    """`cover` has the opacity in its alpha, or else in its grey."""
    alpha = Image.fromarray(cover[..., 3] if cover[..., 3].min() < 255 else cover[..., 0])
    joined = np.full_like(cover, 255) if picture is None else picture.copy()
    joined[..., 3] = alpha.resize(joined.shape[1::-1])
    return joined
