"""Answers every cell with the reason why Java did not start.

Jupyter shows a kernel's own complaints only in the server's log, where nobody looks.
"""

from typing import Any

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel


def serve(connection_file: str, reason: str) -> None:
    class StandIn(Kernel):
        implementation = "evobook"
        implementation_version = "0"
        banner = reason
        language_info = {"name": "java"}  # noqa: RUF012

        async def do_execute(self, *args: Any, **kwargs: Any) -> dict[str, Any]:
            advice = f"{reason} Then start Jupyter again."
            error = {"ename": "SetupError", "evalue": reason, "traceback": [advice]}
            self.send_response(self.iopub_socket, "error", error)
            return {"status": "error", "execution_count": self.execution_count, **error}

    IPKernelApp.launch_instance(argv=["-f", connection_file], kernel_class=StandIn)
