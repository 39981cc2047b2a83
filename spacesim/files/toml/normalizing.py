"""Makes parsed TOML ready for msgspec.

Keys and names get the spelling that the typed table has, whatever their letter case. A value that
msgspec would let pass, or would refuse in poor words, raises `InvalidValue`.
"""

import math
from collections.abc import Callable, Collection
from functools import cache, partial
from typing import Any

from msgspec import inspect as types

from spacesim.errors import unknown
from spacesim.files.disk.reading import normalized_name
from spacesim.world import dates

Place = tuple[str | int, ...]
Normalizer = Callable[[Any], Any]


class InvalidValue(Exception):
    """What is wrong, and at which keys and indices of the document."""

    def __init__(self, cause: str, *place: str | int) -> None:
        self.cause, self.place = cause, place


class UnknownKey(InvalidValue):
    """A key that its table does not have. It may belong in another."""


@cache
def normalizer_for(table_type: type) -> Normalizer:
    """Return the function that normalises a table. It is built once, as a flight may be long."""
    return _normalizer(types.type_info(table_type), "")


def _normalizer(kind: types.Type, key: str) -> Normalizer:
    """Return the function that normalises a value of one type, found under `key`."""
    match kind:
        case types.Metadata(extra={"choices": choices}, extra_json_schema={"title": what}):
            return partial(_name, choices, what, (kind.extra or {}).get("aliases", {}))
        case types.Metadata(extra_json_schema={"title": "date"}):
            return _date
        case types.Metadata():
            return _normalizer(kind.type, key)
        case types.LiteralType():
            return partial(_name, list(map(str, kind.values)), key, {})
        case types.UnionType(types=[types.StructType(tag_field=str()), *_]):
            members = {str(getattr(t, "tag", "")): _normalizer(t, key) for t in kind.types}
            return partial(_tagged, members)
        case types.UnionType(types=[types.LiteralType() as names, types.TupleType() as three, *_]):
            return partial(_name_or_numbers, _normalizer(names, key), _normalizer(three, key))
        case types.UnionType(types=[_, types.IntType(), *_]):
            return _text_or_whole_number
        case types.UnionType():  # with None
            return _normalizer(kind.types[0], key)
        case types.StructType():
            fields = {f.encode_name: _normalizer(f.type, f.encode_name) for f in kind.fields}
            if kind.tag_field:
                fields[kind.tag_field] = _normalizer(types.LiteralType((str(kind.tag),)), "kind")
            return partial(_table, fields, "key", key)
        case types.DictType(key_type=types.Metadata(extra={"choices": choices})):
            return partial(
                _table, dict.fromkeys(choices, _normalizer(kind.value_type, key)), "action", key
            )
        case types.VarTupleType():
            return partial(_list, _normalizer(kind.item_type, key), key)
        case types.TupleType():
            return partial(_numbers, _normalizer(kind.item_types[0], key))
        case types.IntType():
            return _whole_number
        case types.FloatType():
            return _number
        case types.StrType():
            return _text
    return _boolean


def _number(value: Any) -> Any:
    if type(value) is float and not math.isfinite(value):
        raise InvalidValue(f"must be a finite number, not {value}")
    if type(value) is int and value.bit_length() > 63:
        raise InvalidValue("number out of range")
    if type(value) is str:
        raise InvalidValue("expected a number, got text; write it with no quotes and no unit")
    return value


def _whole_number(value: Any) -> Any:
    """Accept a whole number, also one like 1e4 that TOML calls a float."""
    if type(_number(value)) is float and not value.is_integer():
        raise InvalidValue(f"expected a whole number, not {value}")
    return _number(int(value)) if type(value) is float else value


def _numbers(item: Normalizer, value: Any) -> Any:
    return list(map(item, value)) if type(value) is list else value


def _name_or_numbers(name: Normalizer, numbers: Normalizer, value: Any) -> Any:
    return numbers(value) if type(value) is list else name(value)


def _text_or_whole_number(value: Any) -> Any:
    return _whole_number(value) if type(value) in (int, float) else _text(value)


def _boolean(value: Any) -> Any:
    if type(value) is not bool:
        raise InvalidValue("expected true or false, with no quotes")
    return value


def _text(value: Any) -> str:
    if type(value) is str:
        return value.strip()
    if isinstance(value, list | dict):
        raise InvalidValue(f"expected one text, not a {'list' if type(value) is list else 'table'}")
    raise InvalidValue(f'expected text; write it in quotes: "{str(value).lower()}"')


def _date(value: Any) -> str:
    """Accept a date with quotes or, as TOML allows, without."""
    try:
        return dates.to_iso(dates.parse(str(value)))
    except ValueError as error:
        raise InvalidValue(str(error)) from None


def _name(valid: Collection[str], what: str, aliases: dict[str, str], value: Any) -> str:
    if type(value) is str and value in valid:
        return value
    name = normalized_name(_text(value))
    for choice in valid:
        if normalized_name(choice) == name:
            return choice
    if name in aliases:
        raise InvalidValue(f"unknown {what} {value!r}; did you mean {aliases[name]!r}?")
    raise InvalidValue(unknown(what, value, valid))


def _list(item: Normalizer, key: str, value: Any) -> list[Any]:
    """Normalise each item of a list. A single value stands for a list of one."""
    if type(value) is dict and key in ("step", "body"):
        raise InvalidValue(f"write [[{key}]], with two brackets, above each {key}")
    if type(value) is dict:
        raise InvalidValue("expected a list, got a table")
    if type(value) is not list:  # one name, where a list of names may stand
        return [item(value)]
    normalized = []
    try:
        for one in value:
            normalized.append(item(one))
    except InvalidValue as fault:
        fault.place = (len(normalized), *fault.place)
        raise
    return normalized


def _table(fields: dict[str, Normalizer], what: str, heading: str, table: Any) -> Any:
    """Normalise each key and value of a table, and refuse an unknown key."""
    if type(table) is list and table and type(table[0]) is dict:
        raise InvalidValue(f"there is only one; write [{heading}], with single brackets")
    if type(table) is not dict:
        return table
    normalized = {}
    for key, value in table.items():
        name = key if key in fields else normalized_name(key)
        if name not in fields:
            raise UnknownKey(unknown(what, key, fields), name[:80])
        if name in normalized:
            raise InvalidValue("given twice", name)
        try:
            normalized[name] = fields[name](value)
        except InvalidValue as fault:
            fault.place = (name, *fault.place)
            raise
    return normalized


def _tagged(members: dict[str, Normalizer], table: Any) -> Any:
    """Normalise one of several kinds of table, chosen by its key `kind`."""
    if type(table) is not dict:
        return table
    tag = next((item for key, item in table.items() if normalized_name(key) == "kind"), None)
    if type(tag) is not str:
        raise InvalidValue(f"`kind` must be one of: {', '.join(members)}")
    if normalized_name(tag) not in members:
        raise InvalidValue(unknown("kind", tag, members), "kind")
    return members[normalized_name(tag)](table)
