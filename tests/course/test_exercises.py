import math
import re

import nbformat
import pandas as pd
import pytest

import pilekit as pk
from pilekit.cli import main
from pilekit.course.tasks import TASKS
from pilekit.files import shipped
from pilekit.files.class_list import read_class_list

SOLUTIONS = sorted((shipped.NOTEBOOKS / "solutions").glob("*.ipynb"))


def code_of(path):
    return "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code")


def hint(task, **answer):
    (line,) = (line for line in task.check(**answer).lines if "not answered" not in line)
    return line


@pytest.mark.parametrize("path", SOLUTIONS, ids=lambda path: path.stem)
def test_each_papers_four_exercises_are_set_and_their_solutions_hold_for_other_students(path):
    """The solutions work by hand or by `pk.design`, and assert that they are marked right."""
    code, names = code_of(path), [name for name in TASKS if int(name.partition(".")[0]) == int(path.name[:2])]
    assert len(names) == code.count("assert marks") == 4
    for text in (code, code_of(shipped.NOTEBOOKS / path.name)):
        assert re.findall(r'exercise\("(.*?)"', text) == names
    for student in ("2026001", "A-17", "张三"):
        exec(code.replace('student = ""', f"student = {student!r}"), {})


@pytest.mark.parametrize("name", TASKS)
def test_variants_are_personal_repeatable_and_solvable(name):
    tasks = [pk.exercise(name, student) for student in range(2026001, 2026007)]
    assert len({str(task.given) for task in tasks}) >= 5
    assert pk.exercise(name, " 02026001 ").given == tasks[0].given
    for task in tasks:
        assert task.check(**{question: value for question, (value, _) in task.key().items()})
        assert all(f"{value:g}" in repr(task) for value in task.given.values())
        assert not task.check()


def test_a_students_numbers_stay_as_released():
    assert pk.exercise("1.1", "2026001").given == {"F_k": 3040, "V_k": 780, "R_k": 260, "m": 6500}


def test_a_raft_exercise_keeps_the_paper_s_capacity_for_a_wide_pile():
    """Half of u Σ q_sk l + q_pk A_p, with no size factor: the answer that a class has been marked against."""
    task = next(task for student in range(99) if (task := pk.exercise("4.1", student)).given["d"] == 1.0)
    raft = task.case.piled_raft
    tops = pd.Series([0.0, *(layer.thickness for layer in raft.soil)]).cumsum().tolist()
    tip, shaft = raft.depth + raft.pile.length, 0.0
    for layer, top, bottom in zip(raft.soil, tops, tops[1:], strict=False):
        if (within := min(bottom, tip) - max(top, raft.depth)) > 0:
            shaft, q_pk = shaft + math.pi * within * layer.q_sk, layer.q_pk
    assert task.key()["pile_capacity"][0] == pytest.approx((shaft + q_pk * math.pi / 4) / 2, rel=1e-3)


def test_answers_may_come_in_order_and_with_thousands_marked():
    task = pk.exercise("1.1", "2026001")
    F_sk, *others = (value for value, _ in task.key().values())
    assert task.check(f"{F_sk:,.0f}", *others)
    assert "Write check(F_sk=..., " in repr(task.check(1, 480, *others))
    piles = pk.exercise("2.1")
    halved = piles.key()["R_a_long"][0] - 125 * math.pi * piles.given["d"] ** 2 / 4
    assert "do not halve" in hint(piles, R_a_long=halved)


def test_the_usual_slips_get_their_hints():
    task = pk.exercise("1.1", "2026001")
    F_k, R_k = task.given["F_k"], task.given["R_k"]
    F_sk = F_k - 6 * R_k
    for answer in (F_sk, 1.009 * F_sk, f"{F_sk / 1000} MN", str(F_sk)):
        assert hint(task, F_sk=answer).startswith("✓")
    assert "ultimate capacity R_k, not" in hint(task, F_sk=F_k - 3 * R_k)
    assert "factor of 1,000" in hint(task, F_sk=F_sk / 1000)
    assert "sign" in hint(task, F_sk=-F_sk)
    assert "A little too high" in hint(task, F_sk=1.02 * F_sk)
    assert "Too low" in hint(task, F_sk=0)

    task = pk.exercise("4.1")
    assert "That is the ultimate capacity" in hint(task, pile_capacity=2 * task.key()["pile_capacity"][0])

    task = pk.exercise("4.4")
    millimetres, unit = task.key()["settlement"]
    assert unit == "mm"
    assert hint(task, settlement=f"{millimetres / 1000} m").startswith("✓")
    assert "factor of 1,000" in hint(task, settlement=millimetres / 1000)
    assert hint(task, limit=" Diverges").startswith("✓")
    assert hint(task, limit="converges").startswith("✗")


