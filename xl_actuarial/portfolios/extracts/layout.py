"""A layout: what an office's extract means, said once in a TOML file."""

import io
import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.extracts.cells import code_key
from xl_actuarial.portfolios.extracts.fields import Field, Form
from xl_actuarial.reading.files import read_bytes
from xl_actuarial.reading.grids.decoding import detect_encoding
from xl_actuarial.reading.headings.heading import read_heading
from xl_actuarial.reading.headings.units import PLAIN, Measure, Unit, conversion
from xl_actuarial.reading.keyed_tables.sources import names_a_file
from xl_actuarial.reading.text import fold, suggestion

VERSION = 1
SETTINGS = ("sheet", "encoding", "decimal", "date_order")
_KEYS = ("version", *SETTINGS, "strict", "ignore", "columns", "codes", "constants", "by")
_LARGEST = 2**20


class Assigned(NamedTuple):
    """A column that the user says holds a field."""

    heading: str
    unit: str | None = None  # None leaves it to the heading.
    times: float = 1
    plus: float = 0  # In the column's own unit.


@dataclass(frozen=True)
class Layout:
    columns: Mapping[str, list[Assigned]] = field(default_factory=dict)  # Several are added up.
    ignore: Collection[str] = ()
    codes: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    constants: Mapping[str, Any] = field(default_factory=dict)  # For blanks and absent columns.
    by: Mapping[str, Mapping[str, Mapping[str, Any]]] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    ignored_now: Collection[str] = ()  # Those of `ignore` that flags name.
    strict: bool = False  # A column that is not confirmed stops the run.
    given_now: Collection[str] = ()  # Those of the constants and settings that flags give.
    rate_is_curve: bool = False  # --rate named a curve's file.

    def ignores(self, heading: str) -> bool:
        return fold(heading) in map(fold, self.ignore)


@dataclass(frozen=True)
class Options:
    """What the user says in flags or keywords. It overrules the layout."""

    constants: Mapping[str, Any] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: Collection[str] = ()
    decimal: str | None = None
    date_order: str | None = None
    layout: str | PathLike[str] | Layout | None = None
    sheet: str | None = None
    encoding: str | None = None
    strict: bool = False
    rate_is_curve: bool = False

    def as_layout(self, form: Form) -> Layout:
        saved = Layout() if self.layout is None else self.layout
        saved = saved if isinstance(saved, Layout) else read_layout(Path(saved), form)
        ignored = set(map(fold, self.ignore))
        columns = {
            name: kept
            for name, parts in saved.columns.items()
            if (kept := [part for part in parts if fold(part.heading) not in ignored])
        }
        for word, text in self.columns.items():
            name = form.field_called(word)
            same = [part for part in columns.get(name, []) if fold(part.heading) == fold(text)]
            columns[name] = same or [Assigned(text)]
        given = {form.field_called(n): v for n, v in self.constants.items() if v is not None}
        return replace(
            saved,
            columns=columns,
            ignore=[*saved.ignore, *self.ignore],
            ignored_now=self.ignore,
            strict=self.strict or saved.strict,
            rate_is_curve=self.rate_is_curve,
            given_now=[*given, *(name for name in SETTINGS if getattr(self, name))],
            constants={**saved.constants, **given},
            **{name: getattr(self, name) or getattr(saved, name) for name in SETTINGS},
        )


def means_instalment(unit: str) -> bool:
    return read_heading(unit).is_just("instalment|modal") and not read_heading(unit).unit


def stated_unit(text: str, entry: Field) -> Unit:
    if fold(text) == "ones" or (entry.by_instalment and means_instalment(text)):
        return PLAIN
    said = read_heading(text)
    is_known = said.unit and said.is_just("") and not said.whose
    if not is_known or conversion(said.unit, entry.measure, entry.periods) is None:
        raise ActuarialError(
            f'The unit of {entry.name} must be {entry.measure.value}, not "{text}".'
        )
    return said.unit


def read_layout(path: Path, form: Form) -> Layout:
    data = read_bytes(path, _LARGEST)
    try:
        encoding = detect_encoding(io.BytesIO(data), path.name)
        text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a").replace("\xa0", " ")
        return _Checker(form, path.parent).layout(tomllib.loads(re.sub(r"\r+\n?", "\n", text)))
    except (tomllib.TOMLDecodeError, UnicodeError, RecursionError) as error:
        raise ActuarialError(
            f"{path.name} is not a layout in TOML: {error}. Text goes in straight quotation "
            'marks, as in rate = "5%", and no name may be given twice.'
        ) from None
    except ActuarialError as error:
        raise ActuarialError(f"{path.name}: {error}") from None


