"""Makes seeded flights with every key and action of release add39a1, as the text of their files.

Line N of random_flights.txt is where that release ended the flight of seed N.
"""

import json
import random

STEERING = [
    *("forward", "forward", "back", "left", "right", "up", "down", "boost", "brake"),
    *("pitch_up", "pitch_down", "yaw_left", "yaw_right", "roll_left", "roll_right"),
]
OTHER_HOLDS = ["zoom_in", "zoom_out", "soak", "earlier", "later", "c_w_up", "slice_down"]
PRESSES = [
    *("school", "method", "go_to", "face", "dock", "next_target", "previous_target", "reset"),
    *("next_scene", "solar_system", "mode", "view", "toggle_camera", "chart", "sky_grid"),
    *("flight_assist", "slower", "faster", "lab", "precision", "orthonormalize", "reset_cameras"),
    *("euler", "to_lock", "mistake", "waypoint", "undo_waypoint", "tour", "interpolation"),
    *("help", "hud"),
]
MODES = ["free", "level", "orbit", "walk", "trackball"]
STATION, BEFORE_THE_PORT = (-78, 12, -235), (-80, 44, -208)


def numbers(rng, count, most, around=None):
    return [round(middle + rng.uniform(-most, most), 3) for middle in around or [0] * count]


def seconds(rng, most=0.6):
    return rng.choice([0, round(rng.uniform(0, most), 3), round(rng.uniform(0, most), 3)])


def pitch_range(rng):
    return sorted(numbers(rng, 2, 90))


def distance_range(rng):
    return [rng.choice([0, 30, 200]), rng.choice([250, 3000, 1e12])]


def settings(rng):
    """The keys at the top of a flight."""
    chosen = {"scene": rng.choice(["system", "system", "system", "sol", "fractals"])}
    for chance, key, value in [
        (0.7, "solid", True),
        (0.5, "fine_aim", True),
        (0.4, "time_rate", rng.choice([0, 1, 60, -3600, 86400])),
        (0.4, "mode", rng.choice(MODES)),
        (0.15, "camera", rng.choice(["matrix", "euler"])),
        (0.3, "precision", rng.choice(["float16", "float64"])),
        (0.2, "view", rng.choice(["chase", "overview"])),
        (0.05, "mistake", rng.choice(["rotate-first", "world-axes", "no-normalise"])),
        (0.2, "fov", rng.choice([20, 45, 100])),
        (0.1, "speed", 20),
        (0.15, "pitch_range", pitch_range(rng)),
        (0.15, "distance_range", distance_range(rng)),
    ]:
        if rng.random() < chance:
            chosen[key] = value
    return chosen


def by_hand(rng):
    held = {rng.choice(STEERING) for _ in range(rng.randrange(4))}
    if rng.random() < 0.25:
        held.add(rng.choice(OTHER_HOLDS))
    step = {"hold": sorted(held), "seconds": seconds(rng)}
    for chance, key, value in [
        (0.3, "turn", numbers(rng, 3, 40)),
        (0.1, "stick", numbers(rng, 6, 1)),
        (0.1, "pan", numbers(rng, 2, 0.3)),
        (0.15, "dolly", rng.choice([0.5, 0.9, 1.3])),
        (0.1, "toward", numbers(rng, 3, 0.3, (0, 0, -1))),
        (0.05, "orbit", numbers(rng, 2, 40)),
    ]:
        if rng.random() < chance:
            step[key] = value
    return [step]


def a_press(rng):
    return [{"press": rng.choice(PRESSES), "seconds": seconds(rng)}]


def a_setting(rng):
    place = numbers(rng, 3, 90, STATION)
    move = {"position": place, "target": numbers(rng, 3, 20, STATION), "seconds": seconds(rng, 1)}
    step = rng.choice(
        [
            {"mode": rng.choice(MODES)},
            {"mode": rng.choice(MODES)},
            {"mode": rng.choice(MODES), "target": numbers(rng, 3, 40, STATION)},
            {"up": numbers(rng, 3, 0.9, (0, 1, 0))},
            {"pitch_range": pitch_range(rng)},
            {"distance_range": distance_range(rng)},
            {"fine_aim": rng.random() < 0.5},
            {"move_to": move},
            {"move_to": move},
            {"velocity": numbers(rng, 3, 80)},
            {"position": place, "velocity": numbers(rng, 3, 80)},
            {"orientation": numbers(rng, 4, 1)},
            {"speed": rng.choice([5, 100])},
            {"glide": rng.choice([0, 0.1, 2])},
            {"fov": rng.choice([10, 40, 90])},
            {"select": rng.choice(["", 1, 2])},
            {"time_rate": rng.choice([0, 1, -60, 7200])},
            {"date": f"2000-01-0{rng.randrange(1, 9)}T00:00:00Z"},
            {"view": rng.choice(["cockpit", "chase", "overview"])},
            {"precision": rng.choice(["float16", "float32", "float64"])},
            {"mistake": rng.choice(["none", "world-axes"])},
            {"interpolation": rng.choice(["squad", "slerp", "nlerp"])},
        ]
    )
    return [step | {"seconds": seconds(rng)}]


def an_autopilot(rng):
    """It is usually still flying when the next step comes."""
    action = rng.choice(["go_to", "go_to", "face"])
    return [{"select": rng.choice([1, 2]), "press": action, "seconds": seconds(rng, 3)}]


def a_tour(rng):
    waypoint = {"press": "waypoint"}
    return [waypoint, *by_hand(rng), waypoint, {"press": "tour", "seconds": seconds(rng, 2)}]


def a_docking(rng):
    """Where the world is solid, the ship often ends in the port."""
    place = {"position": numbers(rng, 3, 1, BEFORE_THE_PORT), "target": STATION, "seconds": 0}
    return [{"move_to": place}, {"press": "dock", "seconds": rng.choice([1, 7, 9])}]


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(one)}" for key, one in value.items()) + " }"
    return json.dumps(value)


def table(values):
    return "".join(f"{key} = {toml(value)}\n" for key, value in values.items())


def flight(seed):
    rng = random.Random(seed)
    text = table(settings(rng))
    kinds = [*[by_hand] * 6, *[a_press] * 5, *[a_setting] * 5, an_autopilot, an_autopilot, a_tour]
    for number in range(16):
        is_docking = seed % 4 == 0 and number == seed // 4 % 14
        for step in (a_docking if is_docking else rng.choice(kinds))(rng):
            # A return to the start would hide what the steps before it have done.
            if number < 5 or step.get("press") not in ("reset", "next_scene", "solar_system"):
                text += "\n[[step]]\n" + table(step)
    return text