@pytest.mark.parametrize("answer", ["<b>", "12 kg", [1], float("nan"), float("inf"), True, pd.Series([1, 2]), 10**400])
def test_nonsense_is_answered_and_never_raises(answer):
    for name in ("1.2", "1.3"):
        task = pk.exercise(name)
        feedback = task.check(**dict.fromkeys(task.key(), answer))
        assert not feedback
        assert all(line[0] in "?✗" for line in feedback.lines)


def test_an_unanswered_or_misnamed_question_says_so():
    task = pk.exercise("1.1")
    assert task.check(F_sk=..., pile_shear=None, T="").lines == [f"– {name}: not answered yet." for name in task.key()]
    assert task.check(Fsk=1).lines[0] == "? Fsk is not asked for. Did you mean 'F_sk'?"
    with pytest.raises(pk.InputError, match=r"'1\.9' is not an exercise"):
        pk.exercise("1.9")


def test_a_design_is_told_whether_it_fails_or_wastes():
    task = pk.exercise("4.3")
    assert "fails: mean pile load" in hint(task, d=0.6, length=30)
    assert "more concrete than the best" in hint(task, d="1000 mm", length=44)
    assert "not among the choices, 0.6 m to 1 m in steps of 0.1 m" in hint(task, d=0.65, length=40)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("007\n2026002\nS-3\n", "ascii"),
        ("基础工程 2026 秋\n\n序号,姓名,学号\n1,甲,007\n2,乙,2026002\n序号,姓名,学号\n3,丙,S-3\n", "gbk"),
        ("Student;ID;Mark\nA;007;3,5\nB;2026002;\n;;\nC;S-3;4\n", "utf-8-sig"),
        ("No.\tStudent No.\n1\t007\n2\t２０２６００２\n3\tS-3\n", "utf-16"),
        ("007,A\r\n2026002,B\r\nS-3,C\r\n", "ascii"),
        ("student number\n007\n2026002\nS-3", "ascii"),
    ],
)
def test_class_lists_as_people_save_them(text, encoding):
    assert read_class_list(text.encode(encoding)) == ["007", "2026002", "S-3"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2026001\n2,2026002\n", "no column of student numbers"),
        ("name,mark\nA,61\nB,72\n", "no column of student numbers"),
        ("学号\n007\n7\n", "row 3, column A: the student number '7' is also at row 2"),
        ("学号,姓名\n2.02601E+11,甲\n", "a spreadsheet has rounded"),
        ("学号,姓名\n1,甲\n旁听,乙\n", "'旁听' is not a student number"),
    ],
)
def test_a_doubtful_class_list_is_refused(text, message):
    with pytest.raises(pk.InputError, match=message):
        read_class_list(text)


def test_the_instructor_gets_what_each_student_is_marked_against(tmp_path):
    pk.save_tables(pd.DataFrame({"row": [1, 2], "code": [2026001, 2026002]}), tmp_path / "class.xlsx")
    arguments = ["answers", str(tmp_path / "class.xlsx"), str(tmp_path / "key.csv"), "--column", "B"]
    assert main(arguments) == 0
    assert main(arguments) == 2  # the key exists
    table = pd.read_csv(tmp_path / "key.csv", dtype=str)
    assert table.groupby("student").exercise.nunique().to_dict() == {"2026001": 16, "2026002": 16}
    for (student, name), rows in table.groupby(["student", "exercise"]):
        assert pk.exercise(name, student).check(**dict(zip(rows.question, rows.answer, strict=True)))
    assert pk.answers([2026002], "1.1").answer.tolist() == list(
        map(float, table.query("student == '2026002'").answer[:3])
    )


@pytest.mark.parametrize("name", ["1.3", "2.3", "3.3", "4.3", "14.3"])
def test_a_design_that_is_judged_in_haste_gets_the_outcome_of_a_whole_solve(name):
    (question,) = pk.exercise(name, "2026007").questions
    designs = list(question.pile_volumes())
    by_solve = [question.build(*sizes).solve().passed for sizes in designs]
    assert [question._passes(sizes) for sizes in designs] == by_solve
    assert set(by_solve) == {True, False}