class _Checker:
    def __init__(self, form: Form, folder: Path) -> None:
        self._form, self._folder = form, folder

    def layout(self, data: dict[str, Any]) -> Layout:
        version = data.get("version")
        if type(version) is not int or version < 1:
            raise ActuarialError(f"A layout starts with the line: version = {VERSION}")
        if version > VERSION:
            raise ActuarialError(f"It is of version {version}. Upgrade xl-actuarial to read it.")
        _require_keys(data, _KEYS, "a layout")
        ignore = data.get("ignore", [])
        ignore = ignore if isinstance(ignore, list) else [ignore]
        columns = {
            name: self._parts(self._form.fields[name], said)
            for name, said in self._by_field(data.get("columns", {}), "columns").items()
        }
        used = {fold(part.heading) for parts in columns.values() for part in parts}
        for heading in ignore:
            if fold(_text(heading, "Each of ignore")) in used:
                raise ActuarialError(f'"{heading}" is both in [columns] and in ignore.')
        codes = {
            name: {c: self._value(name, v) for c, v in _codes(table, f"codes.{name}").items()}
            for name, table in self._by_field(data.get("codes", {}), "codes").items()
        }
        by = {
            key: {
                code: self._constants(values, f"by.{key}.{code}")
                for code, values in _codes(groups, f"by.{key}").items()
            }
            for key, groups in _table(data.get("by", {}), "by").items()
        }
        settings: dict[str, Any] = {
            name: _text(data[name], name) for name in SETTINGS if name in data
        }
        constants = self._constants(data.get("constants", {}), "constants")
        if not isinstance(strict := data.get("strict", False), bool):
            raise ActuarialError("strict must be true or false, with no quotation marks.")
        return Layout(columns, ignore, codes, constants, by, strict=strict, **settings)

    def _by_field(self, table: object, where: str) -> dict[str, Any]:
        named = {}
        for word, value in _table(table, where).items():
            if word in _KEYS:
                raise ActuarialError(f"{word} is under [{where}]. Move it above the first [...].")
            if (name := self._form.field_called(word)) in named:
                raise ActuarialError(f"{name} is given twice under [{where}].")
            named[name] = value
        return named

    def _constants(self, table: object, where: str) -> dict[str, Any]:
        return {n: self._value(n, value) for n, value in self._by_field(table, where).items()}

    def _value(self, name: str, value: Any) -> Any:
        is_schedule = self._form.fields[name].measure is Measure.SCHEDULE
        takes_rows = is_schedule or name.startswith("table")
        if isinstance(value, dict) or (isinstance(value, list) and not takes_rows):
            raise ActuarialError(f"{name} takes one value, not several.")
        return self._folder / value.strip() if is_schedule and names_a_file(value) else value

    def _parts(self, entry: Field, said: object) -> list[Assigned]:
        parts = []
        for part in said if isinstance(said, list) and said else [said]:
            keys = part if isinstance(part, dict) else {"heading": part}
            _require_keys(keys, Assigned._fields, f"the column of {entry.name}")
            _text(keys.get("heading"), f"The heading of {entry.name}")
            parts.append(assigned := Assigned(**keys))
            if not entry.measure.is_numeric and (len(keys) > 1 or len(parts) > 1):
                raise ActuarialError(f"{entry.name} takes one heading, with no unit. Use [codes].")
            if any(type(size) not in (int, float) or size != size for size in assigned[2:]):
                raise ActuarialError(f"times and plus must be numbers, for {entry.name}.")
            if assigned.unit is not None:
                stated_unit(_text(assigned.unit, f"The unit of {entry.name}"), entry)
        return parts


def _require_keys(table: Mapping[str, Any], known: Collection[str], what: str) -> None:
    for key in table:
        if key not in known:
            hint = suggestion(key, known) or f" It has {', '.join(known)}."
            raise ActuarialError(f'"{key}" is no part of {what}.{hint}')


def _table(value: object, where: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ActuarialError(f"{where} must be a section, headed [{where}].")
    return value


def _codes(value: object, where: str) -> dict[str, Any]:
    table = _table(value, where)
    if len(set(map(code_key, table))) < len(table):
        raise ActuarialError(f"[{where}] has a code twice. Case and leading zeros do not count.")
    return table


def _text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise ActuarialError(f"{what} must be text in quotation marks.")
    return value
