"""Subprocess tests of imports, console encodings, pipes and signals."""

import json
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest
from support import COLUMN, SAMPLES

from rccheck.cli.streams import write_output

COMMAND = [sys.executable, "-m", "rccheck"]
JAPANESE_SAMPLE = SAMPLES / "failing" / "short-column.yaml"


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_import_neither_numpy_nor_pydantic(flag):
    process = subprocess.run([sys.executable, "-X", "importtime", *COMMAND[1:], flag], capture_output=True, text=True)
    imported = {line.split("|")[-1].strip() for line in process.stderr.splitlines()}
    assert (process.returncode, "rccheck" in process.stdout, "rccheck.cli" in imported) == (0, True, True)
    assert not imported & {"numpy", "pydantic"}


@pytest.mark.parametrize(("encoding", "name"), [("cp932", "柱 2C7"), ("cp1252", "\\u67f1 2C7")])
def test_output_adapts_to_legacy_console_encoding(encoding, name):
    def capture_stdout(*flags):
        process = subprocess.run(
            [*COMMAND, JAPANESE_SAMPLE, *flags], capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding}
        )
        assert (process.returncode, process.stderr) == (1, b"")
        return process.stdout.decode(encoding)

    table = capture_stdout("--explain")
    assert table.startswith(name)
    assert "\\" not in table.replace(name, "")
    assert json.loads(capture_stdout("-f", "json"))["results"][0]["member"] == "柱 2C7"


def test_closed_pipe_preserves_exit_code():
    with subprocess.Popen([*COMMAND, JAPANESE_SAMPLE], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


def test_interrupted_write_preserves_old_file_and_leaves_no_temporary(tmp_path):
    def iter_chunks():
        yield b"half"
        raise KeyboardInterrupt

    (report := tmp_path / "report.json").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_output(iter_chunks(), report)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("report.json", "old")]


def is_running(pid):
    status = Path(f"/proc/{pid}/status")
    try:
        return "zombie" not in status.read_text()
    except OSError:
        return False


def list_group_processes(group_id):
    pids = []
    for entry in Path("/proc").glob("[0-9]*"):
        try:
            if os.getpgid(int(entry.name)) == group_id and is_running(entry.name):
                pids.append(entry.name)
        except OSError:
            continue
    return pids


def wait_until(condition):
    for _ in range(3000):
        if condition():
            return True
        time.sleep(0.02)
    return False


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers through /proc")
@pytest.mark.parametrize("ctrl_c", [True, False], ids=["ctrl-c", "killed"])
def test_termination_leaves_no_output_file_or_workers(ctrl_c, tmp_path):
    defaults = COLUMN | {"loads": [{"N": N, "V": 100, "M": 100} for N in range(100)]}
    building = tmp_path / "building.json"
    building.write_text(json.dumps({"defaults": defaults, "members": [{"name": n} for n in range(2000)]}))
    arguments = [building, "--jobs", "2", "-o", tmp_path / "report.json"]
    # A shell's background jobs ignore SIGINT.
    reset_sigint = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        [*COMMAND, *arguments], stderr=subprocess.PIPE, start_new_session=True, preexec_fn=reset_sigint
    ) as process:
        try:
            assert wait_until(lambda: len(list_group_processes(process.pid)) >= 3)
            if ctrl_c:
                for _ in range(20):  # Later signals arrive during the clean-up.
                    os.killpg(process.pid, signal.SIGINT)
                    time.sleep(0.005)
                assert process.communicate(timeout=60)[1] == b"rccheck: interrupted\n"
                assert process.returncode == 130
        finally:
            process.kill()
    assert wait_until(lambda: not list_group_processes(process.pid))
    assert list(tmp_path.iterdir()) == [building]
