import errno
import os
from pathlib import Path

import pytest
from helpers import write

from spacesim.errors import UserError
from spacesim.files.disk.writing import atomic_write, check_writable, unique_path


def test_a_failed_write_leaves_the_old_file_whole_and_no_litter():
    path = write("a.txt", "old")
    with (
        pytest.raises(UserError, match=r"a\.txt: cannot write it: No space"),
        atomic_write(path) as draft,
    ):
        draft.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert [p.read_text() for p in Path().iterdir()] == ["old"]


@pytest.mark.parametrize(
    "name", ["missing/a.png", "folder.png", "file/a.png", "x" * 300 + ".png", os.devnull]
)
def test_what_cannot_be_written_is_known_beforehand(name):
    Path("folder.png").mkdir()
    write("file", "")
    with pytest.raises(UserError, match="cannot write it"):
        check_writable(Path(name))


def test_fresh_names_never_take_an_existing_file():
    for text in "abc":
        with unique_path(Path(), "shot", ".png") as path:
            path.write_text(text)
    with pytest.raises(KeyError), unique_path(Path(), "shot", ".png"):
        raise KeyError
    assert sorted(p.read_text() for p in Path().iterdir()) == ["a", "b", "c"]


@pytest.mark.posix
def test_a_replaced_file_keeps_its_permissions_and_the_links_to_it():
    write("a.txt", "old").chmod(0o640)
    Path("link").symlink_to("a.txt")
    with atomic_write(Path("link")) as draft:
        draft.write_text("new")
    assert Path("a.txt").stat().st_mode & 0o777 == 0o640
    assert Path("link").is_symlink() and Path("a.txt").read_text() == "new"


@pytest.mark.posix
def test_a_loop_of_links_is_a_message():
    Path("a").symlink_to("a")
    with pytest.raises(UserError, match="cannot write it"):
        check_writable(Path("a"))
