import io
import sys

import numpy as np
import pytest

from alphaloc import estimate, progress

ROWS = np.random.default_rng(1).standard_normal((3, 64))


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(progress, "_DELAY_SECONDS", 0)
    monkeypatch.setattr(progress, "_SECONDS_A_LINE", 0)


def test_a_redirected_run_gets_plain_lines(impatient, capsys):
    estimate(ROWS)
    printed = capsys.readouterr()
    assert printed.out == ""
    assert printed.err == "".join(f"Estimating: {done} of 3 series\n" for done in (1, 2, 3))


def test_a_terminal_gets_a_bar(impatient, monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    estimate(ROWS)
    assert "\rEstimating:   0%|" in sys.stderr.getvalue()


def test_it_can_be_turned_off(impatient, capsys):
    estimate(ROWS, lambda u, scales: u.std() * np.sqrt(scales + u[0] ** 2), progress=False)
    assert capsys.readouterr().err == ""
