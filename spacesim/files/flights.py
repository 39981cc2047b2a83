"""Opens scenes, flights and paths, by file or by built-in name."""

import logging
import os
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace

from spacesim import limits
from spacesim.control.ticks import TICK_RATE, first_tick_from
from spacesim.editions import FIRST
from spacesim.errors import UserError, nearest, unknown
from spacesim.files.disk.reading import find_named, normalized_name, read_text
from spacesim.files.models import is_model
from spacesim.files.paths.axis_inference import TUM_AXES
from spacesim.files.paths.reading import OpenedPath, PathOptions, read_path, refuse_other_formats
from spacesim.files.paths.tum import SceneSettings
from spacesim.files.scenes import SOL, framing, read_scene, with_overrides
from spacesim.files.toml.documents import Document
from spacesim.files.toml.kinds import looks_like_toml
from spacesim.flight.flight_and_scenes import PlayableFlight, grid_scene
from spacesim.flight.steps import Flight, Step
from spacesim.resources import asset
from spacesim.rotation.vectors import Vector
from spacesim.world import dates
from spacesim.world.bodies import LoadedModel
from spacesim.world.outliers import bounds_without_outliers
from spacesim.world.scene import Scene
from spacesim.world.schema import UPS, Pose

log = logging.getLogger(__name__)
TOURED_SCENES = ("system", "fractals")  # where `next_scene` goes
# A user's file of such a name comes first, as it did before the name was built in.
OVERRIDABLE_NAMES = ("sol", "eclipse", "docking")


def built_in(kind: str) -> dict[str, Path]:
    """Return the built-in "scene"s or "flight"s by name."""
    files = {path.stem: path for path in sorted(asset(kind + "s").glob("*.toml"))}
    return files | {SOL.stem: SOL} if kind == "scene" else files


def locate(kind: str, name: str, folder: Path = Path()) -> Path:
    """Return a built-in scene or flight, or a file relative to `folder`."""
    if not name:
        names = ", ".join(built_in(kind))
        raise UserError(f"the {kind}'s name is empty; give a file, or one of: {names}")
    ours = built_in(kind).get(normalized_name(name))
    if ours and normalized_name(name) not in OVERRIDABLE_NAMES:
        return ours
    theirs = find_named(folder, name)  # which may have to list the folder
    if ours and not (theirs and theirs.is_file()):
        return ours
    if theirs:
        return theirs
    raise _not_found(kind, name, folder)


def _not_found(kind: str, name: str, folder: Path) -> UserError:
    """Return the error for a missing scene or flight, with the likeliest name that exists."""
    path, beside = folder / name, []
    with suppress(OSError, ValueError):
        beside = sorted(other.name for other in islice(path.parent.iterdir(), 10_000))
    # Windows hides endings, so the file may have one more than its name shows.
    longer = [
        other
        for other in beside
        if normalized_name(other).startswith(normalized_name(path.name) + ".")
    ]
    longer.sort(key=lambda other: ".toml" not in normalized_name(other))
    stems = {Path(other).stem: other for other in beside if other.endswith(path.suffix or ".toml")}
    guess = longer[0] if longer else stems.get(nearest(path.stem, stems) or "")
    bare = not Path(name).suffix and Path(name).name == name
    if bare and not longer and (not guess or nearest(name, built_in(kind))):
        return UserError(unknown(kind, name, built_in(kind)))
    suggestion = f"; did you mean {(Path(name).parent / guess).as_posix()!r}?" if guess else ""
    shown = str(path) if str(path).isprintable() else repr(str(path))
    return UserError(f"{shown}: there is no such file{suggestion}")


def scene_reference(scene: Path, beside: Path | None = None) -> str:
    """Return how a file at `beside` names a scene; with none, how a file anywhere does."""
    if scene in built_in("scene").values():
        return scene.stem
    if beside:
        with suppress(ValueError):  # on another drive
            name = Path(os.path.relpath(scene.resolve(), beside.resolve().parent)).as_posix()
            return (
                f"./{name}"
                if normalized_name(name) in built_in("scene") or name[0].isspace()
                else name
            )
    return scene.resolve().as_posix()


class OpenedFlight(NamedTuple):
    """A playable flight, and what is needed to write files that refer to its scenes."""

    playable: PlayableFlight
    scene_files: list[Path | None]  # one for each scene; a fitted grid has none
    axes: str = TUM_AXES  # of the poses in a path's file

    def scene_settings(self, index: int, scene: Scene, beside: Path | None = None) -> SceneSettings:
        """Return the settings that a path saved at `beside` needs to name one of the scenes."""
        file = [*self.scene_files, SOL][index]
        return SceneSettings(
            scene=scene_reference(file, beside) if file else None,
            up=scene.up,
            sky=self.playable.flight.sky if index == 0 else None,
            date=None if scene.date is None else dates.to_iso(scene.date),
        )


def _read(path: Path, options: PathOptions, up: Vector | None) -> Document | OpenedPath:
    """Return a flight's document, or a path. An editor may have added .txt to a flight's name."""
    if normalized_name(path.suffix) == ".toml":
        return Document(path, limits.FLIGHT_BYTES)
    refuse_other_formats(path, "")  # by its name, before it is found to be no text
    text = ""
    try:
        text = read_text(path, limits.PATH_BYTES)
        return read_path(path, text, options, up)
    except UserError:
        if is_model(path):
            raise UserError(f"{path}: this is a model, not a flight; use --scene") from None
        if looks_like_toml(text) and len(text) <= limits.FLIGHT_BYTES:
            return Document(path, text=text)
        raise


