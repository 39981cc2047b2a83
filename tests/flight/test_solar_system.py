"""Flying in the solar system, and running its time."""

import math

import numpy as np
import pytest
from helpers import fly, hold, steps_of
from msgspec.structs import replace

from spacesim.flight.steps import Step
from spacesim.sol.facts import FACTS
from spacesim.sol.system import solar_system
from spacesim.world import dates
from spacesim.world.schema import Pose

SOL = solar_system(0.0)
NAMES = ["Sun", *FACTS]


def body(sim, name):
    return sim.scene.body[NAMES.index(name)]


def offset(sim, name):
    return np.subtract(sim.ship.motion.position, body(sim, name).position)


def radii_from(sim, name):
    return np.linalg.norm(offset(sim, name)) / body(sim, name).radius


def target(name):
    return ["next_target"] * (NAMES.index(name) + 1)


def test_w_alone_leaves_earth_crosses_to_the_moon_and_slows_on_arrival():
    earth, moon = (np.array(SOL.body[NAMES.index(name)].position) for name in ("Earth", "Moon"))
    eye = earth + (moon - earth) / math.dist(moon, earth) * 6700
    player = fly(scene=SOL, start=Pose(tuple(eye.tolist()), look_at=tuple(moon.tolist())))
    speeds = []
    for _ in range(22):
        player.perform(hold("forward", 1))
        speeds.append(np.linalg.norm(player.sim.ship.motion.velocity))
    assert 1.03 <= radii_from(player.sim, "Moon") < 1.1
    assert speeds[0] < 1000 and max(speeds) > 50_000 and speeds[-1] < 100


def test_faster_keeps_its_factor_at_every_height():
    plain, fast = (fly(*keys, hold("back", 3), scene=SOL).sim for keys in ([], ["faster"] * 2))
    for sim, factor in ((plain, 1), (fast, 2)):
        height = (radii_from(sim, "Earth") - 1) * 6378.137
        assert sim.ship.controls.cruise == pytest.approx(0.8 * factor * height)


def test_with_no_flight_assist_the_ship_coasts_evenly():
    player = fly("flight_assist", hold("back", 1), Step(seconds=1), scene=SOL)
    before = player.sim.ship.motion.velocity
    player.perform(Step(seconds=2))
    assert player.sim.ship.motion.velocity == before != (0, 0, 0)


@pytest.mark.parametrize("name", NAMES)
def test_go_to_reaches_a_body_within_15_s_on_its_lit_side(name):
    """From the ground of the farthest small body, and with that in the way."""
    pluto = SOL.body[-1].position
    eye = tuple((np.multiply(pluto, 1 + 1230 / np.linalg.norm(pluto))).tolist())
    mode = ("free", "level", "orbit")[NAMES.index(name) % 3]
    player = fly(*target(name), "go_to", scene=SOL, start=Pose(eye), mode=mode)
    sim = player.sim
    while sim.ship.autopilot:
        player.perform(Step(seconds=0.1))
        assert sim.seconds < 15 and radii_from(sim, "Pluto") > 1.02
    way = offset(sim, name) / np.linalg.norm(offset(sim, name))
    assert 2 < radii_from(sim, name) < 8 and way @ sim.lab.axes()[2] > 0.9999
    assert name == "Sun" or way @ sim.scene.light(body(sim, name).position) > 0.55


def test_time_stands_until_a_key_runs_it_and_then_gathers_speed():
    assert fly(Step(seconds=5), scene=SOL).sim.scene is SOL
    first, second, eighth = (fly(hold("later", s), scene=SOL).sim.scene.date for s in (1, 2, 8))
    assert 60 < first < 120 and second > 3 * first and eighth > 86_400
    assert fly(hold("earlier", 1), scene=SOL).sim.scene.date == -first
    taps = fly(hold("later", 1), Step(seconds=0.1), hold("later", 1), scene=SOL).sim
    assert taps.scene.date == pytest.approx(2 * first)


def test_time_stops_at_the_end_of_its_range():
    scene = solar_system(dates.LAST - 10)
    assert fly(hold("later", 1), scene=scene).sim.scene.date == dates.LAST


@pytest.mark.parametrize(("keys", "leader"), [([], "Earth"), (target("Mars"), "Mars")])
def test_the_ship_goes_along_with_its_target_or_the_nearest_body(keys, leader):
    player = fly(*keys, scene=SOL)
    before, attitude = offset(player.sim, leader), player.sim.ship.orientation
    player.perform(Step(date="2000-03-01", seconds=0.5))
    assert player.sim.scene.date == dates.parse("2000-03-01")
    assert offset(player.sim, leader) == pytest.approx(before, abs=1e-4)
    assert player.sim.ship.orientation == attitude


