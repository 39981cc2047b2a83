import codecs
import tomllib
from pathlib import Path

import msgspec
import pytest
import tomli_w
from helpers import write
from hypothesis import given
from hypothesis import strategies as st

from spacesim import limits
from spacesim.control.actions import ACTIONS
from spacesim.errors import UserError
from spacesim.files.flights import built_in, open_flight
from spacesim.files.keys import KEY_NAMES, Controls, controls_in_force, read_controls, user_key_file
from spacesim.files.scenes import read_scene
from spacesim.files.toml.documents import Document
from spacesim.flight.steps import Flight, Step
from spacesim.resources import asset
from spacesim.world.bodies import Marker
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose

FLIGHT = """format = 1
camera = "matrix"
[start]
position = [0, 0, 10]
[[step]]
hold = ["forward", "yaw_left"]
seconds = 2
[[step]]
shot = "café"
"""
SCENE = 'sky = "none"\n[[body]]\nkind = "marker"\nname = "café"\nradius = 2\n'
KEYS = '# café\n[keys]\nforward = ["Z", "PageUp"]\n'
SAMPLES = [
    (
        FLIGHT,
        Flight(
            camera="matrix",
            start=Pose((0, 0, 10)),
            step=(Step(hold=("forward", "yaw_left"), seconds=2), Step(shot="café")),
        ),
    ),
    (SCENE, Scene(sky="none", body=(Marker(name="café", radius=2),))),
    (KEYS, Controls(keys={"forward": ("Z", "PageUp")})),
]
SAVINGS = {
    "plain": str.encode,
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "dos end mark": lambda text: text + "\x1a",
    "cr": lambda text: text.replace("\n", "\r"),
    "loose": lambda text: text.replace("\n", " \t\n\n  ").replace('= "', '=  " '),
    "no-break spaces": lambda text: text.replace(" = ", "\xa0=\xa0"),
    "capitals": lambda text: text.upper().replace("CAFÉ", "café"),
}


@pytest.mark.parametrize(("text", "expected"), SAMPLES)
@pytest.mark.parametrize("saving", SAVINGS)
def test_the_same_however_it_was_saved(text, expected, saving):
    assert Document(write("a.toml", SAVINGS[saving](text))).parse(type(expected)) == expected


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        (
            Flight,
            FLIGHT.replace("yaw_left", "yaw_lft"),
            "line 6, step 1, hold 2: unknown action 'yaw_lft'; did you mean 'yaw_left'?",
        ),
        (
            Flight,
            FLIGHT.replace("seconds", "secnds"),
            "line 7, step 1, secnds: unknown key 'secnds'; did you mean 'seconds'?",
        ),
        (Flight, FLIGHT.replace("= 2", "= -2"), "line 7, step 1, seconds: expected a number >= 0"),
        (
            Flight,
            FLIGHT.replace("= 2", "= nan"),
            "line 7, step 1, seconds: must be a finite number",
        ),
        (Flight, FLIGHT.replace("10]", "inf]"), "line 4, start, position: must be a finite number"),
        (
            Flight,
            FLIGHT.replace("= 2", '= "2"'),
            "line 7, step 1, seconds: expected a number, got text",
        ),
        (Flight, FLIGHT.replace("seconds = 2", ""), "line 5, step 1: `seconds` is missing"),
        (Flight, FLIGHT.replace("forward", "lab"), "step 1: 'lab' belongs under `press`"),
        (
            Flight,
            FLIGHT.replace("matrix", "matix"),
            "line 2, camera: unknown camera 'matix'; did you mean 'matrix'?",
        ),
        (Flight, FLIGHT + '[[step]]\nshot = "CAFÉ"', "steps 2 and 3 both take the shot"),
        (
            Flight,
            "[start]\norientation = [0, 0, 0, 0]",
            "line 1, start: `orientation` must not be zero",
        ),
        (
            Flight,
            "[start]\nlook_at = [0, 0, 0]",
            "start: `look_at` is the same point as `position`",
        ),
        (Flight, '[[step]]\npress = "quit"', "window only"),
        (Flight, "warp = 9\nformat = 2", "line 2, format: format 2 is newer"),
        (Flight, "fov = 50\nFOV = 60", "fov: given twice"),
        (Flight, "fov = \n", "line 1: the value is missing"),
        (Flight, "size = [8193, 10]", "size 1: expected a whole number <= 8192"),
        (Flight, "[[step]]\nseconds = 50000\n" * 2, "the limit is 86,400 s"),
        (Flight, "\na = " + "[" * 100_000, "line 2: nested deeper than the limit"),
        (Flight, "a." * 100_000 + "a = 1", "line 1: nested deeper than the limit"),
        (Flight, "fov = " + "9" * 400, "fov: number out of range"),
        (
            Scene,
            SCENE.replace("marker", "markr"),
            "line 3, body 1, kind: unknown kind 'markr'; did you mean 'marker'?",
        ),
        (Scene, SCENE + 'color = "red"', 'line 6, body 1, color: expected text like "#ff8800"'),
        (Scene, "[[body]]\nradius = 1", "body 1: `kind` must be one of"),
        (Scene, '[[body]]\nkind = "marker"\n' * 1001, "line 2001: more bodies than the limit"),
        (Scene, '[[body]]\nkind = "planet"\n' * 33, "the limit is 32"),
        (Scene, '[[body]]\nkind = "belt"\nrocks = 150000\n' * 2, "the limit is 200,000"),
        (
            Scene,
            '[[body]]\nkind = "julia"\niterations = 65',
            "iterations: expected a whole number <= 64",
        ),
        (
            Controls,
            '[keys]\nforward = "Spce"',
            "line 2, keys, forward: unknown key 'Spce'; did you mean 'Space'?",
        ),
        (
            Controls,
            '[keys]\nfoward = "Z"',
            "line 2, keys, foward: unknown action 'foward'; did you mean 'forward'?",
        ),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else None,
)
def test_a_fault_is_told_with_file_place_and_cause(kind, text, message):
    with pytest.raises(UserError, match=r"^a\.toml") as error:
        Document(write("a.toml", text)).parse(kind)
    assert message in str(error.value)


