"""Thin owners of OpenGL's objects: programs, meshes and textures."""

import ctypes
import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL import GL
from OpenGL.raw.GL.VERSION import GL_1_1 as raw_1_1
from OpenGL.raw.GL.VERSION import GL_2_0 as raw_2_0
from PIL import Image

from spacesim.errors import UserError
from spacesim.resources import asset
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import TextureImage

# Each sampler of the shaders has a texture unit to itself.
UNITS = {
    "picture": 0,
    "depths": 1,
    "surface": 2,
    "grain": 3,
    "ring_profile": 4,
    "glow": 5,
    "pbr_texture": 6,
}
_WRAPS = {"repeat": GL.GL_REPEAT, "clamp": GL.GL_CLAMP_TO_EDGE, "mirror": GL.GL_MIRRORED_REPEAT}
_SETTERS = {
    GL.GL_FLOAT_VEC2: raw_2_0.glUniform2f,
    GL.GL_FLOAT_VEC3: raw_2_0.glUniform3f,
    GL.GL_FLOAT_VEC4: raw_2_0.glUniform4f,
    GL.GL_FLOAT: raw_2_0.glUniform1f,
}


def _source(name: str) -> str:
    text = asset("shaders", name).read_text(encoding="utf-8")
    return re.sub(r"#include (\w+)", lambda match: _source(f"{match[1]}.glsl"), text)


def _refused(shader: str, log: bytes) -> UserError:
    renderer, reason = GL.glGetString(GL.GL_RENDERER).decode(), log.decode(errors="replace")
    return UserError(f"{renderer} does not accept our shader {shader}. It says: {reason.strip()}")


def largest_point() -> float:
    """Return the size in pixels at which the driver cuts a point off. Apple's is only 64."""
    return float(GL.glGetFloatv(GL.GL_ALIASED_POINT_SIZE_RANGE)[1])


def defines(**wanted: object) -> list[str]:
    """Return the names whose values are true, to choose a shader's variant with."""
    return [name for name, value in wanted.items() if value]


def switch(capability: int, on: bool) -> None:
    """Call glEnable or glDisable."""
    if on:
        GL.glEnable(capability)
    else:
        GL.glDisable(capability)


class Program:
    """A vertex and a fragment shader from assets/shaders, linked.

    Each of `names` is given to #define: a name, or a name and a value.
    """

    def __init__(self, vertex: str, fragment: str, *names: str) -> None:
        self._id = GL.glCreateProgram()
        names += (f"LARGEST_POINT {largest_point():.1f}",)
        lines = ["#version 120", *(f"#define {name}" for name in names), _source("common.glsl")]
        head = "\n".join(lines)
        for kind, name in (
            (GL.GL_VERTEX_SHADER, f"{vertex}.vert"),
            (GL.GL_FRAGMENT_SHADER, f"{fragment}.frag"),
        ):
            shader = GL.glCreateShader(kind)
            GL.glShaderSource(shader, head + _source(name))
            GL.glCompileShader(shader)
            if not GL.glGetShaderiv(shader, GL.GL_COMPILE_STATUS):
                raise _refused(name, GL.glGetShaderInfoLog(shader))
            GL.glAttachShader(self._id, shader)
        GL.glLinkProgram(self._id)
        if not GL.glGetProgramiv(self._id, GL.GL_LINK_STATUS):
            raise _refused(f"{fragment}.frag", GL.glGetProgramInfoLog(self._id))

        self._uniforms: dict[str, tuple[int, Callable[..., None]]] = {}
        self._values: dict[str, Any] = {}
        for n in range(GL.glGetProgramiv(self._id, GL.GL_ACTIVE_UNIFORMS)):
            label, _, kind = GL.glGetActiveUniform(self._id, n)
            name = bytes(label).decode().rstrip("\0").removesuffix("[0]")
            location = int(GL.glGetUniformLocation(self._id, name))
            self._uniforms[name] = location, _SETTERS.get(kind, raw_2_0.glUniform1i)
        self.use(**UNITS)

    def use(self, **uniforms: float | tuple[float, ...]) -> None:
        """Draw with this program from now on. A uniform that this variant lacks is ignored."""
        GL.glUseProgram(self._id)
        for name, value in uniforms.items():
            if name in self._uniforms and self._values.get(name) != value:
                self._values[name] = value
                location, setter = self._uniforms[name]
                if isinstance(value, tuple):
                    setter(location, *value)
                else:
                    setter(location, value)

    def fill(self, name: str, address: int, count: int) -> None:
        """Set an array of vec4 from memory."""
        raw_2_0.glUniform4fv(self._uniforms[name][0], count, ctypes.c_void_p(address))


