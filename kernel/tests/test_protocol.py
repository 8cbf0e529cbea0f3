"""Jupyter's own conformance tests."""

from typing import ClassVar

import jupyter_kernel_test
from session import PATIENCE, SPHERE

jupyter_kernel_test.TIMEOUT = PATIENCE


class TestProtocol(jupyter_kernel_test.KernelTests):
    kernel_name = "evobook"
    language_name = "Java"
    file_extension = ".jshell"
    code_hello_world = 'System.out.println("hello, world")'
    code_stderr = 'System.err.println("oops")'
    code_generate_error = 'throw new IllegalStateException("oops");'
    completion_samples: ClassVar = [
        {"text": "SolutionBat", "matches": {"SolutionBatch"}},
        {"text": "Problem.minim", "matches": {"minimize("}},
    ]
    complete_code_samples: ClassVar = ["1", "int a = 1;"]
    incomplete_code_samples: ClassVar = ["void f() {"]
    code_execute_result: ClassVar = [{"code": "6 * 7", "result": "42"}]
    code_display_data: ClassVar = [
        {"code": f"display({SPHERE}.generateBatch(2));", "mime": "text/html"}
    ]

    # JJava has no pager, history or clear_output.
    test_pager = test_history = test_clear_output = None

    def test_inspect(self) -> None:
        """In place of the inherited test: JJava finds nothing at the very end of a cell."""
        reply = self.kc.inspect("Snes.on(p)", 6, reply=True, timeout=PATIENCE)
        assert "Problem problem" in reply["content"]["data"]["text/plain"]

    def test_kernel_info(self) -> None:
        """In place of the inherited test, which wants a "status" that JJava's reply lacks."""
        info = self.kc.kernel_info(reply=True, timeout=PATIENCE)["content"]["language_info"]
        assert (info["name"], info["file_extension"]) == (self.language_name, self.file_extension)
