"""The manual's examples and tables, against the product."""

import doctest
import os
import pickle
import re
import shlex
import subprocess
import sys

import msgspec
import pytest
from following import run
from helpers import ROOT, environment, write
from msgspec import inspect
from pages import DOCS, PAGES, code, page

from spacesim import Quaternion, limits
from spacesim.cli import spacesim
from spacesim.control.actions import ACTIONS
from spacesim.files.flights import open_flight
from spacesim.files.keys import Controls, read_controls
from spacesim.files.scenes import read_scene
from spacesim.files.toml.documents import Document
from spacesim.flight.steps import Flight, Step
from spacesim.world.bodies import AnyBody
from spacesim.world.scene import Scene


def test_the_example_files_open():
    def files(name):
        return [write(f"{n}.toml", text) for n, text in enumerate(code(page(name), "toml"))]

    assert [Document(file).parse(Flight).duration for file in files("flights")] == [2]
    assert [Document(file).parse(Flight).duration for file in files("sky")] == [10]
    assert [read_scene(file).body[0].name for file in files("scenes")] == ["Home"]
    buttons, keys = map(read_controls, files("controls"))
    assert buttons.buttons["menu"] == ("start",) and keys.keys["up"] == ("Space", "PageUp")


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_every_command_line_is_one_that_spacesim_takes(path):
    text = path.read_text(encoding="utf-8")
    lines = "".join(code(text, "sh") + code(text, "console") + code(text, "yaml"))
    for line in re.findall(r"^(?:\$ |- run: )?(?:spacesim|python run.py) (.+)", lines, re.M):
        name, *arguments = words = shlex.split(line, comments=True) or ["fly"]
        if name.startswith("-"):
            name, arguments = "fly", words
        if name not in ("test", "docs"):
            spacesim.get_command(None, name).make_context(name, arguments)


@pytest.mark.slow
def test_the_tests_that_the_guide_shows_fail_until_they_have_baselines():
    for name in ("approach.toml", "my.toml", "flights/collected.toml"):
        write(name, 'scene = "empty"\nsize = [64, 36]\n[[step]]\nshot = "shot-1"\n')
    renderer = """if True:
        from PIL import Image
        class my_renderer:
            render = lambda view, fov, size: Image.new("RGB", size, "red")
            render_door = lambda: Image.new("RGB", (8, 8), "green")
    """
    guide = page("screenshot-tests")
    write("test_guide.py", "\n".join([renderer.rstrip(), *code(guide, "python")]))
    write("pyproject.toml", *code(guide, "toml"))
    assert "5 failed" in run("pytest").stdout
    assert run("pytest --spacesim-update").returncode == 0
    assert "5 passed" in run("pytest").stdout


@pytest.mark.posix  # the types are the same everywhere, and mypy is slow under Wine
def test_the_examples_pass_a_strict_type_check():
    files = []
    for path in (ROOT / "README.md", *DOCS.glob("*.md")):
        examples = doctest.DocTestParser().get_examples(path.read_text(encoding="utf-8"))
        files.append(
            write(f"{path.stem.replace('-', '_')}_page.py", "".join(one.source for one in examples))
        )
    cache = f"--cache-dir={os.environ['XDG_CACHE_HOME']}/mypy"
    write("mypy.ini", "[mypy]\n[mypy-scipy.*]\nignore_missing_imports = True")  # it has no types
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", cache, *files]
    result = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_every_key_of_a_body_is_documented():
    keys = {field.name for kind in AnyBody.__args__ for field in msgspec.structs.fields(kind)}
    assert [key for key in keys if not re.search(f"`{key}[` ]", page("scenes"))] == []


def test_every_key_of_a_flight_a_step_and_a_scene_is_documented():
    for kind, name in ((Flight, "flights"), (Step, "flights"), (Scene, "scenes")):
        first_cells = " ".join(row[0] for row in rows(name))
        keys = {field.encode_name for field in msgspec.structs.fields(kind)} - {"step", "body"}
        assert {key for key in keys if f"`{key}`" not in first_cells} == set()


def test_the_defaults_of_a_flight_are_the_real_ones():
    defaults = {row[0].strip("`"): row[1] for row in rows("flights") if len(row) == 3}
    text = "".join(f"{key} = {cell.strip('`')}\n" for key, cell in defaults.items() if "`" in cell)
    text = re.sub(r"date = .*", "", text)  # which only the scene `sol` may have
    steps = '[[step]]\nmode = "orbit"\nhold = ["up", "forward"]\nseconds = 2\n'
    sims = []
    for settings in (text, ""):
        (player := open_flight(str(write("f.toml", settings + steps))).playable.player()).run()
        sims.append((pickle.dumps(player.sim.frame().panes), player.sim.shot_size))
    assert text.count("\n") >= 15 and sims[0] == sims[1]


def test_the_tables_of_actions_have_their_real_keys():
    real, checked = read_controls().keys, set()
    for keys, names, _ in rows("controls", below="## All the keys"):
        if actions := re.findall(r"`(\w+)`", names):
            words = [] if keys == "none" else re.split(", | or ", keys)
            words = [word.strip("`").strip() for word in words]
            assert words == [key for action in actions for key in real[action]], keys
            checked.update(actions)
    assert checked == set(ACTIONS)


def rows(name, below="#"):
    lines = page(name).partition(below)[2].splitlines()
    return [line.strip("| ").split(" | ") for line in lines if line[:2] == "| "]


def number(cell):
    digits, _, unit = cell.removeprefix("above ").replace(",", "").partition(" ")
    return float(digits) * (limits.MB if unit == "MB" else 1)


def ranges(kind, key=None):
    """(key, least, most) for every range within a type."""
    if isinstance(kind, inspect.StructType):
        return {found for field in kind.fields for found in ranges(field.type, field.name)}
    most = getattr(kind, "le", None) or getattr(kind, "max_length", None)
    found = {(key, getattr(kind, "ge", None) or 0, most)} if most else set()
    inner = [getattr(kind, name, None) for name in ("type", "item_type", "value_type")]
    inner += [*getattr(kind, "types", ()), *getattr(kind, "item_types", ())]
    return found.union(*(ranges(part, key) for part in inner if part))


def test_the_manual_has_every_range_of_a_value_and_no_other():
    documented = {
        (key, number(least), number(most))
        for keys, least, most in rows("limits")
        if most[0].isdigit()
        for key in re.findall(r"`(\w+)`", keys)
    }
    records = map(inspect.type_info, (Flight, Scene, Controls))
    assert documented == set().union(*map(ranges, records))


def test_the_manual_has_every_other_limit():
    documented = {name: number(value) for _, value, name in rows("limits") if name.isupper()}
    assert documented | {"MB": 2**20} == {n: v for n, v in vars(limits).items() if n.isupper()}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_no_line_break_turns_the_rest_of_a_sentence_into_a_list(path):
    prose = re.sub(r"(?s)```.*?```", "", path.read_text(encoding="utf-8"))
    assert not re.findall(r"(?m)^[A-Za-z].*[^:\n]\n(?:1[.)]|[-+*]) .*", prose)


def test_the_table_of_conversions_has_every_form_of_a_rotation():
    forms = {name for name in dir(Quaternion) if name.startswith(("from_", "to_"))}
    assert {name for name in forms if f".{name}(" not in page("library")} == {
        "from_polar",  # which is for any quaternion, and not only for a rotation
        "to_polar",
    }
