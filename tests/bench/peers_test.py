"""Compares the program that UNMILL names with a stand-in for quiddity, whose answer is fixed."""

import contextlib
import io
import json
import re
import sys
import tempfile
import unittest
from pathlib import Path

from bench.peers.command import main
from tests.bench.scorer_test import POCKET_WITH_HOLE, PROGRAM, step_text

# Of pocket_with_hole, faces 0 to 5 are stock, 6 to 9 the pocket's walls, 10 the hole and 11 the floor.
RECORDS = [
    ("section_recesses", "SectionRecess", [6, 7, 8], {"evidence": {"constituent_faces": [11]}}),
    ("chamfers", "Chamfer", [0, 10], {}),
    ("step_levels", "FaceLevel", [1], {}),
    ("section_recesses", "SectionRecessRefusal", [9], {}),
]
STAND_IN = """#!{python}
import json, sys
for line in sys.stdin:
    print(json.dumps({{"error": {{"message": "too odd"}}}} if "odd.step" in line else {answer}))
"""


class PeersTest(unittest.TestCase):
    def compare(self, names: list[str], *options: str) -> str:
        records = [dict(zip(("family", "record_type", "faces", "parameters"), record)) for record in RECORDS]
        answer = json.dumps({"result": {"document": {"records": records}}})
        output = io.StringIO()
        with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(output):
            parts, peer = Path(folder, "step/test"), Path(folder, "peer")
            parts.mkdir(parents=True)
            for name in names:
                (parts / f"{name}.step").write_text(step_text("pocket_with_hole", POCKET_WITH_HOLE))
            peer.write_text(STAND_IN.format(python=sys.executable, answer=answer))
            peer.chmod(0o700)
            words = [folder, "--program", PROGRAM, "--quiddity", str(peer), "--rounds", "1", *options]
            self.assertEqual(main(words), 0)
        return re.sub(" +", " ", output.getvalue())

    def test_both_programs_are_scored_alike(self) -> None:
        text = self.compare(["part"], "--labels", "mfcad++")
        self.assertIn("in a feature 100.00% of 6 83.33% of 6", text)
        self.assertIn("of the right kind 100.00% of 6 66.66% of 6", text)
        self.assertIn("stock left alone 100.00% of 6 83.33% of 6", text)
        self.assertIn("pure features 100.00% of 2 50.00% of 2", text)
        self.assertIn("classes found 100.00% of 2 50.00% of 2", text)

    def test_a_refused_file_is_named_and_timed_for_none(self) -> None:
        text = self.compare(["part", "odd"])
        self.assertIn("Timed on the 1 of 2 files", text)
        self.assertIn("Refused by quiddity\n odd.step: too odd", text)
        self.assertRegex(text, r"unmill recognize is [\d.]+ times as fast as quiddity")
