"""One check of some flights: draw each shot, judge it, and perhaps write its baseline."""

import secrets
from collections.abc import Collection, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, NamedTuple

from PIL import Image

from spacesim.files.disk.writing import check_writable, protecting_inputs, reporting_write_errors
from spacesim.files.pictures import save_png
from spacesim.testing.baselines import origins
from spacesim.testing.baselines.causes import Cause
from spacesim.testing.baselines.folders import FlightUnderTest
from spacesim.testing.baselines.replacing import remove_stale_drafts, replace_together
from spacesim.testing.baselines.results import ShotResult, compare_with_baseline, read_baseline
from spacesim.testing.compare import TOLERANCE, Tolerances
from spacesim.testing.shots import Draw, Outcome, draw_shots
from spacesim.types import FileName, Writes

if TYPE_CHECKING:
    from spacesim.testing.report.collector import Collector


class Settings(NamedTuple):
    """The options of one check."""

    writes: Writes = "none"
    tolerances: Tolerances = Tolerances()
    shots: Collection[str | Path] = ()  # only these, if there are any: names, or baselines
    draw: Draw | None = None
    baselines: FileName | None = None
    variant: str | None = None
    test: origins.PytestName | None = None


@protecting_inputs()
def check(
    flights: Sequence[FlightUnderTest], settings: Settings, collector: "Collector"
) -> list[Outcome]:
    """Check the flights, and return an outcome for each shot.

    No baseline changes until every shot is drawn and lies ready beside the old one.
    """
    if settings.writes == "all":
        for flight in flights:
            nearest = next(p for p in (flight.folder, *flight.folder.parents) if p.exists())
            # Another process may be trying the same folder, so the name is this check's own.
            check_writable(nearest / f"baseline-{secrets.token_hex(4)}.png")
    if settings.tolerances.share >= 1:
        collector.warn("a tolerance of 1 or more lets every pixel differ. For 5%, give 0.05")
    by_user = settings.draw is not None
    outcomes: list[Outcome] = []
    drafts: dict[Path, Path] = {}
    with ExitStack() as stack:
        scratch = "" if settings.writes == "none" else stack.enter_context(TemporaryDirectory())
        # Pillow decodes and compresses in this thread while the next shot is drawn.
        pillow = stack.enter_context(ThreadPoolExecutor(1))
        saving: Future[None] | None = None
        for flight in flights:
            may_write = False
            for shot, result in stack.enter_context(closing(_results(flight, settings, pillow))):
                written = settings.writes != "none" and not result.passed
                if written and not may_write:
                    origins.refuse_foreign_baselines(flight, by_user, result.image)
                    may_write = True
                collector.on_shot(flight, shot, result, written)
                if clipped := result.image.info.get("Clipped"):
                    collector.warn(f"{result.baseline}: {clipped}")
                if not written:
                    outcomes.append(result.outcome())
                    continue
                drafts[result.baseline] = Path(scratch, f"{len(drafts)}.png")
                notes = origins.origin_notes(flight, by_user, settings.test)
                result.image.info.update(notes.items())
                outcomes.append(Outcome(result.baseline, True, f"wrote {result.baseline}"))
                _warn_of_alpha(result.baseline, result.image, collector)
                if saving:
                    saving.result()  # so that no more than one picture waits in memory
                saving = pillow.submit(_save_draft, drafts[result.baseline], result.image)
        if saving:
            saving.result()
        replace_together(drafts)
    for flight in flights:
        if settings.writes != "none":
            remove_stale_drafts(flight.folder)
        for orphan in flight.orphans():
            collector.warn(f"{orphan}: {flight.path.name} has no such shot; delete it if it is old")
    for folder in origins.folders_without_flight(list(flights)):
        collector.warn(f"{folder}: the flight of these baselines is gone; delete them if it is old")
    return outcomes


def _results(
    flight: FlightUnderTest, settings: Settings, pillow: ThreadPoolExecutor
) -> Generator[tuple[str, ShotResult], None, None]:
    """Draw each of a flight's shots, and yield its name with how it compares."""
    playable = flight.playable
    if settings.shots:
        playable = playable.only_shots(flight.chosen_shots(settings.shots))
    steps = playable.flight.shots
    with closing(draw_shots(playable, settings.draw, not flight.is_picture)) as pictures:
        for shot, step in steps.items():
            baseline = flight.baseline(shot)
            stored = None if settings.writes == "all" else pillow.submit(read_baseline, baseline)
            _, image = next(pictures)
            if not stored:
                yield shot, ShotResult(baseline, image)
                continue
            result = compare_with_baseline(
                baseline, stored.result(), image, settings.tolerances, step.ignore
            )
            if not (result.passed or settings.draw) and origins.is_users(baseline, flight):
                text = (
                    f"The baseline was drawn by {origins.users_renderer(baseline)}, and this "
                    "picture by spacesim. Check it with pytest, in the test that passes `draw=`"
                )
                result = result._replace(causes=[Cause("your own renderer", text)])
            yield shot, result
        next(pictures, None)  # which lets the process that draws finish its job


def _save_draft(path: Path, image: Image.Image) -> None:
    with reporting_write_errors(path):
        save_png(path, image)


def _warn_of_alpha(baseline: Path, image: Image.Image, collector: "Collector") -> None:
    """Warn of transparent pixels. Many renderers clear with alpha 0, yet show the colour."""
    if image.mode != "RGBA":
        return
    share = image.getchannel("A").histogram()[0] / (image.width * image.height)
    if share > TOLERANCE:
        collector.warn(
            f"{baseline}: {share:.1%} of it has alpha 0, and colour is not compared there. To drop "
            'the alpha, give `image.convert("RGB")` or `array[..., :3]`'
        )