@pytest.mark.parametrize(
    "name", ["../x", "a/b", "a\\b", "/x", "C:x", "..", "", "nul", "a.diff", "a\0", "x" * 300]
)
def test_a_shots_name_cannot_leave_its_folder(name):
    with pytest.raises(UserError, match="plain file name"):
        open_flight(str(write("a.toml", tomli_w.dumps({"step": [{"shot": name}]}))))


def test_a_file_past_the_limit_is_refused_unread():
    with Path("a.toml").open("wb") as file:
        file.truncate(limits.FLIGHT_BYTES + 1)
    with pytest.raises(UserError, match="larger than the limit of 32 MB"):
        open_flight("a.toml")


def test_a_long_flight_past_the_limit_is_refused_unparsed():
    with pytest.raises(UserError, match="longer than the limit of 86,400 s"):
        open_flight(str(write("a.toml", "not TOML\n" + "[[step]]\nseconds = 1.5\n" * 60_000)))


def test_a_guessed_code_page_is_told_and_can_be_named(monkeypatch, caplog):
    path = write("a.toml", SCENE.replace("café", "Луна").encode("cp1251"))
    read_scene(path)
    assert "SPACESIM_CODE_PAGE" in caplog.text
    monkeypatch.setenv("SPACESIM_CODE_PAGE", "cp1251")
    assert read_scene(path).body[0].name == "Луна"


def test_a_scene_is_found_beside_its_flight_in_any_script_case_or_slash():
    write("полёт/Сцены/Ünï 世界.toml", SCENE)
    write("полёт/a.TOML", "scene = 'сцены\\ünï 世界.toml'")
    assert open_flight("полёт/a.TOML").playable.scenes[0] == SAMPLES[1][1]
    assert open_flight("DRIFT", " Fractals").scene_files[0] == built_in("scene")["fractals"]


def test_an_unknown_scene_is_named_with_the_nearest():
    with pytest.raises(
        UserError, match=r"a.toml, line 1, scene: unknown scene 'sistem'; did you mean 'system'"
    ):
        open_flight(str(write("a.toml", 'scene = "sistem"')))


def test_every_action_has_a_default_key_of_its_own():
    keys = read_controls(asset("keys.toml")).keys
    assert set(keys) == set(ACTIONS) and all(
        set(names) <= set(KEY_NAMES) for names in keys.values()
    )


def test_a_key_file_changes_only_what_it_names_and_the_users_own_is_found():
    write(
        user_key_file(), '[keys]\nforward = "s"\nback = "w"\nhud = []\n[mouse]\ninvert_pitch = true'
    )
    controls = controls_in_force(None)
    assert [controls.keys[a] for a in ("forward", "back", "hud", "left")] == [
        ("S",),
        ("W",),
        (),
        ("A",),
    ]
    assert controls.mouse.invert_pitch


def test_a_clash_is_reported():
    with pytest.raises(UserError, match="line 2, keys, boost: 'W' is also bound to forward"):
        read_controls(write("keys.toml", '[keys]\nboost = "w"'))
    with pytest.raises(UserError, match="line 2, buttons, boost: 'b' is also bound to brake"):
        read_controls(write("keys.toml", '[buttons]\nboost = "b"'))


@pytest.mark.x11  # elsewhere, file names have no case
def test_of_two_files_that_differ_in_case_alone_neither_is_guessed():
    write("Ab.toml", "")
    write("aB.toml", "")
    with pytest.raises(UserError, match="no such file"):
        open_flight("ab.toml")


@pytest.mark.parametrize("name", sorted(set(built_in("scene")) - {"sol"}))
def test_a_scene_written_out_reads_back_equal(name):
    scene = read_scene(built_in("scene")[name])
    assert read_scene(write("a.toml", tomli_w.dumps(msgspec.to_builtins(scene)))) == scene


WHOLE = [
    (Flight, FLIGHT),
    (Scene, asset("scenes", "system.toml").read_text()),
    (Controls, asset("keys.toml").read_text()),
]
atoms = st.one_of(st.floats(), st.integers(), st.text(max_size=6), st.booleans(), st.dates())
values = st.recursive(
    atoms,
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=4), inner, max_size=2)
    ),
    max_leaves=5,
)


@pytest.mark.parametrize(("kind", "text"), WHOLE, ids=["flight", "scene", "keys"])
@given(data=st.data())
def test_any_damage_ends_in_a_result_or_our_error(kind, text, data):
    document = node = tomllib.loads(text)
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        has_parts = isinstance(node[key], dict | list) and node[key]
        if not has_parts or data.draw(st.integers(0, 3)) == 0:
            break
        node = node[key]
    node[key] = data.draw(values)
    cut = data.draw(st.integers(0, len(text)))
    spliced = text.encode()[:cut] + data.draw(st.binary(max_size=4)) + text.encode()[cut + 1 :]
    for content in (tomli_w.dumps(document), spliced):
        try:
            assert isinstance(Document(write("a.toml", content)).parse(kind), kind)
        except UserError as error:
            assert str(error).startswith("a.toml")
