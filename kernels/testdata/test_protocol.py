"""The kernel, as jupyter_kernel_test and jupyter_client see it."""

import tempfile
import time
import unittest

import jupyter_kernel_test
from jupyter_client.manager import KernelManager

SOLVE = """
side := grid.Interval(-1, 1, 60)
turn := field.XY(func(x, y float64) (float64, float64) { return -y, x })
p := induction.Problem{Grid: grid.New(side, side), Order: 4, Velocity: turn, Initial: turn}
"""


class Conformance(jupyter_kernel_test.KernelTests):
    # test_clear_output does not apply: scripts replace a display by its id instead.
    kernel_name = "alfven"
    language_name = "go"
    file_extension = ".go"
    code_hello_world = 'fmt.Println("hello, world")'
    code_stderr = 'fmt.Fprintln(os.Stderr, "oops")'
    completion_samples = [{"text": "grid.Interv", "matches": ["Interval"]}]
    complete_code_samples = ["1", "x := 2", "func f() {\n}"]
    incomplete_code_samples = ["func f() {", "x := 1 +", "s := `a"]
    invalid_code_samples = ["x := )"]
    code_page_something = "grid.Interval?"
    code_generate_error = 'panic("oops")'
    code_execute_result = [
        {"code": "6*7", "result": "42"},
        {"code": "0.5*math.Pi > 1.5", "result": "true"},
        {"code": "host.LaTeX(`x^2`)", "mime": "text/latex", "result": "$$x^2$$"},
    ]
    code_display_data = [
        {"code": 'host.Show(host.Markdown("*a*"))', "mime": "text/markdown"},
        {"code": 'plot.Line("", []float64{1, 2}, []float64{3, 4}).Show()', "mime": "image/png"},
    ]
    code_history_pattern = "6?7"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "grid.Interval"


class Session(unittest.TestCase):
    def start(self, **options):
        self.manager = KernelManager(kernel_name="alfven", **options)
        self.manager.start_kernel()
        self.addCleanup(self.manager.shutdown_kernel)
        self.client = self.manager.client()
        self.client.start_channels()
        self.addCleanup(self.client.stop_channels)
        self.client.wait_for_ready(30)

    def run_cell(self, code, **options):
        messages = []
        reply = self.client.execute_interactive(code, timeout=30, output_hook=messages.append, **options)
        values = [m["content"]["data"]["text/plain"] for m in messages if m["msg_type"] == "execute_result"]
        return values[0] if values else reply["content"]["status"]

    def wait_for(self, kind):
        while (message := self.client.get_iopub_msg(timeout=30))["msg_type"] != kind:
            pass
        return message["content"]

    def test_interrupts(self):
        self.start()
        self.assertEqual(self.run_cell(SOLVE), "ok")
        for code, sign in [("p.Solve(step.Options{Until: 1e5})", "update_display_data"),
                           ("for { fmt.Println(1) }", "stream")]:
            self.client.execute(code)
            self.wait_for(sign)
            time.sleep(0.5)
            self.manager.interrupt_kernel()
            self.assertEqual(self.wait_for("error")["ename"], "Interrupted")
            self.assertEqual(self.run_cell("p.Order"), "4")

    def test_restart_forgets(self):
        self.start()
        self.run_cell("x := 1")
        self.manager.restart_kernel()
        self.client.wait_for_ready(30)
        self.assertEqual(self.run_cell("x"), "error")

    def test_input_and_heartbeat_over_ipc(self):
        self.start(transport="ipc", ip=self.enterContext(tempfile.TemporaryDirectory()) + "/kernel")
        code = "var n int\nfmt.Scan(&n)\n2 * n"
        self.assertEqual(self.run_cell(code, allow_stdin=True, stdin_hook=lambda _: self.client.input("21")), "42")
        heart = self.manager.connect_hb()
        self.addCleanup(heart.close)
        heart.send(b"ping")
        self.assertTrue(heart.poll(30000))
        self.assertEqual(heart.recv(), b"ping")
