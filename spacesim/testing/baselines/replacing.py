"""Moves new baselines into place, all together, and clears away what a killed run has left."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from spacesim.desktop.signals import postponing_exit_signals
from spacesim.files.disk.locks import in_use, lock
from spacesim.files.disk.writing import atomic_write, draft_name, drafts_in, make_folder
from spacesim.testing.baselines.results import remove_failure_images


def replace_together(pictures: dict[Path, Path]) -> None:
    """Replace each baseline by its new picture's file. A signal waits until all are in place."""
    with postponing_exit_signals(), ExitStack() as together:
        for baseline in pictures:
            make_folder(baseline.parent)
        for root in {baseline.parent.parent for baseline in pictures}:
            together.enter_context(_marked_as_busy(root))
        for baseline, picture in pictures.items():
            shutil.copyfile(picture, together.enter_context(atomic_write(baseline)))
    for baseline in pictures:
        remove_failure_images(baseline)


@contextmanager
def _marked_as_busy(root: Path) -> Iterator[None]:
    """Hold a locked file in a folder, which tells other runs that the drafts below it are alive."""
    marker = root / draft_name(".lock")
    with ExitStack() as undo:
        undo.callback(_remove, marker)
        with suppress(OSError):  # only the folders below it need be writable
            lock(undo.enter_context(marker.open("xb")))
        yield


def remove_stale_drafts(folder: Path) -> None:
    """Remove the hidden files that a killed run has left in a folder of baselines."""
    # A run locks its marker before it makes a draft, so the drafts are listed first.
    drafts = drafts_in(folder, ".png")
    markers = drafts_in(folder.parent, ".lock")
    if not any(map(in_use, markers)):
        for file in (*drafts, *markers):
            _remove(file)


def _remove(file: Path) -> None:
    with suppress(OSError):
        file.unlink()
