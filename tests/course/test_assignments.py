"""The assignments: their data, their model solutions, and nbgrader's whole cycle.

Set ASSIGNMENT_IDS=300 to try the model solutions on more students.
"""

import os
import shutil
import sys
import sysconfig
import warnings

import nbformat
import pytest

import trendkit as tk
from lessons.assignments.earlier_tests import trend_test_0_1_0
from tests.course import ROOT, python
from trendkit.learn import assignment_data

pytestmark = pytest.mark.slow

COURSE = ROOT / "lessons" / "assignments"
NAMES = ["identify", "fit", "remove", "quantify"]
PARTS = [f"part-{k}" for k in range(1, 6)]
IDS = [f"s{k:07}" for k in range(int(os.environ.get("ASSIGNMENT_IDS", 4)))]

# A slip that a student might really make, and the one part that it should cost.
SLIPS = {
    "identify": ("tk.trend_test(data[well])", "tk.ols_trend(data[well])", "part-5"),
    "fit": ("48 / 240, iterations=0", "48 / 240", "part-4"),
    "remove": ("difference_gain(1 / period) ** 2", "difference_gain(1 / period)", "part-4"),
    "quantify": (", noise=tk.noise.AR1(rho))", ")", "part-3"),
}


def read(folder, name):
    return nbformat.read(folder / name / f"{name}.ipynb", as_version=4)


def solve(name, student):
    """Run the model solution and its hidden tests without a kernel."""
    variables = {}
    # nbgrader gives no marks to a test cell that prints a warning.
    with warnings.catch_warnings(action="error"):
        for cell in read(COURSE / "source", name).cells:
            if cell.cell_type == "code":
                exec(cell.source.replace('"example"', repr(student)), variables)
    return variables


def decision(name, found):
    """The decision that was reached, after checking that it was not a close call."""
    if name == "identify":
        # The wells are selected by the test of 0.1.0, so a trendless one can now come near 0.05.
        for well, pvalue in zip(found["wells"], found["pvalues"], strict=True):
            selected_at, _ = trend_test_0_1_0(found["data"][well].to_numpy())
            assert selected_at < 0.01 or selected_at > 0.15
            assert (pvalue < 0.025) == (selected_at < 0.01)
        assert all(tk.ols_trend(found["data"][w]).pvalue < 0.02 for w in found["wells"])
        return tuple(found["falling"])
    if name == "fit":
        assert not 1.25 < found["swing_growth"] < 1.95
        assert not found["robust"].residual.abs().between(4, 14).any()
        return found["model"]
    if name == "remove":
        least, runner_up = sorted(found["spreads"])[:2]
        assert runner_up > 1.2 * least
        assert found["power"].max() > 3 * found["power"].nlargest(2).iloc[1]
        return found["order"]
    assert not 27 < found["wait"] < 37
    return found["buy"]


@pytest.mark.parametrize("name", NAMES)
def test_model_solutions_pass_and_decisions_are_clear_but_differ(name):
    assert len({decision(name, solve(name, student)) for student in IDS}) > 1


@pytest.mark.parametrize("name", ["identify", "quantify"])
def test_a_warning_of_a_random_walk_is_shown_once_and_fails_no_test(name, capsys):
    solve(name, "s0000003")
    assert capsys.readouterr().out.count("cannot be told from a random walk") == 1


def test_the_data_are_the_same_in_another_process():
    code = "import trendkit as tk; print(tk.learn.assignment_data('fit', ' STRASSE ').to_csv())"
    here = assignment_data("fit", "Straße").to_csv()
    assert python("-c", code).stdout.split() == here.split()


def test_changing_the_data_does_not_change_the_next_copy():
    data = assignment_data("fit", "s1")
    data.iloc[:] = 0
    assert (assignment_data("fit", "s1") > 0).all(axis=None)


@pytest.mark.parametrize("student", ["", "  ", None, 1234567, ...])
def test_a_bad_id_is_refused(student):
    with pytest.raises(tk.InputError, match="student ID"):
        assignment_data("fit", student)


@pytest.mark.parametrize("name", ["forecast", None, ["fit"]])
def test_a_bad_name_is_refused(name):
    with pytest.raises(tk.InputError, match="identify, fit, remove, quantify"):
        assignment_data(name, "s1")


