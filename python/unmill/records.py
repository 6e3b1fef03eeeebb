"""The types of the results. Each is a dict that equals the commands' JSON, which docs/commands.md explains.

The values come from the program's own JSON writers; these classes only name the fields for type checkers.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

from . import _core
from ._errors import Refusal
from ._record import Record as Record
from ._record import framed as _framed
from ._record import parsed as _parsed


class Frame(Record):
    origin: list[float]
    x: list[float]
    y: list[float]
    z: list[float]


class Stock(Record):
    shape: str
    volume: float
    size: list[float] | None
    frame: Frame | None


class Reading(Record):
    """A feature but for its id, as it stands in `alternatives`."""

    type: str
    faces: list[int]
    parameters: dict[str, Any]
    frame: Frame
    access: list[list[float]]
    turned: bool
    undercut: bool
    volume: float
    second_access: list[float] | None
    largest_cutter: float | None
    likely_threads: list[str] | None
    axis_group: int | None
    cut_group: int | None


class Feature(Reading):
    id: str
    alternatives: list[list[Reading]] | None


class Pattern(Record):
    type: str
    members: list[str]
    counts: list[int]
    pitch: list[float]
    diameter: float | None


class Recognition(Record):
    stock: Stock
    features: list[Feature]
    patterns: list[Pattern]
    stock_faces: list[int]
    unexplained: list[int]


class Occurrence(Record):
    """Its class is `occurrence["class"]`."""

    id: str
    parameters: dict[str, float]
    undetermined: list[str]
    origin: list[float]
    x_axis: list[float]
    y_axis: list[float]
    z_axis: list[float]
    mirrored: bool
    faces: list[int]
    named_faces: dict[str, list[int]]
    features: list[str]
    cut_by: list[int]
    within: list[str]


class Findings(Record):
    occurrences: list[Occurrence]
    not_searched: list[dict[str, str]]


class Measures(Record):
    id: str
    form: str
    volume: float
    area: float
    length: float
    faces: list[str]


class Labels(Record):
    faces: dict[int, str]
    instances: list[list[int]]


class Tool(Record):
    name: str
    type: str
    diameter: float | None
    reach: float | None
    rate: float
    width: float | None
    corner_radius: float | None
    angle: float | None


class SizeTolerance(Record):
    parameter: str
    nominal: float
    lower: float | None
    upper: float | None
    fit: str | None


class Attribute(Record):
    name: str
    value: str | float | bool
    face: str | None


class Specification(Record):
    feature: str
    tolerances: list[SizeTolerance]
    attributes: list[Attribute]


class Operation(Record):
    kind: str
    features: list[str]
    faces: list[int]
    setup: int
    direction: list[float] | None
    undercut: bool
    removed_volume: float
    reach: float
    tool: Tool | None
    missing_tool: str | None
    minutes: float | None
    specifications: list[Specification] | None


class Setup(Record):
    direction: list[float] | None
    free_end: list[float] | None


class Precedence(Record):
    kind: str
    earlier: int
    later: int
    reason: str


class Unreached(Record):
    feature: str | None
    cause: str


class ShopWarning(Record):
    kind: str
    features: list[str]
    value: float
    limit: float
    message: str


class Plan(Recognition):
    """`print` gives the command's table, and a notebook shows the report. A copy keeps only the fields."""

    volume: float
    machine: str
    setups: list[Setup]
    operations: list[Operation]
    tool_changes: int
    minutes: float
    precedences: list[Precedence]
    in_stock: list[str]
    unreached: list[Unreached]
    warnings: list[ShopWarning]
    other_specifications: list[Specification] | None

    # Not annotated, as they are no fields.
    _planned = cast(_core.PlannedSolid | None, None)
    _title = ""
    _notes = cast(Sequence[str], ())

    @classmethod
    def _of(cls, planned: _core.PlannedSolid, title: str, notes: Sequence[str]) -> Plan:
        plan = _parsed(cls, planned.json())
        plan._planned, plan._title, plan._notes = planned, title, notes
        return plan

    def to_html(self) -> str:
        """The report, as one document that needs no other file."""
        if self._planned is None:
            raise Refusal("bad_request", "a copy of a plan has no geometry to show; plan the part again")
        return self._planned.page(self._title, self._notes)

    def _repr_html_(self) -> str:
        return _framed("Machining plan", self.to_html, self.__str__)

    def __str__(self) -> str:
        return repr(self) if self._planned is None else self._planned.text().rstrip("\n")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


class Error(Record):
    kind: str
    message: str


class Answer(Record):
    """One line of a batch. It has `error`, or else the fields of its command."""

    format: int
    file: str
    error: Error | None
    notes: list[str] | None
    solids: list[dict[str, Any]] | None


class Hint(Record):
    text: str
    arguments: list[str]
    suffices: bool


class Violation(Record):
    kind: str
    feature: str
    member: str | None
    message: str
    causes: list[str]
    effects: list[str]
    hints: list[Hint]


class Adjustment(Record):
    key: str
    before: str
    after: str


class Notice(Record):
    notifier: str
    before: str
    after: str


class Entity(Record):
    name: str
    feature: str
    form: str
    real: bool
    point: list[float]
    direction: list[float]
    radii: list[float]
    equations: list[list[float]]


class Relation(Record):
    key: str | None
    kind: str | None
    entities: list[str]
    scope: str
    mode: str
    distance: float | None
    angle: float | None
    overruled: bool
    holds: bool


class FeatureRelation(Record):
    features: list[str]
    two_way: bool
    relations: list[int]


class RelationGraph(Record):
    entities: list[Entity]
    relations: list[Relation]
    features: list[str]
    feature_relations: list[FeatureRelation]
    faults: list[str]


class Measurement(Record):
    relations: list[str]
    distance: float
    angle: float
    gap: float | None


class ModelFeature(Record):
    """Its class is `feature["class"]`."""

    id: str
    type: str
    nature: str
    parameters: dict[str, float | None]
    origin: list[float | None]
    x_axis: list[float]
    z_axis: list[float]
    depends_on: list[str]
    prevails_over: list[str]
    derived_from: str | None
    copy_of: str | None
    tolerances: list[SizeTolerance]
    attributes: list[Attribute]
    cancelled: bool


class ConvertedFeature(Record):
    """Its class is `feature["class"]`."""

    id: str
    type: str
    nature: str
    parameters: dict[str, float]
    count: int
    faces: list[int]
    recognised_as: str | None


class Conversion(Record):
    text: str
    features: list[ConvertedFeature]
    partial: bool
    unexpressed: list[int]


class ModelState(Record):
    valid: bool
    partial: str | None
    features: list[ModelFeature]
    adjustments: list[Adjustment]
    notices: list[Notice]
    violations: list[Violation]
