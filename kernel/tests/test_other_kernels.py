"""The extension in kernels that we did not start."""

import json
import os
from pathlib import Path

import pytest
from session import JARS, Session, assert_searches_live, start

LOAD = f'%classpath "{JARS}/*.jar"'


def assert_is_extended(session: Session) -> None:
    assert_searches_live(session)
    session.run("int f() { return 1; } IntSupplier g = () -> f(); int f() { return 2; }")
    assert "still uses the old `f`" in session.attempt("g.getAsInt()").stream("stderr")


def test_one_line_loads_the_extension_into_stock_jjava(tmp_path: Path) -> None:
    with start(tmp_path, "java") as session:
        session.run(LOAD)
        assert_is_extended(session)
        assert session.statuses(["1 / 0", "1"]) == ["error", "aborted"]


# No package registry has IJava. Name its jar in this variable to test against it; without it,
# IJavaHostTest covers the adapter on IJava's base library.
IJAVA = os.environ.get("EVOBOOK_TEST_IJAVA_JAR")


@pytest.mark.skipif(not IJAVA, reason="needs classic IJava: name its jar in EVOBOOK_TEST_IJAVA_JAR")
def test_that_line_and_one_call_load_it_into_classic_ijava(tmp_path: Path) -> None:
    spec = tmp_path / "share/jupyter/kernels/ijava/kernel.json"
    spec.parent.mkdir(parents=True)
    argv = ["java", "-jar", IJAVA, "{connection_file}"]
    spec.write_text(json.dumps({"argv": argv, "display_name": "IJava", "language": "java"}))
    with start(tmp_path, "ijava", tmp_path) as session:
        session.run(LOAD)
        session.run("dev.evobook.kernel.Notebook.installInIJava();")
        assert_is_extended(session)
