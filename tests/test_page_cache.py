"""New signals take over the memory of spent ones."""

import os
import queue
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from alphaloc.study import page_cache
from alphaloc.study.page_cache import WrittenBatches, in_place_of

pytestmark = pytest.mark.skipif(
    not hasattr(os, "posix_fadvise"), reason="the system takes no advice on files"
)
LARGE = 400_000_000
SIGNALS = np.arange(30.0).reshape(3, 10)


def never(path):
    return False


def written(**byte_counts):
    batches = WrittenBatches()
    for name, byte_count in byte_counts.items():
        batches.add(Path(name), byte_count)
    return batches


def test_spent_files_are_given_once_and_oldest_first():
    batches = written(first=LARGE, second=LARGE)
    taken = [batches.take_spent(LARGE, never) for _ in range(3)]
    assert taken == [Path("first"), Path("second"), None]


def test_a_file_is_passed_over_only_while_it_is_needed():
    batches = written(first=LARGE, second=LARGE)
    assert batches.take_spent(LARGE, lambda path: path.name == "first") == Path("second")
    assert batches.take_spent(LARGE, never) == Path("first")


def test_only_a_large_file_of_the_same_size_is_given():
    batches = written(tiny=1000, large=LARGE)
    assert batches.take_spent(1000, never) is None
    assert batches.take_spent(LARGE // 10, never) is None


def test_a_written_file_is_sent_to_the_disk(tmp_path, monkeypatch):
    (path := tmp_path / "signals.h5").touch()
    sent = queue.Queue()
    monkeypatch.setattr(os, "fsync", lambda descriptor: sent.put(os.fstat(descriptor).st_ino))
    WrittenBatches().add(path, LARGE)
    assert sent.get(timeout=60) == path.stat().st_ino


def test_memory_is_freed_one_signal_at_a_time(tmp_path, monkeypatch):
    (spent := tmp_path / "spent.h5").touch()
    advice = []
    monkeypatch.setattr(os, "posix_fadvise", lambda _, *arguments: advice.append(arguments))
    latest_before_each = [advice[-1] for _ in in_place_of(spent, SIGNALS)]
    assert latest_before_each == [(0, end, os.POSIX_FADV_DONTNEED) for end in (80, 160, 240)]


def test_neither_the_spent_file_nor_the_new_signals_change(tmp_path):
    (spent := tmp_path / "spent.h5").write_bytes(b"old signals" * 1000)
    assert_array_equal(list(in_place_of(spent, SIGNALS)), SIGNALS)
    assert spent.read_bytes() == b"old signals" * 1000


def test_a_spent_file_that_was_deleted_stops_nothing(tmp_path):
    assert_array_equal(list(in_place_of(tmp_path / "gone.h5", SIGNALS)), SIGNALS)


def test_a_system_that_takes_no_advice_gets_none(tmp_path, monkeypatch):
    monkeypatch.setattr(page_cache, "_SYSTEM_TAKES_ADVICE", False)
    monkeypatch.delattr(os, "posix_fadvise")
    (spent := tmp_path / "spent.h5").touch()
    assert written(first=LARGE).take_spent(LARGE, never) is None
    assert_array_equal(list(in_place_of(spent, SIGNALS)), SIGNALS)
