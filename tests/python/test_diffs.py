import json
import pickle
import subprocess

import pytest
from conftest import PROGRAM

import unmill

MODEL, STEP = "examples/bracket.toml", "examples/bracket.step"


@pytest.fixture
def edited():
    model = unmill.Model.read(MODEL)
    assert model.apply({"left_pocket.corner_radius": 3})
    return model


def test_a_diff_has_typed_records_and_the_models_ids(edited):
    result = unmill.diff(MODEL, edited)
    (solid,) = result.solids
    assert not result.unchanged and solid.motion is None
    for view in (solid.views.design, solid.views.manufacturing):
        (pocket,) = (feature for feature in view.features if feature.change != "kept")
        assert isinstance(pocket, unmill.changes.FeatureChange)
        assert (pocket.id, pocket.change, pocket.after.model_id) == ("left_pocket", "resized", "left_pocket")
        assert pocket.differences == [{"name": "corner_radius", "before": 5, "after": 3}]
    assert any(operation.change != "kept" for operation in solid.plan.operations)
    assert "corner_radius 5 → 3" in str(result)
    assert "<title>bracket.toml → bracket.toml</title>" in result.to_html()


def test_a_diff_equals_the_commands_json(edited, tmp_path):
    path = tmp_path / "edited.toml"
    edited.save(path)
    words = [PROGRAM, "diff", "--json", STEP, path, "--allowance", "1"]
    line = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
    result = unmill.diff(STEP, path, allowance=1)
    assert result == {name: line[name] for name in ("unchanged", "notes", "solids")}
    assert pickle.loads(pickle.dumps(result)) == result


def test_solids_are_compared_without_plans():
    (bracket,) = unmill.read(STEP).solids
    assert unmill.diff(bracket, STEP, plan=False).unchanged
    (solid,) = unmill.diff(bracket, unmill.cancel(bracket, "hole-1"), plan=False).solids
    assert solid.plan is None
    assert [f.id for f in solid.views.manufacturing.features if f.change == "removed"] == ["hole-1"]


@pytest.mark.parametrize("options", [{"plan": False, "machine": "mill"}, {"tolerance": 0}, {"box": (1, 2)}])
def test_wrong_arguments(options):
    with pytest.raises(ValueError):
        unmill.diff(STEP, STEP, **options)
