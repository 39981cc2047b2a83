"""The solid world, against the triangles that are drawn."""

import math
from functools import cache

import numpy as np
import pytest
from helpers import fly, hold
from msgspec.structs import replace
from scipy.spatial.transform import Rotation

from spacesim.files.flights import open_flight
from spacesim.flight.solid.belts import SolidBelt
from spacesim.flight.solid.shapes import Lathe
from spacesim.flight.steps import Step
from spacesim.world.bodies import Belt, DisplayShip, Gate, Marker, Station, TimedOrientation
from spacesim.world.generated import craft, rocks
from spacesim.world.mesh import POSITION, icosphere
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose

rock_shapes = cache(rocks.rock_shapes)
QUARTER_TURN = (TimedOrientation(0, (1, 0, 0, 0)), TimedOrientation(4, (1, 0, 1, 0)))
BODIES = {
    "station": Station(radius=50, day=20, axis=(1, 2, 3)),
    "gate": Gate(radius=50, facing=(1, 0, -1)),
    "ship": DisplayShip(radius=50, keys=QUARTER_TURN, interpolation="slerp"),
    "rock": Belt(radius=1e-3, width=1e-3, thickness=1e-3, rocks=1, rock_radius=250, seed=3),
}


def flight(body, start, *steps, look_at=(0, 0, 0), speed=45, **settings):
    scene = Scene(sky="none", speed=speed, body=(body,))
    pose = Pose(tuple(map(float, start)), look_at=tuple(map(float, look_at)))
    return fly(*steps, scene=scene, start=pose, solid=True, **settings)


def drawn(body, seconds):
    """The triangles that the renderer draws, in the world, worked out with SciPy."""
    if isinstance(body, Belt):
        rock = rocks.scatter(body)
        axis, angle = rock.axes[0], rock.phases[0] + rock.rates[0] * seconds
        points = rock_shapes()[0, :162, POSITION] * (0.85 + 0.25 * axis[[2, 0, 1]])
        return (Rotation.from_rotvec(axis * angle).apply(points) * rock.radii[0])[icosphere(2)[1]]
    if isinstance(body, Station):
        turn = Rotation.from_rotvec([0, math.tau * seconds / body.day, 0])
        points = turn.apply(craft.station(18)[:, POSITION]) @ body.axes()
    elif isinstance(body, Gate):
        points = craft.gate()[:, POSITION] @ np.array(body.axes())
    else:  # a key maps the world to the ship
        turn = Rotation.from_rotvec([0, -math.pi / 2 * min(seconds / 4, 1), 0])
        points = turn.apply(craft.ship()[:, POSITION])
    return points.reshape(-1, 3, 3) * body.radius


def crosses(triangles, start, end):
    """Whether a line meets any triangle, by Möller and Trumbore's test."""
    line, corner = np.subtract(end, start), triangles[:, 0]
    first, second = triangles[:, 1] - corner, triangles[:, 2] - corner
    normal, offset = np.cross(line, second), start - corner
    across = np.cross(offset, first)
    with np.errstate(all="ignore"):
        u, v, t = np.array([(offset * normal).sum(1), across @ line, (second * across).sum(1)]) / (
            first * normal
        ).sum(1)
        return ((u >= 0) & (v >= 0) & (u + v <= 1) & (t >= 0) & (t <= 1)).any()


@pytest.mark.parametrize("kind", BODIES)
def test_no_move_ends_in_or_beyond_a_solid_at_any_speed(kind):
    body, rng = BODIES[kind], np.random.default_rng(len(kind))
    triangles = drawn(body, 1 / 120)
    for _ in range(60):
        # From just outside a triangle, straight at it. The top speed is 45 x 4096 x 8.
        aim = triangles[rng.integers(len(triangles))].mean(axis=0)
        direction = Rotation.random(random_state=rng).apply([1, 0, 0])
        speed = math.exp(rng.uniform(math.log(2e4), math.log(1.5e6)))
        start = aim - 150 * direction
        thrown = Step(velocity=tuple(speed * direction), seconds=1 / 120)
        sim = flight(body, start, "flight_assist", thrown, look_at=aim).sim
        end, contact = np.array(sim.ship.motion.position), sim.ship.contact
        assert contact and not crosses(triangles, start, end)
        assert np.dot(end - aim, direction) < 0
        assert math.hypot(*sim.ship.motion.velocity) < 90  # a bounce is soft, however hard the hit


