"""Reads a scene with the models and maps that it names, or makes a scene round a model."""

import logging
import math
from functools import cache
from pathlib import Path
from typing import Any

from msgspec.structs import asdict, replace

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import find_named, normalized_name, read_bytes
from spacesim.files.images import decode_image
from spacesim.files.models import is_model
from spacesim.files.toml.documents import Document
from spacesim.resources import asset
from spacesim.rotation.formulas import transposed
from spacesim.rotation.vectors import Vector, add, apply, length, unit
from spacesim.world import dates
from spacesim.world.bodies import AnyBody, LoadedModel, MappedPlanet, Model, Planet
from spacesim.world.model import Geometry, TextureImage
from spacesim.world.scene import Scene, Sky
from spacesim.world.schema import UPS, Pose

log = logging.getLogger(__name__)
SOL = asset("scenes", "sol")  # stands for the solar system, which has no file
FIRST_VIEW = unit((0.5, 0.36, 1.0))  # from the model's centre: east, up and south
FIRST_DISTANCE = 2.25  # in its radii. At 2, its sphere would fill a view of 60°


def read_scene(
    path: Path, up: Vector | None = None, sky: Sky | None = None, date: str | None = None
) -> Scene:
    """Read a scene. `up` and `sky` override its own, and `date` is for the solar system."""
    if path == SOL:
        from spacesim.sol.system import solar_system

        scene: Scene = solar_system(dates.parse(date) if date else 0.0)
    else:
        scene = _scene_of_model(path, up, sky) if is_model(path) else _read_scene_file(path, sky)
    return with_overrides(scene, up, sky)


def with_overrides(scene: Scene, up: Vector | None, sky: Sky | None) -> Scene:
    scene = replace(scene, up=up or scene.up, sky=sky or scene.sky)
    if scene.sky == "real":
        import spacesim.sol  # noqa: F401 - which says so now, if its packages are missing
    return scene


def _read_scene_file(path: Path, sky: Sky | None) -> Scene:
    document = Document(path)
    scene = document.parse(Scene)
    models, maps = cache(_read_model), cache(_read_map)  # many bodies may name one file

    def loaded(n: int, body: AnyBody) -> AnyBody:
        """Return a body with the model or the map that it names."""
        key = "file" if isinstance(body, Model) else "map"
        try:
            if isinstance(body, Model):
                file = _beside(path, body.file)
                return LoadedModel(
                    **_named(body, file.stem), geometry=models(file, sky or scene.sky)
                )
            if isinstance(body, Planet) and body.map is not None:
                return MappedPlanet(**_named(body, "Planet"), image=maps(_beside(path, body.map)))
        except UserError as error:
            raise document.error(("body", n, key), str(error)) from None
        return body

    bodies = tuple(loaded(n, body) for n, body in enumerate(scene.body))
    return replace(scene, body=bodies)


def _named(body: AnyBody, name: str) -> dict[str, Any]:
    return asdict(body) | {"name": body.name or name}


def _beside(scene: Path, name: str) -> Path:
    if not name:
        raise UserError("the file's name is empty")
    if (path := find_named(scene.parent, name)) and path.is_file():
        return path
    raise UserError(f"there is no file {str(scene.parent / name)!r}")


def _read_model(path: Path, sky: Sky | None) -> Geometry:
    from spacesim.files.models.reading import read_model

    return read_model(path, for_studio=sky == "studio")


def _read_map(path: Path) -> TextureImage:
    try:
        return TextureImage(decode_image(read_bytes(path, limits.MODEL_BYTES)))
    except ValueError as error:
        raise UserError(f"{path}: {error}") from None


def _likely_up(path: Path, geometry: Geometry) -> str:
    """Guess a model's up. glTF says y. Another model may stand on a plane, or be a survey."""
    if normalized_name(path.suffix) in (".glb", ".gltf"):
        return "y"
    floors = []  # the axes along which it begins at zero
    for axis, low, high in zip("xyz", geometry.low, geometry.high, strict=True):
        if -0.01 * (high - low) < low < 0.05 * (high - low):
            floors.append(axis)
    surveyed = length(geometry.centre) > 100 * geometry.radius
    usual = "z" if surveyed or normalized_name(path.suffix) in (".stl", ".xyz") else "y"
    up = floors[0] if floors in (["y"], ["z"]) else usual
    log.warning(f"{path}: assuming that up is +{up} (--up)")
    return up


def _scene_of_model(path: Path, up: Vector | None, sky: Sky | None) -> Scene:
    """Return a scene with the model alone, in full view from the front."""
    geometry = _read_model(path, sky)
    model = LoadedModel(name=path.stem, file=path.name, geometry=geometry)
    scene = Scene(dust=False, up=up or UPS[_likely_up(path, geometry)], body=(model,))
    if all(batch.faces is None for batch in geometry.batches):  # stars would pass for its points
        scene = replace(scene, sky="none")
    return framing(scene, geometry.centre, geometry.radius)


def framing(scene: Scene, centre: Vector, radius: float) -> Scene:
    """Return the scene with the first view and the speed that suit a bounding sphere."""
    distance = max(FIRST_DISTANCE * radius, 1e3 * math.ulp(length(centre)))
    eye = add(centre, apply(transposed(scene.compass), FIRST_VIEW), distance)
    speed = min(max(0.6 * radius, limits.LEAST_SIZE), limits.SIZE)
    return replace(scene, start=Pose(eye, look_at=centre, up=scene.up), speed=speed)
