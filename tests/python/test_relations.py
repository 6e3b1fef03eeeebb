import pytest
from conftest import ROOT, lines_of

import unmill
from unmill import Model, Operation

EXAMPLE = ROOT / "examples/slot-and-hole-by-relations.toml"


def test_the_graph_is_the_commands():
    model = Model.read(EXAMPLE)
    graph = model.relations("extrinsic", "hole")
    (line,) = lines_of("relations", EXAMPLE, "--only", "extrinsic", "--only", "hole")
    assert graph == {key: line[key] for key in graph}
    assert [arc.features for arc in graph.feature_relations] == [["base", "hole"], ["slot", "hole"]]
    assert '"slot" -> "hole"' in model.relations_dot(features=True)
    assert model.measure("hole.side", "slot.left").gap == 11


def test_faces_move_and_relations_change():
    model = Model.read(EXAMPLE)
    assert model.move("slot.bottom", 5)
    assert model.value("hole.depth") == 19
    assert model.state.notices[0].notifier == "floor"
    assert model.move("slot.left", [2, 0, 0], alone=True)
    assert model.value("slot.width") == 28
    assert model.apply(Operation("convert", "hole.bottom", "derived"), {"hole.depth": 10})
    assert model.value("hole.bottom.distance") == 15
    with pytest.raises(unmill.Refusal, match="held by slot.top"):
        model.move("slot.top", 1)
