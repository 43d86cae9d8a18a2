import subprocess

import pytest

from alphaloc.study import workers


@pytest.fixture
def run(tmp_path):
    def run(code, *arguments):
        (tmp_path / "script.py").write_text(f"import os, sys\n{code}")
        workers.run([str(tmp_path / "script.py"), *arguments], tmp_path / "log")
        return (tmp_path / "log").read_text()

    return run


def test_scripts_share_a_process_but_not_their_arguments_or_logs(run):
    first = run("print(os.getpid(), *sys.argv[1:])", "$(a) b").split(maxsplit=1)
    second = run("print(os.getpid(), len(sys.argv), file=sys.stderr)").split()
    assert (first[1], second) == ("$(a) b\n", [first[0], "1"])


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("sys.exit('Error: bad input')", "Error: bad input"),
        ("os.kill(os.getpid(), 9)", "Killed by signal 9"),
    ],
)
def test_a_failure_is_logged_and_spares_the_next_script(run, tmp_path, code, cause):
    with pytest.raises(subprocess.CalledProcessError):
        run(code)
    assert cause in (tmp_path / "log").read_text()
    assert run("print('fine')") == "fine\n"
