"""The types of what `diff` gives. Each is a dict with the fields that docs/diff.md explains."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias, cast

from . import _core
from ._errors import Refusal
from ._record import Record, framed, parsed
from .records import Operation, Setup, Stock

Change: TypeAlias = Literal["kept", "reshaped", "moved", "resized", "retyped", "changed", "added", "removed"]


class Difference(Record):
    name: str
    before: float | bool | str | None
    after: float | bool | str | None


class Appearance(Record):
    own_id: str | None
    model_id: str | None
    type: str
    parameters: dict[str, Any]
    origin: list[float]
    faces: list[int]
    changed_faces: list[int]


class FeatureChange(Record):
    id: str
    type: str
    change: Change
    differences: list[Difference]
    displacement: list[float]
    turn: float
    reread: bool
    before: Appearance | None
    after: Appearance | None


class ViewChanges(Record):
    features: list[FeatureChange]


class Views(Record):
    design: ViewChanges
    manufacturing: ViewChanges


class Steps(Record):
    type: str
    counts: list[int]
    pitch: list[float]
    diameter: float | None


class PatternChange(Record):
    change: Change
    members: list[str]
    gained: list[str]
    lost: list[str]
    before: Steps | None
    after: Steps | None


class Totals(Record):
    stock: Stock
    machine: str
    setups: int
    operations: int
    tool_changes: int
    minutes: float
    untimed: int


class NumberedOperation(Operation):
    number: int


class OperationChange(Record):
    change: Change
    differences: list[Difference]
    redirected: bool
    gained: list[str]
    lost: list[str]
    before: NumberedOperation | None
    after: NumberedOperation | None


class ToolChange(Record):
    name: str
    change: Change
    before: float | None
    after: float | None


class NumberedSetup(Setup):
    number: int


class SetupChange(Record):
    change: Change
    before: NumberedSetup | None
    after: NumberedSetup | None


class PlanChanges(Record):
    before: Totals
    after: Totals
    operations: list[OperationChange]
    tools: list[ToolChange]
    setups: list[SetupChange]


class Motion(Record):
    angle: float
    axis: list[float]
    translation: list[float]


class Subject(Record):
    name: str
    entity: int
    volume: float
    other_faces: list[int]


class SolidChanges(Record):
    name: str
    change: Change
    count: int
    before: Subject | None
    after: Subject | None
    motion: Motion | None
    tolerance: float | None
    same_shape: bool | None
    views: Views | None
    patterns: list[PatternChange] | None
    plan: PlanChanges | None


class Diff(Record):
    """`print` gives the command's report, and a notebook shows the page. A copy keeps only the fields."""

    unchanged: bool
    notes: list[str]
    solids: list[SolidChanges]

    # Not annotated, as it is no field.
    _comparison = cast(_core.Comparison | None, None)

    @classmethod
    def _of(cls, comparison: _core.Comparison) -> Diff:
        diff = parsed(cls, comparison.json())
        diff._comparison = comparison
        return diff

    def to_html(self) -> str:
        """The page with the changes coloured, as one document that needs no other file."""
        if self._comparison is None:
            raise Refusal("bad_request", "a copy of a diff has no geometry to show; compare the parts again")
        return self._comparison.page()

    def _repr_html_(self) -> str:
        return framed("Changes", self.to_html, self.__str__)

    def __str__(self) -> str:
        return repr(self) if self._comparison is None else self._comparison.text().rstrip("\n")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)
