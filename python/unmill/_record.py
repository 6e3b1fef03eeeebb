"""JSON objects whose fields are attributes too."""

import functools
import html
import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, get_args, get_type_hints

from ._errors import Refusal


class Record(dict[str, Any]):
    """An object of the commands' JSON. `record.name` is `record["name"]`, or None where that is left out."""

    # Hidden from type checkers, which would otherwise accept any misspelt field.
    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name in self or name in fields_of(type(self)):
                return self.get(name)
            raise AttributeError(f"{type(self).__name__} has no field {name!r}")

        def __dir__(self):
            return {*super().__dir__(), *self, *fields_of(type(self))}


SomeRecord = TypeVar("SomeRecord", bound=Record)


def parsed(kind: type[SomeRecord], text: str | bytes) -> SomeRecord:
    return _record_of(kind, json.loads(text))


def framed(title: str, page: Callable[[], str], text: Callable[[], str]) -> str:
    """What a notebook shows of a record: its page, or where that cannot be made, its text."""
    try:
        document = page()
    except Refusal:
        return f"<pre>{html.escape(text())}</pre>"
    # The frame keeps the page's styles and scripts apart from the notebook's.
    return (
        f'<iframe title="{title}" sandbox="allow-scripts allow-modals" '
        f'style="width:100%;height:720px;border:0" srcdoc="{html.escape(document)}"></iframe>'
    )


@functools.cache
def fields_of(kind: type) -> dict[str, type[Record] | None]:
    """The fields that a class declares, each with the class of the records in it, if it names one."""
    return {name: _record_class_in(hint) for name, hint in get_type_hints(kind).items()}


def _record_class_in(hint: object) -> type[Record] | None:
    if isinstance(hint, type) and issubclass(hint, Record):
        return hint
    return next(filter(None, map(_record_class_in, get_args(hint))), None)


def _record_of(kind: type[SomeRecord], content: dict[str, Any]) -> SomeRecord:
    record = kind(content)
    for name, inner in fields_of(kind).items():
        if inner and name in content:
            record[name] = _converted(inner, content[name])
    return record


def _converted(kind: type[Record], value: object) -> object:
    if isinstance(value, list):
        return [_converted(kind, item) for item in value]
    return _record_of(kind, value) if isinstance(value, dict) else value
