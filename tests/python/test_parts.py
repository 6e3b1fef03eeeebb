"""The functions on one solid, against the program's own answers."""

import dataclasses
import html
import json
import math
import os
import pickle
import subprocess
import sys
import threading
import types
import typing

import numpy as np
import pytest
from conftest import BRACKET, FIXTURES, ROOT, lines_of, run

import unmill
from unmill.records import Record

SAMPLES = [BRACKET, *(FIXTURES / f"{name}.step" for name in ("spindle", "hole_patterns", "sampler_halved"))]
each_sample = pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)


def answer_for(command, path, *options):
    solid = lines_of(command, path, *options)[0]["solids"][0]
    return {key: value for key, value in solid.items() if key not in ("name", "entity", "count")}


def check_type(value, hint):
    """A record has every field that its class declares, with that type."""
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is types.UnionType:
        if value is not None:
            check_type(value, arguments[0])
    elif origin in (list, dict):
        assert isinstance(value, origin)
        for item in value.values() if origin is dict else value:
            check_type(item, arguments[-1])
    elif hint is not typing.Any:
        assert isinstance(value, (int, float) if hint is float else hint)
        if isinstance(value, Record):
            for name, field in typing.get_type_hints(hint).items():
                check_type(getattr(value, name), field)


@each_sample
def test_results_equal_the_json_and_have_their_declared_types(path):
    for function, command in ((unmill.recognize, "recognize"), (unmill.plan, "plan")):
        result = function(path)
        assert result == answer_for(command, path)
        check_type(result, type(result))
    line = lines_of("label", path, "--taxonomy", "mfcad")[0]
    labels = unmill.label(path, "mfcad")
    assert json.loads(json.dumps(labels)) == {"faces": line["faces"], "instances": line["instances"]}
    assert list(labels.faces) == unmill.read(path).solids[0].faces


def test_a_solid_is_measured_and_written(tmp_path):
    (solid,) = unmill.read(BRACKET).solids
    inspected = lines_of("inspect", BRACKET)[0]["solids"][0]
    for name in ("name", "entity", "count", "faces"):
        assert getattr(solid, name) == inspected[name]
    assert (solid.volume, solid.area) == pytest.approx((inspected["volume"], inspected["area"]))

    both = tmp_path / os.fsdecode(b"tw\xff \xc3\xb8.step")
    unmill.write([solid, unmill.read(FIXTURES / "block.step").solids[0]], both)
    assert unmill.read(both).solids[0].volume == pytest.approx(solid.volume)
    with pytest.raises(unmill.Refusal, match="2 solids"):
        unmill.recognize(both)


def test_cancelling_gives_a_new_solid():
    (solid,) = unmill.read(BRACKET).solids
    volume, features = solid.volume, unmill.recognize(solid).features
    pocket = next(feature for feature in features if feature.type == "pocket")
    assert unmill.cancel(solid, pocket.id).volume == pytest.approx(volume + pocket.volume)
    assert unmill.cancel(solid, faces=np.array(pocket.faces)).volume == pytest.approx(volume + pocket.volume)
    assert solid.volume == volume

    plain = unmill.cancel(solid, holes_under=math.inf, keep="hole-1")
    assert [feature.type for feature in unmill.recognize(plain).features].count("hole") == 1
    assert len(unmill.graph(plain).areas) == unmill.mesh(plain).nodes.max() + 1


def test_the_options_of_a_plan_are_those_of_the_command():
    tools, spindle = ROOT / "examples/tools.toml", FIXTURES / "spindle.step"
    assert unmill.plan(BRACKET, allowance=2, tools=tools) == answer_for(
        "plan", BRACKET, "--allowance=2", "--tools", tools
    )
    assert unmill.plan(BRACKET, box=(130, 90, 55), order=["hole-1", "slot-1"]) == answer_for(
        "plan", BRACKET, "--stock=box:130x90x55", "--order=hole-1,slot-1"
    )
    assert unmill.plan(spindle, bar=(200, 500), machine="lathe") == answer_for(
        "plan", spindle, "--stock=bar:200x500", "--machine=lathe"
    )
    from_casting = unmill.plan(BRACKET, stock=unmill.cancel(BRACKET, "hole-1"))
    assert [operation.features for operation in from_casting.operations] == [["hole-1"]]
    assert from_casting.stock.size is None


def test_a_plan_shows_itself(tmp_path):
    plan = unmill.plan(BRACKET)
    assert str(plan) in run("plan", BRACKET, "--report", tmp_path / "plan.html").stdout
    assert plan.to_html() == (tmp_path / "plan.html").read_text()
    assert f'srcdoc="{html.escape(plan.to_html())}"' in plan._repr_html_()

    copy = pickle.loads(pickle.dumps(plan))
    assert copy == plan and copy.operations[0].kind == plan.operations[0].kind
    assert copy._repr_html_().startswith("<pre>")
    with pytest.raises(AttributeError, match="operatons"):
        plan.operatons


