"""Whatever goes wrong around a run, there is no traceback, and exit status 1 only ever means that a beam fails."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest

import slsbeta
from helpers import SOUND, V204, has_ended, run, table, write_csv, write_xlsx
from slsbeta.report import atomic, output

PROGRAM = [sys.executable, "-m", "slsbeta"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs signals, forks and /proc")


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    ("arguments", "status", "written"),
    [(["check", "pass.csv"], 0, True), (["check", "fail.csv", "--format=json"], 1, True),
     (["check", "none.csv"], 2, False), (["check", "--nonsense"], 2, False),
     *(pytest.param(words, 141, False, marks=on_linux) for words in (["--help"], ["check", "-h"]))],
)  # fmt: skip
def test_a_closed_pipe_changes_neither_the_files_nor_the_verdict(tmp_path, arguments, status, written):
    write_csv(tmp_path / "pass.csv", table(SOUND))
    write_csv(tmp_path / "fail.csv", table(V204))
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*PROGRAM, *arguments], cwd=tmp_path, stdout=writing, stderr=writing, check=False)
    os.close(writing)
    assert (done.returncode, bool(list(tmp_path.glob("sls-results/*.json")))) == (status, written)


@on_linux
def test_a_full_disk_is_named_and_keeps_the_earlier_results(tmp_path):
    import resource

    write_csv(tmp_path / "a.csv", table(SOUND))
    (tmp_path / "a.results.xlsx").write_text("earlier")
    done = subprocess.run(
        [*PROGRAM, "check", "a.csv", "--out", "."], cwd=tmp_path, capture_output=True, text=True, check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )  # fmt: skip
    assert done.returncode == 2
    assert [line.split(":")[0] for line in done.stderr.splitlines()] == [
        "a.results.xlsx cannot be written",
        "No results were written for a.csv. Its files in . are from an earlier run.",
    ]
    assert (names(tmp_path), (tmp_path / "a.results.xlsx").read_text()) == (["a.csv", "a.results.xlsx"], "earlier")


@pytest.mark.parametrize(("number", "cure"), [(errno.ENOSPC, "Free some space"), (errno.EACCES, "Close it")])
def test_the_cure_fits_the_cause(tmp_path, number, cure):
    def fail(path):
        raise OSError(number, os.strerror(number))

    with pytest.raises(slsbeta.InputError, match=cure):
        atomic.write_atomically({tmp_path / "a": fail})


def test_an_interrupt_between_two_replacements_leaves_no_mixture(tmp_path, monkeypatch):
    replace = Path.replace

    def interrupted(source, target):
        replace(source, target)
        monkeypatch.undo()
        raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        atomic.write_atomically({tmp_path / name: lambda path: path.write_text("new") for name in "ab"})
    assert names(tmp_path) == ["a", "b"]


@pytest.mark.parametrize("error", [MemoryError(), SystemExit(1), EOFError(), OSError(24, "Too many"), BaseException()])
def test_no_exception_gives_exit_status_1(tmp_path, monkeypatch, error):
    def fail(*arguments, **keywords):
        raise error

    monkeypatch.setattr("slsbeta.checking.checker.check_schedule", fail)
    assert run("check", write_csv(tmp_path / "a.csv", table(SOUND)), "--out", tmp_path) == 2


@on_linux
@pytest.mark.parametrize("stem", ["vig\udce1s", "x" * 245, "é" * 125, "a\nb\x1b", "<b>&'\""], ids=ascii)
def test_an_odd_file_name_is_checked(tmp_path, stem):
    path, out = write_csv(tmp_path / f"{stem}.csv", table(SOUND)), tmp_path / "out"
    assert run("check", path, "--format", ",".join(output.FORMATS), "--out", out) == 0
    assert run("design", path, "--out", out) == run("sheet", path, "--beam", "B1", "--out", out) == 0
    assert len(names(out)) == len(output.FORMATS) + 3


@pytest.mark.parametrize("arguments", [["x" * 300 + ".csv"], ["a.csv", "--out", "x" * 300]])
def test_an_impossible_name_gets_a_plain_message(tmp_path, monkeypatch, capsys, arguments):
    monkeypatch.chdir(tmp_path)
    write_csv(tmp_path / "a.csv", table(SOUND))
    assert run("check", *arguments) == 2
    assert "Traceback" not in capsys.readouterr().err


def test_half_a_surrogate_pair_is_replaced(tmp_path):
    frame = pd.DataFrame([{"beam": "B\udce9", "n\ud800te": "\ud800"} | SOUND], dtype=object)
    assert slsbeta.check(frame).results[0].beam == "B\ufffd"
    path = write_csv(tmp_path / "a.csv", table(SOUND))
    assert run("check", path, "--set", "job=Jos\udce9", "--format", ",".join(output.FORMATS), "--out", tmp_path) == 0
    assert "Jos\ufffd" in (tmp_path / "a.report.html").read_text(encoding="utf-8")


def test_a_wildcard_passes_over_lock_files(tmp_path, capsys):
    book = write_xlsx(tmp_path / "a.xlsx", S=table(SOUND))
    (lock := tmp_path / "~$a.xlsx").write_bytes(b"\x05owner")
    assert run("check", lock, book, "--format", "json", "--out", tmp_path / "out") == 0
    assert names(tmp_path / "out") == ["a.results.json"]
    assert run("check", lock, "--out", tmp_path / "out") == 2


def test_no_file_takes_the_outputs_of_another():
    files = map(Path, ["a.csv", "x/A.xlsx", "a-2.csv", "é.csv", "e\u0301.csv"])
    assert output.stems(list(files)) == ["a", "A-3", "a-2", "é", "e\u0301-2"]
    assert output.fitted("x" * 250 + "1") != output.fitted("x" * 250 + "2")


def test_each_beam_keeps_its_own_sheet_from_run_to_run(tmp_path):
    marks = ["V1", "V1'", "V1''", "v2", "V2"]
    path = write_csv(tmp_path / "a.csv", table(*(SOUND | {"beam": mark} for mark in marks)))
    for mark in marks[:3]:
        assert run("sheet", path, "--beam", mark, "--set", "limit_states=crack_width", "--out", tmp_path / "out") == 0
    assert len(names(tmp_path / "out")) == 3
    assert "a.V1.sheet.html" in names(tmp_path / "out")
    paths = [output.sheet_path(Path(), "a", floor, m, {*marks} - {m}) for m in marks for floor in ("", "1'", "1''")]
    assert len({path.name.casefold() for path in paths}) == 15


STOPPED_WHILE_LOADING = """
import os, sys
from slsbeta.__main__ import program

