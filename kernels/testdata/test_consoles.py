"""The kernel in qtconsole, off screen, and in jupyter-console, on a terminal."""

import os
import sys
import time
import unittest

import pexpect
from qtconsole.manager import QtKernelManager
from qtconsole.rich_jupyter_widget import RichJupyterWidget
from qtpy.QtWidgets import QApplication

PROGRESS = ('{ task := host.Current().Begin("work"); '
            'for i := range 4 { time.Sleep(250 * time.Millisecond); task.Progress(float64(i+1) / 5) }; '
            'time.Sleep(250 * time.Millisecond); task.End() }')


class Qt(unittest.TestCase):
    def setUp(self):
        self.app = QApplication.instance() or QApplication(["test", "-platform", "offscreen"])
        self.console = RichJupyterWidget()
        manager = self.console.kernel_manager = QtKernelManager(kernel_name="alfven")
        manager.start_kernel()
        self.addCleanup(manager.shutdown_kernel)
        client = manager.client()
        client.start_channels()
        self.addCleanup(client.stop_channels)
        self.console.kernel_client = client
        self.watch("In [1]: ")
        self.count = 1

    def watch(self, prompt):
        """Returns each last line that the console shows, until it shows a prompt."""
        lines, deadline = set(), time.monotonic() + 30
        while prompt not in (text := self.console._control.toPlainText()):
            self.assertLess(time.monotonic(), deadline, text)
            lines.add(text.split("\n")[-1])
            self.app.processEvents()
            time.sleep(0.001)
        return lines

    def enter(self, code):
        self.console.input_buffer = code
        self.console.execute(interactive=True)
        self.count += 1
        return self.watch(f"In [{self.count}]: ")

    def test_an_error_stays_out_of_the_input_line(self):
        for _ in range(10):
            self.enter('panic("oops")')
            time.sleep(0.02)
            self.app.processEvents()
            self.assertEqual(self.console.input_buffer, "")

    def test_the_bar_moves_and_goes(self):
        self.assertGreater(len({line[:9] for line in self.enter(PROGRESS) if line.startswith("work: ")}), 1)
        self.assertNotIn("work: ", self.console._control.toPlainText())


class Terminal(unittest.TestCase):
    def test_the_bar_moves_and_goes(self):
        console = pexpect.spawn(sys.executable, ["-m", "jupyter_console", "--kernel=alfven"], encoding="utf-8",
                                env={**os.environ, "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}, timeout=60)
        self.addCleanup(console.close)
        console.expect_exact("In [")
        console.send(PROGRESS + "\r")
        for _ in range(2):
            console.expect(r"work: \d+%, \w+ left\r\x1b\[K")
        console.expect_exact("In [")
        console.sendeof()
        console.expect("want to exit")
        console.sendline("y")
        console.expect(pexpect.EOF)
