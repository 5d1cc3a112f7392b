"""Scripts with cells, against jupytext."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPTS = sorted(Path(__file__).resolve().parents[1].glob("notebook/testdata/jupytext/*.go"))


def essence(path):
    """Returns a notebook's cells and metadata, without what either program notes for itself."""
    book = json.loads(path.read_text())
    cells = [(cell["cell_type"], cell["metadata"], "".join(cell["source"])) for cell in book["cells"]]
    spec = book["metadata"].get("kernelspec", {"name": "alfven"})
    settings = book["metadata"].get("jupytext", {})
    return cells, spec["name"], settings.get("executable"), settings.get("encoding")


@unittest.skipUnless(shutil.which("jupytext"), "jupytext is not installed")
class Jupytext(unittest.TestCase):
    maxDiff = None

    def ours(self, paths, suffix):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        outputs = [folder / (path.stem + suffix) for path in paths]
        for path, output in zip(paths, outputs):
            subprocess.run([os.environ["ALFVEN"], "notebook", "convert", path, "-o", output], check=True)
        return outputs

    def theirs(self, paths, suffix):
        folder = self.enterContext(tempfile.TemporaryDirectory())
        copies = [Path(shutil.copy(path, folder)) for path in paths]
        formats = ["--to", "go:percent"] if suffix == ".go" else ["--from", "go:percent", "--to", "ipynb"]
        subprocess.run(["jupytext", "--quiet", *formats, *copies], check=True)
        return [copy.with_suffix(suffix) for copy in copies]

    def test_each_reads_what_the_other_writes(self):
        self.assertTrue(SCRIPTS)
        books = self.theirs(SCRIPTS, ".ipynb")
        for name, results in {
            "we read": self.ours(SCRIPTS, ".ipynb"),
            "we read what jupytext wrote": self.ours(self.theirs(books, ".go"), ".ipynb"),
            "jupytext reads what we wrote": self.theirs(self.ours(books, ".go"), ".ipynb"),
        }.items():
            for book, result in zip(books, results):
                with self.subTest(name, script=book.stem):
                    self.assertEqual(essence(result), essence(book))
