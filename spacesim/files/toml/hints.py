"""Explains a line that the TOML parser has refused, by what its writer most likely meant.

tomllib says only where it gave up, in words such as "Invalid value". People make the same few
mistakes, mostly habits from JSON, Python or YAML. So each common mistake has a regular expression
and a sentence of advice, and the first expression that matches the line gives the message. The
specific ones come first. The contents of strings are removed beforehand, so that no text in quotes
can match. The hints are tried only after parsing has failed, so they never refuse a good file.
"""

import re

STRING = r'"(?:[^"\\\n]|\\.)*"' + r"|'[^'\n]*'"
NUMBER = r"[-+]?[\d.]*\d"
BACKSLASH = "in double quotes a backslash starts an escape; write / between folders, or else \\\\"

LONGEST_LINE = 1000  # characters that are searched, which bounds the time of the expressions
LONGEST_LIST = 1000  # lines that are searched backwards for an unclosed bracket

# Mistakes in a whole line, tried in order. The groups go into the advice.
_IN_LINES = (
    (r"^(//|;|%|--|/\*|<!--)", "a comment begins with #, not with {}"),
    (r"^\[+\s*([\w.]+)\s*]*$", "the brackets do not match; write [[{0}]] or [{0}]"),
    (r"^\[\[?[\w.]+]]?\s*\S", "a [heading] stands alone on its line"),
    (r"^(\w+)\s*:", "write = after a key, not a colon: {} = ..."),
    (r"^\w+\s*==", "write one =, not two"),
    (r"^(\w+(?: +\w+)+)\s*=", "a key has no spaces, and `{}` has"),
    (r"^([A-Za-z_]\w*)\b[^=]*$", "the = is missing: {} = ...; or begin a comment with #"),
)
# Mistakes in the value of a line, with its strings emptied.
_IN_VALUES = (
    (r"^$", "the value is missing"),
    (r"""^[^"']*(?:""[^"']*)*(?!"")["']""", "a closing quote is missing, or is of the other kind"),
    (r'""\w', "a quote inside a text needs a backslash before it"),
    (r"(//|/\*)", "a comment begins with #, not with {}"),
    (r"([,;])$", "remove the {} at the end of the line"),
    (r"^[^{]*\s\w+\s*=", "each key has a line of its own"),
    (r"(?i)^(true|yes|on)$", "write true, in lower case, not {}"),
    (r"(?i)^(false|no|off)$", "write false, in lower case, not {}"),
    (r"^(None|null|nil|NULL)$", "there is no {}; leave the line out, or write text in quotes"),
    (r"^\(|^\{[^=]*}$", "a list is written in square brackets, as in [1, 2, 3]"),
    (r"(?<![\w.])(\.\d+)", "a number needs a digit before its point: 0{}"),
    (r"(?<![\w.])(\d+\.)(?!\d)", "a number needs a digit after its point: {}0"),
    (r"([\u2212\u2013\u2014])", "write a plain minus, -, not {}"),
    (r"^[-+]?\d{1,3}(,\d{3})+$", "write a point for decimals, and nothing between thousands"),
    (r"^([-+]?\d+),(\d+)$", "the decimal mark is a point: {}.{}"),
    (r"(?<![\w.+-])[-+]?0+(\d+)(?![\w:-])", "a number has no leading zero: {}"),
    (r"^\d+\s*[x×]\s*\d+$", "a size is a list, as in [640, 360]"),
    (rf"{NUMBER}\s*(?:[*/^]|\s[-+]\s)\s*[\w(]|\bpi\b", "a file cannot calculate; write the result"),
    (
        rf"(?<![\w.]){NUMBER}\s*(°|%|(?![eE][-+]?\d)[A-Za-z]+\b)",
        "write the number without its unit {}",
    ),
    (rf'^(?:{NUMBER}|"")(?:\s*,|\s+[-+\d"])', "several values go in square brackets: [a, b]"),
    (r'^\[.*(?:;|[\d"]\s+[-+\d"])', "put commas between the items of a list"),
    (r"^\[[^]]*$", "the closing ] is missing"),
    (r"^\[[^[]*].*]", "there is one ] too many"),
    (r"^\[(?:.*?,)??\s*(?!nan|inf|true|false)([^\W\d][\w.-]*)", 'text goes in quotes: "{}"'),
    (r'^([^\W\d][^"\[]*|[./][^"\[]*)$', 'text goes in quotes: "{}"'),
)


def has_backslash(line: str) -> bool:
    """Return whether a text in double quotes has a single backslash, as a Windows path has."""
    return bool(re.search(r'=[^\'#]*"[^"]*\\', re.sub(r'\\\\|\\"', "", line)))


def _first_match(hints: tuple[tuple[str, str], ...], text: str) -> str | None:
    for pattern, advice in hints:
        if match := re.search(pattern, text):
            return advice.format(*match.groups())
    return None


def _hint_for(line: str) -> str | None:
    """Return the advice for one faulty line, or None if no known mistake fits it."""
    line = line.strip()[:LONGEST_LINE]
    emptied = re.sub(STRING, '""', line)
    if color := re.search(r"=\s*(#[0-9a-fA-F]{3,8})\s*$", emptied):
        return f'# begins a comment, so a colour goes in quotes: "{color[1]}"'
    bare = emptied.partition("#")[0].strip()
    if bare.startswith("```"):
        return "remove the ``` lines, which came along from a web page"
    if quote := re.search("[“”„‘’«»`´]", bare):
        return f'{quote[0]} is not a plain quote; write " on both sides'
    if has_backslash(line) or line.endswith('\\"'):
        return BACKSLASH
    _, equals, value = bare.partition("=")
    return _first_match(_IN_LINES, bare) or _first_match(
        _IN_VALUES, value.strip() if equals else bare
    )


def _open_bracket(lines: list[str]) -> int | None:
    """Return the number of the last line with a key, if its list is still open at the end."""
    depth = 0
    for number in range(len(lines), max(0, len(lines) - LONGEST_LIST), -1):
        bare = re.sub(STRING, "", lines[number - 1]).partition("#")[0]
        depth += bare.count("[") - bare.count("]")
        if re.match(r"\s*\w+\s*=", bare):
            return number if depth > 0 else None
    return None


def explain(text: str, complaint: str) -> tuple[int, str]:
    """Return the number of the line at fault and what is wrong, from tomllib's complaint."""
    lines = text.rstrip().split("\n")
    place = re.search(r"at line (\d+)", complaint)
    number = min(int(place[1]), len(lines)) if place else len(lines)
    line, cause = lines[number - 1], complaint.partition(" (at ")[0]
    heading = re.match(r"\s*\[+\s*([\w.]+)\s*]", line)

    # The parser notices a missing ] only at the next key or heading, or at the end.
    later = not place or heading or re.match(r"\s*\w+\s*=", line)
    if later and (opened := _open_bracket(lines[: number - 1] if place else lines)):
        return opened, "the closing ] is missing"
    if cause.startswith("Cannot"):  # overwrite a value, or declare a table twice
        if heading and heading[1].lower() in ("step", "body"):
            return number, f"write [[{heading[1]}]], with two brackets, above each {heading[1]}"
        name = heading[0] if heading else line.partition("=")[0]
        more = "" if heading else "; is a [[step]] or [[body]] missing above it?"
        return number, f"{name.strip()[:80]} is given twice{more}"
    return number, _hint_for(line) or f"not valid TOML: {cause}"
