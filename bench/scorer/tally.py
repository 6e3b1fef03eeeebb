"""Compares answers with the truth, and derives the figures."""

from collections import Counter
from dataclasses import dataclass, field

from bench.scorer.answers import Answer
from bench.scorer.truth import Truth

NO_ANSWER = "(no answer)"


@dataclass(frozen=True)
class PartScore:
    name: str
    faces: int
    right_faces: int
    seconds: float | None
    error: str


@dataclass
class Tally:
    parts: list[PartScore] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)  # Parts whose labels cannot be read, and why.
    faces: Counter[tuple[str, str]] = field(default_factory=Counter)  # By true class and given class.
    true_instances: int = 0
    given_instances: int = 0
    right_instances: int = 0

    def add(self, name: str, truth: Truth, answer: Answer) -> None:
        pairs = [(true, answer.faces.get(face, NO_ANSWER)) for face, true in truth.faces.items()]
        self.faces.update(pairs)
        right = sum(true == given for true, given in pairs)
        self.parts.append(PartScore(name, len(pairs), right, answer.seconds, answer.error))
        if truth.instances is not None:
            self.true_instances += len(truth.instances)
            self.given_instances += len(answer.instances)
            self.right_instances += len(truth.instances & answer.instances)

    def accuracy(self) -> float:
        return sum(part.right_faces for part in self.parts) / self.faces.total()

    def faces_of(self, name: str) -> int:
        return sum(count for (true, _), count in self.faces.items() if true == name)

    def iou(self, name: str) -> float | None:
        """None for a class that neither side gives to any face."""
        union = sum(count for pair, count in self.faces.items() if name in pair)
        return self.faces[name, name] / union if union else None

    def instance_f1(self) -> float | None:
        both = self.true_instances + self.given_instances
        return 2 * self.right_instances / both if both else None

    def confusions(self) -> list[tuple[int, str, str]]:
        """The count, the true class and the given one, the commonest first."""
        wrong = [(count, true, given) for (true, given), count in self.faces.items() if true != given]
        return sorted(wrong, key=lambda confusion: (-confusion[0], confusion[1:]))
