"""Tells from its text what kind of file this is, for when it is given in the wrong place."""

import re
from collections.abc import Collection

# The keys at the top of each kind of file, but for those that they share.
OWN_KEYS = {
    "flight": {
        "edition",
        "scene",
        "camera",
        "precision",
        "interpolation",
        "view",
        "mistake",
        "mode",
        "target",
        "fov",
        "size",
        "hud",
        "solid",
        "date",
        "step",
    },
    "scene": {"seed", "dust", "body"},
    "key file": {"layout", "keys", "buttons", "mouse", "gamepad"},
}
USES = {
    "flight": "give it to `play`, `render`, `check` or `trace`",
    "scene": "use --scene, or name it as a flight's `scene`",
    "key file": "use --keys",
    "path": "give it to `play`, `render` or `trace`, under a name that does not end in .toml",
}
_OTHERS = {
    r"[{\[]\s*[{\"]": "JSON",
    r"<[?!a-zA-Z]": "XML or HTML",
    r"---\s": "YAML",
}
_ROW = re.compile(r"^([-+.\deE]+[ \t,;]+){7}[-+.\d]", re.M)
_FIRST_LINE = re.compile(r"^[^\S\n]*([^#\s].*)", re.M)


def _start(text: str) -> str:
    """Return the text from its first line that is no comment."""
    first = _FIRST_LINE.search(text)
    return text[first.start(1) : first.start(1) + 2000] if first else ""


def looks_like_toml(text: str) -> bool:
    """Return whether one of our keys or headings is near a text's start, and no row of numbers."""
    names = "|".join({"format", "start", "sky", "speed"}.union(*OWN_KEYS.values()))
    ours = re.search(rf"(?im)^\s*(\[+\s*({names})\s*]|({names})\s*=)", _start(text))
    return bool(ours) and not _ROW.search(_start(text))


def wrong_kind(found: str, wanted: str) -> str:
    return f"this is a {found}, not a {wanted}; {USES[found]}"


def not_toml(text: str, wanted: str) -> str | None:
    """Return what a text is that is not TOML at all, if that can be told."""
    start = _start(text)
    if looks_like_toml(text):
        return None
    if _ROW.search(start):
        return wrong_kind("path", wanted)
    language = next((name for mark, name in _OTHERS.items() if re.match(mark, start)), None)
    return f"this is {language}, and a {wanted} is written in TOML" if language else None


def kind_by_keys(keys: Collection[str], wanted: str) -> str:
    """Return the kind that has most of a file's keys. In doubt, the one that was wanted."""
    return max(OWN_KEYS, key=lambda kind: (len(OWN_KEYS[kind].intersection(keys)), kind == wanted))
