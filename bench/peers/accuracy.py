"""Scores features against labelled faces, in terms that favour no program's own classes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bench.peers.programs import Feature

FIGURES = ("in a feature", "of the right kind", "stock left alone", "pure features", "classes found")
# By the last word of a class's name; any other is its own kind.
KINDS = {"passage": "pocket", "Oring": "groove", "round": "fillet"}


def kind_of(label: str) -> str:
    word = label.rpartition("_")[2]
    return KINDS.get(word, word)


@dataclass
class Accuracy:
    right: Counter[str] = field(default_factory=Counter)
    asked: Counter[str] = field(default_factory=Counter)

    def count(self, figure: str, is_right: bool) -> None:
        self.right[figure] += is_right
        self.asked[figure] += 1

    def add(self, labels: Mapping[int, str], features: Sequence[Feature]) -> None:
        found = set()
        for face, label in labels.items():
            kinds = {kind for feature in features if face in feature.faces for kind in feature.kinds}
            if label == "stock":
                self.count("stock left alone", not kinds)
                continue
            self.count("in a feature", bool(kinds))
            self.count("of the right kind", kind_of(label) in kinds)
            if kind_of(label) in kinds:
                found.add(label)
        for label in set(labels.values()) - {"stock"}:
            self.count("classes found", label in found)
        for faces in {feature.faces for feature in features}:
            classes = {labels[face] for face in faces}
            self.count("pure features", len(classes) == 1 and classes != {"stock"})
