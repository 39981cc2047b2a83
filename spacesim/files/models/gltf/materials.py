"""glTF's materials and textures, each read when it is first used."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spacesim.files.models.gltf import schema
from spacesim.files.models.gltf.file import GltfFile
from spacesim.files.models.source import with_channel
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import Alpha, Material, PbrParameters, TextureImage, Wrap

# The numbers are OpenGL's constants.
WRAPS: dict[int, Wrap] = {10497: "repeat", 33071: "clamp", 33648: "mirror"}
ALPHAS: dict[str, Alpha] = {"BLEND": "blend", "MASK": "mask"}
NEAREST = 9728


def to_srgb(linear: ArrayLike) -> AnyArray:
    """Convert linear light, in which glTF gives factors and vertex colours, to sRGB."""
    light: AnyArray = np.nan_to_num(np.clip(linear, 0, 1))
    return np.where(light < 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def _clamped(value: float) -> float:
    """Clamp a factor to the range from 0 to 1."""
    return min(1.0, max(0.0, value))


def _pbr_from_glossiness(glossy: schema.SpecularGlossiness) -> PbrParameters:
    """Approximate a specular-glossiness material, unless it needs its texture, which we skip."""
    if glossy.specular_glossiness_texture:
        return PbrParameters()
    return PbrParameters(metal=0.0, roughness=1 - _clamped(glossy.glossiness_factor))


class UvMapping(NamedTuple):
    """How a texture's uv come from a primitive's attributes."""

    attribute: str
    offset: schema.Two
    rotation: float
    scale: schema.Two

    @classmethod
    def of(cls, use: schema.TextureUse | None) -> "UvMapping | None":
        if not use:
            return None
        moved = use.extensions.transform
        number = use.tex_coord if moved.tex_coord is None else moved.tex_coord
        return cls(f"TEXCOORD_{number}", moved.offset, moved.rotation, moved.scale)

    def moved(self, uv: AnyArray) -> AnyArray:
        c, s = math.cos(self.rotation), math.sin(self.rotation)
        return np.asarray(uv * self.scale @ [[c, -s], [s, c]] + self.offset)


class TexturedMaterial(NamedTuple):
    """A material, and the UV mappings of its colour, emission and PBR textures."""

    material: Material | None = None
    mappings: tuple[UvMapping | None, ...] = (None, None, None)


class Materials:
    """The materials of one file."""

    def __init__(self, file: GltfFile) -> None:
        self._file, self._source = file, file.source
        self._material, self._texture = cache(self._read_material), cache(self._read_texture)

    def of(self, primitive: schema.Primitive, place: str) -> TexturedMaterial:
        if primitive.material is None:
            return TexturedMaterial()
        self._file.item(self._file.root.materials, primitive.material, f"{place}.material")
        return self._material(primitive.material)

    def _read_material(self, number: int) -> TexturedMaterial:
        given, place = self._file.root.materials[number], f"materials[{number}]"
        if given.normal_texture:
            self._source.note_ignored("normal maps")
        usual, glossy = given.pbr_metallic_roughness, given.extensions.glossy
        if glossy:
            color, use = glossy.diffuse_factor, glossy.diffuse_texture
        else:
            color, use = usual.base_color_factor, usual.base_color_texture
        opacity = color[3] if len(color) == 4 else 1.0
        unlit = given.extensions.unlit is not None

        glow_use = None if unlit else given.emissive_texture
        glow = self._image(glow_use, place)
        emission = np.multiply(given.emissive_factor[:3], given.extensions.shine.emissive_strength)
        if unlit or (glow_use and not glow):  # without its texture, all of it would shine
            emission = np.zeros(3)

        pbr, pbr_use = PbrParameters(), None
        if self._source.for_studio and not unlit:
            if glossy:
                pbr = _pbr_from_glossiness(glossy)
            else:
                pbr, pbr_use = self._pbr(usual, given.extensions.glass, place)

        material = Material(
            color=(*to_srgb(color[:3]).tolist(), _clamped(opacity)),
            texture=self._image(use, place),
            emission=tuple(to_srgb(emission).tolist()),
            emission_texture=glow,
            alpha=ALPHAS.get(given.alpha_mode, "opaque"),
            cutoff=given.alpha_cutoff,
            two_sided=given.double_sided,
            unlit=unlit,
            pbr=pbr,
        )
        return TexturedMaterial(material, tuple(map(UvMapping.of, (use, glow_use, pbr_use))))

    def _pbr(
        self, usual: schema.MetallicRoughness, glass: schema.Transmission, place: str
    ) -> tuple[PbrParameters, schema.TextureUse | None]:
        """Return the PBR parameters, and the texture whose UV set they use.

        The transmission texture goes into the red channel, which glTF leaves unused.
        """
        metal = _clamped(usual.metallic_factor)
        roughness = _clamped(usual.roughness_factor)
        transmission = _clamped(glass.transmission_factor)
        use, glass_use = usual.metallic_roughness_texture, glass.transmission_texture
        image = self._image(use, place)
        if use and not image:  # the factors alone would make it all dull metal
            return PbrParameters(glass=transmission), None
        if transmission and (mask := self._image(glass_use, place)):
            image = with_channel(image, 0, mask.texels[..., 0])
            pbr = PbrParameters(metal, roughness, transmission, image, glass_in_texture=True)
            return pbr, use or glass_use
        return PbrParameters(metal, roughness, transmission, image), use

    def _image(self, use: schema.TextureUse | None, place: str) -> TextureImage | None:
        if not use or use.index is None:
            return None
        self._file.item(self._file.root.textures, use.index, f"{place}, the index of a texture")
        return self._texture(use.index)

    def _read_texture(self, number: int) -> TextureImage | None:
        file, place = self._file, f"textures[{number}]"
        texture, sampler = file.root.textures[number], schema.Sampler()
        choices = texture.extensions.webp.source, texture.source, texture.extensions.avif.source
        offered = [choice for choice in choices if choice is not None]
        if not offered:
            return None
        index = offered[0]
        image = file.item(file.root.images, index, f"{place}.source")
        if texture.sampler is not None:
            sampler = file.item(file.root.samplers, texture.sampler, f"{place}.sampler")

        def read() -> bytes:
            if image.uri is None and image.buffer_view is not None:
                return bytes(file.view(image.buffer_view, f"images[{index}]"))
            return file.bytes_at(image.uri or "")

        inline = image.uri is None or image.uri.startswith("data:")
        name = f"image {index}" if inline else str(image.uri)
        texels = self._source.texels(name, read, scope=inline)
        if texels is None:
            return None
        wrap = WRAPS.get(sampler.wrap_s, "repeat"), WRAPS.get(sampler.wrap_t, "repeat")
        return TextureImage(texels, wrap, smooth=sampler.mag_filter != NEAREST)
