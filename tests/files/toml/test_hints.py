"""What people type by hand, and what they are told."""

import pytest
from helpers import MARKER_SCENE, write

from spacesim.control.actions import ACTIONS
from spacesim.errors import UserError, unknown
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.files.scenes import read_scene


def told(read, text):
    """The message for a file whose lines are parted by |, below one line of comment."""
    with pytest.raises(UserError, match=r"^a\.toml") as error:
        read(write("a.toml", "# mine\n" + text.replace("|", "\n") + "\n"))
    return str(error.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hold = [“forward”]", 'line 2: “ is not a plain quote; write "'),
        ("color = #ff0000", 'line 2: # begins a comment, so a colour goes in quotes: "#ff0000"'),
        ("label = True", "line 2: write true, in lower case"),
        ("hud = no", "write false"),
        ("radius = .5", "line 2: a number needs a digit before its point: 0.5"),
        ("position = [0,|1,|-.5]", "line 4: a number needs a digit before its point"),
        ("radius = 5.", "after its point: 5.0"),
        ("radius = 05", "no leading zero: 5"),
        ("radius = 1,5", "the decimal mark is a point: 1.5"),
        ("rocks = 10,000", "nothing between thousands"),
        ("position = [0, −1, 2]", "a plain minus"),
        ("position = (0, 1, 2)", "in square brackets"),
        ("position = 0, 1, 2", "in square brackets"),
        ("position = [0 1 2]", "put commas"),
        ("position = [0, 1, 2||fov = 3", "line 2: the closing ] is missing"),
        ("position = [0, 1, 2|[[step]]", "line 2: the closing ] is missing"),
        ("position = [0, 1, 2]]", "one ] too many"),
        ("seconds = 2s", "without its unit s"),
        ("seconds = 1/60", "cannot calculate"),
        ("size = 640x360", "[640, 360]"),
        ("camera = matrix", 'in quotes: "matrix"'),
        ("hold = [forward, left]", 'in quotes: "forward"'),
        ('camera = "matrix', "a closing quote is missing"),
        ('caption = "say "hi""', "a quote inside a text"),
        ('camera: "matrix"', "not a colon"),
        ('camera "matrix"', "the = is missing"),
        ("fov == 60", "one =, not two"),
        ("look at = [0, 0, 1]", "a key has no spaces"),
        ("fov = 60;", "remove the ;"),
        ("fov = 60 // wide", "begins with #, not with //"),
        ("```toml|fov = 60|```", "remove the ``` lines"),
        ("; mine", "begins with #, not with ;"),
        ("fov = 60 hud = true", "a line of its own"),
        ("fov = 60|fov = 50", "line 3: fov is given twice"),
        ("size = None", "leave the line out"),
        (r'scene = "scenes\test.toml"', "a backslash starts an escape; write /"),
        (r'scene = "C:\Users\me\a.toml"', "line 2: in double quotes a backslash"),
        ("[step]|seconds = 1", "line 2, step: write [[step]]"),
        ("[step]|seconds = 1|[step]|seconds = 1", "line 4: write [[step]]"),
        ("[[step]|seconds = 1", "the brackets do not match"),
        ("[[step]] seconds = 1", "stands alone on its line"),
        ("[[start]]", "write [start]"),
        ("[[step]]|[[step]]|hud = true", "line 4, step 2, hud: this key belongs at the top"),
        ("seconds = 3", "line 2, seconds: this key belongs under [[step]]"),
        ("seed = 3|[[step]]", "this key belongs in a scene"),
        ("[[step]]|shot = 1", 'line 3, step 1, shot: expected text; write it in quotes: "1"'),
        ('hud = "true"', "true or false, with no quotes"),
        ("size = [640.5, 360]", "a whole number, not 640.5"),
        ('{"scene": "system"}', "this is JSON"),
        ("0 0 0 0 0 0 0 1", "this is a path, not a flight"),
        ("fov = @", "line 2: not valid TOML: Invalid value"),
    ],
)
def test_a_slip_in_a_flight_is_named(text, message):
    assert message in told(lambda path: open_flight(str(path)), text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[keys]|back = "S"|lab = 1', 'line 4, keys, lab: expected text; write it in quotes: "1"'),
        ('[keys]|lab = ["L", 2]', 'line 3, keys, lab 2: expected text; write it in quotes: "2"'),
        ('[keys]|lab = "Return"', "did you mean 'Enter'?"),
        ('[keys]|lab = "L"|[buttons]|lab = "z"', "line 5, buttons, lab: unknown button 'z'"),
        ('lab = "L"', "this key belongs under [keys]"),
    ],
)
def test_a_slip_in_a_key_file_is_named(text, message):
    assert message in told(read_controls, text)


def test_what_can_mean_only_one_thing_is_accepted():
    text = '[[body]]\nkind = "belt"\nrocks = 1e4\n[[body]]\nkind = "planet"\nday = 88775'
    belt, mars = read_scene(write("s.toml", text)).body
    assert (belt.rocks, mars.day) == (10_000, 88_775)
    write("my.toml.txt", "# from Notepad\nsize = [640.0, 360]\n[[step]]\nseconds = 2")
    flight = open_flight("my.toml.txt").playable.flight
    assert (flight.size, flight.duration) == ((640, 360), 2)
    assert open_flight(str(write("p.txt", "fov = 60 degrees\n0 0 0 0 0 0 0 1"))).playable.trajectory


@pytest.mark.parametrize(
    ("name", "guess"),
    [("mine", "mine.toml"), ("mnie.toml", "mine.toml"), ("b.toml", "b.toml.txt"), ("yard", None)],
)
def test_a_file_that_is_near_is_suggested(name, guess):
    write("mine.toml", MARKER_SCENE)
    write("b.toml.txt", MARKER_SCENE)
    message = told(lambda path: open_flight(str(path)), f'scene = "{name}"')
    assert f"did you mean {guess!r}" in message if guess else "did you mean" not in message


@pytest.mark.parametrize(
    ("word", "guess"),
    [
        ("froward", "forward"),
        ("hdu", "hud"),
        ("ortho", "orthonormalize"),
        ("jump", None),
        ("", None),
    ],
)
def test_a_word_is_suggested_only_when_it_is_near(word, guess):
    ending = f"; did you mean {guess!r}?" if guess else ""
    assert unknown("action", word, ACTIONS) == f"unknown action {word!r}{ending}"


@pytest.mark.parametrize(
    ("data", "kind"), [(b"{\\rtf1\\ansi fov = 60}", "rich text"), (b"PK\x03\x04", "a ZIP archive")]
)
def test_what_a_word_processor_saves_is_named(data, kind):
    with pytest.raises(UserError, match=f"but {kind}"):
        open_flight(str(write("a.toml", data)))
