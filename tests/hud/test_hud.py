import numpy as np
import pytest
from helpers import fly, hold, picture, project, write

from spacesim.embed import offscreen
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.flight.steps import Step
from spacesim.hud.overlay import Overlay
from spacesim.world.bodies import Julia, Marker
from spacesim.world.schema import Pose

OVERLAY = Overlay(read_controls().keys)
BODIES = [Marker(name="Zürich Ω Луна", position=(0, 0, 9)), Julia(position=(0, 0, 20))]
STATES = {
    "flying": ["next_target", "toggle_camera", hold("forward", 1)],
    "lab": ["lab", hold("soak", 1)],
    "diverged": [
        "lab",
        "precision",
        Step(turn=(0, 50, 0), seconds=0),
        *[Step(turn=(70, 80, 90))] * 40,
    ],
    "euler": ["lab", "euler", Step(turn=(90, 0, 0))],
    "tour": ["waypoint", hold("forward yaw_left", 1), "waypoint", "tour", hold("", 0.5)],
    "help": ["help"],
    "method": ["method", hold("yaw_left", 0.5), Step(caption="A caption " * 9)],
    "method from behind": ["method", "view", hold("yaw_left", 0.5)],
    "method from afar": ["method", "view", "view"],
    "method in the lab": ["method", "lab", "view", hold("soak", 1)],
    "method at the lock": ["method", "to_lock", hold("", 1)],
    "method and a mistake": ["method", "mistake", "mistake", "mistake", hold("yaw_left", 0.5)],
    "rotate first": ["mistake", Step(caption="A caption")],
    "world axes": ["mistake", "mistake"],
}


@pytest.fixture
def texts(monkeypatch):
    """Lays a HUD out, and gives each of its texts with its box in pixels."""
    hud = offscreen.hud()
    from spacesim.hud.drawing.canvas import Canvas

    found, text = [], Canvas.text

    def note(self, x, y, string, color=(1, 1, 1, 1), size=14, align=0):
        width = len(string) * self.advance(size)
        box = x - align * width, y - 0.75 * size, x + (1 - align) * width, y + 0.15 * size
        found.append((string, np.multiply(box, self.scale)))
        text(self, x, y, string, color, size, align)

    monkeypatch.setattr(Canvas, "text", note)

    def draw(player, size=(1280, 720), overlay=OVERLAY):
        frame = player.sim.frame()
        hud.lay_out(player.sim, frame, (7, 5), overlay)  # a new size makes it forget what it kept
        found.clear()
        hud.lay_out(player.sim, frame, size, overlay)
        return list(found)

    return draw


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("size", [(640, 360), (800, 600), (1280, 720), (2560, 1080)])
def test_all_text_is_legible_within_the_picture_and_clear_of_other_text(texts, state, size):
    found = texts(fly(*STATES[state], bodies=BODIES), size)
    assert len(found) > 18
    assert_apart(found, size)


@pytest.mark.parametrize("size", [(640, 360), (1280, 720)])
@pytest.mark.parametrize("name", ["method", "mistakes"])
def test_no_text_of_a_lesson_covers_another(texts, name, size):
    player = open_flight(name).playable.player()
    assert player.sim.flight.duration < 60
    for _ in player.shots():
        assert_apart(texts(player, size), size)


def test_the_methods_panel_has_the_numbers_of_a_turn_worked_by_hand(texts):
    start = Pose((1, 2, -3), orientation=(1, 0, -1, 0))  # after a yaw of 90°
    said = [s for s, _ in texts(fly("method", Step(turn=(90, 0, 0)), start=start))]
    panel = said[said.index("HOFMANN'S METHOD") :]
    assert panel[1:18] == [
        "pitch by +90°",
        *("  q", "+0.7071 +0.0000 -0.7071 +0.0000"),
        *("1 its matrix", "+0.0000 +0.0000 -1.0000  right"),
        *("", "+0.0000 +1.0000 +0.0000  up", "", "+1.0000 +0.0000 +0.0000  back"),
        *("2 axis: row 0", "+0.0000 +0.0000 -1.0000"),
        *("3 q_R, -90°", "+0.7071 +0.0000 +0.0000 +0.7071"),
        *("4 q q_R", "+0.5000 -0.5000 -0.5000 +0.5000"),
        *("  its length", panel[17]),
    ]
    assert panel[18:20] == ["5 normalised", "+0.5000 -0.5000 -0.5000 +0.5000"]
    assert panel[20].startswith("glMultMatrixd") and panel[21] == "glTranslated(-1.0, -2.0, 3.0)"


