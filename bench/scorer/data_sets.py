"""The three sets: their classes, and where their authors put the parts and the splits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.scorer.truth import (
    ScoreError,
    Truth,
    read_pickled_list,
    truth_from_json,
    truth_from_names,
    truth_from_pickle,
)

SPLITS = ("train", "val", "test")

# In the order of the authors' class numbers.
MFCAD_CLASSES = """
    rectangular_through_slot triangular_through_slot rectangular_passage triangular_passage 6sides_passage
    rectangular_through_step 2sides_through_step slanted_through_step rectangular_blind_step
    triangular_blind_step rectangular_blind_slot rectangular_pocket triangular_pocket 6sides_pocket chamfer
    stock""".split()
MFCAD_PLUS_PLUS_CLASSES = """
    chamfer through_hole triangular_passage rectangular_passage 6sides_passage triangular_through_slot
    rectangular_through_slot circular_through_slot rectangular_through_step 2sides_through_step
    slanted_through_step Oring blind_hole triangular_pocket rectangular_pocket 6sides_pocket
    circular_end_pocket rectangular_blind_slot v_circular_end_blind_slot h_circular_end_blind_slot
    triangular_blind_step circular_blind_step rectangular_blind_step round stock""".split()


@dataclass(frozen=True)
class DataSet:
    name: str
    taxonomy: str
    classes: Sequence[str]
    steps: str  # The pattern of the STEP files' paths below the set's folder.
    labels: str  # Likewise for the files that hold the labels.
    read_truth: Callable[[Path, Sequence[str]], Truth]
    split_lists: dict[str, str]  # The file that lists each split; none where splits are folders.


DATA_SETS = {
    "mfcad": DataSet(
        name="MFCAD",
        taxonomy="mfcad",
        classes=MFCAD_CLASSES,
        steps="dataset/step/*.step",
        labels="dataset/step/*.face_truth",
        read_truth=truth_from_pickle,
        split_lists={"train": "train_list", "val": "valid_list", "test": "test_list"},
    ),
    "mfcad++": DataSet(
        name="MFCAD++",
        taxonomy="mfcad++",
        classes=MFCAD_PLUS_PLUS_CLASSES,
        steps="step/*/*.step",
        labels="step/*/*.step",
        read_truth=truth_from_names,
        split_lists={},
    ),
    "mfinstseg": DataSet(
        name="MFInstSeg",
        taxonomy="mfcad++",
        classes=MFCAD_PLUS_PLUS_CLASSES,
        steps="steps/*.step",
        labels="labels/*.json",
        read_truth=truth_from_json,
        split_lists={split: f"{split}.txt" for split in SPLITS},
    ),
}


def all_parts(data_set: DataSet, folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise ScoreError(f"there is no folder {folder}")
    for pattern in (data_set.steps, data_set.labels):
        if not any(folder.glob(pattern)):
            raise ScoreError(f"{folder} is not a copy of {data_set.name}: nothing in it matches {pattern}")
    return sorted(folder.glob(data_set.steps))


def names_in(path: Path, data_set: DataSet) -> set[str]:
    if not path.is_file():
        raise ScoreError(
            f"there is no {path}. {data_set.name}'s authors publish its splits apart from its parts: "
            "name the folder of those lists with --lists"
        )
    if path.suffix == ".txt":
        return set(path.read_text(encoding="utf-8", errors="replace").split())
    return {str(name) for name in read_pickled_list(path)}


def find_parts(data_set: DataSet, folder: Path, split: str | None, lists: Path | None) -> list[Path]:
    """The STEP files of one split or of all, sorted by path."""
    parts = all_parts(data_set, folder)
    if split is None:
        return parts
    if data_set.split_lists:
        path = (lists or folder) / data_set.split_lists[split]
        names = names_in(path, data_set)
        parts = [part for part in parts if part.stem in names]
        if missing := names - {part.stem for part in parts}:
            raise ScoreError(f"{folder} lacks {len(missing)} of the parts in {path}, such as {min(missing)}")
    else:
        parts = [part for part in parts if part.parent.name == split]
    if not parts:
        raise ScoreError(f"{folder} has no parts in the {split} split")
    return parts
