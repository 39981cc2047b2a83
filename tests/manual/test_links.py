"""Every link of the manual leads somewhere, as it is read in the repository."""

import re

import pytest
from pages import DOCS, PAGES, tokens


def targets(path):
    inlines = [token for token in tokens(path.read_text(encoding="utf-8")) if token.children]
    parts = [part for token in inlines for part in token.children]
    found = [part.attrs.get("href") or part.attrs.get("src") for part in parts]
    return [target for target in found if target and not target.startswith("https:")]


def anchors(path):
    """The anchors that GitHub makes of a page's headings."""
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_each_link_leads_to_a_file_and_to_any_heading_that_it_names(path):
    for target in targets(path):
        name, _, anchor = target.partition("#")
        file = path.parent / name if name else path
        assert file.is_file(), target  # the site cannot show a folder
        assert not anchor or anchor in anchors(file), target


def test_the_readme_leads_to_every_page_and_every_picture_is_shown():
    def files(pages):
        return {
            (page.parent / t.partition("#")[0]).resolve() for page in pages for t in targets(page)
        }

    assert {page.resolve() for page in PAGES[1:]} - files(PAGES[:1]) == set()
    assert {picture.resolve() for picture in DOCS.glob("pictures/*")} - files(PAGES) == set()
