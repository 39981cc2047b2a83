"""One check of some flights: draw each shot, judge it, and perhaps write its baseline."""

import secrets
import shutil
from collections.abc import Collection, Generator, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, NamedTuple, Protocol

from PIL import Image

from spacesim.aliases import FileName
from spacesim.files.disk.writing import check_writable, make_folder, protecting_inputs, replacing
from spacesim.files.pictures import write_png
from spacesim.testing.compare import TOLERANCE, Tolerances
from spacesim.testing.flights import FlightUnderTest
from spacesim.testing.shots import Draw, Outcome, draw_shots
from spacesim.testing.verdict import Verdict, clear_evidence, judge

Writes = Literal["none", "failed", "all"]  # of the baselines


class Settings(NamedTuple):
    """How to check."""

    writes: Writes = "none"
    tolerances: Tolerances = Tolerances()
    shots: Collection[str] = ()  # only these, if there are any
    draw: Draw | None = None
    baselines: FileName | None = None
    variant: str | None = None


class Observer(Protocol):
    """Whoever wants to hear more of a check than its outcomes."""

    def see(self, flight: FlightUnderTest, shot: str, verdict: Verdict, written: bool) -> None:
        """Each shot as it is judged. Raising an error here keeps all baselines as they were."""

    def warn(self, text: str) -> None: ...


@protecting_inputs()
def check(
    flights: Sequence[FlightUnderTest], settings: Settings, observer: Observer
) -> list[Outcome]:
    """No baseline changes until every shot is drawn and lies ready beside the old one."""
    if settings.writes == "all":
        for flight in flights:
            nearest = next(p for p in (flight.folder, *flight.folder.parents) if p.exists())
            # Another process may be trying the same folder, so the name is this check's own.
            check_writable(nearest / f"baseline-{secrets.token_hex(4)}.png")
    outcomes: list[Outcome] = []
    drafts: dict[Path, Path] = {}
    with ExitStack() as stack:
        scratch = "" if settings.writes == "none" else stack.enter_context(TemporaryDirectory())
        for flight in flights:
            for shot, verdict in stack.enter_context(closing(_verdicts(flight, settings))):
                written = settings.writes != "none" and not verdict.passed
                observer.see(flight, shot, verdict, written)
                if not written:
                    outcomes.append(verdict.outcome())
                    continue
                drafts[verdict.baseline] = Path(scratch, f"{len(drafts)}.png")
                write_png(drafts[verdict.baseline], verdict.image)
                outcomes.append(Outcome(verdict.baseline, True, f"wrote {verdict.baseline}"))
                _warn_of_alpha(verdict.baseline, verdict.image, observer)
        _replace_together(drafts)
    for flight in flights:
        for orphan in flight.orphans():
            observer.warn(f"{orphan}: {flight.path.name} has no such shot; delete it if it is old")
    return outcomes


def _verdicts(
    flight: FlightUnderTest, settings: Settings
) -> Generator[tuple[str, Verdict], None, None]:
    scenario = flight.scenario.only_shots(settings.shots) if settings.shots else flight.scenario
    steps = scenario.flight.shots
    with closing(draw_shots(scenario, settings.draw)) as pictures:
        for shot, image in pictures:
            baseline = flight.baseline(shot)
            if settings.writes == "all":
                yield shot, Verdict(baseline, image)
            else:
                yield shot, judge(baseline, image, settings.tolerances, steps[shot].ignore)


def _replace_together(drafts: dict[Path, Path]) -> None:
    with ExitStack() as together:
        for baseline, draft in drafts.items():
            make_folder(baseline.parent)
            shutil.copyfile(draft, together.enter_context(replacing(baseline)))
    for baseline in drafts:
        clear_evidence(baseline)


def _warn_of_alpha(baseline: Path, image: Image.Image, observer: Observer) -> None:
    """Many a renderer clears with alpha 0, and its window shows the colour all the same."""
    if image.mode != "RGBA":
        return
    share = image.getchannel("A").histogram()[0] / (image.width * image.height)
    if share > TOLERANCE:
        observer.warn(
            f"{baseline}: {share:.1%} of it has alpha 0, and colour is not compared there. To drop "
            'the alpha, let `draw` return `image.convert("RGB")` or `array[..., :3]`'
        )
