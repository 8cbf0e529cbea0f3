"""Jupyter's own conformance tests, and the rules of its protocol that they leave out."""

from pathlib import Path
from typing import ClassVar

import jupyter_kernel_test
from session import PATIENCE, SPHERE, Session, start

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

    code_inspect_sample = "Snes.on("
    code_history_pattern = "6 ?*7"
    supported_history_operations = ("tail", "range", "search")

    # JJava has no pager or clear_output.
    test_pager = test_clear_output = None


def test_an_error_stops_the_cells_behind_it_but_not_later_ones(kernel: Session) -> None:
    cells = ["int reached = 1;", "undeclared + 1", "reached = 2;", "reached = 3;"]
    assert kernel.statuses(cells) == ["ok", "error", "aborted", "aborted"]
    assert kernel.number("reached") == 1
    assert kernel.statuses(cells, stop_on_error=False) == ["ok", "error", "ok", "ok"]
    assert kernel.statuses(cells, silent=True) == ["ok", "error", "ok", "ok"]


def test_an_interrupt_stops_them_too_and_other_requests_are_answered(kernel: Session) -> None:
    client = kernel.client
    slow = client.execute('{ System.out.println("asleep"); Thread.sleep(600_000); }')
    behind, completion = client.execute("int exported = 1;"), client.complete("SolutionBat")
    while "asleep" not in client.get_iopub_msg(timeout=PATIENCE)["content"].get("text", ""):
        pass
    kernel.manager.interrupt_kernel()
    assert kernel.reply_to(slow)["status"] == "error"
    assert kernel.reply_to(behind)["status"] == "aborted"
    assert "SolutionBatch" in kernel.reply_to(completion)["matches"]
    assert "cannot find symbol" in kernel.attempt("exported").error


def test_an_interrupt_stops_a_first_cell_that_still_waits_for_the_compiler(tmp_path: Path) -> None:
    # Interpreted, the compiler needs several seconds for the imports.
    with start(tmp_path, env={"EVOBOOK_JVM_OPTS": "-Xint"}) as session:
        first = session.client.execute("int began = 1;")
        while session.client.get_iopub_msg(timeout=PATIENCE)["msg_type"] != "execute_input":
            pass
        session.manager.interrupt_kernel()
        assert session.reply_to(first)["status"] == "error"
        assert "cannot find symbol" in session.attempt("began").error


def test_silent_and_unstored_cells_leave_no_trace(kernel: Session) -> None:
    first = kernel.run("int quiet = 0;")
    silent = kernel.attempt('System.out.println("a"); display("b"); ++quiet', silent=True)
    assert [message["msg_type"] for message in silent.messages] == ["status"]
    unstored = kernel.attempt("++quiet", store_history=False)
    assert unstored.text == "2"
    assert silent.reply["execution_count"] == unstored.reply["execution_count"] == first.number
    assert kernel.run("quiet").number == first.number + 1
    asked = kernel.client.history(hist_access_type="range", session=0, start=first.number)
    assert [entry[1:] for entry in kernel.reply_to(asked)["history"]] == [
        [first.number, "int quiet = 0;"],
        [first.number + 1, "quiet"],
    ]


def test_user_expressions_are_evaluated_after_the_cell(kernel: Session) -> None:
    asked = {"twice": "2 * side", "wrong": "undeclared"}
    values = kernel.attempt("int side = 4;", user_expressions=asked).reply["user_expressions"]
    assert values["twice"]["data"]["text/plain"] == "8"
    assert values["wrong"]["status"] == "error"


def test_a_request_that_fails_is_still_answered(kernel: Session) -> None:
    reply = kernel.reply_to(kernel.client.complete("Snes", cursor_pos=99))
    assert reply["status"] == "error"
    assert kernel.number("1") == 1


def test_system_exit_says_what_happened(tmp_path: Path) -> None:
    with start(tmp_path) as session:
        cell = session.attempt('{ System.out.print("last words"); System.exit(3); }')
        assert cell.stream("stdout") == "last words"
        assert "called System.exit" in cell.error
        assert cell.reply["status"] == "error"