class Finder:
    def find_spec(self, name, *rest):
        if name == "{module}":
            try:
                os.kill(os.getpid(), 2)
                sum(range(1000))
            except KeyboardInterrupt:
                raise ImportError("as an extension module reports it") from None

sys.meta_path.insert(0, Finder())
__import__("signal").signal(2, __import__("signal").default_int_handler)
sys.exit(program())
"""


@on_linux
@pytest.mark.parametrize(("module", "status"), [("click", -signal.SIGINT), ("numpy", 130)])
def test_ctrl_c_during_start_up(tmp_path, module, status):
    write_csv(tmp_path / "a.csv", table(SOUND))
    command = [sys.executable, "-c", STOPPED_WHILE_LOADING.format(module=module), "check", "a.csv"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, "Traceback" in done.stderr) == (status, False)


# A command whose two workers say who they are, and then wait.
WITH_WORKERS = """
import os, signal, sys, time
from pathlib import Path
from slsbeta import cli, parallel
from slsbeta.report import atomic

def wait(*ignored):
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(60)

@cli.commands.command()
def solve():
    list(parallel.run(wait, range(2), 2))

@cli.commands.command()
def write():
    atomic.write_atomically({Path(name): lambda path: (path.touch(), wait()) for name in "abc"}, workers=3)

for number in (signal.SIGINT, signal.SIGHUP):
    signal.signal(number, signal.SIG_DFL)
sys.exit(cli.main())
"""


def stopped(folder, command, stop):
    """The exit status and the messages of a run that `stop` is given, with its workers. None of these may be left."""
    arguments = [sys.executable, "-c", WITH_WORKERS, command]
    with subprocess.Popen(arguments, cwd=folder, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        workers = {int(process.stdout.readline()) for _ in range(2 if command == "solve" else 3)} - {process.pid}
        stop(process.pid, sorted(workers))
        messages = process.communicate(timeout=20)[1]
    deadline = time.monotonic() + 10
    while not all(map(has_ended, workers)) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert all(map(has_ended, workers))
    return process.returncode, messages.strip()


@on_linux
@pytest.mark.parametrize("command", ["solve", "write"])
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT", "SIGKILL"])
def test_no_worker_outlives_its_run(tmp_path, command, name):
    number = getattr(signal, name)
    outcome = stopped(tmp_path, command, lambda parent, workers: os.kill(parent, number))
    if name == "SIGKILL":
        assert outcome == (-number, "")
    else:
        assert (*outcome, names(tmp_path)) == (128 + number, "Stopped. Earlier results are unchanged.", [])


@on_linux
def test_a_killed_worker_makes_the_run_incomplete(tmp_path):
    status, message = stopped(tmp_path, "solve", lambda parent, workers: os.kill(workers[0], signal.SIGKILL))
    assert (status, message.partition(",")[0]) == (2, "A worker process was killed")


KILLED_MID_ANSWER = """
import multiprocessing, os, struct, sys
from multiprocessing.connection import Connection
from slsbeta import errors, parallel

def send_half(connection, answer):
    os.write(connection.fileno(), struct.pack("!i", len(answer)) + bytes(answer[: len(answer) // 2]))
    os.kill(os.getpid(), 9)

def task(number):
    __import__("time").sleep(0.1)
    Connection._send_bytes = send_half

multiprocessing.set_start_method("fork")
try:
    list(parallel.run(task, [1], 2))
except errors.AnalysisError:
    sys.exit(2)
"""


@on_linux
def test_a_worker_that_is_killed_with_half_an_answer_sent_does_not_hang_the_run():
    done = subprocess.run([sys.executable, "-c", KILLED_MID_ANSWER], capture_output=True, text=True, timeout=20)
    assert (done.returncode, done.stderr) == (2, "")
