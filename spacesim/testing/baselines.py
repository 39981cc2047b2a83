"""Holding a flight's shots against their baselines."""

import shutil
import sys
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from os import fspath
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

from PIL import Image

from spacesim.aliases import FileName
from spacesim.errors import UserError
from spacesim.files.disk.reading import find
from spacesim.files.disk.writing import (
    check_writable,
    make_folder,
    protecting_inputs,
    refuse_if_protected,
    replacing,
)
from spacesim.files.pictures import DRAWN_BY, write_png
from spacesim.files.scenarios import load_scenario, locate
from spacesim.flight.scenario import Scenario
from spacesim.testing.compare import MEAN, TOLERANCE, checked_tolerances, compare_images
from spacesim.testing.shots import Draw, Outcome, draw_shots


def _folders(flights: Sequence[FileName], baselines: FileName | None) -> dict[Path, Scenario]:
    """Open every flight before drawing any, and give each its folder of baselines."""
    scenarios: dict[Path, Scenario] = {}
    for path in dict.fromkeys(locate("flight", fspath(flight)) for flight in flights):
        scenario = load_scenario(str(path)).scenario
        if not any(step.shot for step in scenario.flight.step):
            raise UserError(f"{path}: no step takes a `shot`, so there is nothing to check")
        folder = find(Path(baselines or path.parent / "baselines") / (path.stem.strip(".") or "_"))
        if folder in scenarios:
            raise UserError(f"{path}: another flight of this name also keeps its shots in {folder}")
        scenarios[folder] = scenario
    return scenarios


def _evidence(baseline: Path) -> tuple[Path, Path]:
    return baseline.with_suffix(".actual.png"), baseline.with_suffix(".diff.png")


def _clear_evidence(baseline: Path) -> None:
    for path in _evidence(baseline):
        with suppress(OSError, UnicodeError, UserError):
            refuse_if_protected(path)
            path.unlink()


def _other_tools(baseline: Path, image: Image.Image) -> str:
    """What drew the baseline, where that is known and is not what has drawn the image."""
    with Image.open(baseline) as stored:
        pairs = {name: (stored.info.get(name), image.info.get(name)) for name in DRAWN_BY}
    return "".join(
        f'. {name}: the baseline was drawn by "{then}", and this picture by "{now}"'
        for name, (then, now) in pairs.items()
        if then and now and then != now
    )


def _judge(baseline: Path, image: Image.Image, tolerances: tuple[float, float]) -> Outcome:
    actual, amplified = _evidence(baseline)
    _clear_evidence(baseline)
    pictures = {actual: image}
    detail = f"there is no baseline {baseline}; --update writes it, or in pytest --spacesim-update"
    if baseline.exists():
        try:
            difference = compare_images(image, baseline, *tolerances)
        except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
            raise UserError(f"{baseline}: cannot read it as a picture: {error}") from None
        if difference.matches:
            return Outcome(baseline, True, f"{difference.pixels} pixels differ")
        detail = f"{difference}{_other_tools(baseline, image)}"
        pictures[amplified] = difference.image
    return Outcome(baseline, False, f"{detail}. {_leave_evidence(pictures)}")


def _leave_evidence(pictures: dict[Path, Image.Image]) -> str:
    """Write them where they belong, or else into a temporary folder, and say where."""

    def write_all(folder: Path) -> str:
        make_folder(folder)
        for path, image in pictures.items():
            write_png(folder / path.name, image)
        return f"See {' and '.join(str(folder / path.name) for path in pictures)}"

    with suppress(UserError):
        return write_all(next(iter(pictures)).parent)
    try:
        return write_all(Path(mkdtemp(prefix="spacesim-")))
    except (UserError, OSError) as error:
        return f"The pictures could not be kept ({error})"


def _update(scenarios: dict[Path, Scenario], draw: Draw | None) -> list[Outcome]:
    """No baseline changes until every shot is drawn and lies ready beside the old one."""
    for folder in scenarios:
        nearest = next(p for p in (folder, *folder.parents) if p.exists())
        check_writable(nearest / "baseline.png")
    with TemporaryDirectory() as scratch, ExitStack() as together:
        drawn: dict[Path, Path] = {}
        for folder, scenario in scenarios.items():
            for name, image in together.enter_context(closing(draw_shots(scenario, draw))):
                write_png(file := Path(scratch, f"{len(drawn)}.png"), image)
                drawn[find(folder / f"{name}.png")] = file
        for baseline, file in drawn.items():
            make_folder(baseline.parent)
            shutil.copyfile(file, together.enter_context(replacing(baseline)))
    for baseline in drawn:
        _clear_evidence(baseline)
    return [Outcome(baseline, True, f"wrote {baseline}") for baseline in drawn]


@protecting_inputs()
def check_flights(
    flights: Sequence[FileName],
    baselines: FileName | None = None,
    update: bool | None = None,
    *,
    draw: Draw | None = None,
    tolerance: float = TOLERANCE,
    mean_tolerance: float = MEAN,
) -> list[Outcome]:
    """Compare each shot of some flights with `<baselines>/<flight's stem>/<shot>.png`.

    A failure leaves `<shot>.actual.png` and `<shot>.diff.png` beside the baseline.

    Args:
        flights: Flight files, or names of built-in flights.
        baselines: Their folder. By default it is `baselines` beside each flight.
        update: Whether to write the baselines instead. By default they are written only under
            `pytest --spacesim-update`.
        draw: Your own renderer, as for `render_shots`.
        tolerance, mean_tolerance: As for `compare_images`.
    """
    checked_tolerances(tolerance, mean_tolerance)
    scenarios = _folders(flights, baselines)
    if update is None:
        update = getattr(sys.modules.get("pytest_spacesim"), "updating", False)
    if update:
        return _update(scenarios, draw)
    outcomes = []
    for folder, scenario in scenarios.items():
        with closing(draw_shots(scenario, draw)) as shots:
            for name, image in shots:
                baseline = find(folder / f"{name}.png")
                outcomes.append(_judge(baseline, image, (tolerance, mean_tolerance)))
    return outcomes


def assert_flight(
    flight: FileName,
    baselines: FileName | None = None,
    update: bool | None = None,
    *,
    draw: Draw | None = None,
    tolerance: float = TOLERANCE,
    mean_tolerance: float = MEAN,
) -> None:
    """Raise AssertionError unless every shot of `flight` matches its baseline.

    The other arguments are those of `check_flights`.
    """
    __tracebackhide__ = True
    outcomes = check_flights(
        [flight], baselines, update, draw=draw, tolerance=tolerance, mean_tolerance=mean_tolerance
    )
    if failures := [str(outcome) for outcome in outcomes if not outcome.passed]:
        raise AssertionError("\n".join(failures))
