"""Runs cells in Jupyter Notebook, in Chromium, driven through its DevTools protocol."""

import asyncio
import base64
import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import nbformat
from tornado.websocket import websocket_connect

CELLS = ["""side := grid.Interval(-1, 1, 80)
hump := field.XY(func(x, y float64) (float64, float64) {
    e := 4 * math.Exp(-20*((x-0.5)*(x-0.5)+y*y))
    return -y * e, (x - 0.5) * e
})
turn := field.XY(func(x, y float64) (float64, float64) { return -y, x })
p := induction.Problem{Grid: grid.New(side, side), Order: 4, Velocity: turn, Initial: hump}
run := p.Solve(step.Options{Until: math.Pi / 2})
plot.Heat(run.B).FieldLines(run.B).Title("|B| after a quarter of a turn")""",
         "var movie plot.Animation\nmovie.Add(plot.Heat(run.B))\nmovie",
         "p.Solve(step.Options{Until: 1e5})"]


async def until(probe):
    for _ in range(600):
        if value := await probe():
            return value
        await asyncio.sleep(0.1)
    raise TimeoutError


class Browser(unittest.IsolatedAsyncioTestCase):
    async def asyncSetUp(self):
        asyncio.get_running_loop().slow_callback_duration = 60

    def launch(self, *command):
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        return process

    async def written(self, path, ending):
        async def read():
            text = path.read_text() if path.exists() else ""
            return text if ending in text else ""
        return await until(read)

    async def call(self, method, **params):
        self.calls += 1
        await self.socket.write_message(json.dumps({"id": self.calls, "method": method, "params": params, **self.page}))
        while (reply := json.loads(await self.socket.read_message())).get("id") != self.calls:
            pass
        return reply.get("result", {})

    async def see(self, expression):
        async def holds():
            reply = await self.call("Runtime.evaluate", expression=f"Boolean({expression})")
            return reply.get("result", {}).get("value")
        await until(holds)

    async def run_cell(self, index):
        await self.see(f"Jupyter.notebook.select({index}) && !document.querySelector('#run_int button').click()")

    async def open_notebook(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        spec = {"name": "alfven", "display_name": "Alfven (Go)", "language": "go"}
        cells = [nbformat.v4.new_code_cell(source) for source in CELLS]
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": spec}), folder / "hump.ipynb")
        token = secrets.token_hex()
        server = self.launch(sys.executable, "-m", "notebook", "--no-browser", "--allow-root", "--ip=127.0.0.1",
                             "--port=18888", f"--NotebookApp.token={token}", f"--notebook-dir={folder}")
        self.launch(shutil.which("chromium"), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                    "--disable-background-networking", "--disable-component-update", "--disable-sync",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--remote-debugging-port=0",
                    f"--user-data-dir={folder}/profile", *(["--no-sandbox"] if os.geteuid() == 0 else []))
        port, path = (await self.written(folder / "profile/DevToolsActivePort", "/devtools")).split()
        info = await self.written(Path(os.environ["JUPYTER_RUNTIME_DIR"], f"nbserver-{server.pid}.json"), "}")
        self.socket, self.calls, self.page = await websocket_connect(f"ws://127.0.0.1:{port}{path}"), 0, {}
        self.addCleanup(self.socket.close)
        url = f"{json.loads(info)['url']}notebooks/hump.ipynb?token={token}"
        target = await self.call("Target.createTarget", url=url)
        self.page = await self.call("Target.attachToTarget", flatten=True, **target)
        await self.call("Emulation.setDeviceMetricsOverride", width=1000, height=850, deviceScaleFactor=1, mobile=False)
        await self.see("Jupyter.notebook.kernel.info_reply.implementation == 'alfven'")

    async def test_plots_and_progress_appear(self):
        await self.open_notebook()
        await self.run_cell(0)
        await self.see("document.querySelector('.output_png img').naturalWidth > 300")
        if path := os.environ.get("SCREENSHOT"):
            await self.see("!(document.querySelector('#site').scrollTop = 0)")
            await asyncio.sleep(2)
            Path(path).write_bytes(base64.b64decode((await self.call("Page.captureScreenshot"))["data"]))
        await self.run_cell(1)
        await self.see("document.querySelector('.output img[src^=\"data:image/gif\"]').naturalWidth > 300")
        await self.run_cell(2)
        await self.see("document.querySelector('.output progress')")
        await self.see("!Jupyter.notebook.kernel.interrupt()")
        await self.see("document.querySelector('.output_error') && !document.querySelector('.output progress')")
