"""From a TOML file to a typed record, or to a message with the file, the line and the cause."""

import math
import re
import tomllib
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import inspect as types

from spacesim import limits
from spacesim.errors import UserError, unknown
from spacesim.files.disk import fold, read_text

FORMAT = 1
T = TypeVar("T")
Place = tuple[str | int, ...]

_STRINGS = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|\'[^\'\n]*\'?|#.*')
_ODD_SPACES = re.compile(rf"({_STRINGS.pattern})|[\xa0\u2000-\u200b\u202f\u3000]")
_SECONDS = re.compile(r"\nseconds *= *(\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
_HEADER = re.compile(r"\s*(\[\[?)\s*([\w.]+)")
_WORDS = {
    " | null": "",
    "`float`": "a number",
    "`int`": "a whole number",
    "`str`": "text",
    "`bool`": "true or false",
    "`array`": "a list",
    "`object`": "a table",
    "matching regex '^#[0-9a-fA-F]{6}$'": 'like "#ff8800"',
    "Object missing required field": "missing key",
}


class Fault(Exception):
    """What is wrong, and at which keys and indices of the document."""

    def __init__(self, place: Place, cause: str) -> None:
        self.place, self.cause = place, cause


class Document:
    def __init__(self, path: Path, limit: int = limits.SCENE_BYTES) -> None:
        self.path = path
        self._text = read_text(path, limit)

    def parse(self, kind: type[T]) -> T:
        try:
            table = self._table()
            _check_format(table)
            return msgspec.convert(_tidy(table, types.type_info(kind), ()), kind)
        except Fault as fault:
            raise self.error(fault.place, fault.cause) from None
        except msgspec.ValidationError as error:
            raise self.error(*_explain(error)) from None

    def _table(self) -> dict[str, Any]:
        text = self._text
        # Parsing a long flight takes seconds, so its length is first added up from the text.
        if (
            len(text) > limits.SCENE_BYTES
            and sum(map(float, _SECONDS.findall(text))) > limits.SECONDS
        ):
            raise UserError(
                f"{self.path}: the steps last longer than the limit of {limits.SECONDS:,} s"
            )
        if not text.isascii():  # spaces pasted from a web page or a word processor
            text = _ODD_SPACES.sub(lambda match: match[1] or " ", text)
        self._check_size(_STRINGS.sub("s", text))
        try:
            return tomllib.loads(text)
        except ValueError as error:
            raise UserError(f"{self.path}: not valid TOML: {error}") from None

    def _check_size(self, bare: str) -> None:
        """Refuse before parsing what would take the parser long, or past Python's stack."""

        def refuse(match: re.Match[str], cause: str) -> UserError:
            line = bare.count("\n", 0, match.start()) + 1
            return UserError(f"{self.path}, line {line}: {cause}")

        too_deep = f"nested deeper than the limit of {limits.NESTING}"
        if dotted := re.search(rf"(?:\.[ \t\w-]*+){{{limits.NESTING}}}", bare):
            raise refuse(dotted, too_deep)
        for n, body in enumerate(re.finditer(r"(?i)\[\[\s*body\s*]]", bare)):
            if n == limits.BODIES:
                raise refuse(body, f"more bodies than the limit of {n:,}")
        depth = 0
        for bracket in re.finditer(r"[][{}]", bare):
            depth += 1 if bracket[0] in "[{" else -1
            if depth > limits.NESTING:
                raise refuse(bracket, too_deep)

    def error(self, place: Place, cause: str) -> UserError:
        words = "".join(f" {p + 1}" if isinstance(p, int) else f", {p}" for p in place)
        line = self._line(place)
        return UserError(f"{self.path}{f', line {line}' if line else ''}{words}: {cause}")

    def _line(self, place: Place) -> int:
        """The line that says most about a place. tomllib keeps no positions."""
        best, longest = 0, 0
        table: Place = ()
        seen: dict[str, int] = {}
        for number, line in enumerate(self._text.split("\n"), 1):
            here = (*table, fold(line.partition("=")[0]).strip("\"'"))
            if (header := _HEADER.match(line)) and "," not in line.partition("#")[0]:
                name = fold(header[2])
                seen[name] = seen.get(name, -1) + 1
                here = table = (name, seen[name]) if header[1] == "[[" else (name,)
            if len(here) > longest and place[: len(here)] == here:
                best, longest = number, len(here)
        return best


def _check_format(table: dict[str, Any]) -> None:
    version = next((value for key, value in table.items() if fold(key) == "format"), FORMAT)
    if type(version) is not int or version < 1:
        raise Fault(("format",), f"must be the number {FORMAT}")
    if version > FORMAT:
        cause = f"format {version} is newer than this spacesim, which reads {FORMAT}; update it"
        raise Fault(("format",), cause)


def _explain(error: msgspec.ValidationError) -> tuple[Place, str]:
    cause, _, path = str(error).partition(" - at `$")
    for jargon, plain in _WORDS.items():
        cause = cause.replace(jargon, plain)
    parts = re.findall(r"\.(\w+)|\[(\d+)]", path)
    return tuple(key or int(index) for key, index in parts), cause[0].lower() + cause[1:]


def _choose(name: str, valid: Any, what: str, place: Place) -> str:
    if name in valid:
        return name
    for choice in valid:
        if fold(choice) == fold(name):
            return str(choice)
    raise Fault(place, unknown(what, name, valid))


def _tidy(value: Any, kind: types.Type, place: Place) -> Any:
    """Spell every name as the record does, and refuse what msgspec would word badly or allow."""
    if isinstance(value, float) and not math.isfinite(value):
        raise Fault(place, f"must be a finite number, not {value}")
    if isinstance(value, int) and value.bit_length() > 63:
        raise Fault(place, "number out of range")
    match kind, value:
        case types.Metadata(extra={"choices": choices}, extra_json_schema={"title": what}), str():
            return _choose(value, choices, what, place)
        case types.Metadata(), _:
            return _tidy(value, kind.type, place)
        case types.LiteralType(), str():
            return _choose(value, kind.values, str(place[-1]), place)
        case types.UnionType(), _:
            return _tidy(value, _member(kind, value, place), place)
        case types.StructType(), dict():
            fields = {field.encode_name: field.type for field in kind.fields}
            if kind.tag_field:
                fields[kind.tag_field] = types.LiteralType((str(kind.tag),))
            return _tidy_table(value, fields, "key", place)
        case types.DictType(key_type=types.Metadata(extra={"choices": choices})), dict():
            return _tidy_table(value, dict.fromkeys(choices, kind.value_type), "action", place)
        case types.VarTupleType(), str():  # one name, where a list of names may stand
            return [_tidy(value, kind.item_type, place)]
        case types.VarTupleType(), list():
            return [_tidy(item, kind.item_type, (*place, n)) for n, item in enumerate(value)]
        case _, list():
            return [_tidy(item, types.AnyType(), place) for item in value]
    return value.strip() if isinstance(value, str) else value


def _tidy_table(
    table: dict[str, Any], fields: dict[str, types.Type], what: str, place: Place
) -> dict[str, Any]:
    tidied = {}
    for key, value in table.items():
        name = key if key in fields else _choose(key, fields, what, (*place, fold(key)[:80]))
        if name in tidied:
            raise Fault((*place, name), "given twice")
        tidied[name] = _tidy(value, fields[name], (*place, name))
    return tidied


def _member(union: types.UnionType, value: Any, place: Place) -> types.Type:
    """Which of a union's types a value is meant as: by `kind`, or else the first."""
    tagged = {str(t.tag): t for t in union.types if isinstance(t, types.StructType) and t.tag}
    if not tagged or not isinstance(value, dict):
        return union.types[0]
    tag = next((item for key, item in value.items() if fold(key) == "kind"), None)
    if not isinstance(tag, str):
        raise Fault(place, f"`kind` must be one of: {', '.join(tagged)}")
    return tagged[_choose(tag, tagged, "kind", (*place, "kind"))]
