"""Reads the manual's Markdown, with the parser that the site uses."""

from typing import NamedTuple

from helpers import ROOT
from markdown_it import MarkdownIt

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.rglob("*.md"))]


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
