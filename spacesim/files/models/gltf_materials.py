"""glTF's materials. trimesh would lose their samplers, their transforms and their extensions."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spacesim.files.models.source import Source
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import Material, TextureImage, Wrap

Json = dict[str, Any]
EXTENSIONS = (
    "KHR_materials_unlit",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
    "EXT_texture_webp",
)
WRAPS: dict[int, Wrap] = {10497: "repeat", 33071: "clamp", 33648: "mirror"}
NEAREST = 9728


def to_srgb(linear: ArrayLike) -> AnyArray:
    """glTF's factors and vertex colours are linear light."""
    light: AnyArray = np.nan_to_num(np.clip(linear, 0, 1))
    return np.where(light < 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def _extension(holder: Json, name: str) -> Json:
    return dict(holder.get("extensions", {}).get(name, {}))


def _base(material: Json) -> tuple[list[float], Json]:
    """The base colour and its texture, or the diffuse ones of the older kind of material."""
    if older := _extension(material, "KHR_materials_pbrSpecularGlossiness"):
        return older.get("diffuseFactor", [1] * 4), older.get("diffuseTexture", {})
    newer = material.get("pbrMetallicRoughness", {})
    return newer.get("baseColorFactor", [1] * 4), newer.get("baseColorTexture", {})


class Materials:
    """The materials and textures of one file, each read when it is first used."""

    def __init__(
        self, source: Source, tree: Json, buffers: list[bytes], bytes_at: Callable[[str], bytes]
    ) -> None:
        self._source, self._tree, self._buffers, self._bytes_at = source, tree, buffers, bytes_at
        self._material, self._texture = cache(self._read_material), cache(self._read_texture)

    def of(self, primitive: Json) -> Material | None:
        return self._material(primitive["material"]) if "material" in primitive else None

    def _first_texture(self, primitive: Json) -> Json:
        """A vertex has one pair of texture coordinates, and this texture says which."""
        material = self._tree["materials"][primitive["material"]] if "material" in primitive else {}
        use = _base(material)[1] or material.get("emissiveTexture", {})
        return use | _extension(use, "KHR_texture_transform")

    def uv_name(self, primitive: Json) -> str:
        return f"TEXCOORD_{self._first_texture(primitive).get('texCoord', 0)}"

    def moved(self, primitive: Json, uv: AnyArray) -> AnyArray:
        """Texture coordinates, scaled, turned and shifted as the material says."""
        use = self._first_texture(primitive)
        c, s = math.cos(use.get("rotation", 0)), math.sin(use.get("rotation", 0))
        return np.asarray(uv * use.get("scale", 1) @ [[c, -s], [s, c]] + use.get("offset", 0))

    def _read_material(self, number: int) -> Material:
        material = self._tree["materials"][number]
        if "normalTexture" in material:
            self._source.pass_over("normal maps")
        (red, green, blue, alpha), texture = _base(material)
        strength = _extension(material, "KHR_materials_emissive_strength").get(
            "emissiveStrength", 1
        )
        emission = np.multiply(material.get("emissiveFactor", [0] * 3), strength).reshape(3)
        glow = self._texture(material.get("emissiveTexture", {}).get("index"))
        if "emissiveTexture" in material and not glow:  # or all of it would shine
            emission = 0 * emission
        mode = material.get("alphaMode")
        return Material(
            color=(*to_srgb([red, green, blue]).tolist(), float(alpha)),
            texture=self._texture(texture.get("index")),
            emission=tuple(to_srgb(emission).tolist()),
            emission_texture=glow,
            alpha="blend" if mode == "BLEND" else "mask" if mode == "MASK" else "opaque",
            cutoff=float(material.get("alphaCutoff", 0.5)),
            two_sided=bool(material.get("doubleSided")),
            unlit="KHR_materials_unlit" in material.get("extensions", {}),
        )

    def _read_texture(self, number: int | None) -> TextureImage | None:
        texture = {} if number is None else self._tree["textures"][number]
        if (index := (texture | _extension(texture, "EXT_texture_webp")).get("source")) is None:
            return None
        image = self._tree["images"][index]
        uri = image.get("uri", "data:")
        name = f"image {index}" if uri.startswith("data:") else uri
        if (texels := self._source.texels(name, lambda: self._image_bytes(image))) is None:
            return None
        sampler = self._tree["samplers"][texture["sampler"]] if "sampler" in texture else {}
        across, down = (WRAPS.get(sampler.get(key, 0), "repeat") for key in ("wrapS", "wrapT"))
        return TextureImage(texels, (across, down), smooth=sampler.get("magFilter") != NEAREST)

    def _image_bytes(self, image: Json) -> bytes:
        if "uri" in image:
            return self._bytes_at(image["uri"])
        view = self._tree["bufferViews"][image["bufferView"]]
        start = view.get("byteOffset", 0)
        return self._buffers[int(view["buffer"])][start : start + view["byteLength"]]
