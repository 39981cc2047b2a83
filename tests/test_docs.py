"""The manual's examples and tables, against the product."""

import re

import msgspec
import pytest
from helpers import ROOT, write

from spacesim.files.documents import Document
from spacesim.files.keys import read_controls
from spacesim.files.shows import read_scene
from spacesim.flight.actions import ACTIONS
from spacesim.flight.plan import Flight
from spacesim.world.bodies import AnyBody


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def example(name):
    return write("a.toml", re.search(r"```toml\n(.*?)```", page(name), re.S)[1])


def test_the_example_files_open():
    assert Document(example("flights")).parse(Flight).duration == 2
    assert read_scene(example("scenes")).body[0].name == "Home"
    assert read_controls(example("controls")).keys["up"] == ("Space", "PageUp")


def test_every_action_and_every_bodys_key_is_documented():
    assert [name for name in ACTIONS if f"`{name}`" not in page("controls")] == []
    keys = {field.name for kind in AnyBody.__args__ for field in msgspec.structs.fields(kind)}
    assert [key for key in keys if not re.search(f"`{key}[` ]", page("scenes"))] == []


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(path):
    links = re.findall(r"]\(([^)#]+)", path.read_text(encoding="utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []
