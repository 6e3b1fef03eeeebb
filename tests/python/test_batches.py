"""Time limits, kills and clusters need real processes, so the program's are tested here too."""

import itertools
import json
import os
import signal
import subprocess

import psutil
import pytest
from conftest import FIXTURES, PROGRAM, lines_of, run, wait_until

import unmill


def children_of(process):
    return {child.pid for child in psutil.Process(process.pid).children()}


def test_a_limit_that_is_not_reached_changes_nothing(parts):
    for words in (["recognize", "--json"], ["plan", "--csv"], ["views", "-j1"]):
        plain, limited = run(*words, parts), run(*words, parts, "--time-limit", "100")
        assert (limited.stdout, limited.stderr, limited.returncode) == (plain.stdout, plain.stderr, 1)
        assert plain.stderr.endswith("unmill: 59 of 60 inputs answered, 1 refused (1 syntax)\n")


def test_a_computation_is_stopped(tmp_path):
    words = ("export", FIXTURES / "torus.step", "-o", tmp_path / "fine.stl", "--tolerance", "0.0001")
    assert lines_of(*words, "--time-limit", "0.02")[0]["error"]["kind"] == "out_of_time"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("threads", ["1", "2"])
def test_the_batch_goes_on_after_a_part_that_never_ends(endless, threads):
    block = FIXTURES / "block.step"
    lines = lines_of("recognize", "-j", threads, "--time-limit", "1", endless, block, block)
    assert lines[0]["error"] == {"kind": "out_of_time", "message": "stopped after 1 s"}
    assert lines[1:] == lines_of("recognize", block, block)


@pytest.mark.parametrize(("sent", "kind"), [(signal.SIGKILL, "out_of_memory"), (signal.SIGABRT, "internal")])
def test_a_part_whose_process_dies_is_tried_twice(endless, sent, kind, tmp_path):
    words = [PROGRAM, "recognize", "--json", "-j1", "--time-limit", "100", endless, FIXTURES / "block.step"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, cwd=tmp_path) as batch:
        killed = set()
        for _ in range(2):
            wait_until(lambda: children_of(batch) - killed)
            killed.add(worker := min(children_of(batch) - killed))
            os.kill(worker, sent)
        first, second = map(json.loads, batch.stdout)
    assert first["error"]["kind"] == kind and "solids" in second


def test_a_killed_batch_resumes(parts, endless, tmp_path):
    results, files = tmp_path / "results.jsonl", sorted(parts.iterdir())
    words = ["recognize", "--resume", results, *files[:25], endless, *files[25:]]
    with subprocess.Popen([PROGRAM, *words, "--time-limit", "100"], stderr=subprocess.DEVNULL) as first:
        try:
            wait_until(lambda: results.exists() and results.read_bytes().count(b"\n") == 25)
            assert "another run" in run(*words).stderr
        finally:
            first.kill()
    endless.unlink()
    endless.write_bytes(files[0].read_bytes())

    second = run(*words)
    assert results.read_text() == run("recognize", "--json", *words[3:]).stdout
    assert (second.stdout, second.returncode) == ("", 1)
    assert second.stderr == (
        "unmill: 60 of 61 inputs answered, 1 refused (1 syntax); an earlier run had done 25\n"
    )


def test_results_resume_from_any_cut(tmp_path):
    names = [b'a "b"\\\n.step', b"\xfe.step", b"\xff.step", b"again.step", b"again.step"]
    files = [tmp_path / os.fsdecode(name) for name in names]
    for file in files:
        file.write_bytes((FIXTURES / "block.step").read_bytes())
    results, whole = tmp_path / "results.jsonl", run("inspect", "--json", *files).stdout.encode()
    ends = [0, *itertools.accumulate(map(len, whole.splitlines(keepends=True)))]
    for cut in {max(0, end + offset) for end in ends for offset in (-1, 0, 1, 25)}:
        for tail in (b"", b"\0" * 40):
            results.write_bytes(whole[:cut] + tail)
            assert run("inspect", "--resume", results, *files).returncode == 0
            assert results.read_bytes() == whole


def test_only_the_missing_are_answered(parts, tmp_path):
    results = tmp_path / "results.jsonl"
    lines = run("recognize", "--json", parts).stdout.splitlines(keepends=True)
    results.write_text("".join(lines[::2]))
    run("recognize", "--resume", results, parts)
    assert results.read_text() == "".join(lines[::2] + lines[1::2])


def test_other_results_are_left_alone(parts, tmp_path):
    results = tmp_path / "results.jsonl"
    run("label", "--taxonomy=mfcad", "--resume", results, parts)
    (tmp_path / "notes").write_text("no line break")
    for file, words, cause in [
        (results, ["recognize", parts], "has the answers to"),
        (results, ["label", "--taxonomy=mfcad++", parts], "has the answers to"),
        (results, ["label", "--taxonomy=mfcad", f"{parts}/../parts"], "is no input"),
        (parts / "00.step", ["recognize", parts], "not one of unmill's answers"),
        (tmp_path / "notes", ["recognize", parts], "not one of unmill's answers"),
    ]:
        before, done = file.read_bytes(), run(*words, "--resume", file)
        assert (done.returncode, file.read_bytes()) == (1, before) and cause in done.stderr
    for wrong in (["--resume", results, "--csv"], ["--resume", ""], ["--time-limit=0"], ["--time-limit=nan"]):
        assert run("plan", parts, *wrong).returncode == 2


def test_a_batch_in_python_gives_the_commands_lines(parts, endless, monkeypatch):
    monkeypatch.chdir(parts.parent)
    answers = list(unmill.batch(["parts", "-none"], "label", ["--taxonomy", "mfcad"], chunk_size=25))
    assert answers == lines_of("label", "--taxonomy=mfcad", "--", "parts", "-none")
    assert [answer.error.kind for answer in answers if answer.error] == ["syntax", "unreadable"]
    assert next(unmill.batch(endless, time_limit=0.05)).error.kind == "out_of_time"
    with pytest.raises(ValueError, match="--taxonomy"):
        list(unmill.batch(parts, "label"))
    with pytest.raises(ValueError, match="--stages"):
        unmill.batch(parts, "plan", ["--stages=out"])


def test_a_batch_in_python_streams():
    answers = unmill.batch(itertools.repeat(FIXTURES / "block.step"), chunk_size=2)
    assert [answer.error for answer in itertools.islice(answers, 3)] == [None] * 3
    answers.close()


# Dask learns its own address by pointing a socket at a public one. This keeps all its sockets on loopback.
ONLY_LOOPBACK = """
import sys

def keep_to_loopback(event, arguments):
    if event in ("socket.bind", "socket.connect") and isinstance(arguments[1], tuple):
        if arguments[1][0] != "127.0.0.1":
            raise OSError(f"{arguments[1][0]} is not loopback")

sys.addaudithook(keep_to_loopback)
"""


@pytest.mark.filterwarnings("ignore:Couldn't detect a suitable IP")
def test_a_cluster_loses_a_worker_and_no_result(parts, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(ONLY_LOOPBACK)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    exec(ONLY_LOOPBACK, {})
    from distributed import Client, LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        processes = client.run(os.getpid)
        stream = unmill.batch(parts, client=client, chunk_size=3)
        answers = list(itertools.islice(stream, 7))

        def idle_holders():
            is_busy = any(client.processing().values())
            return [address for address, keys in client.has_what().items() if keys and not is_busy]

        victim = wait_until(idle_holders)[0]  # So that finished answers die with it.
        os.kill(processes[victim], signal.SIGKILL)
        answers += stream
        wait_until(lambda: victim not in client.nthreads())
    assert answers == lines_of("recognize", parts)