def test_the_methods_panel_has_the_cameras_own_rounding(texts):
    player = fly("method", hold("pitch_up roll_left", 0.7), precision="float16")
    camera = player.sim.lab.camera_set.quaternion
    before, rows = np.float16(camera.orientation.wxyz), camera.rotation_matrix()
    player.perform(Step(turn=(0, 25, 0)))
    said = [s for s, _ in texts(player)]

    def numbers(label):
        return [float(word) for word in said[said.index(label) + 1].split()]

    step = np.float16([np.cos(np.radians(12.5)), *rows[1] * np.float16(-np.sin(np.radians(12.5)))])
    assert numbers("  q") == pytest.approx(before.tolist(), abs=5e-5)
    assert numbers("2 axis: row 1") == pytest.approx(rows[1], abs=5e-5)
    assert numbers("3 q_R, -25°") == pytest.approx(step.tolist(), abs=5e-5)
    assert numbers("5 normalised") == pytest.approx(camera.orientation.wxyz, abs=5e-5)
    (length,) = numbers("  its length")
    assert length == pytest.approx(np.linalg.norm(numbers("4 q q_R")), abs=1e-4) and length != 1


def test_each_arrow_on_the_ship_lies_along_its_row_in_its_rows_colour():
    player = fly("method", Step(turn=(20, 35, 10)), view="chase")
    (pane,), image = player.sim.frame().panes, picture(player, (1280, 720), OVERLAY)
    for row, axis in enumerate(player.sim.lab.camera.rotation_matrix()):
        x, y = project(pane.matrix @ (0.9 * pane.ship.radius * axis - pane.position), (1280, 720))
        color = image[int(y), int(x)]
        assert color.argmax() == row and np.ptp(color) > 100


def test_the_attitude_ball_follows_the_paths_up(texts):
    write("a.txt", "0 0 0 0 -0.258819 0 0 0.965926\n1 0 0 1 -0.258819 0 0 0.965926")  # y is down
    assert "000° -30°" in {s for s, _ in texts(open_flight("a.txt").playable.player())}
    assert "180° +30°" in {
        s for s, _ in texts(open_flight("a.txt", up="y", axes="RDF").playable.player())
    }


@pytest.mark.parametrize("state", ["flying", "lab", "euler", "world axes"])
def test_the_windows_hints_lead_with_the_menu_and_are_at_most_seven(texts, state):
    def hints(edition):
        found = texts(fly(*STATES[state], bodies=BODIES, edition=edition))
        return [text for text, box in found if box[1] > 695]

    short = hints(edition=2)
    assert short[:2] == ["F10", "menu"] and len(short) <= 2 * 7
    assert "menu" not in hints(edition=1)


@pytest.mark.parametrize("size", [(640, 360), (1280, 720), (700, 1200)])
@pytest.mark.parametrize("text", ["", "e", "8/12/26", "no such thing " * 4])
def test_the_menus_texts_fit_and_do_not_meet(texts, size, text):
    from spacesim.app.menu.listing import Situation, all_rows
    from spacesim.app.menu.menu import Menu

    player = fly(bodies=[Marker(name="Ee\n" * 100)])
    menu = Menu(all_rows(Situation(player.sim, None, ["e" * 200], {})), 0.0)
    for _ in menu.groups[: 1 if text else None]:
        menu.switch_group(1)
        menu.set_text(text)
        found = texts(player, size, OVERLAY._replace(menu=menu.view(OVERLAY)))
        assert_apart(found, size)


