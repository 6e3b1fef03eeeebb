import math

import pytest
from conftest import ROOT

from unmill import Model, Refusal, hierarchy

BEARING = ROOT / "examples/bearing.toml"


def test_a_hierarchy_is_navigated():
    tree = hierarchy.Hierarchy(Model.read(BEARING))
    holes = tree.feature_instances("flange:bolt_hole")
    assert len(holes) == 6
    assert tree.parent_feature(holes[3]) == "flange"
    assert tree.instanced_feature(holes[3]) == "flange:bolt_hole"
    assert tree.instances[holes[3]].origin == [-35, 0, 10]
    assert "tube:1" in tree.child_instances(tree.root)
    with pytest.raises(Refusal, match='did you mean "tube"'):
        tree.child_instances("tub")


def test_restructuring_keeps_the_part():
    model = Model.read(BEARING)
    volume = model.solid().volume
    assert hierarchy.copy_class(model, "tube", "flange") == {"classes.flange": "classes.flange_2"}
    hierarchy.reduce(model, "tube")
    hierarchy.group(model, "sleeve", ["tube", "wall", "bore"])
    assert "sleeve:bore" in hierarchy.Hierarchy(model).features
    assert model.solid().volume == pytest.approx(volume)


def test_models_are_combined_and_features_replaced():
    disc = (
        "format = 1\nfeatures.disc = {{ class = 'cylinder', diameter = {}, length = 1, origin = [0, 0, {}] }}"
    )
    model = Model(disc.format(2, 0))
    assert hierarchy.combine(model, Model(disc.format(4, 1))) == {"disc": "disc_2"}
    hierarchy.replace(model, "disc", Model(disc.format(6, 9)))
    assert model.solid().volume == pytest.approx(13 * math.pi)
