"""The adaptive quality on stand-in machines, whose clock is only a sum."""

import math
import random
from typing import NamedTuple

import pytest

from spacesim.embed import offscreen


class Machine(NamedTuple):
    software: bool
    hertz: int
    size: tuple[int, int]
    fixed: float  # milliseconds a frame
    per_pixel: float  # for a million pixels drawn
    per_ray: float  # for a million rays of a fractal


FAST = Machine(False, 144, (2560, 1440), 1.2, 0.1, 0.8)
WEAK = Machine(False, 60, (3840, 2160), 1.5, 1.2, 8)
SOFTWARE = Machine(True, 60, (1280, 720), 3, 14, 130)


class Flight:
    def __init__(self, machine, setting="auto"):
        offscreen.renderer()
        from spacesim.app.screen.quality import AdaptiveQuality

        self.adaptive = AdaptiveQuality(machine.software, machine.hertz, setting)
        self.machine, self.noise = machine, random.Random(1)

    def fly(self, seconds, fractal=0.0, stall=0.0):
        """With a fractal over a share of the view: each frame's time, quality and interval."""
        machine, now, frames = self.machine, 0.0, []
        millions = math.prod(machine.size) / 1e6
        while now < seconds:
            samples, coarseness, *_ = self.adaptive.moving(fractal > 0, machine.size[1])
            drawing = machine.per_pixel * samples**2 + fractal * machine.per_ray / coarseness**2
            work = (machine.fixed + millions * drawing) / 1000 * self.noise.uniform(0.95, 1.05)
            work, stall = work + stall, 0.0
            synced = math.ceil(work * machine.hertz) / machine.hertz
            interval = work if machine.software else synced
            self.adaptive.record_frame(interval, work)
            frames.append((now, (samples, coarseness), interval))
            now += interval
        return frames

    def settles(self, fractal=0.0):
        """The one quality from two seconds on, and its frames a second."""
        later = [frame for frame in self.fly(30, fractal) if frame[0] >= 2]
        (quality,) = {quality for _, quality, _ in later}
        return quality, len(later) / sum(interval for *_, interval in later)


@pytest.mark.parametrize(
    ("machine", "fractal", "quality", "rate"),
    [
        (FAST, 0, (2, 0.5), 144),
        (FAST, 0.1, (2, 0.5), 144),
        (FAST, 1, (1, 1), 144),  # at the best quality it would have 48
        (WEAK, 0, (1, 1), 60),  # supersampled it would have 20
        (WEAK, 1, (1, 4), 60),
        (SOFTWARE, 0, (1, 1), 62),
        (SOFTWARE, 1, (1, 3), 34),
        (SOFTWARE._replace(per_ray=600), 1, (1, 4), 20),  # it is not made a mosaic for 30
        (SOFTWARE._replace(per_ray=1300), 1, (1, 6), 20),
    ],
)
def test_it_settles_within_two_seconds_and_holds(machine, fractal, quality, rate):
    assert Flight(machine).settles(fractal) == (quality, pytest.approx(rate, rel=0.03))


@pytest.mark.parametrize("machine", [FAST, WEAK, SOFTWARE])
def test_it_holds_still_however_heavy_the_fractal(machine):
    for n in range(25):
        quality, rate = Flight(machine).settles(fractal=0.05 * 1.22**n)
        rows = machine.size[1] / quality[1]
        assert rate > (26 if rows > 200 else 17), (n, quality)


def test_it_follows_the_load_down_and_up_again():
    flight = Flight(FAST)
    qualities = [flight.settles(fractal)[0] for fractal in (0.1, 5, 0, 0.02)]
    assert qualities == [(2, 0.5), (1, 2), (2, 0.5), (2, 0.5)]


def test_one_stall_changes_nothing():
    assert {quality for _, quality, _ in Flight(FAST).fly(3, stall=0.8)} == {(2, 0.5)}


def test_a_display_slower_than_it_says_costs_no_quality():
    flight = Flight(FAST)
    flight.machine = FAST._replace(hertz=60)
    assert flight.settles()[0] == (2, 0.5)


@pytest.mark.parametrize("machine", [FAST, SOFTWARE])
def test_the_user_may_decide(machine):
    high, low = Flight(machine, "high"), Flight(machine, "low")
    assert high.settles(1)[0] == high.adaptive.at_rest(True)[:2] == (2, 0.5)
    assert (low.settles(0)[0], low.settles(1)[0]) == ((1, 1), (1, 4))
    assert low.adaptive.at_rest(True)[:2] == (1, 1)


def cloud_frames(adaptive, points, per_million, count):
    """The share that each frame draws, and its seconds."""
    frames = []
    for _ in range(count):
        share = adaptive.moving(False, 720, points).cloud_share
        work = 0.006 + per_million * share * points / 1e6
        adaptive.record_frame(work, work)
        frames.append((share, work))
    return frames


@pytest.mark.parametrize(
    ("machine", "per_million"), [(SOFTWARE, 0.6), (SOFTWARE, 0.05), (WEAK, 0.01)]
)
def test_a_moving_cloud_has_as_many_points_as_keep_30_frames_a_second(machine, per_million):
    adaptive = Flight(machine).adaptive
    cloud_frames(adaptive, 0, per_million, 200)  # out of sight, it earns no more
    frames = cloud_frames(adaptive, 10**7, per_million, 60)
    assert frames[0][1] < 0.1
    ((share, work),) = set(frames[20:])
    assert share < 1 and 0.55 / 30 < work < 1 / 30


def test_a_small_cloud_is_whole_and_so_is_any_at_high_quality():
    assert cloud_frames(Flight(SOFTWARE).adaptive, 30_000, 0.3, 9)[-1][0] == 1
    assert cloud_frames(Flight(SOFTWARE, "high").adaptive, 10**7, 0.3, 9)[-1][0] == 1
