"""A user's model as plain arrays, whatever file it came from."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from spacesim.rotation.vectors import AnyArray, Array, Vector

Alpha = Literal["opaque", "mask", "blend"]
Wrap = Literal["repeat", "clamp", "mirror"]


@dataclass(frozen=True, eq=False)
class TextureImage:
    """A texture's pixels, and how they are to be read."""

    texels: AnyArray  # RGBA bytes. The top row comes first, and there v is 0
    wrap: tuple[Wrap, Wrap] = ("repeat", "repeat")
    smooth: bool = True  # or else its texels are squares


class PbrParameters(NamedTuple):
    """How a surface takes the light, as glTF has it. Only the studio's light shows this."""

    metal: float = 0.0
    roughness: float = 0.55
    glass: float = 0.0  # the share of the light that goes through
    texture: TextureImage | None = None  # multiplies them: metal by blue, roughness by green
    glass_in_texture: bool = False  # and glass by red


class Material(NamedTuple):
    """How a part looks. Colours are in sRGB, and each multiplies its texture."""

    color: tuple[float, ...] = (1.0, 1.0, 1.0, 1.0)
    texture: TextureImage | None = None
    emission: tuple[float, ...] = (0.0, 0.0, 0.0)
    emission_texture: TextureImage | None = None
    alpha: Alpha = "opaque"
    cutoff: float = 0.5  # the least alpha that a mask lets be seen
    two_sided: bool = True
    unlit: bool = False
    pbr: PbrParameters = PbrParameters()

    @property
    def is_transparent(self) -> bool:
        """Whether what lies behind the material shows through."""
        return self.alpha == "blend" or self.pbr.glass > 0


UNCOLORED = Material(color=(0.8, 0.8, 0.82, 1.0))  # for what has no colour at all


class Part(NamedTuple):
    """A mesh, lines, or with no faces a cloud of points, as a file has it."""

    positions: AnyArray
    faces: AnyArray | None = None  # anticlockwise triangles, or the two ends of lines
    normals: AnyArray | None = None  # with none, it is shaded in flat facets
    uv: AnyArray | None = None
    colors: AnyArray | None = None  # RGB or RGBA, from 0 to 1
    material: Material | None = None
    placements: Array | None = None  # a 4x4 matrix for each instance
    other_uv: AnyArray | None = None  # of the emission and the PBR texture, if they are not `uv`


class Batch(NamedTuple):
    """What one draw call takes: parts of one material that lie near each other."""

    centre: Vector  # in float64, so that the vertices in float32 need only be offsets from it
    radius: float
    vertices: AnyArray  # in the layout of mesh.py
    faces: AnyArray | None
    material: Material
    has_normals: bool
    has_colors: bool
    feature_size: float  # its longest edge, or about how far apart its points are
    other_uv: AnyArray | None

    @property
    def corners(self) -> int:
        """The corners of each face: 1 for points, 2 for lines and 3 for triangles."""
        return 1 if self.faces is None else int(self.faces.shape[1])


@dataclass(frozen=True, eq=False)
class Geometry:
    """A whole model, ready to be drawn."""

    batches: tuple[Batch, ...]
    centre: Vector
    radius: float
    low: Vector  # the corners of its box
    high: Vector

    @cached_property
    def points(self) -> int:
        """The number of points in the model's clouds."""
        return sum(len(batch.vertices) for batch in self.batches if batch.faces is None)
