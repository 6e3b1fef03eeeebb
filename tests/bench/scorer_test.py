"""Scores tiny copies of each layout, made from the project's fixtures, with the program that UNMILL names."""

import contextlib
import csv
import io
import json
import os
import pickle
import re
import tempfile
import unittest
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from bench.scorer.command import BATCH_SIZE, BUILT_PROGRAM, main
from bench.scorer.report import as_text, percent

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures" / "step"
PROGRAM = os.environ.get("UNMILL", str(BUILT_PROGRAM))

# MFCAD++'s numbers for the faces of pocket_with_hole, in the file's order.
STOCK, POCKET, THROUGH_HOLE, BLIND_HOLE = 24, 14, 1, 12
POCKET_WITH_HOLE = [STOCK] * 6 + [POCKET] * 4 + [THROUGH_HOLE, POCKET]
# MFCAD's for slot_in_a_step: 15 is stock, 5 a through step and 0 a through slot.
SLOT_IN_A_STEP = [15] * 6 + [5, 0, 0, 0, 5, 5]


def step_text(fixture: str, names: Sequence[int] = ()) -> str:
    text = (FIXTURES / f"{fixture}.step").read_text()
    for name in names:
        text = text.replace("ADVANCED_FACE(''", f"ADVANCED_FACE('{name}'", 1)
    return text


class ScorerTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="a [set] ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def check(self, words: Sequence[str], *expected: str, status: int = 0) -> str:
        """Runs the scorer on the folder, and looks for each text in its output, whatever the spacing."""
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            given = main([words[0], str(self.folder), "--program", PROGRAM, *words[1:]])
        text = re.sub(" +", " ", output.getvalue())
        self.assertEqual(given, status, text)
        for part in expected:
            self.assertIn(part, text)
        return text

    def add_mfcad(self, name: str, labels: Sequence[object]) -> None:
        self.write(f"dataset/step/{name}.step", step_text("slot_in_a_step", range(11, -1, -1)))
        self.write(f"dataset/step/{name}.face_truth", pickle.dumps(list(reversed(labels))))

    def add_mfinstseg(self, name: str, labels: Sequence[int], instances: Sequence[Sequence[int]]) -> None:
        """The shell lists its first face last, so that its order is not that of the records."""
        text = step_text("pocket_with_hole")
        self.write(f"steps/{name}.step", re.sub(r"(CLOSED_SHELL\('',\()(#\d+),([^)]*)", r"\1\3,\2", text))
        order = [*range(1, len(labels)), 0]
        content = {
            "seg": {place: labels[face] for place, face in enumerate(order)},
            "inst": [[int(any(a in one and b in one for one in instances)) for b in order] for a in order],
        }
        self.write(f"labels/{name}.json", json.dumps([[name, content]]))

    def test_mfcad_faces_are_named_by_their_place_in_the_pickle(self) -> None:
        self.add_mfcad("1-2-23", SLOT_IN_A_STEP)
        text = self.check(["mfcad"], "accuracy 100.00% of 12 faces", "Mean IoU 100.00% over 3 classes")
        self.assertNotIn("Instance", text)

    def test_mfcad_splits_are_pickled_lists(self) -> None:
        self.add_mfcad("right", SLOT_IN_A_STEP)
        self.add_mfcad("wrong", [15] * 12)
        self.check(["mfcad", "--split", "val"], "valid_list", "--lists", status=1)
        lists = str(self.write("lists/valid_list", pickle.dumps(["wrong"])).parent)
        self.check(["mfcad", "--split", "val", "--lists", lists], "1 scored", "accuracy 50.00%")
        self.check(["mfcad"], "accuracy 75.00%")
        self.check(["mfcad", "--limit", "1"], "accuracy 100.00%")

    def test_a_pickle_gets_no_globals(self) -> None:
        self.add_mfcad("plain", SLOT_IN_A_STEP)
        self.add_mfcad("object", [Fraction(15)] * 12)
        self.check(["mfcad"], "1 scored", "Left out 1", "asks for fractions.Fraction", status=1)

    def test_mfcad_plus_plus_faces_are_named_by_their_class(self) -> None:
        mislabelled = [*POCKET_WITH_HOLE[:10], BLIND_HOLE, POCKET]
        self.write("step/train/1.step", step_text("pocket_with_hole", POCKET_WITH_HOLE))
        self.write("step/test/2.step", step_text("pocket_with_hole", mislabelled))
        self.check(
            ["mfcad++"],
            "accuracy 95.83% of 24 faces",
            "Mean IoU 62.50% over 4 classes",
            "through_hole 1 50.00%",
            "blind_hole 1 0.00%",
            "1 blind_hole taken for through_hole",
        )
        self.check(["mfcad++", "--split", "train", "-j", "1"], "accuracy 100.00% of 12 faces")
        self.check(["mfcad++", "--split", "val"], "no parts in the val split", status=1)

    def test_a_refused_file_counts_as_wrong(self) -> None:
        text = step_text("pocket_with_hole", POCKET_WITH_HOLE)
        self.write("step/test/=1+1.step", text)
        self.write("step/test/cut.step", text[: text.rindex("ENDSEC") - 20])
        table = self.folder / "parts.csv"
        self.check(["mfcad++", "--csv", str(table)], "of which 1 refused", "accuracy 50.00% of 24 faces")
        whole, cut = csv.DictReader(table.read_text().splitlines())
        self.assertEqual((whole["file"], whole["right_faces"]), ("step/test/=1+1.step", "12"))
        self.assertGreater(float(whole["seconds"]), 0)
        self.assertEqual((cut["faces"], cut["right_faces"], cut["seconds"]), ("12", "0", ""))
        self.assertRegex(cut["error"], "^syntax: ")

    def test_answers_stay_with_their_parts_across_batches(self) -> None:
        block = step_text("block", [STOCK] * 6)
        for number in range(BATCH_SIZE):
            self.write(f"step/test/{number}.step", block)
        self.write("step/test/last.step", step_text("pocket_with_hole", POCKET_WITH_HOLE))
        self.check(["mfcad++"], f"accuracy 100.00% of {6 * BATCH_SIZE + 12} faces")

    def test_a_crash_costs_only_its_own_part(self) -> None:
        script = f'#!/bin/sh\ncase "$*" in */fatal.step*) kill -KILL $$;; esac\nexec "{PROGRAM}" "$@"\n'
        program = self.write("crashing", script)
        program.chmod(0o700)
        for name in ("a", "fatal", "y", "z"):
            self.write(f"step/test/{name}.step", step_text("block", [STOCK] * 6))
        self.check(["mfcad++", "--program", str(program)], "accuracy 75.00%", "fatal.step: killed by signal")

    def test_mfinstseg_faces_are_in_the_order_of_the_shell(self) -> None:
        self.add_mfinstseg("whole", POCKET_WITH_HOLE, [[6, 7, 8, 9, 11], [10]])
        self.add_mfinstseg("parted", POCKET_WITH_HOLE, [[6, 7], [8, 9, 11], [10]])
        self.check(["mfinstseg"], "accuracy 100.00%", "F1 66.66%: 3 right, of 4 given and 5 true")
        self.write("test.txt", "whole\r\n")
        self.check(["mfinstseg", "--split", "test"], "F1 100.00%")
        self.write("test.txt", "whole\nlost\n")
        self.check(["mfinstseg", "--split", "test"], "lacks 1 of the parts", "lost", status=1)

    def test_an_instance_needs_the_right_class(self) -> None:
        self.add_mfinstseg("a", [*POCKET_WITH_HOLE[:10], BLIND_HOLE, POCKET], [[6, 7, 8, 9, 11], [10]])
        self.check(["mfinstseg"], "F1 50.00%")

    def test_labels_that_do_not_fit_are_named(self) -> None:
        self.add_mfinstseg("a", POCKET_WITH_HOLE[:11], [])
        self.check(["mfinstseg"], "a.json does not have labels for just the 12 faces", status=1)
        self.write("labels/a.json", "[24, 24]")
        self.check(["mfinstseg"], "a.json is not of the form", status=1)
        self.write("step/test/1.step", step_text("block"))
        self.check(["mfcad++"], "not with a number", status=1)
        self.write("step/test/1.step", step_text("block", [25] * 6))
        self.check(["mfcad++"], "25 is not a number from 0 to 24", status=1)

    def test_a_wrong_folder_or_program_is_named(self) -> None:
        self.add_mfcad("a", SLOT_IN_A_STEP)
        self.check(["mfinstseg"], "is not a copy of MFInstSeg", "steps/*.step", status=1)
        self.check(["mfcad", "--program", str(self.folder / "none")], "cannot run", status=1)
        self.folder /= "nowhere"
        self.check(["mfcad"], "there is no folder", status=1)

    def test_no_cell_starts_like_a_formula(self) -> None:
        self.assertEqual([as_text(cell) for cell in ("=1", "\t-1", "a=1")], ["'=1", "'\t-1", "a=1"])

    def test_only_no_mistake_is_a_hundred_percent(self) -> None:
        self.assertEqual([percent(share) for share in (0.999999, 0.29, 1)], ["99.99%", "29.00%", "100.00%"])