@pytest.mark.parametrize("kind", BODIES)
def test_pushing_and_sliding_never_take_the_ship_through_a_triangle(kind):
    body, rng = BODIES[kind], np.random.default_rng(len(kind))
    touches = 0
    for _ in range(3):
        triangles = drawn(body, 0)
        aim = triangles[rng.integers(len(triangles))].mean(axis=0)
        start = aim + Rotation.random(random_state=rng).apply([120, 0, 0])
        player = flight(body, start, look_at=aim)
        for _ in range(60):
            before = player.sim.ship.motion.position
            player.perform(hold("forward boost", 1 / 120))
            after = player.sim.ship.motion.position
            player.sim.ship.motion.velocity = tuple((aim - after) * 25)
            assert not crosses(drawn(body, player.sim.seconds), np.array(before), after)
            touches += player.sim.ship.contact is not None
    assert touches > 10


def test_the_ship_flies_between_the_spokes_and_through_a_gate():
    between = 35 * np.array([math.cos(math.pi / 6), 0, math.sin(math.pi / 6)])
    for body, start, end in (
        (Station(radius=50, day=0), (0, 12, 0), (0, -12, 0)),
        (Gate(radius=15), (0, 0, 12), (0, 0, -12)),
    ):
        aside = between @ body.axes() if isinstance(body, Station) else 0
        sim = flight(
            body, np.add(start, aside), hold("forward", 2.5), look_at=np.add(end, aside)
        ).sim
        assert np.dot(np.subtract(sim.ship.motion.position, aside), end) > 50
        assert sim.impacts.bumps == 0


def test_a_spoke_that_comes_round_pushes_the_ship():
    station = Station(radius=50, day=40)
    start = 35 * np.array([math.cos(0.3), 0, -math.sin(0.3)]) @ station.axes()
    x, y, z = station.axes() @ np.array(
        flight(station, start, hold("", 5)).sim.ship.motion.position
    )
    assert math.atan2(-z, x) > math.tau * 5 / 40 and abs(y) < 1


def test_a_hit_bounces_and_is_told_and_a_touch_only_slides():
    gate, post = Gate(radius=15), (17, 0, 0)
    sim = flight(gate, (17, 0, 30), hold("forward", 1.2), look_at=post).sim
    assert sim.impacts.bumps == 1 and "you hit a gate at 41" in sim.notices.notice
    assert sim.ship.motion.position[2] > 1.65 + 1.8  # the post's face, and the clearance

    steps = "flight_assist", Step(velocity=(0, 1, -2), seconds=1)
    sim = flight(gate, (17, 0, 4), *steps, look_at=post).sim
    assert sim.impacts.bumps == 0 and sim.ship.motion.velocity == pytest.approx((0, 1, 0), abs=1e-3)


@pytest.mark.parametrize("kind", ["station", "rock"])
def test_a_ship_that_starts_inside_can_leave_and_cannot_come_back(kind):
    player = flight(BODIES[kind], (0, 0, 0), hold("forward", 4), look_at=(3, 0, -1))
    assert math.hypot(*player.sim.ship.motion.position) > 30
    player.perform(Step(position=(90, 0, -30), velocity=(0, 0, 0)))
    player.perform(hold("back", 6))
    assert player.sim.impacts.bumps