def nbgrader(course, *arguments, cwd=None):
    environment = os.environ | {
        # nbgrader calls alembic by name, and the environment may not be activated.
        "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
        "JUPYTER_DATA_DIR": str(course / "jupyter"),
        "JUPYTER_CONFIG_DIR": str(course / "jupyter"),
        "TREND_EXCHANGE": str(course / "exchange"),
    }
    done = python("-m", "nbgrader", *arguments, cwd=cwd or course, env=environment)
    assert done.returncode == 0, done.stderr


def fill_in(notebook, name, typed_id, slip=("", "")):
    """Type the model answers into a released notebook."""
    answers = {cell.id: cell.source for cell in read(COURSE / "source", name).cells}
    for cell in notebook.cells:
        if cell.metadata.nbgrader.solution:
            cell.source = answers[cell.id].replace('"example"', repr(typed_id)).replace(*slip)
    return notebook


def scores(course, name, student):
    from nbgrader.api import Gradebook

    with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "trend") as book:
        return {part: book.find_grade(part, name, name, student).auto_score for part in PARTS}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    shutil.copy(COURSE / "nbgrader_config.py", folder)
    shutil.copytree(COURSE / "source", folder / "source")
    nbgrader(folder, "generate_assignment", "*")
    return folder


@pytest.mark.parametrize("name", NAMES)
def test_the_release_gives_nothing_away(course, name):
    source, release = read(course / "source", name), read(course / "release", name)
    assert not any(cell.get("outputs") for cell in source.cells)
    text = "\n".join(cell.source for cell in release.cells)
    for secret in ["SOLUTION", "HIDDEN", "MARK SCHEME", "One mark for", "assert_allclose", "_id"]:
        assert secret in "\n".join(cell.source for cell in source.cells)
        assert secret not in text
    stubs = {cell.source for cell in release.cells if cell.metadata.nbgrader.solution}
    assert stubs == {"# YOUR CODE HERE\nraise NotImplementedError()", "YOUR ANSWER HERE"}


@pytest.mark.parametrize("name", NAMES)
def test_right_blank_wrong_and_copied_work_get_their_marks(course, name):
    *slip, lost = SLIPS[name]
    work = {
        "right": fill_in(read(course / "release", name), name, " Right "),
        "blank": read(course / "release", name),
        "wrong": fill_in(read(course / "release", name), name, "wrong", slip),
        "copied": fill_in(read(course / "release", name), name, " Right "),
    }
    for student, notebook in work.items():
        folder = course / "submitted" / student / name
        folder.mkdir(parents=True)
        nbformat.write(notebook, folder / f"{name}.ipynb")
    nbgrader(course, "autograde", name)
    assert scores(course, name, "right") == dict.fromkeys(PARTS, 3)
    assert scores(course, name, "blank") == dict.fromkeys(PARTS, 0)
    assert scores(course, name, "wrong") == dict.fromkeys(PARTS, 3) | {lost: 0}
    assert scores(course, name, "copied") == dict.fromkeys(PARTS, 0)
    marked = read(course / "autograded" / "right", name)
    assert any("One mark for" in cell.source for cell in marked.cells), "The marker needs it."


@pytest.mark.skipif(sys.platform == "win32", reason="nbgrader's exchange does not work on Windows")
def test_work_goes_through_the_exchange(course):
    from nbgrader.utils import get_username

    student, home = get_username(), course / "student"
    home.mkdir()
    (course / "exchange").mkdir()
    options = ["--course", "trend", f"--Exchange.root={course / 'exchange'}"]
    nbgrader(course, "release_assignment", "fit")
    nbgrader(course, "fetch_assignment", "fit", *options, cwd=home)
    nbformat.write(fill_in(read(home, "fit"), "fit", student), home / "fit" / "fit.ipynb")
    nbgrader(course, "submit", "fit", *options, cwd=home)
    nbgrader(course, "collect", "fit")
    nbgrader(course, "autograde", "fit", "--student", student)
    assert scores(course, "fit", student) == dict.fromkeys(PARTS, 3)
