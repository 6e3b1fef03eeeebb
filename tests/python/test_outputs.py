"""Full disks, closed pipes and interrupts. A limit on the size of a file stands for the full disk."""

import os
import re
import resource
import signal
import stat
import subprocess
import sys

import pytest
from conftest import FIXTURES, PROGRAM, run, wait_until

BLOCK, DRILLED = FIXTURES / "block.step", FIXTURES / "drilled_block.step"
PLATE = 'format = 1\n[features.base]\nclass = "block"\nlength = 30\nwidth = 20\nheight = 10\n'
HOLE = '[features.hole]\nclass = "blind_hole"\norigin = [15, 10, 10]\ndiameter = 4\ndepth = 5\n'

# Each way to write, with the first file that it writes.
WRITERS = [
    (["export", BLOCK, "-o", "out.stl"], "out.stl"),
    (["boolean", "fuse", BLOCK, DRILLED, "-o", "out.step"], "out.step"),
    (["cancel", DRILLED, "--feature", "hole-1", "-o", "out.step"], "out.step"),
    (["cancel", DRILLED, "--feature", "hole-1", "-o", "part.step", "--volumes", "out.step"], "out.step"),
    (["build", "../plate.toml", "-o", "out.step"], "out.step"),
    (["edit", "../plate.toml", "--set", "base.length=40", "-o", "out.toml"], "out.toml"),
    (["edit", "../plate.toml", "--set", "base.length=40", "-o", "out.step"], "out.step"),
    (["edit", DRILLED, "--set", "hole-1.diameter=5", "-o", "out.step"], "out.step"),
    (["convert", BLOCK, "-o", "out.toml"], "out.toml"),
    (["extract", "../plate.toml", "--feature", "base", "-o", "out.step"], "out.step"),
    (["restructure", "../plate.toml", "--group", "all=base,hole", "-o", "out.toml"], "out.toml"),
    (["plan", DRILLED, "--stages", "."], "stock.step"),
    (["plan", DRILLED, "--report", "out.html"], "out.html"),
    (["plan", DRILLED, "--report", "out.html", "--time-limit", "100"], "out.html"),
    (["diff", BLOCK, DRILLED, "--report", "out.html"], "out.html"),
]
PYTHON_WRITERS = [
    (f"unmill.write(unmill.read('{BLOCK}').solids, 'out.step')", "out.step"),
    ("unmill.build('../plate.toml', 'out.step')", "out.step"),
    ("unmill.Model.read('../plate.toml').save('out.toml')", "out.toml"),
    (f"unmill.convert('{BLOCK}', 'out.toml')", "out.toml"),
    ("unmill.extract(unmill.Model.read('../plate.toml'), 'base', 'out.step')", "out.step"),
]


@pytest.fixture
def out(tmp_path):
    """An empty folder, beside a model."""
    (tmp_path / "plate.toml").write_text(PLATE + HOLE)
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def room_for(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def check_on_a_full_disk(command, out, name):
    def check_fails():
        done = subprocess.run(command, cwd=out, capture_output=True, text=True, preexec_fn=room_for(40))
        assert done.returncode == 1
        assert re.search(f"cannot write .*{name}: File too large", done.stderr)

    check_fails()
    assert files_in(out) == {}
    (out / name).write_text("old")
    (out / name).chmod(0o640)
    check_fails()
    assert files_in(out) == {name: b"old"}

    subprocess.run(command, cwd=out, capture_output=True, check=True)
    assert len(files_in(out)[name]) > 40
    assert stat.S_IMODE((out / name).stat().st_mode) == 0o640


@pytest.mark.parametrize(("words", "name"), WRITERS)
def test_a_full_disk_leaves_the_old_file_or_none(words, name, out):
    check_on_a_full_disk([PROGRAM, *words], out, name)


@pytest.mark.parametrize(("call", "name"), PYTHON_WRITERS)
def test_so_it_does_in_python(call, name, out):
    check_on_a_full_disk([sys.executable, "-B", "-c", f"import unmill; {call}"], out, name)


def test_results_resume_after_a_full_disk(parts, out):
    done = run("inspect", parts, "--resume", out / "results", preexec_fn=room_for(3000))
    assert done.returncode == 1 and "cannot write the output: File too large" in done.stderr
    run("inspect", parts, "--resume", out / "results")
    assert (out / "results").read_text() == run("inspect", "--json", parts).stdout


@pytest.mark.parametrize(
    "words",
    [
        ["--help"],
        ["--version"],
        ["plan", "--print-tools"],
        ["inspect", BLOCK],
        ["plan", "--csv", BLOCK, BLOCK],
        ["recognize", "--json", "--time-limit", "100", BLOCK, BLOCK],
    ],
)
def test_a_full_stream_is_named_and_a_closed_pipe_is_quiet(words):
    def end_on(stream):
        done = subprocess.run([PROGRAM, *words], stdout=stream, stderr=subprocess.PIPE, text=True)
        return done.returncode, done.stderr

    with open("/dev/full", "w") as full:
        assert end_on(full) == (1, "unmill: cannot write the output: No space left on device\n")
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:
        assert end_on(pipe) == (1, "")


def test_a_closed_stream_is_not_mistaken_for_a_file(parts, out):
    run("inspect", parts, "--resume", out / "results", preexec_fn=lambda: os.close(2))
    assert (out / "results").read_text() == run("inspect", "--json", parts).stdout


@pytest.mark.parametrize("limit", [[], ["--time-limit", "100"]])
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_only_whole_files(sent, limit, endless, out):
    words = ["plan", "-j2", *limit, "--stages", out, *[DRILLED] * 6]
    run(*words, BLOCK)
    whole = files_in(out)
    first = out / min(whole)
    first.write_text("old")

    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [PROGRAM, *words, endless]
    with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=as_in_a_terminal) as batch:
        try:
            wait_until(lambda: first.read_text() != "old")
        finally:
            batch.send_signal(sent)
        batch.communicate(timeout=60)  # The pipe closes once the workers have ended too.
    assert batch.returncode == -sent
    assert files_in(out) == whole


def test_no_name_in_a_file_decides_where_anything_is_written(out):
    def written_with(name):
        folder = out / str(len(name)) / "a/b"
        folder.mkdir(parents=True)
        text = DRILLED.read_text().replace("'drilled_block'", "''").replace("''", f"'{name}'")
        (folder / "part.step").write_text(text)
        attributes = f'attributes = {{ name = "{name}", file = "{name}" }}\n'
        (folder / "part.toml").write_text(f'partial = "{name}"\n{PLATE}{HOLE}{attributes}')
        for words in (
            ["plan", "part.step", "part.toml", "--stages", "stages", "--report", "pages"],
            ["diff", "part.step", "part.toml", "--report", "changes"],
            ["export", "part.step", "-o", "mesh.glb"],
            ["convert", "part.step", "-o", "model.toml"],
            ["build", "model.toml", "-o", "built.step"],
        ):
            run(*words, cwd=folder, check=True)
        assert name in run("inspect", "--json", "part.step", cwd=folder).stdout
        return sorted(files_in(folder.parents[1]))

    plain = written_with("plain")
    assert written_with("../../escaped") == written_with(f"{out}/escaped") == plain
    assert len(files_in(out)) == 3 * len(plain)