class Mesh:
    """A vertex buffer in the layout of world/mesh.py, with 32-bit indices if any."""

    def __init__(
        self,
        vertices: AnyArray,
        mode: int = GL.GL_TRIANGLES,
        indices: AnyArray | None = None,
        usage: int = GL.GL_STATIC_DRAW,
        other_uv: AnyArray | None = None,
    ):
        """Upload a mesh. `other_uv` is four more floats a vertex, for texture unit 1."""
        self._buffers = [int(name) for name in GL.glGenBuffers(3)]
        self._has_other_uv = other_uv is not None
        if other_uv is not None:
            GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._buffers[2])
            GL.glBufferData(GL.GL_ARRAY_BUFFER, np.ascontiguousarray(other_uv), usage)
        self.count, self._mode = len(vertices), mode
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._buffers[0])
        GL.glBufferData(GL.GL_ARRAY_BUFFER, np.ascontiguousarray(vertices), usage)
        if indices is not None:
            self.set_indices(indices)

    def set_indices(self, indices: AnyArray, usage: int = GL.GL_STATIC_DRAW) -> None:
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._buffers[1])
        GL.glBufferData(GL.GL_ELEMENT_ARRAY_BUFFER, np.ascontiguousarray(indices, np.uint32), usage)

    def bind(self) -> None:
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._buffers[0])
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, self._buffers[1])
        raw_1_1.glInterleavedArrays(GL.GL_T2F_C4F_N3F_V3F, 0, None)

    def draw(self, count: int | None = None, first: int = 0) -> None:
        self.bind()
        GL.glDrawArrays(self._mode, first, self.count if count is None else count)

    def draw_chosen(self, indices: AnyArray) -> None:
        """Draw only the vertices with these indices."""
        chosen = indices.astype(np.uint32)
        self.bind()
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, 0)  # so they are read from our own memory
        address = ctypes.c_void_p(chosen.ctypes.data)
        raw_1_1.glDrawElements(self._mode, len(chosen), GL.GL_UNSIGNED_INT, address)

    def draw_indexed(self, first: int, count: int) -> None:
        self.bind()
        if self._has_other_uv:
            GL.glClientActiveTexture(GL.GL_TEXTURE1)
            GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._buffers[2])
            raw_1_1.glTexCoordPointer(4, GL.GL_FLOAT, 0, None)
            GL.glEnableClientState(GL.GL_TEXTURE_COORD_ARRAY)
        raw_1_1.glDrawElements(self._mode, count, GL.GL_UNSIGNED_INT, ctypes.c_void_p(4 * first))
        if self._has_other_uv:
            GL.glDisableClientState(GL.GL_TEXTURE_COORD_ARRAY)
            GL.glClientActiveTexture(GL.GL_TEXTURE0)

    def overwrite(self, data: bytes) -> None:
        """Put other vertices at the start. (glBufferSubData crashes Mesa's no-op driver.)"""
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._buffers[0])
        if memory := GL.glMapBuffer(GL.GL_ARRAY_BUFFER, GL.GL_WRITE_ONLY):
            ctypes.memmove(memory, data, len(data))
            GL.glUnmapBuffer(GL.GL_ARRAY_BUFFER)

    def dispose(self) -> None:
        GL.glDeleteBuffers(3, self._buffers)


