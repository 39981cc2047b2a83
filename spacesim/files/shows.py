"""Opening scenes, flights and paths, by file or by built-in name."""

import logging
import os
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace

from spacesim import limits
from spacesim.errors import UserError, unknown
from spacesim.files.disk import find, fold
from spacesim.files.documents import Document
from spacesim.files.tum import read_path
from spacesim.flight.plan import TICK_RATE, Flight, Step, first_tick_from
from spacesim.flight.staging import Show, grid_scene
from spacesim.resources import asset
from spacesim.world.fields import Pose
from spacesim.world.scene import Scene

log = logging.getLogger(__name__)
TOURED_SCENES = ("system", "fractals")  # where `next_scene` goes


def built_in(kind: str) -> dict[str, Path]:
    """The built-in "scene"s or "flight"s by name."""
    return {path.stem: path for path in sorted(asset(kind + "s").glob("*.toml"))}


def locate(kind: str, name: str, folder: Path = Path()) -> Path:
    """A built-in scene or flight, or a file relative to `folder`."""
    names = built_in(kind)
    if fold(name) in names:
        return names[fold(name)]
    for spelling in (name, name.replace("\\", "/")):
        if os.path.exists(path := find(folder / spelling)):  # noqa: PTH110 - never raises
            return path
    if Path(name).suffix or Path(name).name != name:
        raise UserError(f"{folder / name}: there is no such file")
    raise UserError(unknown(kind, name, names))


def scene_reference(scene: Path, beside: Path) -> str:
    """How a file at `beside` names a scene."""
    if scene in built_in("scene").values():
        return scene.stem
    try:
        name = Path(os.path.relpath(scene.resolve(), beside.resolve().parent)).as_posix()
    except ValueError:  # on another drive
        return scene.resolve().as_posix()
    return f"./{name}" if fold(name) in built_in("scene") else name


def read_scene(path: Path) -> Scene:
    return Document(path).parse(Scene)


class Opened(NamedTuple):
    show: Show
    scene_files: list[Path | None]  # one for each of the show's scenes; a fitted grid has none


def open_show(file: str | None = None, scene: str | None = None, **settings: Any) -> Opened:
    """A flight, a path, or with no file an empty flight. Arguments override the file."""
    path = locate("flight", file) if file is not None else None
    scene_file = locate("scene", scene) if scene is not None else None
    route = None
    if path is None:
        flight = Flight()
        scene_file = scene_file or locate("scene", flight.scene)
    elif fold(path.suffix) == ".toml":
        document = Document(path, limits.FLIGHT_BYTES)
        flight = document.parse(Flight)
        try:
            scene_file = scene_file or locate("scene", flight.scene, path.parent)
        except UserError as error:
            raise document.error(("scene",), str(error)) from None
    else:
        route, named = read_path(path)
        flight = Flight(
            start=Pose(
                tuple(route.positions[0].tolist()), orientation=tuple(route.orientations[0])
            ),
            step=(Step(seconds=first_tick_from(route.duration) / TICK_RATE),),
        )
        try:
            scene_file = scene_file or (locate("scene", named, path.parent) if named else None)
        except UserError as error:
            log.warning(f"{path} names a scene that is not found, so it gets a grid ({error})")

    others = [locate("scene", name) for name in TOURED_SCENES]
    files = [scene_file, *(other for other in others if other != scene_file)]
    scenes = [read_scene(file) for file in files if file]
    if route and not scene_file:
        scenes.insert(0, grid_scene(route))
    flight = replace(flight, **{key: value for key, value in settings.items() if value is not None})
    return Opened(Show(flight, scenes, route), files)
