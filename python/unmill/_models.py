"""Feature models: building, checking and editing them."""

from __future__ import annotations

import json
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias, get_args

from . import _core
from ._core import Solid
from ._errors import Refusal
from ._parts import Part, Path, check_choice, check_ending, ending_of, solid_of, write
from ._record import parsed
from .records import Conversion, Hint, Measurement, ModelState, RelationGraph, Violation

Value: TypeAlias = float | str | Sequence["Value"] | Mapping[str, "Value"]
"""What a model's key can hold. Text is a name or an expression, or else TOML."""
View: TypeAlias = Literal["design", "manufacturing"]


class Operation(NamedTuple):
    """What the option of that name does in `unmill edit`, such as `Operation("set", "hole.depth", 12)`."""

    verb: Literal[
        "set", "unset", "add", "constrain", "define", "remove", "move", "relate", "unrelate", "convert"
    ]
    target: str
    value: Value = ""


class Model:
    """A feature model. An invalid operation stays in it, until others mend it or it is undone."""

    def __init__(self, text: str = "format = 1\n", path: Path = "model.toml") -> None:
        """From TOML. `path` names it in messages, and its libraries are looked for beside that."""
        self._path = path
        self._model = _core.Model.parse(text, path)
        self._unmatched: ModelState | None = None  # After an edit in a view's terms that had no match.

    @classmethod
    def read(cls, path: Path) -> Model:
        model = cls(path=path)
        model._model = _core.Model.read(path)
        return model

    @property
    def valid(self) -> bool:
        return self._model.is_valid() and self._unmatched is None

    @property
    def state(self) -> ModelState:
        """What `unmill check --json` gives, with the adjustments of the last operation."""
        return self._unmatched or parsed(ModelState, self._model.json())

    @property
    def violations(self) -> list[Violation]:
        return self.state.violations

    def apply(self, *steps: Operation | Hint | Mapping[str, Value]) -> bool:
        """Applies operations, hints and values to set as one batch, and says whether the model is valid.

        A target may name a feature as a view does, such as `slot-1.width`. What is wrongly written raises
        Refusal, and changes nothing.
        """
        unmatched = self._model.apply(_words_of(steps))
        self._unmatched = parsed(ModelState, unmatched) if unmatched else None
        return self.valid

    def move(self, entity: str, by: float | Sequence[float], *, alone: bool = False) -> bool:
        """Moves a face out of the material by a distance, or any entity by a vector, as `apply` would."""
        return self.apply(Operation("move", entity, {"by": by, "alone": True} if alone else by))

    def undo(self) -> bool:
        """Takes back the last batch; False if there is none."""
        unmatched, self._unmatched = self._unmatched, None
        return unmatched is not None or self._model.undo()

    def abandon(self) -> None:
        """Undoes until the model is valid, or is as it was read."""
        self._unmatched = None
        self._model.abandon()

    def value(self, expression: str) -> float:
        """Of a name such as `hole.depth`, or of an expression."""
        return self._model.value(expression)

    # These raise Refusal for a model whose constraints are not solved.

    def relations(self, *only: str) -> RelationGraph:
        """What `unmill relations --json` gives. Each word is one that its `--only` takes."""
        return parsed(RelationGraph, self._model.relations(only))

    def relations_dot(self, *only: str, features: bool = False) -> str:
        """The same for Graphviz, with entities or else features as its nodes."""
        return self._model.relations_dot(only, features)

    def measure(self, subject: str, target: str) -> Measurement:
        """How one face or datum lies to another."""
        return parsed(Measurement, self._model.measure(subject, target))

    # These raise Refusal for a model that is not valid.

    def solid(self) -> Solid:
        return self._model.product(self._path)[0]

    def face_names(self) -> dict[int, list[str]]:
        """The feature faces that each face of the solid lies on."""
        return dict(enumerate(self._model.product(self._path)[1], start=1))

    def text(self) -> str:
        """The text that was read, changed only where the model has been."""
        return self._model.text()

    def save(self, path: Path) -> None:
        """Writes that text, with the paths of libraries changed to suit the folder."""
        check_ending(path, ".toml")
        self._model.save(path)


def check(model: Path) -> ModelState:
    """Whether a model is valid, with its features and its violations."""
    return Model.read(model).state


def build(model: Path, output: Path | None = None) -> Solid:
    """The part that a model makes, which is also written as STEP if `output` is given."""
    solid = Model.read(model).solid()
    if output is not None:
        write(solid, output)
    return solid


def convert(
    part: Part,
    output: Path | None = None,
    *,
    view: View = "design",
    partial: bool = False,
    as_class: str | None = None,
) -> Conversion:
    """A feature model that has been proved to give the part. Its `text` is also written to `output`."""
    check_choice("view", view, get_args(View))
    if output is not None:
        _check_output(part, output, (".toml",))
    text, fields = _core.convert(solid_of(part), view == "design", partial, as_class or "")
    conversion = parsed(Conversion, fields)
    conversion["text"] = text
    if output is not None:
        _core.write_text(output, text)
    return conversion


def edit(model: Part, *steps: Operation | Hint | Mapping[str, Value], output: Path) -> ModelState:
    """Applies the steps as `Model.apply` does, and writes the result to `output` only if it is then valid.

    Either file may be a model or STEP. The features of a solid or a STEP file have the ids of `recognize`.
    """
    _check_output(model, output, (".toml", ".step", ".stp"))
    solid = None
    if isinstance(model, Solid) or ending_of(model) != ".toml":
        edited = Model()
        edited._model, solid = _core.Model.of_edited(solid_of(model), _words_of(steps))
        if solid is not None and edited.state.partial and ending_of(output) == ".toml":
            raise Refusal("unsupported", f"the model is partial: {edited.state.partial}; write STEP instead")
    else:
        edited = Model.read(model)
        edited.apply(*steps)
    if edited.valid and ending_of(output) == ".toml":
        edited.save(output)
    elif edited.valid:
        write(solid or edited.solid(), output)
    return edited.state


def _check_output(source: Part, output: Path, endings: tuple[str, ...]) -> None:
    check_ending(output, *endings)
    files = () if isinstance(source, Solid) else (source, output)
    if files and all(map(os.path.exists, files)) and os.path.samefile(*files):
        raise ValueError("the output is the input itself; give it another name")


def _words_of(steps: Iterable[Operation | Hint | Mapping[str, Value]]) -> list[tuple[str, str, str]]:
    return [(verb, target, _typed(value)) for step in steps for verb, target, value in _operations_in(step)]


def _operations_in(step: Operation | Hint | Mapping[str, Value]) -> list[tuple[str, str, Value]]:
    if isinstance(step, Hint):
        pairs = zip(step.arguments[::2], step.arguments[1::2], strict=True)
        return [(flag.removeprefix("--"), *word.partition("=")[::2]) for flag, word in pairs]
    if isinstance(step, Mapping):
        return [("set", target, value) for target, value in step.items()]
    if not isinstance(step, Operation):
        raise TypeError(f"expected an Operation, a hint or a dict of values, not {step!r}")
    return [step]


def _typed(value: Value) -> str:
    return value if isinstance(value, str) else _toml(value)


def _toml(value: object) -> str:
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, Iterable):
        return "[" + ", ".join(map(_toml, value)) + "]"
    raise TypeError(f"a model cannot hold {value!r}")