def test_a_moon_that_passes_by_does_not_take_the_ship_along():
    jupiter, io = (np.array(SOL.body[NAMES.index(name)].position) for name in ("Jupiter", "Io"))
    start = Pose(tuple((jupiter - 0.9 * (io - jupiter)).tolist()))
    sim = fly(Step(date="2000-01-03", seconds=1), scene=SOL, start=start).sim
    assert offset(sim, "Jupiter") == pytest.approx(-0.9 * (io - jupiter), abs=1e-3)


def test_an_orbit_and_a_voyage_follow_their_body_through_time():
    orbiting = fly(Step(date="2000-02-01"), hold("left", 1), scene=SOL, mode="orbit").sim
    assert radii_from(orbiting, "Earth") == pytest.approx(2.8)
    sim = fly(*target("Io"), "go_to", hold("later", 6), Step(seconds=9), scene=SOL).sim
    assert not sim.ship.autopilot and 2 < radii_from(sim, "Io") < 4


def test_waypoints_stay_with_their_bodies():
    keys = "waypoint", *target("Moon"), "go_to", Step(seconds=15), "waypoint"
    player = fly(*keys, scene=SOL)
    at_the_moon = offset(player.sim, "Moon")
    for step in steps_of([Step(date="2001-01-01"), "tour"]):
        player.perform(step)
    assert radii_from(player.sim, "Earth") == pytest.approx(2.8)
    player.perform(Step(seconds=20))
    assert offset(player.sim, "Moon") == pytest.approx(at_the_moon, abs=1e-3)


def test_reset_goes_back_to_the_first_date():
    sim = fly(hold("later", 2), "reset", hold("later", 1), scene=SOL).sim
    assert sim.scene.date == fly(hold("later", 1), scene=SOL).sim.scene.date


def test_the_solar_system_is_one_key_away_and_no_stop_of_next_scene():
    player = fly(Step(date="1969-07-20", press="solar_system"))
    sim = player.sim
    assert sim.scene.date == dates.parse("1969-07-20")
    assert radii_from(sim, "Earth") == pytest.approx(2.8)
    for _ in range(2):
        player.perform(Step(press="next_scene"))
        assert sim.surroundings.index == 0


@pytest.mark.parametrize("step", [hold("later", 1), Step(press="chart")])
def test_elsewhere_its_keys_say_where_they_work(step):
    sim = fly(step).sim
    assert "{solar_system}" in sim.notices.notice and not sim.frame().chart


def test_the_ship_looks_as_large_at_every_height():
    def apparent(*steps):
        (pane,) = fly(*steps, scene=SOL, view="chase").sim.frame().panes
        return pane.ship.radius / math.dist(pane.position, pane.ship.position)

    far = Step(position=(0, 0, 1e10))
    assert apparent(far) == pytest.approx(apparent())


def test_a_flight_through_time_ends_in_the_same_pose_on_every_system():
    """The figures are those of Linux. CI runs this under Wine too, which has other sines."""
    steps = (
        *(hold("later", 9), *target("Saturn"), "go_to", hold("earlier", 5), Step(seconds=8)),
        *(hold("forward yaw_left", 1), "next_target", Step(date="2150-05-05", seconds=1)),
        *("go_to", Step(seconds=10), "mode", "mode", hold("left later", 2)),
    )
    ship = fly(*steps, scene=replace(solar_system(7e8), sky="none")).sim.ship
    assert ship.motion.position == (-1298202279.2945418, -2302498395.867469, -989844523.8146211)
    assert ship.orientation.wxyz == (
        -0.4673840729880568,
        0.7357552819040023,
        -0.27502898774849815,
        -0.4056788746847599,
    )


@pytest.mark.parametrize("rate", [1, -60, 86_400, 0.01])
def test_the_date_runs_at_its_rate_to_the_last_digit(rate):
    sim = fly(Step(seconds=2.1), scene=solar_system(8e8), time_rate=rate).sim
    assert sim.frame().scene.date == 8e8 + rate * 252 / 120
    assert sim.frame(0.5).scene.date == pytest.approx(8e8 + rate * 251.5 / 120, abs=1e-6)


