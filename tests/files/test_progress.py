"""The file of best times."""

import pytest

from spacesim.errors import UserError
from spacesim.files.progress import Progress, read_progress, write_progress
from spacesim.resources import user_folder


def stored(data):
    user_folder("data").mkdir(parents=True, exist_ok=True)
    (path := user_folder("data") / "progress.json").write_bytes(data)
    return path


def test_two_windows_keep_the_better_of_their_times():
    assert read_progress() == ({}, False)
    write_progress(Progress({"a": 50.0, "b": 9.0}, True))
    write_progress(Progress({"a": 60.0, "b": 8.0}, False))
    assert read_progress() == ({"a": 50.0, "b": 8.0}, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_sound_part_of_a_file_is_read_in_any_encoding(encoding):
    times = '{"a": 3, "b": NaN, "c": -1, "d": "4", "e": true, "f": 1e999}'
    stored(f'{{"format": 1, "best_times": {times}}}'.encode(encoding))
    assert read_progress() == ({"a": 3.0}, False)


@pytest.mark.parametrize(
    "data", [b"", b"\0\xff", b"[1]", b"[" * 10**5, b'{"best_times": 3}', b'{"a'], ids=range(6)
)
def test_a_damaged_file_gives_no_times_and_is_replaced(data):
    stored(data)
    assert read_progress() == ({}, False)
    write_progress(Progress({"a": 1.0}, False))
    assert read_progress().best_times == {"a": 1.0}


WHOLE = b'{"format": 1, "best_times": {"a": 3, "b": 4.5}, "school_is_over": true}'


@pytest.mark.parametrize(
    "data",
    [WHOLE[:40], WHOLE.replace(b"4.5", b'"4.5"'), WHOLE.replace(b"best_", b"bset_"), b"\0\xff"],
    ids=["cut short", "a time in quotes", "a wrong key", "no text"],
)
def test_a_damaged_file_is_first_kept_under_another_name(data):
    folder = stored(data).parent
    message = write_progress(Progress({"c": 1.0}, False))
    (copy,) = folder.glob("progress-damaged-*.json")
    assert copy.read_bytes() == data and str(copy) in message
    assert write_progress(Progress({"d": 1.0}, False)) == "" and len(list(folder.iterdir())) == 2


@pytest.mark.parametrize("data", [WHOLE, WHOLE.decode().encode("utf-16"), b""], ids=range(3))
def test_a_file_that_loses_nothing_is_not_copied(data):
    path = stored(data)
    assert write_progress(Progress({"c": 1.0}, False)) == "" and list(path.parent.iterdir()) == [
        path
    ]


def test_a_newer_file_is_left_alone():
    path = stored(data := b'{"format": 2, "best_times": {"a": 1}}')
    assert read_progress() == ({}, False)
    with pytest.raises(UserError, match="a newer spacesim"):
        write_progress(Progress({"a": 2.0}, False))
    assert path.read_bytes() == data
