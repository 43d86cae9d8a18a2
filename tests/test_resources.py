from alphaloc.study.resources import memory_mb, minutes


def test_requests_grow_with_the_work_and_double_on_retry():
    assert memory_mb(2**20) < 2000
    assert memory_mb(2**24) > 8 * 8 * 2**24 / 1e6
    assert minutes(250, 2**24) > minutes(50, 2**24) > minutes(50, 2**20)
    assert memory_mb(2**20, attempt=3) == 4 * memory_mb(2**20)
    assert minutes(50, 2**20, attempt=2) == 2 * minutes(50, 2**20)
