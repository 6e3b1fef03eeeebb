import json
import os
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "tests/fixtures/step"
BRACKET = ROOT / "examples/bracket.step"
PROGRAM = os.environ.get("UNMILL", str(ROOT / "build/unmill"))


def run(*words, **options):
    return subprocess.run([PROGRAM, *words], capture_output=True, text=True, timeout=300, **options)


def lines_of(*words):
    return [json.loads(line) for line in run(words[0], "--json", *words[1:]).stdout.splitlines()]


def wait_until(condition):
    for _ in range(6000):
        if outcome := condition():
            return outcome
        time.sleep(0.01)
    pytest.fail("waited a minute in vain")


@pytest.fixture
def endless(tmp_path):
    """A file whose reading never ends: a pipe that nobody writes to."""
    os.mkfifo(tmp_path / "endless.step")
    return tmp_path / "endless.step"


@pytest.fixture
def parts(tmp_path):
    """A folder of 60 parts of three kinds, of which the eleventh is cut short."""
    folder = tmp_path / "parts"
    folder.mkdir()
    for i in range(60):
        source = FIXTURES / ("block.step", "drilled_block.step", "steps.step")[i % 3]
        (folder / f"{i:02}.step").write_bytes(source.read_bytes()[: 2000 if i == 10 else None])
    return folder
