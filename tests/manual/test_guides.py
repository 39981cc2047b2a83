"""The manual's examples and tables, against the product."""

import doctest
import os
import re
import subprocess
import sys

import msgspec
import pytest
from helpers import ROOT, environment, write
from msgspec import inspect

from spacesim import limits
from spacesim.files.keys import Controls, read_controls
from spacesim.files.scenes import read_scene
from spacesim.files.toml.documents import Document
from spacesim.flight.actions import ACTIONS
from spacesim.flight.steps import Flight
from spacesim.world.bodies import AnyBody
from spacesim.world.scene import Scene


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def example(name):
    return write("a.toml", re.search(r"```toml\n(.*?)```", page(name), re.S)[1])


def test_the_example_files_open():
    assert Document(example("flights")).parse(Flight).duration == 2
    assert read_scene(example("scenes")).body[0].name == "Home"
    assert read_controls(example("controls")).keys["up"] == ("Space", "PageUp")


@pytest.mark.posix  # the types are the same everywhere, and mypy is slow under Wine
def test_the_examples_pass_a_strict_type_check():
    files = []
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        examples = doctest.DocTestParser().get_examples(path.read_text(encoding="utf-8"))
        files.append(write(f"{path.stem}_page.py", "".join(one.source for one in examples)))
    cache = f"--cache-dir={os.environ['XDG_CACHE_HOME']}/mypy"
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", cache, *files]
    result = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_every_action_and_every_bodys_key_is_documented():
    assert [name for name in ACTIONS if f"`{name}`" not in page("controls")] == []
    keys = {field.name for kind in AnyBody.__args__ for field in msgspec.structs.fields(kind)}
    assert [key for key in keys if not re.search(f"`{key}[` ]", page("scenes"))] == []


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(path):
    links = re.findall(r"]\((?!https:)([^)#]+)", path.read_text(encoding="utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []


def rows(name):
    return [line.strip("| ").split(" | ") for line in page(name).splitlines() if line[:2] == "| "]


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