def open_flight(
    file: str | None = None,
    scene: str | None = None,
    *,
    edition_of_a_path: int = FIRST.number,
    **settings: Any,
) -> OpenedFlight:
    """Return a flight, a path, or with no file an empty flight. Arguments override the file.

    `settings` are keys of a flight, and the fields of `PathOptions`. A path names no edition, so
    unless they do, it gets `edition_of_a_path`.
    """
    options = PathOptions(*(settings.pop(name, None) for name in PathOptions._fields))
    settings = {key: value for key, value in settings.items() if value is not None}
    path = locate("flight", file) if file is not None else None
    scene_file = locate("scene", scene) if scene is not None else None
    content = _read(path, options, UPS.get(settings.get("up", ""))) if path else None
    if path and isinstance(content, OpenedPath):
        settings.setdefault("edition", edition_of_a_path)
        return _with_path(path, content, scene_file, settings)
    assert not isinstance(content, OpenedPath)
    if given := [name for name, value in options._asdict().items() if value]:
        raise UserError(f"--{given[0].replace('_', '-')} is for a path, and this is a flight")

    flight = replace(content.parse(Flight) if content else Flight(), **settings)
    try:
        scene_file = scene_file or locate("scene", flight.scene, path.parent if path else Path())
    except UserError as error:
        raise content.error(("scene",), str(error)) if content else error from None
    _refuse_date_outside_sol(settings, scene_file)
    scene_read = read_scene(scene_file, flight.up_vector, flight.sky, flight.date)
    opened = _with_toured_scenes(flight, scene_read, scene_file)
    if content and (fault := opened.playable.faulty_selection()):
        index, cause = fault
        raise content.error(("step", index, "select"), cause)
    return outliers_left_out(opened) if flight.rules.frames_without_outliers else opened


def outliers_left_out(opened: OpenedFlight) -> OpenedFlight:
    """Return a flight of a bare model with a first view that ignores its stray points.

    A recording stores that view. Any other flight, and one with a start of its own, stays as it is.
    """
    file, flight, scene = opened.scene_files[0], opened.playable.flight, opened.playable.scenes[0]
    model = scene.body[0] if file and is_model(file) and not flight.start else None
    ball = bounds_without_outliers(model.geometry) if isinstance(model, LoadedModel) else None
    if not ball:
        return opened
    framed, (centre, _) = framing(scene, *ball), ball
    speed, target = flight.speed or framed.speed, flight.target or centre
    flight = replace(flight, start=framed.start, speed=speed, target=target)
    return opened._replace(playable=opened.playable._replace(flight=flight))


def _refuse_date_outside_sol(settings: dict[str, Any], scene_file: Path | None) -> None:
    if "date" in settings and scene_file != SOL:
        raise UserError("--date is for the solar system; add --scene sol")


def up_to_shot(opened: OpenedFlight, file: str | None, shot: str) -> OpenedFlight:
    """Return the flight as far as one of its shots."""
    shots = opened.playable.flight.shots
    if not shots:
        raise UserError(f"{file or '--shot'}: --shot needs a flight in which a step takes a `shot`")
    if shot not in shots:
        raise UserError(f"{file}: {unknown('shot', shot, shots)}")
    return opened._replace(playable=opened.playable.only_shots([shot]))


def _with_path(
    path: Path, opened: OpenedPath, scene_file: Path | None, settings: dict[str, Any]
) -> OpenedFlight:
    """Return a flight that follows a path, in the path's own scene or else over a grid."""
    trajectory, named = opened.trajectory, opened.scene_settings
    if opened.assumed:
        guesses = f"assuming that {', '.join(opened.assumed)}"
        log.warning(f"{path}: {'. '.join([guesses, *opened.other_readings])}")
    try:
        if named.scene and not scene_file:
            scene_file = locate("scene", named.scene, path.parent)
    except UserError as error:
        log.warning(f"{path} names a scene that is not found, so it gets a grid ({error})")
    _refuse_date_outside_sol(settings, scene_file)
    flight = Flight(
        sky=named.sky,
        date=named.date,
        start=Pose(
            tuple(trajectory.positions[0].tolist()), orientation=tuple(trajectory.orientations[0])
        ),
        step=(Step(seconds=first_tick_from(trajectory.duration) / TICK_RATE),),
    )
    flight = replace(flight, **settings)
    if scene_file:
        scene = read_scene(scene_file, opened.up, flight.sky, flight.date)
    else:
        scene = with_overrides(grid_scene(trajectory, opened.up), None, flight.sky)
    return _with_toured_scenes(flight, scene, scene_file, opened)


def _with_toured_scenes(
    flight: Flight, scene: Scene, scene_file: Path | None, path: OpenedPath | None = None
) -> OpenedFlight:
    """Return the opened flight, with the other scenes that `next_scene` visits."""
    others = [file for name in TOURED_SCENES if (file := locate("scene", name)) != scene_file]
    playable = PlayableFlight(
        flight, [scene, *map(read_scene, others)], path.trajectory if path else None
    )
    return OpenedFlight(playable, [scene_file, *others], path.axes if path else TUM_AXES)
