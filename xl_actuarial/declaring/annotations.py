"""A function's parameters, from the annotations of its Python signature."""

import inspect
from collections.abc import Callable
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple, get_args

from xl_actuarial.declaring.parameter import Parameter


class Default(NamedTuple):
    """In the annotation of an option: its value when left out. Without one, that is None."""

    value: object


class Place(Enum):
    """In the annotation of an option: it is positional, before or after the function's own."""

    LEADING = auto()  # And required.
    TRAILING = auto()


def parameters_of(body: Callable[..., Any]) -> tuple[list[Parameter], list[Parameter]]:
    """The positional parameters in their order, and those that are given by name only."""
    own: list[Parameter] = []
    named: list[Parameter] = []
    placed: dict[Place, list[Parameter]] = {place: [] for place in Place}
    for name, declared in inspect.signature(body).parameters.items():
        annotation = declared.annotation
        if annotation is object:
            continue
        if declared.kind is not declared.VAR_KEYWORD:
            by_name = declared.kind is declared.KEYWORD_ONLY
            (named if by_name else own).append(_parameter(name, annotation, declared.default))
            continue
        for parameter, place in _options_of(get_args(annotation)[0]):
            (placed[place] if place else named).append(parameter)
    return [*placed[Place.LEADING], *own, *placed[Place.TRAILING]], named


@cache
def _options_of(options: type) -> list[tuple[Parameter, Place | None]]:
    """Many functions share these, and reading them again would slow every start."""
    found = []
    for name, annotation in options.__annotations__.items():
        place = next((note for note in annotation.__metadata__ if type(note) is Place), None)
        default = inspect.Parameter.empty if place is Place.LEADING else None
        found.append((_parameter(name, annotation, default), place))
    return found


def _parameter(name: str, annotation: Any, default: object) -> Parameter:
    for note in annotation.__metadata__:  # A later note overrides the alias's own.
        if type(note) is str:
            text = note
        elif type(note) is Default:
            default = note.value
        elif type(note) is not Place:
            kind = note
    required = default is inspect.Parameter.empty
    return Parameter(name, kind, text, required, None if required else default)
