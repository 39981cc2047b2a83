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
def test_a_damaged_file_costs_only_its_contents(data):
    stored(data)
    assert read_progress() == ({}, False)
    write_progress(Progress({"a": 1.0}, False))
    assert read_progress().best_times == {"a": 1.0}


def test_a_newer_file_is_left_alone():
    path = stored(data := b'{"format": 2, "best_times": {"a": 1}}')
    assert read_progress() == ({}, False)
    with pytest.raises(UserError, match="a newer spacesim"):
        write_progress(Progress({"a": 2.0}, False))
    assert path.read_bytes() == data
