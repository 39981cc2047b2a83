import os
import subprocess
import sys
from pathlib import Path
from threading import Barrier, Event

import numpy as np
import pytest
from helpers import environment, wait_for, write

from spacesim import limits
from spacesim.world.generated import background, cache

RAMP = np.arange(5000).tolist()


@pytest.fixture
def ramp(monkeypatch):
    def ramp(count):
        ramp.calls += 1
        return np.arange(count)

    ramp.calls = 0
    monkeypatch.setenv("SPACESIM_CACHE_DIR", "cache")
    return ramp


def test_it_is_used_and_not_needed(ramp, monkeypatch):
    assert cache.cached(ramp, 5000).tolist() == cache.cached(ramp, 5000).tolist() == RAMP
    assert cache.LazyArray(ramp, 5000).get(block=False).tolist() == RAMP and ramp.calls == 1
    monkeypatch.setenv("SPACESIM_CACHE_DIR", str(write("file", "")))
    assert cache.cached(ramp, 5000).tolist() == RAMP


DAMAGE = {
    "zeroed": lambda data: data[:4096].ljust(len(data), b"\0"),
    "header": lambda data: data.replace(b"), }", b"    "),
    "one bit": lambda data: data[:999] + bytes([data[999] ^ 1]) + data[1000:],
    "cut": lambda data: data[:-9],
    "empty": lambda data: b"",
    "another file's": lambda data: next(Path("cache").glob("ramp-7-*")).read_bytes(),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_made_again(ramp, damage):
    cache.cached(ramp, 5000)
    (file,) = Path("cache").iterdir()
    cache.cached(ramp, 7)
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert cache.LazyArray(ramp, 5000).get(block=True).tolist() == RAMP
    assert cache.cached(ramp, 5000).tolist() == RAMP and ramp.calls == 3


def test_the_oldest_files_make_room_and_a_strangers_are_left(ramp, monkeypatch):
    monkeypatch.setattr(limits, "CACHE_BYTES", 2.5 * np.arange(5000).nbytes)
    os.utime(write("cache/mine.npy", "x"), (1, 1))
    for count in (5000, 5001, 5002):
        cache.cached(ramp, count)
        os.utime(next(Path("cache").glob(f"ramp-{count}-*")), (count, count))
    assert sorted(file.name[:9] for file in Path("cache").iterdir()) == [
        "mine.npy",
        "ramp-5001",
        "ramp-5002",
    ]


def test_a_picture_that_must_wait_does_not_wait_for_other_work(ramp):
    go_on = Event()

    def slow():
        go_on.wait(60)
        return np.zeros(1)

    first, other, second = cache.LazyArray(slow), cache.LazyArray(slow), cache.LazyArray(ramp, 5000)
    assert first.get(block=False) is other.get(block=False) is second.get(block=False) is None
    assert second.get(block=True).tolist() == RAMP and first.get(block=False) is None
    go_on.set()
    assert first.get(block=True).tolist() == [0]


def test_two_jobs_run_side_by_side_and_are_counted():
    both, before = Barrier(2), background.finished()
    jobs = [background.submit(lambda: both.wait(60)) for _ in range(2)]
    assert sorted(job.result() for job in jobs) == [0, 1]
    wait_for(lambda: background.finished() >= before + 2, "the count")


def test_one_thread_works_alone_until_all_are_asked_for():
    code = """if True:
        from concurrent.futures import wait
        from threading import Event
        from spacesim.world.generated import background
        background.use_one_thread()
        long_job, short_job = background.submit(Event().wait), background.submit(list)
        assert not wait([short_job], 0.1).done
        background.use_all_threads()
        assert short_job.result(60) == [] and long_job.running()
    """
    subprocess.run([sys.executable, "-c", code], env=environment(), check=True, timeout=90)


def test_work_in_the_background_does_not_hold_up_the_end():
    code = """if True:
        import time
        from spacesim.world.generated.cache import LazyArray
        def endless(seed):
            while True:
                time.sleep(0.01)
        for seed in range(32):
            LazyArray(endless, seed).get(block=False)
        time.sleep(0.1)
    """
    result = subprocess.run(
        [sys.executable, "-c", code], env=environment(), capture_output=True, timeout=100
    )
    assert (result.returncode, result.stderr) == (0, b"")
