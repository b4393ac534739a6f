"""How long a class of 200 takes to be assigned and marked, in seconds."""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

STUDENTS = range(2026001, 2026201)
# Two exercises by hand; the slowest ones, two at a time; and all those of the last paper, whose solves are the slowest.
WEEKS = (["1.1", "2.1"], ["1.3", "3.3"], ["3.3", "4.3"], ["14.3", "15.3"], ["4.1", "4.2", "4.3", "4.4"])


def answer_everything(path):
    """A design gets its dearest sizes, and every other question a 1, so that each answer has to be judged."""
    text = path.read_text(encoding="utf-8")
    for name, largest in re.findall(r"`(\w+)`: the [^\n]*? to ([\d.]+)", text):
        text = text.replace(f" {name}=...", f" {name}={largest}")
    path.write_text(text.replace("=...", "=1"), encoding="utf-8")


def seconds_to(command, folder, *more):
    """Each command has a process of its own, as a teacher's has. So it finds nothing that an earlier one solved."""
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "pilekit", command, *more, "--key", "autumn"],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    return time.perf_counter() - start


def run():
    for exercises in WEEKS:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "class.csv").write_text("\n".join(["student number", *map(str, STUDENTS)]))
            assigning = seconds_to("assign", folder, "class.csv", "week", "--exercises", *exercises)
            paths = list(Path(folder, "week").glob("*.ipynb"))
            for path in paths:
                answer_everything(path)
            marking = seconds_to("mark", folder, "week", "marks.xlsx")
        assert len(paths) == len(STUDENTS)
        for verb, seconds in (("assign", assigning), ("mark", marking)):
            yield f"{verb} {' '.join(exercises)} for 200 students, in s", seconds, "<=", 15 * len(exercises), ""
