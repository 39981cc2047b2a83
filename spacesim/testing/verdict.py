"""Holding one shot against its baseline, and leaving the pictures of a failure to look at."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from PIL import Image

from spacesim.aliases import Rectangle
from spacesim.errors import UserError
from spacesim.files.disk.writing import make_folder, refuse_if_protected
from spacesim.files.pictures import write_png
from spacesim.testing.causes import Cause, causes
from spacesim.testing.compare import Comparison, Tolerances, examine
from spacesim.testing.origins import UNREADABLE_IMAGE
from spacesim.testing.shots import Outcome

EVIDENCE = (".actual.png", ".diff.png")


class Verdict(NamedTuple):
    """All that is known of a shot. With no baseline, there is no comparison."""

    baseline: Path
    image: Image.Image
    comparison: Comparison | None = None
    causes: Sequence[Cause] = ()

    @property
    def passed(self) -> bool:
        return self.comparison is not None and self.comparison.difference.matches

    def outcome(self) -> Outcome:
        """A failure also leaves its pictures."""
        actual, amplified = map(self.baseline.with_suffix, EVIDENCE)
        pictures = {actual: self.image}
        if self.comparison is None:
            remedy = "--update or --accept writes it; in pytest, --spacesim-update"
            sentences = [f"there is no baseline {self.baseline}; {remedy}"]
        elif self.passed:
            return Outcome(
                self.baseline, True, f"{self.comparison.difference.pixels} pixels differ"
            )
        else:
            pictures[amplified] = self.comparison.difference.image
            sentences = [str(self.comparison.difference), *(cause.text for cause in self.causes)]
            sentences.append(f"The baseline is {self.baseline}")
        return Outcome(self.baseline, False, ". ".join([*sentences, _leave_evidence(pictures)]))


def judge(
    baseline: Path, image: Image.Image, tolerances: Tolerances, ignore: Sequence[Rectangle]
) -> Verdict:
    """This clears away the pictures of any earlier failure."""
    clear_evidence(baseline)
    if not baseline.exists():
        return Verdict(baseline, image)
    try:
        with Image.open(baseline) as stored:
            stored.load()
    except UNREADABLE_IMAGE as error:
        raise UserError(f"{baseline}: cannot read it as a picture: {error}") from None
    try:
        comparison = examine(image, stored, tolerances, ignore)
    except ValueError as error:
        raise UserError(f"{baseline}: {error}") from None
    why = () if comparison.difference.matches else causes(stored, image)
    return Verdict(baseline, image, comparison, why)


def clear_evidence(baseline: Path) -> None:
    for path in map(baseline.with_suffix, EVIDENCE):
        with suppress(OSError, UnicodeError, UserError):
            refuse_if_protected(path)
            path.unlink()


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