def test_a_narrow_crease_between_two_solids_holds():
    ships = [Gate(radius=15, position=(0, 0, 0), facing=(side * 0.15, 0, -1)) for side in (-1, 1)]
    scene = Scene(speed=45, body=tuple(ships))
    start = Pose((17, 9, 0.1), look_at=(17, 0, 0.1), up=(0, 0, 1))
    player = fly(scene=scene, start=start, solid=True)
    for _ in range(240):
        player.perform(hold("forward boost", 1 / 120))
        here = player.sim.ship.motion.position
        assert all(gate.gap(here, 0)[0] > -0.5 for gate in player.sim.surroundings.collider.craft)


def test_without_solid_or_away_from_obstacles_a_flight_is_the_same_to_the_bit():
    steps = hold("forward yaw_right", 1), hold("up boost roll_left", 2)
    ends = [open_flight(solid=solid).playable.player() for solid in (False, True)]
    for player in ends:
        for step in steps:
            player.perform(step)
    assert ends[0].sim.ship.motion.position == ends[1].sim.ship.motion.position


def test_go_to_goes_round_a_station_and_out_of_one():
    station, goal = Station(radius=50), Marker(position=(0, 0, -400), radius=10)
    for start in ((0, 0, 200), (30, 0, 18), (0, 33, 0)):
        scene = Scene(speed=45, body=(goal, station))
        player = fly("next_target", "go_to", scene=scene, start=Pose(start), solid=True)
        while player.sim.ship.autopilot:
            player.perform(Step(seconds=1 / 120))
            assert not player.sim.ship.contact
        assert math.dist(player.sim.ship.motion.position, goal.position) < 35


def test_go_to_crosses_a_belt_without_a_bump():
    steps = "next_target", "next_target", "go_to", Step(seconds=9)
    player = open_flight(solid=True).playable.player()
    player.perform(Step(position=(560, 100, -600)))
    player.perform(Step(press="next_target"))
    for step in steps:
        player.perform(Step(press=step) if isinstance(step, str) else step)
    assert player.sim.targets.body.name == "The Belt" and player.sim.impacts.bumps == 0
    assert math.dist(player.sim.ship.motion.position, player.sim.targets.body.focus()[0]) < 300


def test_an_orbit_stops_short_of_a_hull():
    for dolly in (Step(dolly=0.01, seconds=1), Step(dolly=0.01)):
        sim = flight(Station(radius=50), (200, 0, 0), dolly, mode="orbit", target=(0, 0, 0)).sim
        assert 48 < math.hypot(*sim.ship.motion.position) < 54 and sim.impacts.bumps == 0


def test_the_chase_view_stays_out_of_a_hull():
    station = Station(radius=50, day=0)
    sim = flight(station, (13, 0, 4), look_at=(99, -36, 30), view="chase").sim
    eye = sim.frame().panes[0].position
    assert not crosses(
        craft.station(54)[:, POSITION].reshape(-1, 3, 3) @ station.axes() * 50,
        np.array((13, 0, 4)),
        eye,
    )
    assert 2 < math.dist(eye, (13, 0, 4)) < 8


def test_a_tour_keeps_to_its_trajectory_through_a_hull():
    steps = "waypoint", Step(position=(0, 0, -99)), "waypoint", "tour", Step(seconds=5)
    sim = flight(Station(radius=50), (0, 0, 99), *steps).sim
    assert sim.ship.motion.position == pytest.approx((0, 0, -99)) and sim.impacts.bumps == 0


def test_a_hull_that_the_ship_was_put_inside_stops_it_again_once_it_has_left():
    station = Station(radius=50, axis=(0, 0, 1), day=0)
    out_of_the_wheel = "flight_assist", Step(velocity=(0, 0, -8), seconds=2)
    player = flight(station, (44, 0, 0), *out_of_the_wheel)
    assert player.sim.ship.motion.position[2] == pytest.approx(-16)  # within the station's reach
    player.perform(Step(velocity=(0, 0, 20), seconds=2))
    assert player.sim.impacts.bumps == 1 and player.sim.ship.motion.position[2] < 0


