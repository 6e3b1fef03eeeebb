"""A feature model as a hierarchy, and the operations that restructure it.

Each operation is one step for `Model.undo`. It gives the ids that were taken, each with the one used instead.
"""

from __future__ import annotations

from collections.abc import Iterable

from . import _core
from ._models import Model
from ._record import Record, parsed


class Feature(Record):
    """Its class is `feature["class"]`."""

    id: str
    operation: str
    children: list[str]
    instances: list[str]
    formerly: str | None


class Instance(Record):
    """Its pose is in the coordinates of its parent."""

    id: str
    feature: str
    parent: str
    origin: list[float]
    x_axis: list[float]
    y_axis: list[float]
    z_axis: list[float]


class _Listing(Record):
    root: str
    features: list[Feature]
    instances: list[Instance]


class Hierarchy:
    """What `unmill tree` gives, as the model is now. An id that is not known raises Refusal."""

    def __init__(self, model: Model) -> None:
        self._hierarchy = _core.Hierarchy.of(model._model)
        listing = parsed(_Listing, self._hierarchy.json())
        self.root = listing.root
        self.features = {feature.id: feature for feature in listing.features}
        self.instances = {instance.id: instance for instance in listing.instances}

    def parent_feature(self, instance: str) -> str:
        return self._hierarchy.parent_feature(instance)

    def child_instances(self, feature: str) -> list[str]:
        return self._hierarchy.child_instances(feature)

    def feature_instances(self, feature: str) -> list[str]:
        return self._hierarchy.feature_instances(feature)

    def instanced_feature(self, instance: str) -> str:
        return self._hierarchy.instanced_feature(instance)


def group(model: Model, name: str, features: Iterable[str]) -> dict[str, str]:
    """Makes the features the members of a new class, and puts one feature of that class in their place."""
    return dict(_core.group(model._model, name, [features] if isinstance(features, str) else list(features)))


def reduce(model: Model, feature: str) -> dict[str, str]:
    """Takes one level away: a compound's members, or a union's operands, move up."""
    return dict(_core.reduce(model._model, feature))


def eliminate(model: Model, feature: str) -> dict[str, str]:
    """Makes a feature one object, without what it was composed of."""
    return dict(_core.eliminate(model._model, feature))


def copy_class(model: Model, feature: str, name: str) -> dict[str, str]:
    """Gives a feature a copy of its class, in the model's own file."""
    return dict(_core.copy_class(model._model, feature, name))


def replace(model: Model, feature: str, other: Model) -> dict[str, str]:
    """Puts the whole of another model in the place of a feature."""
    return dict(_core.replace(model._model, feature, other._model))


def combine(model: Model, other: Model) -> dict[str, str]:
    """Adds all that is in another model."""
    return dict(_core.combine(model._model, other._model))