def test_a_step_changes_the_rate_and_the_keys_wind_on_from_it():
    steps = Step(seconds=1), Step(time_rate=-3600, seconds=2), Step(time_rate=0, seconds=1)
    assert fly(*steps, scene=SOL, time_rate=1).sim.scene.date == 1 - 7200
    sim = fly(hold("later", 1), Step(seconds=0.1), scene=SOL, time_rate=3600).sim
    assert sim.date_clock.date > 1.5 * 3600 and sim.date_clock.rate == 3600


def test_the_date_runs_on_from_a_jump_and_only_in_the_solar_system():
    steps = Step(seconds=5), Step(press="solar_system", seconds=1), Step(date="2000-01-02")
    player = fly(*steps[:2], time_rate=60)
    assert player.sim.scene.date == 60
    player.perform(steps[2])
    player.perform(Step(seconds=1))
    assert player.sim.scene.date == 43_200 + 60


@pytest.mark.parametrize("rate", [1, 3600])
def test_a_frame_keeps_the_ship_beside_its_body_between_ticks(rate):
    player = fly(scene=SOL, time_rate=rate)
    before = offset(player.sim, "Earth")
    for seconds in (0.003, 0.1, 0.26, 1.013):
        player.perform(Step(seconds=seconds))
        frame = player.sim.frame(0.3)
        earth = frame.scene.body[NAMES.index("Earth")].position
        assert np.subtract(frame.position, earth) == pytest.approx(before, abs=1e-6)


def test_while_the_date_runs_a_selection_does_not_carry_the_ship_off():
    steps = Step(select="Saturn", seconds=1), Step(date="2001-01-01")
    assert radii_from(fly(*steps, scene=SOL, time_rate=3600).sim, "Earth") == pytest.approx(2.8)


def test_while_the_date_runs_the_ship_keeps_to_the_body_that_it_has_flown_to():
    near_mars = tuple(np.add(SOL.body[NAMES.index("Mars")].position, (0, 0, 9000)).tolist())
    player = fly(
        Step(seconds=1 / 120), Step(position=near_mars, seconds=0.1), scene=SOL, time_rate=1
    )
    before = offset(player.sim, "Mars")
    player.perform(Step(time_rate=86_400, seconds=1))
    assert offset(player.sim, "Mars") == pytest.approx(before, abs=1e-3)


@pytest.mark.parametrize("rate", [1, -86_400])
@pytest.mark.parametrize("mode", ["free", "orbit"])
def test_go_to_and_an_orbit_work_while_the_date_runs(rate, mode):
    player = fly(Step(select="Io", press="go_to", seconds=14), scene=SOL, time_rate=rate, mode=mode)
    radii = radii_from(player.sim, "Io")
    assert not player.sim.ship.autopilot and 2 < radii < 4
    player.perform(Step(mode="orbit", hold=("left",), seconds=1))
    assert radii_from(player.sim, "Io") == pytest.approx(radii, rel=1e-3)


@pytest.mark.parametrize("rate", [1, 3600])
def test_a_tour_works_while_the_date_runs(rate):
    to_moon = Step(select="Moon", press="go_to", seconds=10)
    player = fly("waypoint", to_moon, "waypoint", scene=SOL, time_rate=rate)
    sim, at_the_moon = player.sim, offset(player.sim, "Moon")
    player.perform(Step(press="tour", seconds=1 / 120))
    assert radii_from(sim, "Earth") == pytest.approx(2.8, abs=0.01)
    player.perform(Step(seconds=1))
    assert sim.tours.follower
    player.perform(Step(seconds=sim.tours.trajectory.duration))
    assert offset(sim, "Moon") == pytest.approx(at_the_moon, abs=1)
    frame = sim.frame(0.5)
    moon = frame.scene.body[NAMES.index("Moon")].position
    assert frame.trajectory.positions[1] - moon == pytest.approx(at_the_moon, abs=1e-3)


def test_half_way_a_tour_has_gone_along_with_both_of_its_bodies_alike():
    def half_way(date):
        to_moon = Step(select="Moon", press="go_to", seconds=10)
        player = fly("waypoint", to_moon, "waypoint", "tour", scene=SOL, edition=2)
        player.perform(Step(date=date, seconds=player.sim.tours.trajectory.duration / 2))
        return np.add(offset(player.sim, "Earth"), offset(player.sim, "Moon")) / 2

    # In a day the Moon goes 88,000 km on its way round Earth.
    assert half_way("2000-01-02T12:00Z") == pytest.approx(half_way("2000-01-01T12:00Z"), abs=500)
