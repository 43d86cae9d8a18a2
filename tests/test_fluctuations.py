import os
import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from alphaloc import fluctuation, generate
from alphaloc.fluctuations import default_threads
from alphaloc.methods import parse_method
from alphaloc.scales import usable_scales

U = generate(0.8, 500, seed=1)


def test_default_scales_are_the_papers():
    expected = sorted({round(4 * 2 ** (i / 64)) for i in range(1089)})
    assert fluctuation(np.arange(2.0**20) % 7, "wdma-1").scales.tolist() == expected
    assert len(expected) == 887


def test_default_scales_start_where_the_order_allows():
    assert fluctuation(U, "dfa-5").scales[0] == 7


def test_listed_scales_come_back_ascending_and_distinct():
    given = np.array([16, 4, 16, 8])
    assert fluctuation(U, "SGDMA-0", given).scales.tolist() == [5, 9, 17]
    assert given.tolist() == [16, 4, 16, 8]


@pytest.mark.parametrize("method", ["dfa-1", "cdma", "wcdma"])
def test_rows_and_threads_change_no_digit(method):
    rows = np.array([generate(0.5, 30_000, seed) for seed in range(5)])
    alone = [fluctuation(row, method).values for row in rows]
    for threads in (None, 1, 2, 8):
        assert_array_equal(fluctuation(rows, method, threads=threads).values, alone)


@pytest.mark.parametrize(
    "form",
    [
        list,
        pd.Series,
        np.ma.masked_invalid,
        lambda u: u.astype(">f8"),
        lambda u: np.repeat(u, 2)[::2],
    ],
)
def test_array_likes(form):
    assert_array_equal(fluctuation(form(U)).values, fluctuation(U).values)


def test_integers_beyond_the_reach_of_floats():
    small = np.random.default_rng(1).integers(0, 9, 300)
    assert_allclose(fluctuation(small + 2**62).values, fluctuation(small).values, rtol=1e-12)


def test_a_function_is_a_method_and_cannot_alter_the_input():
    def spoiler(signal, scales):
        first, signal[:] = signal[0], 0
        return abs(first) * scales

    u = U.copy()
    assert_allclose(fluctuation(u, spoiler, [2, 4]).values, abs(U[0]) * np.array([2, 4]))
    assert_array_equal(u, U)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "dfa"}, "Unknown method"),
        ({"method": "wdma-0"}, "Unknown method"),
        ({"method": "sgdma-3"}, "Unknown method"),
        ({"method": "dma", "boxes": "overlap"}, "DFA only"),
        ({"method": lambda u, n: -1.0 * n}, "negative"),
        ({"method": lambda u, n: [1.0]}, "shape"),
        ({"scales": [2]}, "from 3 up"),
        ({"method": lambda u, n: n, "scales": [0]}, "from 1 up"),
        ({"scales": [501]}, "longer than the series"),
        ({"scales": [4.5]}, "whole numbers"),
        ({"scales": []}, "non-empty"),
        ({"threads": 0}, "threads"),
        ({"u": U[:7]}, "too short"),
        ({"u": U[:, None]}, "one series a row"),
        ({"u": np.r_[U, np.nan]}, "index 500"),
        ({"u": np.r_[-np.inf, U]}, "index 0"),
        ({"u": np.ma.masked_greater(U, 2)}, "masked"),
        ({"u": U + 1j}, "real numbers"),
        ({"u": [[1, 2], [3]]}, "equal length"),
        ({"u": []}, "non-empty"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        fluctuation(**{"u": U} | arguments)


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import alphaloc.cli", "numpy numba matplotlib snakemake"),
        ("import alphaloc; alphaloc.fluctuation(range(99))", "h5py matplotlib snakemake"),
        ("import alphaloc.study.job, alphaloc.extension", "numba matplotlib snakemake"),
    ],
)
def test_imports_stay_light(code, unwanted):
    program = f"{code}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not set(loaded) & set(unwanted.split())


@pytest.mark.parametrize(
    ("name", "family", "smallest_scale", "ceiling"),
    [
        ("dfa-0", "dfa", 2, 1),
        ("dfa-100", "dfa", 102, 101),
        ("dma", "dma", 2, 1),
        ("cdma", "cdma", 2, 2),
        ("wdma-3", "wdma", 1, 1),
        ("wcdma", "wcdma", 1, 2),
        ("sgdma-2", "sgdma", 5, 4),
    ],
)
def test_the_limits_of_each_method_are_those_of_the_manual(name, family, smallest_scale, ceiling):
    method = parse_method(name)
    assert (method.name, method.family) == (name, family)
    assert (method.min_scale, method.ceiling) == (smallest_scale, ceiling)


@pytest.mark.parametrize("name", ["dfa-101", "other", "dfa 1"])
def test_other_names_are_refused(name):
    with pytest.raises(ValueError, match=name):
        parse_method(name)


@pytest.mark.parametrize("method", [None, parse_method("dma")])
def test_a_scale_may_be_as_long_as_the_series(method):
    assert usable_scales(np.array([499, 500, 501]), method, 500).tolist() == [499, 500]


def test_scales_may_descend_and_be_whole_floats():
    assert fluctuation(U, scales=[400.0, 8.0, 4.0]).scales.tolist() == [4, 8, 400]


def test_a_function_may_give_zero_and_start_at_scale_one():
    assert fluctuation(U, lambda u, n: n - 1, [1, 2]).values.tolist() == [0, 1]


def test_a_function_is_called_from_one_thread(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "4")
    threads = set()

    def noting(u, n):
        threads.add(threading.current_thread())
        return n

    fluctuation(np.ones((4, 2**16)), noting, [4])
    assert threads == {threading.current_thread()}


@pytest.mark.parametrize(("limit", "threads"), [("1", 1), ("5", 5), ("0", 3), ("", 3), ("2,1", 3)])
def test_the_threads_are_the_rules_or_else_all_cores(monkeypatch, limit, threads):
    monkeypatch.setenv("OMP_NUM_THREADS", limit)
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(3 + process), raising=False)
    assert default_threads() == threads