def assert_apart(found, size):
    for n, (string, (left, top, right, bottom)) in enumerate(found):
        assert left >= 0 and top >= 0 and right <= size[0] and bottom <= size[1], string
        assert bottom - top > 7.5, string
        for other, box in found[:n]:
            apart = right <= box[0] or box[2] <= left or bottom <= box[1] or box[3] <= top
            assert apart, f"{string!r} runs into {other!r}"


def test_the_readouts_say_what_the_ship_is_doing(texts):
    player = fly(Step(turn=(0, 90, 0)), "next_target", bodies=BODIES)
    said = {string for string, _ in texts(player, overlay=OVERLAY._replace(fps=59.7))}
    assert said >= {"QUATERNION", "float32", "+0.7071 +0.0000 -0.7071 +0.0000", "0.0 0.0 0.0"}
    assert said >= {"60 fps", "matrix drift", "Zürich Ω Луна  9.0", "+0.200 +0.600 +0.200 +0.200"}


def test_a_breakdown_is_told_with_its_step_and_the_key_in_force(texts):
    player = fly(*STATES["diverged"])
    overlay = OVERLAY._replace(keys={**OVERLAY.keys, "reset_cameras": ("F9",)})
    said = " ".join(string for string, _ in texts(player, overlay=overlay))
    assert f"after {player.sim.lab.camera_set.diverged_after} steps. F9 resets both" in said


def test_a_quaternion_that_is_never_normalised_is_not_blamed_on_the_matrix(texts):
    player = fly(Step(mistake="no-normalise", precision="float16"), *[Step(turn=(70, 80, 90))] * 40)
    assert "The quaternion has diverged" in dict(texts(player))


def test_the_help_page_shows_the_keys_in_force_and_the_layout(texts):
    overlay = Overlay({**OVERLAY.keys, "forward": ("Z",), "boost": ()}, "AZERTY, preset")
    assert {"ZASD", "keyboard: AZERTY, preset"} <= {
        s for s, _ in texts(fly("help"), overlay=overlay)
    }


def test_on_a_dense_screen_the_hud_is_the_same_in_twice_the_pixels(texts):
    plain = texts(fly(), (640, 360))
    dense = texts(fly(), (1280, 720), OVERLAY._replace(density=2))
    assert [s for s, _ in plain[:20]] == [s for s, _ in dense[:20]]
    assert dense[0][1] == pytest.approx(2 * plain[0][1], rel=0.08)


@pytest.mark.parametrize("size", [(1, 1), (2, 500), (500, 2)])
@pytest.mark.parametrize("state", STATES)
def test_any_size_can_be_drawn(size, state):
    assert picture(fly(*STATES[state]), size, OVERLAY).shape == (size[1], size[0], 3)


def labelled(count, name):
    places = np.random.default_rng(0).uniform((-9, -5, -12), (9, 5, -9), (count, 3)).tolist()
    return [
        Marker(name=name(n), label=True, radius=0.01, position=tuple(place))
        for n, place in enumerate(places)
    ]


@pytest.mark.parametrize(("count", "edition"), [(350, 1), (1000, 1), (40, 2)])
def test_a_crowd_of_labels_gives_way_to_each_other_and_to_the_instruments(texts, count, edition):
    player = fly(bodies=labelled(count, "Marker number {}".format), edition=edition)
    found = texts(player)
    assert_apart(found, (1280, 720))
    assert 15 < sum(text.startswith("Marker") for text, _ in found) < count
    assert picture(player, (1280, 720), OVERLAY)[-30:].any(), "the hints are drawn"


