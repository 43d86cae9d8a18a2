"""Calibration is repeatable, is reused, and covers records of any length."""

import numpy as np
import pytest

from alphaloc import estimate, generate
from alphaloc.estimation import cache, estimator, progress
from alphaloc.estimation.bands import Bands
from alphaloc.estimation.stand_ins import stand_ins, without_wide_gaps
from alphaloc.scales import log_scales

U = generate(0.7, 64, seed=1, periodic=False)


@pytest.fixture
def afresh(monkeypatch, tmp_path):
    """Estimate as a new process would."""
    monkeypatch.setenv("ALPHALOC_CACHE_DIR", str(tmp_path / "cache"))

    def run(u=U, **options):
        cache.simulated.cache_clear()
        estimator._calibration.cache_clear()
        result = estimate(u, **options)
        return result.alpha_corrected, result.interval

    return run


def test_a_new_process_reuses_the_calibration(afresh, monkeypatch):
    first = afresh()
    monkeypatch.setattr(cache, "simulate", lambda *_: pytest.fail("simulated again"))
    assert afresh() == first


def test_a_damaged_or_unwritable_cache_changes_nothing(afresh, monkeypatch, tmp_path):
    first = afresh()
    files = sorted((tmp_path / "cache" / "calibration").iterdir())
    files[0].write_bytes(b"")
    files[1].write_bytes(files[1].read_bytes()[:-8])
    np.save(files[2], np.array([{}]), allow_pickle=True)
    assert afresh() == first
    monkeypatch.setenv("ALPHALOC_CACHE_DIR", str(files[0] / "below-a-file"))
    assert afresh() == first


def test_progress_goes_to_standard_error(afresh, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_DELAY_SECONDS", 0)
    afresh(progress=False)
    assert capsys.readouterr().err == ""
    afresh()
    printed = capsys.readouterr()
    assert "Calibrating" in printed.err and printed.out == ""


@pytest.mark.parametrize("length", [2**15 + 1, 10**5, 10**7, 10**9])
def test_stand_ins_are_short_and_cover_every_slope(length):
    for scales in (
        log_scales(4, length // 4, 8),
        log_scales(100, length, 64),
        np.array([4, length // 4]),
        np.arange(1000, 1004),
        np.arange(length - 50, length + 1),
    ):
        bands = Bands.of(without_wide_gaps(scales, length))
        parts = stand_ins(length, bands)
        assert sum(len(part.bands) - 1 for part in parts) == len(bands) - 1
        for part in parts:
            assert part.length <= 2**14 and np.all(np.diff(part.bands.scales) > 0)
            assert part.bands.scales[-1] <= part.length // (8 if part.partial else 1)
