"""The runner, against nbconvert, nbclient and nbformat."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbconvert import LatexExporter

from test_consoles import PROGRESS

ROOT = Path(__file__).resolve().parents[2]


def texts(path):
    """Returns the text of each cell's outputs, however it was batched."""
    return ["".join(o.get("text", "") + o.get("data", {}).get("text/plain", "") for o in cell.get("outputs", []))
            for cell in nbformat.read(path, nbformat.NO_CONVERT).cells]


class Notebooks(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_ours(self, path, *flags, status=0):
        out = self.folder / "ours.ipynb"
        done = subprocess.run([os.environ["ALFVEN"], "notebook", "run", path, "-o", out, *flags],
                              cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        # Unlike validate, this does not first mend what it finds.
        self.assertEqual(list(nbformat.validator.iter_validate(json.loads(out.read_text()))), [])
        return out

    def test_nbconvert_gives_the_same_text(self):
        paths = sorted(ROOT.glob("notebooks/*.ipynb"))
        small = json.loads((ROOT / "notebooks/testdata/small.json").read_text())
        self.assertEqual([path.name for path in paths], sorted(small))
        for path in paths:
            with self.subTest(path.name):
                ours = self.run_ours(path, *(f"-p{setting}" for setting in small[path.name]["parameters"]))
                subprocess.run([sys.executable, "-m", "nbconvert", "--log-level=ERROR", "--to", "notebook", "--execute",
                                ours, "--output", "theirs.ipynb"], check=True)
                self.assertEqual(texts(ours), texts(self.folder / "theirs.ipynb"))

    def test_both_formats_stay_valid(self):
        for minor in (4, 5):
            out = self.run_ours(ROOT / f"kernels/notebook/testdata/format4.{minor}.ipynb", "-p", "n=3")
            self.assertEqual(texts(out)[-1], "<b> 3\n63")

    def test_a_failed_script_is_a_valid_notebook(self):
        script = self.folder / "failing.go"
        script.write_text("// %% [markdown]\n// Text\n// %%\npanic(1)\n// %%\n2\n")
        self.run_ours(script, status=1)

    def test_a_skipped_cell_is_kept_as_nbclient_keeps_it(self):
        saved = [nbformat.v4.new_output("stream", text="a week's work")]
        tags = {"tags": ["skip-execution"]}
        book = nbformat.v4.new_notebook()
        book.cells = [nbformat.v4.new_code_cell("panic(1)", metadata=tags, outputs=saved, execution_count=7)]
        nbformat.write(book, self.folder / "in.ipynb")
        ours = nbformat.read(self.run_ours(self.folder / "in.ipynb"), 4)
        self.assertEqual(ours.cells, NotebookClient(book, kernel_name="alfven").execute().cells)

    def test_a_progress_bar_leaves_nothing_that_latex_cannot_show(self):
        book = nbformat.v4.new_notebook()
        book.cells = [nbformat.v4.new_code_cell(code) for code in (PROGRESS, "fmt.Println(1)\n" + PROGRESS)]
        NotebookClient(book, kernel_name="alfven").execute()
        self.assertEqual(book.cells[0].outputs, [])
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            latex, _ = LatexExporter().from_notebook_node(book)
        self.assertEqual([str(w.message) for w in caught if "mimetype" in str(w.message)], [])
        self.assertNotIn("left", latex[latex.index(r"\begin{document}"):])
