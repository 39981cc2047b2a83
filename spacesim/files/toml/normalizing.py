"""Makes parsed TOML ready for msgspec.

Names are spelt as the record has them, and what msgspec would let pass or word badly is a Fault.
"""

import math
from collections.abc import Callable, Collection
from functools import cache, partial
from typing import Any

from msgspec import inspect as types

from spacesim.errors import unknown
from spacesim.files.disk.reading import fold
from spacesim.world import dates

Place = tuple[str | int, ...]
Tidier = Callable[[Any], Any]


class Fault(Exception):
    """What is wrong, and at which keys and indices of the document."""

    def __init__(self, cause: str, *place: str | int) -> None:
        self.cause, self.place = cause, place


class UnknownKey(Fault):
    """A key that its table does not have. It may belong in another."""


@cache
def tidier(record: type) -> Tidier:
    """Looks at the record's types once, since a long flight has a million values."""
    return _tidier(types.type_info(record), "")


def _tidier(kind: types.Type, key: str) -> Tidier:
    match kind:
        case types.Metadata(extra={"choices": choices}, extra_json_schema={"title": what}):
            return partial(_name, choices, what, (kind.extra or {}).get("aliases", {}))
        case types.Metadata(extra_json_schema={"title": "date"}):
            return _date
        case types.Metadata():
            return _tidier(kind.type, key)
        case types.LiteralType():
            return partial(_name, list(map(str, kind.values)), key, {})
        case types.UnionType(types=[types.StructType(tag_field=str()), *_]):
            members = {str(getattr(t, "tag", "")): _tidier(t, key) for t in kind.types}
            return partial(_tagged, members)
        case types.UnionType(types=[types.LiteralType() as names, types.TupleType() as three, *_]):
            return partial(_name_or_numbers, _tidier(names, key), _tidier(three, key))
        case types.UnionType():  # with None
            return _tidier(kind.types[0], key)
        case types.StructType():
            fields = {f.encode_name: _tidier(f.type, f.encode_name) for f in kind.fields}
            if kind.tag_field:
                fields[kind.tag_field] = _tidier(types.LiteralType((str(kind.tag),)), "kind")
            return partial(_table, fields, "key", key)
        case types.DictType(key_type=types.Metadata(extra={"choices": choices})):
            return partial(
                _table, dict.fromkeys(choices, _tidier(kind.value_type, key)), "action", key
            )
        case types.VarTupleType():
            return partial(_list, _tidier(kind.item_type, key), key)
        case types.TupleType():
            return partial(_numbers, _tidier(kind.item_types[0], key))
        case types.IntType():
            return _whole_number
        case types.FloatType():
            return _number
        case types.StrType():
            return _text
    return _boolean


def _number(value: Any) -> Any:
    if type(value) is float and not math.isfinite(value):
        raise Fault(f"must be a finite number, not {value}")
    if type(value) is int and value.bit_length() > 63:
        raise Fault("number out of range")
    if type(value) is str:
        raise Fault("expected a number, got text; write it with no quotes and no unit")
    return value


def _whole_number(value: Any) -> Any:
    """1e4 is one, though TOML calls it a float."""
    if type(_number(value)) is float and not value.is_integer():
        raise Fault(f"expected a whole number, not {value}")
    return _number(int(value)) if type(value) is float else value


def _numbers(item: Tidier, value: Any) -> Any:
    return list(map(item, value)) if type(value) is list else value


def _name_or_numbers(name: Tidier, numbers: Tidier, value: Any) -> Any:
    return numbers(value) if type(value) is list else name(value)


def _boolean(value: Any) -> Any:
    if type(value) is not bool:
        raise Fault("expected true or false, with no quotes")
    return value


def _text(value: Any) -> str:
    if type(value) is str:
        return value.strip()
    if isinstance(value, list | dict):
        raise Fault(f"expected one text, not a {'list' if type(value) is list else 'table'}")
    raise Fault(f'expected text; write it in quotes: "{str(value).lower()}"')


def _date(value: Any) -> str:
    """With quotes or, as TOML allows, without."""
    try:
        return dates.spell(dates.parse(str(value)))
    except ValueError as error:
        raise Fault(str(error)) from None


def _name(valid: Collection[str], what: str, aliases: dict[str, str], value: Any) -> str:
    if type(value) is str and value in valid:
        return value
    name = fold(_text(value))
    for choice in valid:
        if fold(choice) == name:
            return choice
    if name in aliases:
        raise Fault(f"unknown {what} {value!r}; did you mean {aliases[name]!r}?")
    raise Fault(unknown(what, value, valid))


def _list(item: Tidier, key: str, value: Any) -> list[Any]:
    if type(value) is dict and key in ("step", "body"):
        raise Fault(f"write [[{key}]], with two brackets, above each {key}")
    if type(value) is dict:
        raise Fault("expected a list, got a table")
    if type(value) is not list:  # one name, where a list of names may stand
        return [item(value)]
    tidied = []
    try:
        for one in value:
            tidied.append(item(one))
    except Fault as fault:
        fault.place = (len(tidied), *fault.place)
        raise
    return tidied


def _table(fields: dict[str, Tidier], what: str, heading: str, table: Any) -> Any:
    if type(table) is list and table and type(table[0]) is dict:
        raise Fault(f"there is only one; write [{heading}], with single brackets")
    if type(table) is not dict:
        return table
    tidied = {}
    for key, value in table.items():
        name = key if key in fields else fold(key)
        if name not in fields:
            raise UnknownKey(unknown(what, key, fields), name[:80])
        if name in tidied:
            raise Fault("given twice", name)
        try:
            tidied[name] = fields[name](value)
        except Fault as fault:
            fault.place = (name, *fault.place)
            raise
    return tidied


def _tagged(members: dict[str, Tidier], table: Any) -> Any:
    """One of several kinds of table, chosen by its `kind`."""
    if type(table) is not dict:
        return table
    tag = next((item for key, item in table.items() if fold(key) == "kind"), None)
    if type(tag) is not str:
        raise Fault(f"`kind` must be one of: {', '.join(members)}")
    if fold(tag) not in members:
        raise Fault(unknown("kind", tag, members), "kind")
    return members[fold(tag)](table)
