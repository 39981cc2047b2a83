"""The manual's pages, read by the parser that the site uses, and the names that it must cover."""

import os
from importlib import import_module
from pkgutil import resolve_name
from typing import NamedTuple

from helpers import ROOT
from markdown_it import MarkdownIt

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.rglob("*.md"))]
MODULES = ["", ".rotation", ".camera", ".embed", ".testing", ".errors", ".files.tum"]
PUBLIC = {
    name: getattr(module, name)
    for module in (import_module(f"spacesim{suffix}") for suffix in MODULES)
    for name in module.__all__
} | {"main": resolve_name("spacesim.cli.main")}


class Block(NamedTuple):
    """A block of code, with the paragraph that leads up to it."""

    lead: str
    language: str
    text: str


def page(name):
    return (DOCS / f"{name}.md").read_text(encoding="utf-8")


def tokens(text):
    return MarkdownIt("commonmark").enable("table").parse(text)


def blocks(text):
    found, lead = [], ""
    for token in tokens(text):
        if token.type == "inline":
            lead = " ".join(token.content.split())
        elif token.type == "fence":
            found.append(Block(lead, token.info, token.content))
            lead = ""
    return found


def code(text, language):
    return [block.text for block in blocks(text) if block.language == language]


def shows_picture(text, name, take):
    """The page shows a picture here. docs/make_pictures.py has it taken anew, by calling `take`."""
    assert f"/pictures/{name}.jpg)" in text
    if os.environ.get("SPACESIM_SAVE_PICTURES"):
        take().convert("RGB").save(DOCS / "pictures" / f"{name}.jpg", quality=85, subsampling=0)
