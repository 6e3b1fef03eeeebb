"""A shop's own classes and templates in a part, and the way between solids and a model's features."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, cast, get_args

from . import _core
from ._core import Solid
from ._models import Model, Operation
from ._parts import Part, Path, check_choice, check_ending, solid_of
from ._record import parsed
from .records import Findings, Measures

Transforms: TypeAlias = Literal["translation", "rigid", "mirror", "scale", "similar"]


@dataclass(frozen=True)
class Object:
    """A solid with named faces, as a feature has one."""

    solid: Solid
    additive: bool = True
    names: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """The numbers of the solid's faces that have each name."""


def find_classes(part: Part, *libraries: Path) -> Findings:
    """The occurrences of the libraries' classes, as `unmill recognize --library` gives them."""
    if not libraries:
        raise ValueError("there is no library to search with")
    return parsed(Findings, _core.find_classes(solid_of(part), libraries))


def find_template(
    part: Part, template: Part, *, additive: bool = False, transforms: Transforms = "rigid"
) -> Findings:
    """The occurrences of a solid, as `unmill recognize --template` gives them."""
    check_choice("transforms", transforms, get_args(Transforms))
    return parsed(Findings, _core.find_template(solid_of(part), solid_of(template), additive, transforms))


def object_of(model: Model, feature: str) -> Object:
    """The solid of a feature with its members and instances, in the model's coordinates."""
    return Object(*_core.object_of(model._model, feature))


def object_from_faces(source: Part | Model, faces: Iterable[int] | Iterable[str]) -> Object:
    """The volume that some faces enclose: numbers in a part, or names such as `slot.left` in a `Model`."""
    if isinstance(source, Model):
        return Object(*_core.object_from_names(source._model, [str(face) for face in faces]))
    return Object(*_core.object_from_faces(solid_of(source), [int(face) for face in faces]))


def add_object(feature: str, given: Object) -> Operation:
    """The operation that makes an object a feature of a model, for `Model.apply`."""
    return _operations(_core.add_object(feature, given.solid, given.additive, dict(given.names)))[0]


def split_off(model: Model, feature: str, groups: Mapping[str, Sequence[str]]) -> list[Operation]:
    """The operations that make groups of faces of a solid from a file new features, by their ids."""
    return _operations(_core.split_off(model._model, feature, dict(groups)))


def split_template(
    model: Model,
    feature: str,
    template: Part,
    name: str,
    *,
    additive: bool = False,
    transforms: Transforms = "rigid",
) -> list[Operation]:
    """The same for each occurrence of a template. The new features are `name_1`, `name_2` and so on."""
    check_choice("transforms", transforms, get_args(Transforms))
    sought = solid_of(template)
    return _operations(_core.split_template(model._model, feature, sought, additive, transforms, name))


def extract(model: Model, feature: str, output: Path | None = None) -> Measures:
    """Measures a feature of any form, and also writes it as STEP if `output` is given."""
    if output is not None:
        check_ending(output, ".step", ".stp")
        _core.write_feature(model._model, feature, output)
    return parsed(Measures, _core.measures(model._model, feature))


def _operations(words: Iterable[Sequence[str]]) -> list[Operation]:
    return [Operation(cast(Literal["set", "add"], verb), target, value) for verb, target, value in words]
