"""Drives a real kernel over the Jupyter protocol."""

import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from evobook import jdk
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

ROOT = Path(__file__).resolve().parents[2]
JARS = ROOT / "kernel" / "target" / "lib"
BINDER_HEAP = "-Xmx900m"  # what binder/start gives the kernel
PATIENCE = 240  # seconds; only a hang should reach it

SPHERE = """Problem.minimize(x -> x.square().sum())
    .solutionLength(5).initialBounds(-1, 1).seed(1).build()"""

Message = dict[str, Any]


@dataclass
class Cell:
    """All that one cell sent."""

    messages: list[Message] = field(default_factory=list)
    reply: Message = field(default_factory=dict)
    seconds: float = 0

    def contents(self, *kinds: str) -> list[Any]:
        return [m["content"] for m in self.messages if m["msg_type"] in kinds]

    def stream(self, name: str) -> str:
        return "".join(c["text"] for c in self.contents("stream") if c["name"] == name)

    @property
    def number(self) -> int:
        return int(self.contents("execute_input")[0]["execution_count"])

    @property
    def frames(self) -> list[dict[str, str]]:
        return [c["data"] for c in self.contents("display_data", "update_display_data")]

    @property
    def result(self) -> dict[str, str]:
        (result,) = self.contents("execute_result")
        return dict(result["data"])

    @property
    def text(self) -> str:
        return self.result["text/plain"]

    @property
    def error(self) -> str:
        lines = [line for c in self.contents("error") for line in c["traceback"]]
        return re.sub(r"\x1b\[[\d;]*m", "", "\n".join(lines))


@dataclass
class Session:
    manager: KernelManager
    client: BlockingKernelClient

    def attempt(
        self, code: str, interrupt_when: Callable[[Cell], bool] | None = None, **options: Any
    ) -> Cell:
        started = time.monotonic()
        deadline = started + PATIENCE
        request = self.client.execute(code, stop_on_error=False, **options)
        cell = Cell()
        while True:
            message = self.client.get_iopub_msg(timeout=max(0.1, deadline - time.monotonic()))
            if message["parent_header"].get("msg_id") != request:
                continue
            if message["content"].get("execution_state") == "idle":
                break
            cell.messages.append(message)
            if interrupt_when and interrupt_when(cell):
                interrupt_when = None
                self.manager.interrupt_kernel()
        cell.reply = self.reply_to(request)
        cell.seconds = time.monotonic() - started
        return cell

    def run(self, code: str) -> Cell:
        """Runs a cell that must neither fail nor complain."""
        cell = self.attempt(code)
        assert not cell.error, f"{code}\n{cell.error}"
        assert not cell.stream("stderr"), f"{code}\n{cell.stream('stderr')}"
        return cell

    def statuses(self, cells: list[str], **options: bool) -> list[str]:
        """Sends the cells at once, as Run All does, and says how each ended."""
        requests = [self.client.execute(code, **options) for code in cells]
        return [self.reply_to(request)["status"] for request in requests]

    def reply_to(self, request: str) -> dict[str, Any]:
        while True:  # a slow start leaves replies to repeated requests for the kernel's info
            reply = self.client.get_shell_msg(timeout=PATIENCE)
            if reply["parent_header"]["msg_id"] == request:
                return dict(reply["content"])

    def number(self, code: str) -> float:
        return float(self.run(code).text)


@contextmanager
def start(
    folder: Path,
    name: str = "evobook",
    prefix: Path = Path(sys.prefix),
    env: dict[str, str] | None = None,
) -> Iterator[Session]:
    """Starts a kernel of the Python environment at the prefix, as its own Jupyter would."""
    specs = KernelSpecManager(kernel_dirs=[str(prefix / "share" / "jupyter" / "kernels")])
    manager = KernelManager(kernel_name=name, kernel_spec_manager=specs, ip="127.0.0.1")
    spec = manager.kernel_spec
    assert spec is not None
    if spec.argv[0] == "python":
        spec.argv[0] = str(prefix / "bin" / "python")
    spec.env.update(env or {})
    manager.start_kernel(cwd=str(folder))
    client = manager.blocking_client()
    client.start_channels()
    try:
        client.wait_for_ready(timeout=PATIENCE)
        yield Session(manager, client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def newest_jdk() -> Path:
    """Of the JDKs that are installed beside the one in use."""
    home = Path(jdk.find().java).resolve().parents[1]
    releases = [r for r in home.parent.glob("*/release") if (r.parent / "bin/javac").exists()]
    version = re.compile(r'JAVA_VERSION="(\d+)')
    return max(releases, key=lambda r: int(version.findall(r.read_text())[0])).parent


def assert_searches_live(session: Session) -> None:
    """What every way of installing must end in: a table, and a chart that is updated in place."""
    table = session.run(f"var problem = {SPHERE}; problem.generateBatch(3)")
    assert "<table" in table.result["text/html"]
    cell = session.run("var snes = Snes.on(problem).build(); live(snes).run(200)")
    assert len(cell.contents("display_data")) == 1
    assert cell.contents("update_display_data")
    assert "step 200 of 200" in cell.frames[-1]["text/plain"]
    assert "image/png" in cell.frames[-1]
    assert session.number("snes.best().eval()") < 1e-6