@pytest.mark.parametrize(
    ("kind", "call"),
    [
        ("unreadable", lambda: unmill.read(os.fsdecode(b"no\xffne.step"))),
        ("not_step", lambda: unmill.recognize(__file__)),
        ("bad_request", lambda: unmill.cancel(BRACKET, "hole-99")),
        ("bad_request", lambda: unmill.cancel(BRACKET, faces=[1])),
        ("bad_request", lambda: unmill.plan(BRACKET, box=(1, 1, 1))),
        ("unreadable", lambda: unmill.write(unmill.read(BRACKET).solids, BRACKET / "below.step")),
    ],
)
def test_a_refusal_has_its_kind(kind, call):
    with pytest.raises(unmill.Refusal) as raised:
        call()
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.kind, copy.message) == (kind, str(raised.value))


@pytest.mark.parametrize(
    "call",
    [
        lambda: unmill.label(BRACKET, "MFCAD"),
        lambda: unmill.plan(BRACKET, box=(200, 200, 200), allowance=1),
        lambda: unmill.plan(BRACKET, bar=(math.nan, 1)),
        lambda: unmill.plan(BRACKET, machine="laser"),
        lambda: unmill.cancel(BRACKET, holes_under=-1),
        lambda: unmill.mesh(BRACKET, 0),
        lambda: unmill.write(unmill.read(BRACKET).solids, "part.stl"),
    ],
)
def test_a_wrong_argument_is_a_value_error(call):
    with pytest.raises(ValueError):
        call()


@pytest.mark.parametrize("path", [BRACKET, FIXTURES / "hole_stacks.step"], ids=lambda path: path.stem)
def test_the_graph_agrees_with_inspect_and_label(path):
    graph, inspected = unmill.graph(path), answer_for("inspect", path)
    node = dict(zip(graph.faces.tolist(), graph.face_nodes.tolist()))
    assert list(node) == inspected["faces"]
    assert graph.areas.sum() == pytest.approx(inspected["area"])
    kinds = [unmill.SURFACES[code] for code in graph.surfaces[graph.face_nodes]]
    assert {kind: kinds.count(kind) for kind in kinds} == inspected["surfaces"]

    contacts = {(*sorted(map(node.get, edge["faces"])), edge["convexity"]) for edge in inspected["edges"]}
    found = [(a, b, unmill.CONVEXITIES[code]) for (a, b), code in zip(graph.edges.tolist(), graph.convexity)]
    assert sorted(found) == sorted(contact for contact in contacts if contact[0] != contact[1])
    names = [unmill.CLASSES["mfcad++"][code] for code in graph.labels[graph.face_nodes]]
    assert names == list(unmill.label(path).faces.values())


def test_the_halves_of_a_bore_are_one_node():
    whole, halved = (unmill.graph(FIXTURES / f"drilled_block{form}.step") for form in ("", "_halved"))
    assert len(halved.faces) > len(halved.areas)
    assert sorted(halved.areas) == pytest.approx(sorted(whole.areas))
    assert unmill.graph(FIXTURES / "sphere.step").edges.shape == (0, 2)


def test_classes_have_the_scorers_numbers(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    from bench.scorer import data_sets

    assert unmill.CLASSES["mfcad"] == (*data_sets.MFCAD_CLASSES, "unknown")
    assert unmill.CLASSES["mfcad++"] == (*data_sets.MFCAD_PLUS_PLUS_CLASSES, "unknown")


@each_sample
def test_the_mesh_covers_each_face_of_the_graph(path):
    (solid,) = unmill.read(path).solids
    mesh, graph = unmill.mesh(solid, 0.002), unmill.graph(solid)
    a, b, c = mesh.points[mesh.triangles].transpose(1, 0, 2)
    twice = np.cross(b - a, c - a)
    assert (a * twice).sum() / 6 == pytest.approx(solid.volume, rel=1e-3)
    assert np.bincount(mesh.nodes, np.linalg.norm(twice, axis=1) / 2) == pytest.approx(graph.areas, rel=0.01)
    assert ((mesh.normals.sum(axis=1) * twice).sum(axis=1) > 0).all()
    assert (graph.face_nodes[np.searchsorted(graph.faces, mesh.faces)] == mesh.nodes).all()
    assert all(getattr(mesh, field.name).flags.writeable for field in dataclasses.fields(mesh))


@pytest.mark.parametrize(
    "call",
    [unmill.recognize, unmill.label, unmill.plan, unmill.graph, unmill.mesh]
    + [lambda solid: unmill.cancel(solid, "pocket-1"), lambda _: unmill.read(str(BRACKET))],
)
def test_other_threads_run_during_a_call(call):
    """With no forced switches, the other thread can only run if a call lets go of the lock."""
    (solid,) = unmill.read(BRACKET).solids
    call(solid)
    gate, ran, interval = threading.Lock(), [], sys.getswitchinterval()
    other = threading.Thread(target=lambda: ran.append(gate.acquire()))
    sys.setswitchinterval(1000)
    try:
        with gate:
            other.start()
        assert any(call(solid) is not None and ran for _ in range(500))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_the_module_is_the_command():
    def command(*words):
        return subprocess.run([sys.executable, "-m", "unmill", *words], capture_output=True, text=True)

    assert command("plan", BRACKET).stdout == run("plan", BRACKET).stdout
    assert command("--version").stdout == f"unmill {unmill.__version__}\n"
    assert command("plan").returncode == 2
