import errno
import io
from pathlib import Path

import pytest
from helpers import hold, quaternions, vectors, write
from hypothesis import given
from hypothesis import strategies as st

from spacesim import limits
from spacesim.camera.projection import shot_size
from spacesim.control.actions import ACTIONS
from spacesim.errors import UserError
from spacesim.files.disk import locked_file
from spacesim.files.flight_text import flight_text
from spacesim.files.flights import locate, open_flight, scene_reference
from spacesim.files.recording import Recorder
from spacesim.files.toml.documents import Document
from spacesim.flight.steps import Flight, Step
from spacesim.resources import user_folder
from spacesim.world.schema import Pose


def read(path):
    return Document(path).parse(Flight)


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


@pytest.fixture
def disk(monkeypatch):
    """The current folder takes files of up to `disk.room` bytes."""

    class Disk(io.FileIO):
        room = 10**6

        def write(self, data):
            room = 10**6 if Path(self.name).is_absolute() else Disk.room - self.tell()
            if room <= 0:
                raise OSError(errno.ENOSPC, "No space left on device")
            return super().write(data[:room])

    monkeypatch.setattr(locked_file, "FileIO", Disk)
    return Disk


@pytest.mark.parametrize("recovers", [True, False])
def test_a_full_disk_spoils_no_recording_and_loses_no_step(disk, recovers):
    recorder = Recorder(path := Path("a.toml"), Flight())
    recorder.add(hold("up", 1))
    recorder.flush()
    before = path.read_bytes()
    disk.room = len(before) + 7
    recorder.add(hold("down", 1))
    with pytest.raises(UserError, match="No space"):
        recorder.flush()
    assert path.read_bytes() == before
    disk.room += 100 * recovers
    whole = recorder.close()
    assert read(whole).step == (hold("up", 1), hold("down", 1))
    assert whole.parent == (Path() if recovers else user_folder("data"))


def test_a_recording_has_one_owner_and_keeps_what_it_replaces():
    first = Recorder(path := write("a.toml", "# a long old flight" * 50), Flight())
    first.add(hold("up", 1))
    with pytest.raises(UserError, match="another program is recording"):
        Recorder(path, Flight(fov=20))
    assert read(first.close()) == Flight(step=(hold("up", 1),))
    assert Path("a.toml.bak").read_text() == "# a long old flight" * 50
    record(hold("down", 2))
    assert open_flight("a.toml.bak").playable.flight.duration == 1


def record(*steps):
    """One run of a program that records into a.toml. Gives its news."""
    recorder = Recorder(Path("a.toml"), Flight())
    for step in steps:
        recorder.add(step)
        recorder.flush()
    recorder.close()
    return recorder.take_messages()


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def test_a_run_in_which_nothing_happens_leaves_an_existing_file_alone():
    record(hold("up", 1))
    before = contents()
    assert "a.toml is as it was" in record(Step(speed=3), Step(seconds=5))
    assert contents() == before


WITH_SHOTS = {
    "plain": b'[[step]]\nshot = "one"\n',
    "unusual": 'step = [{ "Shot"= "one" }]'.encode("utf-16"),
    "faulty": b"[[step]]\nshot = with a fault",
}


@pytest.mark.parametrize("flight", WITH_SHOTS.values(), ids=WITH_SHOTS)
def test_a_flight_with_shots_keeps_its_name_against_one_without(flight):
    write("a.toml", flight)
    news = record(Step(seconds=1), hold("up", 1), hold("down", 1))
    (new,) = Path().glob("a-*.toml")
    assert Path("a.toml").read_bytes() == flight and f"this flight is in {new}" in news
    assert read(new).step == (Step(seconds=1), hold("up", 1), hold("down", 1))


@pytest.mark.parametrize("flight", WITH_SHOTS.values(), ids=WITH_SHOTS)
def test_a_new_flight_takes_the_name_with_its_first_shot(flight):
    write("a.toml", flight)
    steps = hold("up", 1), hold("down", 1), Step(shot="two"), hold("left", 1)
    news = record(*steps)
    (kept,) = Path().glob("a-*.toml")
    assert kept.read_bytes() == flight and news.endswith(f"was in a.toml is now {kept}")
    assert read(Path("a.toml")).step == steps


def test_a_new_flight_stays_where_it_is_if_another_has_taken_the_name_meanwhile():
    first = Recorder(path := write("a.toml", WITH_SHOTS["plain"]), Flight())
    first.add(hold("up", 1))
    first.flush()
    second = Recorder(path, Flight())
    first.add(Step(shot="two"))
    assert list(read(first.close()).shots) == ["two"] and "stays in a-" in first.take_messages()
    assert second.close() is None and path.read_bytes() == WITH_SHOTS["plain"]