@pytest.mark.parametrize("size", [(1280, 720), (3840, 2170)])
def test_no_text_is_lost_for_want_of_room_in_a_buffer_or_the_atlas(size):
    def name(n):  # 3,200 characters, all different
        return "".join(chr(0x4E00 + 32 * n + k) for k in range(32))

    bare, full = (picture(fly("lab", bodies=b), size, OVERLAY) for b in ([], labelled(100, name)))
    last_line = slice(-size[1] // 30, None)
    assert (np.abs(bare - full)[last_line].max(axis=2) > 60).sum() == 0 < bare[last_line].sum()


def test_a_label_at_the_cameras_own_place_is_left_out(texts):
    player = fly(bodies=[Marker(name="Here", label=True, position=(0, 0, -5e-324), radius=1e12)])
    assert "Here" not in {text for text, _ in texts(player)}


@pytest.mark.parametrize("size", [(640, 360), (1280, 720)])
def test_a_pause_is_told_above_the_caption_that_one_paused_to_read(texts, size):
    paused = OVERLAY._replace(fps=60, paused=True, message="Paused")
    shown = dict(texts(fly(Step(caption="Read me. " * 14 + "END")), size, paused))
    top_of_caption = min(box[1] for text, box in shown.items() if "Read me" in text)
    assert any(text.endswith("END") for text in shown) and shown["Paused"][3] < top_of_caption


@pytest.mark.parametrize("state", ["flying", "lab", "method from behind", "rotate first"])
def test_in_the_window_every_text_has_a_dark_ground_even_over_white(texts, state):
    named = Marker(name="Cloud", label=True, position=(20, 0, -60), radius=2)
    bodies = [named, Marker(position=(0, 0, -1100), radius=1000)]
    player, live = fly(*STATES[state], bodies=bodies, edition=2), OVERLAY._replace(fps=60)
    found, image = texts(player, overlay=live), picture(player, (1280, 720), live).min(axis=2)
    assert np.median(image) == 255 and len(found) > 20
    for text, box in filter(lambda one: one[0], found):
        left, top, right, _ = box.round().astype(int)
        assert np.median(image[top - 1, left:right]) < 85, text  # just above the letters


LIVE = OVERLAY._replace(fps=60)


def chart_of_jupiter(edition, *steps):
    """From near Earth, with Jupiter under the crosshair."""
    player = open_flight(scene="sol", date="2026-12-24T09:00Z", edition=edition).playable.player()
    eye, jupiter = (-5601200, 134909819, 58480772), player.sim.scene.body[6].position
    attitude = Pose(eye, look_at=jupiter, up=(0, 0, 1)).attitude()
    for step in (Step(position=eye, orientation=attitude.wxyz, press="chart"), *steps):
        player.perform(step)
    return player


@pytest.mark.parametrize("edition", [1, 2])
def test_the_name_of_the_body_under_the_crosshair_moves_aside(texts, edition):
    found = texts(chart_of_jupiter(edition), (640, 360))
    left, top, right, bottom = dict(found)["Jupiter"]
    assert left < 320 < right and 140 < top < bottom < 168
    assert_apart(found, (640, 360))


@pytest.mark.parametrize("edition", [1, 2])
def test_beside_a_panel_a_moon_never_takes_its_planets_name(texts, edition):
    player = chart_of_jupiter(edition, Step(press="method"), Step(turn=(0, 2, 0)))
    names = set()
    for _ in range(24):  # Jupiter passes behind the method's panel
        player.perform(Step(turn=(0, -0.5, 0)))
        names |= {text for text, _ in texts(player, (640, 360))}
    assert "Jupiter" in names and names.isdisjoint(["Io", "Europa", "Ganymede", "Callisto"])


def test_the_window_tells_the_height_from_the_distance_and_no_message_covers_either(texts):
    player = open_flight(scene="sol", edition=2).playable.player()
    for action in [*["next_target"] * 4, "flight_assist"]:
        player.perform(Step(press=action))
    found = texts(player, (640, 360), LIVE._replace(message="Saved a picture"))
    # The first view is 2.8 radii of 6,378 km from Earth's centre.
    assert {"11,481 km above Earth", "Earth  17,859 km to centre"} <= set(dict(found))
    assert_apart(found, (640, 360))


@pytest.mark.parametrize("presses", ["method euler lab", "method euler", "method mistake"])
def test_in_a_small_window_the_panels_leave_most_of_the_view(presses, monkeypatch):
    def share_covered(edition):
        player = fly(*presses.split(), hold("", 6), edition=edition)
        drawing = offscreen.renderer()._drawing_of(player.sim.scene)
        monkeypatch.setattr(drawing, "background", (1, 1, 1))
        return (picture(player, (640, 360), OVERLAY).min(axis=2) < 255).mean()

    assert share_covered(edition=2) < 0.45
    assert share_covered(edition=1) > 0.35, "it has them whole"