class Texture:
    """A texture for one of the shaders' samplers."""

    def __init__(
        self, sampler: str, kind: int, wrap: int = GL.GL_CLAMP_TO_EDGE, smooth: bool = True
    ):
        self.id, self._unit, self._kind = int(GL.glGenTextures(1)), UNITS[sampler], kind
        self._smooth: bool | None = None
        self._blend: bool | None = None
        self.filter(smooth)
        for name in (GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T, GL.GL_TEXTURE_WRAP_R):
            GL.glTexParameteri(kind, name, wrap)

    @classmethod
    def of(cls, sampler: str, texels: AnyArray, wrap: int = GL.GL_CLAMP_TO_EDGE) -> "Texture":
        """Make a texture of RGBA bytes: a line, a picture, six faces of a cube, or a volume."""
        *sides, _ = texels.shape
        data = (0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE)
        if len(sides) == 1:
            texture = cls(sampler, kind := GL.GL_TEXTURE_1D, wrap)
            # glGenerateMipmap would compile shaders of its own, for a twentieth of the launch.
            for level in range(len(texels).bit_length()):
                line = texels.reshape(-1, 2**level, 4).mean(axis=1).round().astype(np.uint8)
                GL.glTexImage1D(kind, level, GL.GL_RGBA8, len(line), *data, line)
            GL.glTexParameteri(kind, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR_MIPMAP_LINEAR)
        elif len(sides) == 2:
            texture = cls(sampler, kind := GL.GL_TEXTURE_2D, wrap)
            GL.glTexImage2D(kind, 0, GL.GL_RGBA8, *sides[::-1], *data, texels)
        elif sides[0] == 6:
            texture = cls(sampler, GL.GL_TEXTURE_CUBE_MAP, wrap)
            for n, face in enumerate(texels):
                side = GL.GL_TEXTURE_CUBE_MAP_POSITIVE_X + n
                GL.glTexImage2D(side, 0, GL.GL_RGBA8, *sides[1:], *data, face)
        else:
            texture = cls(sampler, kind := GL.GL_TEXTURE_3D, wrap)
            GL.glTexImage3D(kind, 0, GL.GL_RGBA8, *sides, *data, texels)
        return texture

    @classmethod
    def with_mipmaps(cls, sampler: str, image: TextureImage) -> "Texture":
        """Make a texture of a user's image, reduced if it is larger than this OpenGL allows."""
        texels, largest = image.texels, int(GL.glGetIntegerv(GL.GL_MAX_TEXTURE_SIZE))
        if (factor := math.ceil(max(texels.shape) / largest)) > 1:
            texels = np.asarray(Image.fromarray(texels).reduce(factor))
        texture, kind = cls.of(sampler, texels), GL.GL_TEXTURE_2D
        texture.filter(image.smooth)
        GL.glGenerateMipmap(kind)
        texture.blend_mipmaps(True)
        for name, wrap in zip(
            (GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T), image.wrap, strict=True
        ):
            GL.glTexParameteri(kind, name, _WRAPS[wrap])
        return texture

    def bind(self) -> None:
        GL.glActiveTexture(GL.GL_TEXTURE0 + self._unit)
        GL.glBindTexture(self._kind, self.id)

    def filter(self, smooth: bool) -> None:
        """Bind the texture, and choose linear or nearest filtering."""
        self.bind()
        if smooth != self._smooth:
            self._smooth = smooth
            for name in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER):
                GL.glTexParameteri(self._kind, name, GL.GL_LINEAR if smooth else GL.GL_NEAREST)

    def blend_mipmaps(self, blend: bool) -> None:
        """Bind the texture, to be read from the two nearest mipmaps or, more quickly, from one."""
        self.bind()
        if blend != self._blend:
            self._blend = blend
            how = GL.GL_LINEAR_MIPMAP_LINEAR if blend else GL.GL_LINEAR_MIPMAP_NEAREST
            GL.glTexParameteri(self._kind, GL.GL_TEXTURE_MIN_FILTER, how)

    def dispose(self) -> None:
        GL.glDeleteTextures([self.id])
