"""The kernel under jupyter_server, which culls kernels that it takes to be idle."""

import asyncio
import json
import os
import secrets
import subprocess
import sys
import unittest
from pathlib import Path

from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from test_browser import until

CULL_SECONDS = 3


class Culling(unittest.IsolatedAsyncioTestCase):
    async def asyncSetUp(self):
        asyncio.get_running_loop().slow_callback_duration = 60
        self.token = secrets.token_hex()
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyter_server", "--allow-root", "--ip=127.0.0.1", "--port=18788",
             f"--ServerApp.token={self.token}", f"--MappingKernelManager.cull_idle_timeout={CULL_SECONDS}",
             "--MappingKernelManager.cull_interval=1", "--MappingKernelManager.cull_connected=True"],
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        info = Path(os.environ["JUPYTER_RUNTIME_DIR"], f"jpserver-{server.pid}.json")

        async def address():
            text = info.read_text() if info.exists() else ""
            return "}" in text and json.loads(text)["url"]
        self.url = await until(address) + "api/kernels"

    async def kernels(self, **options):
        return json.loads((await AsyncHTTPClient().fetch(f"{self.url}?token={self.token}", **options)).body)

    async def ask(self, kernel, kind, content):
        """Sends a request as a new client."""
        session = secrets.token_hex()
        url = f"ws{self.url[4:]}/{kernel['id']}/channels?token={self.token}&session_id={session}"
        socket = await websocket_connect(url)
        self.addCleanup(socket.close)
        header = {"msg_id": session, "msg_type": kind, "session": session, "version": "5.3"}
        await socket.write_message(json.dumps(
            {"channel": "shell", "header": header, "parent_header": {}, "metadata": {}, "content": content}))
        return socket

    async def hear(self, socket, kind):
        while json.loads(await asyncio.wait_for(socket.read_message(), 30))["msg_type"] != kind:
            pass

    async def test_a_running_kernel_is_spared_and_an_idle_one_is_not(self):
        kernel = await self.kernels(method="POST", body='{"name": "alfven"}')
        first = await self.ask(kernel, "execute_request", {"code": "fmt.Println(); time.Sleep(time.Hour)"})
        await self.hear(first, "stream")
        await self.hear(await self.ask(kernel, "kernel_info_request", {}), "kernel_info_reply")
        await asyncio.sleep(CULL_SECONDS + 2)
        self.assertEqual([k["execution_state"] for k in await self.kernels()], ["busy"])

        await AsyncHTTPClient().fetch(f"{self.url}/{kernel['id']}/interrupt?token={self.token}", method="POST", body="")

        async def culled():
            return await self.kernels() == []
        await until(culled)
