"""What a run shows in a terminal, and when a job fails."""

import os
import pty
import re
import signal
import subprocess
import termios
import time
from contextlib import suppress

from small_study import FIGURES, add_method, command, configure, made, run

from snakemake_logger_plugin_alphaloc.progress import Progress


def test_a_terminal_gets_one_bar_with_the_stage_and_the_time_left(tmp_path):
    configure(tmp_path, realizations=16)
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    with subprocess.Popen(command(tmp_path, "--", *FIGURES), stderr=terminal) as process:
        os.close(terminal)
        data = b""
        with suppress(OSError):  # how Linux says that the other end has closed
            while chunk := os.read(screen, 4096):
                data += chunk
    os.close(screen)
    shown = data.decode()
    assert process.returncode == 0, shown
    assert re.search(r"\r(Signals and F\(n\)|Exponents|Figures) +\d+%\|.*\d\d:\d\d left", shown)
    assert "% done" not in shown
    assert shown.count("\n") < 10


def test_progress_goes_by_cost_and_not_by_count(capsys):
    progress = Progress()
    progress.plan({1: ("Cheap", 1.0), 2: ("Dear", 6.0), 3: ("Last", 3.0)})
    for job in (2, 1):
        progress.start(job)
        progress.finish(job)
    assert re.findall(r"(\d+)% done", capsys.readouterr().err) == ["60", "70"]


def test_a_slow_start_does_not_spoil_the_time_left(capsys, monkeypatch):
    progress = Progress()
    progress.plan(dict.fromkeys(range(64), ("Work", 1.0)))
    for job in range(32):
        clock = 100 * min(job, 4) + 2 * job
        monkeypatch.setattr("time.monotonic", lambda clock=clock: clock)
        progress.start(job)
        progress.finish(job)
    assert "50% done, 01:04 left, Work" in capsys.readouterr().err


def test_verbose_gives_snakemakes_usual_output(study):
    (study / FIGURES[0]).unlink()
    printed = run(study, verbose=True)
    assert made(printed) == {FIGURES[0].removesuffix(".png")}
    assert "steps (100%) done" in printed


def test_many_failures_show_their_cause_in_a_few_lines(tmp_path):
    configure(tmp_path, extra_methods=["mine"], batch_size=1)
    add_method(tmp_path, "mine", "print('chatter\\n' * 500); {}['the cause']")
    target = "results/local_exponents/mine/noise-0.5to0.8.h5"
    printed = run(tmp_path, "--keep-going", targets=[target], fails=True)
    assert "Rule compute_mine failed. From results/logs/added/mine/" in printed
    assert "KeyError: 'the cause'" in printed
    assert "Full log: " in printed.splitlines()[-1]
    assert len(printed.splitlines()) <= 60


def test_ctrl_c_is_not_shown_as_a_failure(tmp_path):
    configure(tmp_path, length=2**18, realizations=400, batch_size=400, keep_signals=False)
    with subprocess.Popen(
        command(tmp_path, "--", *FIGURES),
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # Tests that run in the background would pass on that they ignore it.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as going:
        while going.poll() is None and not list(tmp_path.glob("results/logs/**/*.log")):
            time.sleep(0.05)
        os.killpg(going.pid, signal.SIGINT)
        printed = going.communicate()[1]
    assert "The same command goes on from the finished jobs" in printed
    assert "failed" not in printed
