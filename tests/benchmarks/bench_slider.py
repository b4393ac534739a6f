"""From a slider's move to new pixels, timed in Chromium: the explorer beside a plain `interact` of that figure."""

import math
import statistics
import sys
import tempfile
from pathlib import Path

import nbformat

import pilekit as pk

sys.path.append(str(Path(__file__).parents[1] / "browser"))
from jupyter_lab import CHROMIUM, Lab, browser, served

SLIDERS = {"yang2012": "mu", "zhai2012": "long.ratio", "shangguan2014": "surcharge", "zhu2007_raft": "pile.length"}
SLIDERS |= {"lateral_pile_design": "H", "axial_pile_design": "load", "road_fill_drains": "drains.spacing"}
SLIDERS |= {"composite_wall_anchored": "surcharge", "zhu2007_pier": "piled_raft.pile.length"}
PLAIN = """
case = cases[{0!r}] = pk.load({0!r})
low, high, step = case.entry({1!r}).field.quantity.slider

@interact(value=FloatSlider(case.get({1!r}), min=low, max=high, step=step))
def plain(value):
    display(pk.plot(cases[{0!r}].replace({{{1!r}: value}})))
"""
# The least that a move can take: the kernel only sends one of two pictures that are ready.
READY = """
from ipywidgets import Image, IntSlider, VBox
ready = [pk.explore(pk.load("lateral_pile").replace(H=H)).picture.value for H in (50, 60)]
slider, image = IntSlider(), Image(value=ready[0])
slider.observe(lambda change: setattr(image, "value", ready[change.new % 2]), "value")
VBox([slider, image])
"""
# Presses a key on a slider, and waits until the cell shows another picture, decoded. Null if the picture stays.
MOVE = """async (cell, [key, slider]) => {
    const source = () => cell.querySelector('.jp-OutputArea img')?.src, before = source();
    const handles = [...cell.querySelectorAll('.noUi-handle')].filter(handle => handle.offsetParent);
    const start = performance.now();
    const drawn = await new Promise(done => {
        const changed = () => source() && source() !== before;
        const watch = new MutationObserver(() => { if (changed()) { watch.disconnect(); done(true) } });
        watch.observe(cell, {subtree: true, childList: true, attributes: true});
        setTimeout(() => done(false), 3000);
        handles[slider].dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
    });
    if (!drawn) return null;
    await cell.querySelector('.jp-OutputArea img').decode();
    return performance.now() - start;
}"""


def run():
    if not CHROMIUM:
        raise ImportError("Chromium is not on the PATH")
    cells = ["from ipywidgets import FloatSlider, interact\nimport pilekit as pk\ncases = {}"]
    for name, path in SLIDERS.items():
        case = pk.load(name)
        main = [entry.path for entry in case.in_use() if entry.path in case.main]
        sliders = ", ".join(map(repr, dict.fromkeys([path, *main])))
        cells += [f"pk.explore({name!r}, {sliders})", PLAIN.format(name, path)]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in [*cells, READY]])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    with tempfile.TemporaryDirectory() as home, served(Path(home)) as address, browser() as chromium:
        nbformat.write(notebook, Path(home, "pilekit-workbook", "sliders.ipynb"))
        lab = Lab(chromium, address).open("sliders.ipynb")
        lab.run_all()

        def move(cell, key, slider=0):
            lab.page.wait_for_timeout(250)
            return cell.evaluate(MOVE, [key, slider])

        def median_step(cell):
            cell.locator(".jp-OutputArea img").scroll_into_view_if_needed()
            cell.locator(".noUi-handle:visible").first.wait_for()
            times = [move(cell, key) for key in ["ArrowRight"] * 10 + ["ArrowLeft"] * 10]
            return statistics.median(time or math.inf for time in times)

        def worst_jump(cell):
            """The longest of the jumps of each main slider to its two ends."""
            times = []
            for slider in range(cell.locator(".noUi-handle:visible").count()):
                for key in ("End", "Home"):
                    times.append(move(cell, key, slider))
                    cell.get_by_role("button", name="Reset").click()
                    lab.wait_until_quiet()
            return max(filter(None, times))

        for number, name in enumerate(SLIDERS):
            ours, theirs = (lab.page.locator(".jp-CodeCell").nth(2 * number + i) for i in (1, 2))
            step, worst, plain = median_step(ours), worst_jump(ours), median_step(theirs)
            yield f"{name}: speed over interact", plain / step, ">=", 6, f"median {step:.0f} ms against {plain:.0f} ms"
            yield f"{name}: the same, for the worst move", plain / worst, ">=", 2.5, f"{worst:.0f} ms"
        floor = median_step(lab.page.locator(".jp-CodeCell").nth(len(cells)))
        yield "A ready picture, for information: median time in ms", floor, ">=", 0, ""
        lab.close()
