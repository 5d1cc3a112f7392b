"""Times cells from the request until both the reply and idle have arrived."""

import subprocess
import sys
import time
from statistics import median
from typing import Any

from jupyter_client.manager import start_new_kernel

# For each workload, cell i in Go and in Python.
WORKLOADS = {
    "an expression": ("{i} + 1", "{i} + 1"),
    "a new variable": ("x{i} := {i}", "x{i} = {i}"),
}


def session(kernel: str, template: str, cells: int) -> list[float]:
    """Returns the milliseconds that each cell took in a fresh kernel."""
    client: Any  # Its declared type lacks the blocking methods.
    manager, client = start_new_kernel(kernel_name=kernel, stderr=subprocess.DEVNULL)
    times = []
    try:
        for i in range(cells):
            start = time.perf_counter()
            reply = client.execute_interactive(template.format(i=i), timeout=60, output_hook=lambda _: None)
            times.append(1000 * (time.perf_counter() - start))
            if reply["content"]["status"] != "ok":
                raise RuntimeError(reply["content"])
    finally:
        client.stop_channels()
        manager.shutdown_kernel()
    return times


def main(cells: int, rounds: int) -> None:
    print(f"Median ms for a cell, over {rounds} sessions. Early is cells 6 to 15, late the last 10 of {cells}.")
    print(f"{'cell':16}{'alfven':>8}{'ipykernel':>11}{'ratio':>7}{'early':>9}{'late':>7}{'late/early':>12}")
    for name, (go, python) in WORKLOADS.items():
        pairs = [(session("alfven", go, cells), session("python3", python, cells)) for _ in range(rounds)]
        ours = median(t for times, _ in pairs for t in times)
        theirs = median(t for _, times in pairs for t in times)
        early = median(t for times, _ in pairs for t in times[5:15])
        late = median(t for times, _ in pairs for t in times[-10:])
        print(f"{name:16}{ours:8.2f}{theirs:11.2f}{ours / theirs:7.2f}{early:9.2f}{late:7.2f}{late / early:12.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