@pytest.mark.parametrize("speed", [1e5, 1e7])
def test_a_ship_that_crosses_a_whole_belt_in_one_tick_still_hits_its_rock(speed):
    belt = Belt(radius=100, width=1, thickness=1e-3, rocks=1, rock_radius=10, seed=3)
    (rock,) = rocks.scatter(belt).offsets
    outward = rock / np.linalg.norm(rock)
    inward = Step(velocity=tuple(-speed * outward), seconds=1 / 120)
    sim = flight(belt, rock + 400 * outward, "flight_assist", inward).sim
    assert sim.impacts.bumps == 1 and np.dot(sim.ship.motion.position - rock, outward) > 0


def test_a_belt_gives_exactly_the_rocks_that_are_near_a_line():
    belt = Belt(position=(5, -7, 3), radius=100, width=30, thickness=40, rocks=400, axis=(1, 3, 1))
    belt = replace(belt, rock_radius=2)
    scattered, solid, rng = rocks.scatter(belt), SolidBelt(belt, 0.1), np.random.default_rng(0)
    centres, reaches = scattered.offsets + belt.position, (rocks.REACH + 0.25) * scattered.radii
    found = 0
    for centre in centres[:150]:
        start = centre + rng.normal(size=3) * rng.choice([1, 8, 60])
        line, margin = (centre - start) * rng.uniform(0, 2) + rng.normal(size=3), rng.uniform(0, 5)
        shares = ((centres - start) @ line / (line @ line)).clip(0, 1)
        gaps = np.linalg.norm(centres - start - np.outer(shares, line), axis=1) - reaches - margin
        near = solid.rocks_near(tuple(start), tuple(start + line), margin)
        assert (gaps < -0.01).sum() <= len(near) <= (gaps < 0.01).sum()
        found += len(near)
    assert found > 100


def test_a_turned_outline_lies_just_within_its_bounding_sphere():
    cone = Lathe([(0, 10), (3, 2), (0, 2)])
    assert (cone.centre, cone.radius) == ((0, 6, 0), 5)
    assert cone.distance((0, -1, 2)) == (3, (0, -1, 0))


@pytest.mark.parametrize("size", [1e-3, 1e3])
def test_a_ship_that_is_put_just_too_near_a_hull_is_stopped_at_any_scale(size):
    station = Station(radius=50 * size, axis=(0, 0, 1), day=0)
    start = np.multiply((44, 0, 3.75 + 0.6), size)  # a third of its clearance above the wheel
    inward = "flight_assist", Step(velocity=(0, 0, -20 * size), seconds=0.5)
    assert flight(station, start, *inward, speed=45 * size).sim.ship.motion.position[2] > start[2]


@pytest.mark.parametrize("size", [1e-3, 1e3])
def test_a_ship_that_is_put_deep_inside_a_hull_flies_out_at_any_scale(size):
    station = Station(radius=50 * size, axis=(0, 0, 1), day=0)
    outward = "flight_assist", Step(velocity=(0, 0, -8 * size), seconds=2)
    ship = flight(station, (44 * size, 0, 0), *outward, speed=45 * size).sim.ship
    assert ship.motion.position == pytest.approx((44 * size, 0, -16 * size))


def test_an_orbit_stops_short_at_a_hull_with_no_bump_and_no_bounce():
    station = Station(radius=50, axis=(0, 0, 1), day=0)
    closing = Step(mode="orbit", target=(44, 0, -60)), hold("forward boost", 2), hold("", 2)
    sim = flight(station, (44, 0, 60), *closing, look_at=(44, 0, -60)).sim
    # The wheel's face is 0.075 radii from its middle, and the ship keeps 0.035 radii from it.
    assert sim.impacts.bumps == 0 and sim.ship.motion.position[2] == pytest.approx(5.5, abs=0.05)
