"""Compares one shot with its baseline, and leaves the pictures of a failure to look at."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from PIL import Image

from spacesim.errors import UserError
from spacesim.files.disk.writing import make_folder, refuse_if_protected
from spacesim.files.pictures import write_png
from spacesim.testing.baselines.causes import Cause, causes
from spacesim.testing.baselines.origins import UNREADABLE_IMAGE
from spacesim.testing.compare import Difference, Mask, Tolerances, compare_in_detail
from spacesim.testing.shots import Outcome
from spacesim.types import Rectangle

FAILURE_SUFFIXES = (".actual.png", ".diff.png")


class ShotResult(NamedTuple):
    """A shot's picture, and how it compares with its baseline."""

    baseline: Path
    image: Image.Image
    difference: Difference | None = None  # None if there was no baseline to compare with
    differs: Mask | None = None  # for each pixel
    mean_of_rest: float = 0.0  # the mean change of the pixels that do not differ, of 255
    causes: Sequence[Cause] = ()

    @property
    def passed(self) -> bool:
        return self.difference is not None and self.difference.matches

    def outcome(self) -> Outcome:
        """Return the public summary. For a failure, also write the pictures to look at."""
        actual, amplified = map(self.baseline.with_suffix, FAILURE_SUFFIXES)
        pictures = {actual: self.image}
        if self.difference is None:
            remedy = "--update or --accept writes it; in pytest, --spacesim-update"
            sentences = [f"there is no baseline {self.baseline}; {remedy}"]
        elif self.passed:
            return Outcome(self.baseline, True, f"{self.difference.pixels} pixels differ")
        else:
            pictures[amplified] = self.difference.image
            sentences = [str(self.difference), *(cause.text for cause in self.causes)]
            sentences.append(f"The baseline is {self.baseline}")
        sentences.append(_write_failure_images(pictures))
        return Outcome(self.baseline, False, ". ".join(sentences))


def read_baseline(baseline: Path) -> Image.Image | None:
    """Return a baseline's picture, or None if there is none yet."""
    if not baseline.exists():
        return None
    try:
        with Image.open(baseline) as stored:
            stored.load()
    except UNREADABLE_IMAGE as error:
        raise UserError(f"{baseline}: cannot read it as a picture: {error}") from None
    return stored


def compare_with_baseline(
    baseline: Path,
    stored: Image.Image | None,
    image: Image.Image,
    tolerances: Tolerances,
    ignore: Sequence[Rectangle],
) -> ShotResult:
    """Compare a picture with its `stored` baseline, and remove any earlier failure's files."""
    remove_failure_images(baseline)
    if stored is None:
        return ShotResult(baseline, image)
    try:
        difference, differs, mean_of_rest = compare_in_detail(image, stored, tolerances, ignore)
    except ValueError as error:
        raise UserError(f"{baseline}: {error}") from None
    why = () if difference.matches else causes(stored, image)
    return ShotResult(baseline, image, difference, differs, mean_of_rest, why)


def remove_failure_images(baseline: Path) -> None:
    for path in map(baseline.with_suffix, FAILURE_SUFFIXES):
        with suppress(OSError, UnicodeError, UserError):
            refuse_if_protected(path)
            path.unlink()


def _write_failure_images(pictures: dict[Path, Image.Image]) -> str:
    """Write pictures where they belong, or else into a temporary folder. Return a message."""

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
