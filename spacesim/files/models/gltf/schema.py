"""What we read of glTF's JSON. The names are the specification's, which has them in camel case."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

Index = Annotated[int, Meta(ge=0, le=2**48)]  # also a count, or a number of bytes
Two = tuple[float, float]
Three = tuple[float, float, float]
Four = tuple[float, float, float, float]
Color = Annotated[tuple[float, ...], Meta(min_length=3, max_length=4)]


class Object(Struct, frozen=True, rename="camel", kw_only=True):
    """An object of the JSON. Keys that are not named here are passed over."""


# Data


class Buffer(Object, frozen=True):
    byte_length: Index = 0
    uri: str | None = None


class BufferView(Object, frozen=True):
    buffer: Index
    byte_length: Index
    byte_offset: Index = 0
    byte_stride: Index = 0


class SparsePart(Object, frozen=True):
    buffer_view: Index
    byte_offset: Index = 0
    component_type: Literal[5121, 5123, 5125] = 5125  # of the indices


class Sparse(Object, frozen=True):
    count: Index
    indices: SparsePart
    values: SparsePart


class Accessor(Object, frozen=True):
    component_type: int
    count: Index
    type: str
    buffer_view: Index | None = None
    byte_offset: Index = 0
    normalized: bool = False
    sparse: Sparse | None = None


# Meshes and nodes


class Draco(Object, frozen=True):
    buffer_view: Index
    attributes: dict[str, Index]


class PrimitiveExtensions(Object, frozen=True):
    draco: Draco | None = field(default=None, name="KHR_draco_mesh_compression")


class Primitive(Object, frozen=True):
    attributes: dict[str, Index]
    indices: Index | None = None
    material: Index | None = None
    mode: Annotated[int, Meta(ge=0, le=6)] = 4
    targets: tuple[dict[str, Index], ...] = ()
    extensions: PrimitiveExtensions = PrimitiveExtensions()


class Mesh(Object, frozen=True):
    primitives: tuple[Primitive, ...] = ()
    weights: tuple[float, ...] = ()


class Instancing(Object, frozen=True):
    attributes: dict[str, Index]


class NodeExtensions(Object, frozen=True):
    instancing: Instancing | None = field(default=None, name="EXT_mesh_gpu_instancing")


class Node(Object, frozen=True):
    children: tuple[Index, ...] = ()
    matrix: Annotated[tuple[float, ...], Meta(min_length=16, max_length=16)] | None = None
    translation: Three = (0.0, 0.0, 0.0)
    rotation: Four | None = None
    scale: Three = (1.0, 1.0, 1.0)
    mesh: Index | None = None
    skin: Index | None = None
    weights: tuple[float, ...] = ()
    extensions: NodeExtensions = NodeExtensions()


class Skin(Object, frozen=True):
    joints: tuple[Index, ...] = ()
    inverse_bind_matrices: Index | None = None


class Scene(Object, frozen=True):
    nodes: tuple[Index, ...] = ()


# Materials


class Transform(Object, frozen=True):
    offset: Two = (0.0, 0.0)
    rotation: Annotated[float, Meta(ge=-1e9, le=1e9)] = 0.0
    scale: Two = (1.0, 1.0)
    tex_coord: Index | None = None


class UseExtensions(Object, frozen=True):
    transform: Transform = field(default=Transform(), name="KHR_texture_transform")


class TextureUse(Object, frozen=True):
    index: Index | None = None
    tex_coord: Index = 0
    extensions: UseExtensions = UseExtensions()


class MetallicRoughness(Object, frozen=True):
    base_color_factor: Color = (1.0, 1.0, 1.0, 1.0)
    base_color_texture: TextureUse | None = None
    metallic_factor: float = 1.0
    roughness_factor: float = 1.0
    metallic_roughness_texture: TextureUse | None = None


class SpecularGlossiness(Object, frozen=True):
    diffuse_factor: Color = (1.0, 1.0, 1.0, 1.0)
    diffuse_texture: TextureUse | None = None
    glossiness_factor: float = 1.0
    specular_glossiness_texture: TextureUse | None = None


class Transmission(Object, frozen=True):
    transmission_factor: float = 0.0
    transmission_texture: TextureUse | None = None


class EmissiveStrength(Object, frozen=True):
    emissive_strength: float = 1.0


class MaterialExtensions(Object, frozen=True):
    unlit: Any = field(default=None, name="KHR_materials_unlit")
    glossy: SpecularGlossiness | None = field(
        default=None, name="KHR_materials_pbrSpecularGlossiness"
    )
    glass: Transmission = field(default=Transmission(), name="KHR_materials_transmission")
    shine: EmissiveStrength = field(
        default=EmissiveStrength(), name="KHR_materials_emissive_strength"
    )


class Material(Object, frozen=True):
    pbr_metallic_roughness: MetallicRoughness = MetallicRoughness()
    emissive_factor: Color = (0.0, 0.0, 0.0)
    emissive_texture: TextureUse | None = None
    normal_texture: Any = None
    alpha_mode: str = "OPAQUE"
    alpha_cutoff: float = 0.5
    double_sided: bool = False
    extensions: MaterialExtensions = MaterialExtensions()


class OtherSource(Object, frozen=True):
    source: Index | None = None


class TextureExtensions(Object, frozen=True):
    webp: OtherSource = field(default=OtherSource(), name="EXT_texture_webp")
    avif: OtherSource = field(default=OtherSource(), name="EXT_texture_avif")


class Texture(Object, frozen=True):
    source: Index | None = None
    sampler: Index | None = None
    extensions: TextureExtensions = TextureExtensions()


class Sampler(Object, frozen=True):
    mag_filter: int = 0
    wrap_s: int = 0
    wrap_t: int = 0


class Image(Object, frozen=True):
    uri: str | None = None
    buffer_view: Index | None = None


class Root(Object, frozen=True):
    extensions_used: tuple[str, ...] = ()
    extensions_required: tuple[str, ...] = ()
    scene: Index = 0
    scenes: tuple[Scene, ...] = ()
    nodes: tuple[Node, ...] = ()
    skins: tuple[Skin, ...] = ()
    meshes: tuple[Mesh, ...] = ()
    materials: tuple[Material, ...] = ()
    textures: tuple[Texture, ...] = ()
    samplers: tuple[Sampler, ...] = ()
    images: tuple[Image, ...] = ()
    accessors: tuple[Accessor, ...] = ()
    buffer_views: tuple[BufferView, ...] = ()
    buffers: tuple[Buffer, ...] = ()
    animations: Any = None