def test_a_backup_with_shots_outlasts_any_number_of_recordings():
    write("a.toml.bak", WITH_SHOTS["plain"])
    news = "".join(record(Step(seconds=1), hold("up", n)) for n in (1, 2, 3, 4))
    (kept,) = [name for name, content in contents().items() if content == WITH_SHOTS["plain"]]
    assert kept.endswith(".toml") and f"was in a.toml.bak is now {kept}" in news
    assert read(Path("a.toml")).step == (Step(seconds=1), hold("up", 4))


def test_a_flight_that_idles_after_its_last_move_and_before_a_flush_is_kept():
    recorder = Recorder(path := write("a.toml", "# earlier"), Flight())
    for step in (steps := (hold("up", 0.5), Step(seconds=0.25))):
        recorder.add(step)
    assert recorder.close() == path and read(path).step == steps


def test_flights_with_shots_that_are_made_within_one_second_are_all_kept():
    for n in range(4):
        record(Step(shot=f"take-{n}"))
    assert sorted(read(path).step[0].shot[-1] for path in Path().iterdir()) == list("0123")


@pytest.mark.posix
def test_an_earlier_flight_that_the_user_renames_meanwhile_is_not_touched():
    recorder = Recorder(path := write("a.toml", "# mine"), Flight())
    path.rename("b.toml")
    recorder.add(hold("up", 1))
    assert recorder.close() == path and Path("b.toml").read_text() == "# mine"


def test_if_the_earlier_flight_cannot_be_kept_it_stays_and_the_new_one_goes_elsewhere():
    Path("a.toml.bak").mkdir()
    recorder = Recorder(path := write("a.toml", "# mine"), Flight())
    recorder.add(hold("up", 1))
    whole = recorder.close()
    assert whole.parent == user_folder("data") and read(whole).step == (hold("up", 1),)
    assert path.read_text() == "# mine"


@pytest.mark.posix  # Windows refuses all three while the file is open
@pytest.mark.parametrize("mishap", ["renamed", "deleted", "saved over"])
def test_a_recording_outlasts_what_happens_to_its_name(mishap):
    recorder = Recorder(path := Path("a.toml"), Flight())
    recorder.add(hold("up", 1))
    recorder.flush()
    if mishap == "renamed":
        path.rename("b.toml")
    elif mishap == "deleted":
        path.unlink()
    else:
        write("draft", "# by an editor").replace(path)
    recorder.add(hold("down", 1))
    recorder.flush()
    whole = recorder.close()
    assert read(whole).step == (hold("up", 1), hold("down", 1))
    assert whole.name == "b.toml" if mishap == "renamed" else whole.name.startswith("a-")
    assert mishap != "saved over" or path.read_text() == "# by an editor"


def test_a_recording_ends_before_it_would_be_too_long_to_open():
    recorder = Recorder(path := Path("a.toml"), Flight())
    recorder.add(hold("up", limits.SECONDS - 5))
    recorder.flush()
    recorder.add(hold("down", 10))
    with pytest.raises(UserError, match="limit"):
        recorder.flush()
    recorder.flush()
    assert read(path).duration == limits.SECONDS - 5


def test_a_recording_ends_before_it_would_be_too_large_to_open(monkeypatch):
    monkeypatch.setattr(limits, "FLIGHT_BYTES", 500)
    recorder = Recorder(path := Path("a.toml"), Flight())
    with pytest.raises(UserError, match="limit"):
        for _ in range(50):
            recorder.add(Step(press="lab"))
            recorder.flush()
    assert recorder.close() == path and 450 < path.stat().st_size <= 500 and read(path).step


def test_a_scene_file_with_a_built_in_scenes_name_is_told_apart():
    name = scene_reference(write("system", ""), Path("a.toml"))
    assert locate("scene", name).samefile("system")


def test_a_step_beyond_a_limit_never_reaches_the_file():
    recorder = Recorder(path := Path("a.toml"), Flight())
    with pytest.raises(ValueError, match=r"`turn\[1\]` is beyond what a flight can hold"):
        recorder.add(Step(turn=(0, 2e6, 0)))
    recorder.add(Step(press="lab"))
    recorder.close()
    assert read(path).step == (Step(press="lab"),)


def test_the_shots_of_a_window_across_three_screens_are_scaled_down_to_the_limit():
    assert shot_size((11520, 2160)) == (8192, 1536)
    assert shot_size((1280, 720)) == (1280, 720)


def test_a_flight_that_no_file_may_hold_is_refused_before_anything_is_written():
    with pytest.raises(ValueError, match="`fov` is beyond"):
        Recorder(Path("r.toml"), Flight(fov=200))
    assert not Path("r.toml").exists()
