"""Writes a run's entries into one HTML file that needs nothing else."""

import time
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from string import Template

from spacesim.command_lines import offered_command
from spacesim.errors import UserError, counted
from spacesim.files.disk.writing import atomic_write, make_folder
from spacesim.resources import asset
from spacesim.testing.report.entries import LONGEST_SHAPE, EmbeddedImage, Entry
from spacesim.types import Rectangle, Size

BOX = '<i class="$kind" style="$place" data-box="$box"></i>'
IMAGE = '<img src="$url" alt="$role" style="$place" draggable="false">'
PANE = """<figure class="$role">
<figcaption>$role</figcaption>
<div class="window"><div class="stage">$image$boxes</div></div></figure>"""
FIGURE = '<div data-within="$within"><dt>$what</dt><dd><b>$value</b> $limit</dd></div>'
COMMAND = '<div class="$what"><button>Copy to $what</button><code>$line</code></div>'
STRETCHED = "The pictures are stretched here, so that they can be seen."
UNFINISHED = "This run has not finished. It is still going on, or it has been killed."


class Html(str):
    """Our own markup. Any other text is escaped on its way into the page."""


def _fill(template: str, **values: object) -> Html:
    safe = {k: v if isinstance(v, Html) else escape(str(v)) for k, v in values.items()}
    return Html(Template(template).substitute(safe))


def _join(parts: Iterable[Html]) -> Html:
    return Html("\n".join(parts))


def _file(name: str) -> Html:
    return Html(asset(f"report/{name}").read_text(encoding="utf-8"))


def start_report(path: Path, error: str = UNFINISHED) -> None:
    """Replace any earlier report by a red page, which stays if the run never writes its own.

    Raise UserError now, and not after the run, if the report cannot be written.
    """
    if path.suffix.lower() not in (".html", ".htm"):
        raise UserError(f"{path}: a report's name must end in .html")
    make_folder(path.parent)
    write_report(path, [], [], [error])


def write_report(
    path: Path,
    entries: Sequence[Entry],
    warnings: Iterable[str],
    errors: Sequence[str] = (),
    running: str = "spacesim",
) -> None:
    """Write the page. Failures come first, and the worst of them first.

    `running` is the program that the user has started: "spacesim" or "pytest".
    """
    failures = [entry for entry in entries if entry.status == "failed"]
    failures.sort(key=lambda entry: entry.severity, reverse=True)
    counts: Counter[str] = Counter(entry.status for entry in entries)
    statuses = [
        status for status in ("failed", "written", "not written", "passed") if counts[status]
    ]
    summary = [counted(len(errors), "error")] if errors else []
    summary += [f"{counts[status]} {status}" for status in statuses]
    page = _fill(
        _file("page.html"),
        style=_file("page.css"),
        script=_file("page.js"),
        summary=", ".join(summary) or "no shots",
        state="red" if failures or errors else "green" if entries else "empty",
        written_at=time.strftime("%Y-%m-%d %H:%M:%S UTC%z"),
        index=_join(_link(n, entry) for n, entry in enumerate(failures, 1) if len(failures) > 1),
        errors=_join(_fill("<li>$text</li>", text=text) for text in errors),
        warnings=_join(_fill("<li>$text</li>", text=text) for text in dict.fromkeys(warnings)),
        failures=_join(_failure(n, entry, running) for n, entry in enumerate(failures, 1)),
        others=_join(_folded(status, entries) for status in statuses if status != "failed"),
    )
    with atomic_write(path) as draft:
        draft.write_bytes(page.encode(errors="backslashreplace"))


def _card(entry: Entry) -> Html:
    return _fill(
        '<img src="$url" alt=""><span title="$caption">$name</span>',
        url=Html(entry.thumbnail),
        name=entry.name,
        caption=entry.caption or entry.name,
    )


def _link(number: int, entry: Entry) -> Html:
    return _fill('<a class="card" href="#shot-$number">$card</a>', number=number, card=_card(entry))


def _folded(status: str, entries: Sequence[Entry]) -> Html:
    chosen = [entry for entry in entries if entry.status == status]
    return _fill(
        '<details><summary>$count $status</summary><div class="cards">$cards</div></details>',
        count=len(chosen),
        status=status,
        cards=_join(_fill('<div class="card">$card</div>', card=_card(one)) for one in chosen),
    )


def _failure(number: int, entry: Entry, running: str) -> Html:
    widths, heights = zip(*(picture.size for _, picture in entry.pictures), strict=True)
    size = max(widths), max(heights)
    boxes = _join(
        [
            *(_placed(BOX, box, size, kind="changed") for box in entry.changed),
            *(_placed(BOX, box, size, kind="ignored") for box in entry.ignored),
        ]
    )
    least = max(size) / LONGEST_SHAPE
    labels = dict.fromkeys(cause.label for cause in entry.causes)
    return _fill(
        _file("failure.html"),
        number=number,
        name=entry.name,
        caption=entry.caption,
        baseline=entry.baseline,
        width=size[0],
        height=size[1],
        shape=max(least, size[0]) / max(least, size[1]),
        stretched=STRETCHED if min(size) < least else "",
        labels=_join(_fill('<span class="label">$label</span>', label=label) for label in labels),
        causes=" ".join(f"{cause.text}." for cause in entry.causes),
        figures=_join(_fill(FIGURE, **figure._asdict()) for figure in entry.figures),
        panes=_join(_pane(role, picture, size, boxes) for role, picture in entry.pictures),
        commands=_join(
            _fill(COMMAND, what=what, line=offered_command(*words, running=running))
            for what, words in entry.commands
        ),
    )


def _pane(role: str, picture: EmbeddedImage, size: Size, boxes: Html) -> Html:
    image = _placed(IMAGE, (0, 0, *picture.size), size, url=Html(picture.url), role=role)
    return _fill(PANE, role=role, image=image, boxes=boxes)


def _placed(template: str, box: Rectangle, size: Size, **values: object) -> Html:
    """Fill a template with a box's place, in percent of the stage so that it follows the zoom."""
    sides = zip(("--x", "--y", "--across", "--down"), box, size * 2, strict=True)
    place = ";".join(f"{side}:{100 * part / whole:.5f}%" for side, part, whole in sides)
    return _fill(template, place=place, box=list(box), **values)
