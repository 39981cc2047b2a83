import errno
import io
import os
from pathlib import Path

import pytest
from helpers import hold, quaternions, vectors, write
from hypothesis import given
from hypothesis import strategies as st

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk import check_writable, fresh, replacing
from spacesim.files.documents import Document
from spacesim.files.recording import Recorder, flight_text
from spacesim.flight.actions import ACTIONS
from spacesim.flight.plan import Flight, Step
from spacesim.world.fields import Pose


def read(path):
    return Document(path).parse(Flight)


def test_a_failed_write_leaves_the_old_file_whole_and_no_litter():
    path = write("a.txt", "old")
    with (
        pytest.raises(UserError, match=r"a\.txt: cannot write it: No space"),
        replacing(path) as draft,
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
        with fresh(Path(), "shot", ".png") as path:
            path.write_text(text)
    with pytest.raises(KeyError), fresh(Path(), "shot", ".png"):
        raise KeyError
    assert sorted(p.read_text() for p in Path().iterdir()) == ["a", "b", "c"]


def named(kind):
    return st.sampled_from([name for name, action in ACTIONS.items() if action.kind == kind])


steps = st.builds(
    Step,
    caption=st.none() | st.text(max_size=9).map(str.strip),
    press=st.none() | named("press"),
    hold=st.lists(named("hold"), max_size=3).map(tuple),
    stick=st.tuples(*[st.floats(-1, 1)] * 6),
    turn=vectors,
    seconds=st.floats(0, 100),
)


@given(st.lists(steps, max_size=4), vectors, quaternions)
def test_a_flight_that_we_write_reads_back_equal(steps, position, q):
    flight = Flight(
        scene="a\\b é.toml",
        size=(3, 4),
        start=Pose(position, orientation=q.wxyz),
        step=tuple(steps),
    )
    assert read(write("a.toml", flight_text(flight))) == flight


def test_a_recording_opens_after_every_flush_and_joins_steady_steps():
    recorder = Recorder(path := Path("a.toml"), Flight())
    for ticks in range(1, 61):
        recorder.add(hold("forward", 1 / 120))
        recorder.flush()
        assert read(path).step == (hold("forward", ticks / 120),)
    later = [Step(press="lab"), Step(press="lab"), *[Step(turn=(1, 0, 0), seconds=0.5)] * 2]
    for step in later:
        recorder.add(step)
    recorder.flush()
    assert read(path).step == (hold("forward", 0.5), *later)


def test_a_full_disk_spoils_no_recording_and_loses_no_step(monkeypatch):
    recorder = Recorder(path := Path("a.toml"), Flight())
    recorder.add(hold("up", 1))
    recorder.flush()
    before = path.read_bytes()

    class FullDisk(io.FileIO):
        def write(self, data):
            room = len(before) + 7 - self.tell()
            if room <= 0:
                raise OSError(errno.ENOSPC, "No space left on device")
            return super().write(data[:room])

    recorder.add(hold("down", 1))
    with monkeypatch.context() as patch, pytest.raises(UserError, match="No space"):
        patch.setattr(Path, "open", lambda self, *_, **__: FullDisk(self, "r+"))
        recorder.flush()
    assert path.read_bytes() == before
    recorder.flush()
    assert read(path).step == (hold("up", 1), hold("down", 1))


def test_a_recording_ends_before_it_would_be_too_long_to_open():
    recorder = Recorder(path := Path("a.toml"), Flight())
    recorder.add(hold("up", limits.SECONDS - 5))
    recorder.flush()
    recorder.add(hold("down", 10))
    with pytest.raises(UserError, match="limit"):
        recorder.flush()
    recorder.flush()
    assert read(path).duration == limits.SECONDS - 5
