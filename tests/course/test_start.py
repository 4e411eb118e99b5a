"""What course.py does before a lesson is open, on machines that this one pretends to be."""

import shutil
import subprocess
import sys

import nbformat
import pytest

import course
from scripts import address, environment, lowest, steps
from scripts.environment import Machine
from tests.course import LESSONS, NOTEBOOKS, ROOT


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """Those that a set-up would run, in a folder that is not the real one."""
    ran = []

    def pretend(title, command):
        ran.append(" ".join(map(str, command)))
        (tmp_path / "python").touch()
        return 0

    monkeypatch.setattr(environment, "VENV", tmp_path)
    monkeypatch.setattr(environment, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(environment, "step", pretend)
    return ran


def test_each_command_adds_only_what_it_lacks(commands):
    for extras in ({"lab"}, {"lab"}, {"lab", "book"}, {"lab"}):
        environment.set_up(extras)
    made, first, second = commands
    assert "--clear" in made
    assert first.endswith("--only-binary=:all: -c .venv/pins.txt -e .[lab]")
    assert second.endswith(".[book,lab]")
    assert "lab" not in course.EXTRAS


def test_new_pins_renew_the_environment_unless_it_is_the_one_running(commands, monkeypatch):
    environment.set_up({"lab"})
    monkeypatch.setattr(environment, "pins", lambda: "numpy==2.0.0")
    environment.set_up({"lab"})
    monkeypatch.setattr(environment, "pins", lambda: "numpy==2.0.1")
    monkeypatch.setattr(sys, "prefix", str(environment.VENV))
    environment.set_up({"lab"})
    assert ["--clear" in each for each in commands] == [True, False, True, False, False]


@pytest.mark.parametrize(
    ("machine", "words"),
    [
        (Machine("Windows", "ARM", "3.12"), "3.13 or newer"),
        (Machine("Windows", "32-bit", "3.12"), "64-bit"),
        (Machine("Linux", "ppc64le", "3.12"), "ppc64le"),
        (Machine("Linux", "Intel", "3.16"), "this is 3.16"),
        (Machine("macOS", "ARM", "3.14t"), "standard Python"),
        (Machine("macOS", "ARM", "3.14", (11, 7)), "macOS 12"),
        (Machine("Linux", "Intel", "3.14", (2, 17)), "glibc 2.28"),
    ],
)
def test_a_machine_with_no_wheels_is_told_so_first(commands, monkeypatch, machine, words):
    monkeypatch.setattr(environment, "this_machine", lambda: machine)
    with pytest.raises(SystemExit, match=rf"(?s){words}.*in the page"):
        environment.set_up({"lab"})
    assert commands == []


def test_a_deep_folder_draws_a_warning_on_windows(commands, monkeypatch, capsys):
    assert environment.too_deep(r"C:\Users\student\Documents\trend-in-time-series") is None
    monkeypatch.setattr(environment, "_has_short_paths", lambda: True)
    monkeypatch.setattr(environment, "_LONGEST_PATH", environment.LONGEST_INSIDE + 2)
    environment.set_up({"lab"})
    assert "move the course to a short path" in capsys.readouterr().out


@pytest.mark.parametrize("status", [0, 3])
def test_a_step_shows_its_output_only_if_it_fails(tmp_path, monkeypatch, capsys, status):
    monkeypatch.setattr(steps, "LOG", tmp_path / "log")
    code = f"import sys; print('chatter ✓'); print('more', file=sys.stderr); sys.exit({status})"
    assert steps.step("Trying", [sys.executable, "-c", code]) == status
    assert "chatter ✓\nmore\n" in steps.LOG.read_text(encoding="utf-8")
    first, *rest = capsys.readouterr().out.splitlines()
    assert first.startswith("Trying... failed" if status else "Trying... done in")
    assert rest[:2] == (["chatter ✓", "more"] if status else [])


def test_the_address_reaches_the_settings_and_the_notebooks(tmp_path):
    (tmp_path / "lessons").mkdir()
    shutil.copy(ROOT / "_config.yml", tmp_path)
    copy = shutil.copy(LESSONS[0], tmp_path / "lessons")
    address.set_address("https://github.com/owner/course.git", tmp_path)
    assert address.configured_address(tmp_path) == "https://github.com/owner/course"
    before, after = (nbformat.read(path, as_version=4).cells for path in (LESSONS[0], copy))
    assert '"git+https://github.com/owner/course"' in after.pop(1).source
    assert after == before[:1] + before[2:]
    with pytest.raises(SystemExit, match="OWNER/NAME"):
        address.set_address('https://github.com/a/b"; rm', tmp_path)


def test_every_lower_bound_is_tried():
    assert {"statsmodels==0.14.2", "dask[distributed]==2024.6"} <= set(lowest.lowest_versions())
    assert not any(">" in each.partition(";")[0] for each in lowest.lowest_versions())


@pytest.mark.slow
def test_the_oldest_libraries_meet_every_notebook_and_the_package():
    command = [sys.executable, "-m", "pytest", "--collect-only", "-q", *lowest.files_to_test()]
    listed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert listed.count("student_notebooks.py::") == len(NOTEBOOKS)
    assert "tests/fit/test_spline.py::" in listed and "tests/browser" not in listed
