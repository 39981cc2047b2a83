import numpy as np
import pytest
from helpers import attitudes, between, scipy
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import PchipInterpolator
from scipy.spatial.transform import Rotation, Slerp

from spacesim import Trajectory

TIMES = np.cumsum([0, 0.05, 3, 0.05, 0.4, 3, 3, 0.05, 0.05, 1.2])
METHODS = ["squad", "slerp", "nlerp"]


def wild(seed):
    positions = np.random.default_rng(seed).normal(size=(len(TIMES), 3)) * 10
    return Trajectory(TIMES, positions, attitudes(len(TIMES), seed))


def spin(trajectory, start, end, method="squad"):
    a, b = trajectory.sample([start, end], method)[1]
    return (scipy(a).inv() * scipy(b)).as_rotvec() / (end - start)


@pytest.mark.parametrize("method", METHODS)
def test_it_passes_through_its_keys(method):
    trajectory = wild(0)
    positions, orientations = trajectory.sample(TIMES, method)
    assert_array_equal(positions, trajectory.positions)
    assert between(orientations, attitudes(len(TIMES), 0)).max() < 1e-14


@pytest.mark.parametrize("seed", range(8))
def test_velocity_and_angular_velocity_are_continuous_at_uneven_keys(seed):
    trajectory, h = wild(seed), 1e-8
    for key in TIMES[1:-1]:
        assert_allclose(spin(trajectory, key - h, key), spin(trajectory, key, key + h), atol=2e-4)
        before, at, after = trajectory.sample([key - h, key, key + h])[0]
        assert_allclose((at - before) / h, (after - at) / h, atol=2e-3)
    jumps = [
        spin(trajectory, k - h, k, "slerp") - spin(trajectory, k, k + h, "slerp")
        for k in TIMES[1:-1]
    ]
    assert np.abs(jumps).max() > 1, "SLERP, for its part, jumps"


@pytest.mark.parametrize("seed", range(8))
def test_a_long_gap_beside_a_quick_turn_gains_no_extra_spin(seed):
    trajectory = wild(seed)
    for n in range(len(TIMES) - 1):
        turned = trajectory.sample(np.linspace(TIMES[n], TIMES[n + 1], 200))[1]
        travelled = between(turned[:-1], turned[1:]).sum()
        assert travelled < 1.7 * between(turned[0], turned[-1])


@pytest.mark.parametrize("method", ["squad", "slerp"])
def test_uneven_keys_of_a_steady_spin_give_it_back_whatever_their_signs(method):
    def steady(times):
        return scipy(attitudes(1)[0]) * Rotation.from_rotvec(np.outer(times, (0.3, -0.5, 0.6)))

    keys = steady(TIMES).as_quat(scalar_first=True) * (-1.1) ** np.arange(len(TIMES))[:, None]
    trajectory = Trajectory(TIMES, np.outer(TIMES, (1, 2, 3)), keys)
    at = np.linspace(0, TIMES[-1], 500)
    positions, orientations = trajectory.sample(at, method)
    assert between(orientations, steady(at)).max() < 1e-12
    assert_allclose(positions, np.outer(at, (1, 2, 3)), atol=1e-12)
    assert_allclose(trajectory.angular_speed(at, method), np.sqrt(0.7), rtol=1e-8)


def test_slerp_agrees_with_scipy():
    trajectory, at = wild(1), np.linspace(0, TIMES[-1], 300)
    assert (
        between(
            trajectory.sample(at, "slerp")[1], Slerp(TIMES, scipy(trajectory.orientations))(at)
        ).max()
        < 1e-12
    )


def test_on_a_line_the_position_is_scipys_monotone_cubic():
    x = np.array([0, 0.1, 50, 50.2, 50.2, 20, 21, 90, 91, 91.5])
    trajectory = Trajectory(TIMES, np.outer(x, (0.6, 0, 0.8)), [(1, 0, 0, 0)] * len(x))
    at = np.linspace(TIMES[1], TIMES[-2], 500)  # the two differ in their rule for the ends
    assert_allclose(
        trajectory.sample(at)[0] @ (0.6, 0, 0.8), PchipInterpolator(TIMES, x)(at), atol=1e-10
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_position_never_loops_or_overshoots(seed):
    trajectory = wild(seed)
    for n, chord in enumerate(np.diff(trajectory.positions, axis=0)):
        along = trajectory.sample(np.linspace(TIMES[n], TIMES[n + 1], 100))[0] @ chord
        assert np.diff(along).min() > -1e-12


def test_one_key_and_equal_keys_hold_still():
    for count in (1, 3):
        trajectory = Trajectory(range(count), [(1, 2, 3)] * count, [(0, 0, 2, 0)] * count)
        position, orientation = trajectory.pose(0.5)
        assert (position.tolist(), tuple(orientation)) == ([1, 2, 3], (0, 0, 1, 0))


@pytest.mark.parametrize(("times", "w"), [([0, 0], 1), ([1, 0], 1), ([0, np.nan], 1), ([0, 1], 0)])
def test_refuses(times, w):
    with pytest.raises(ValueError, match=r"increase|finite|zero"):
        Trajectory(times, np.zeros((2, 3)), [(w, 0, 0, 0)] * 2)
