"""./lab and the evobook command."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from evobook import jars, jdk, launch
from session import ROOT, assert_searches_live, newest_jdk, start


def lab(*arguments: str | Path, **env: str) -> subprocess.CompletedProcess[str]:
    command = [ROOT / "lab", *arguments]
    return subprocess.run(command, env={**os.environ, **env}, capture_output=True, text=True)


def program(path: Path, script: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)


def test_run_fails_with_the_cell_and_still_writes_the_results(tmp_path: Path) -> None:
    cells = ["6 * 7", 'throw new IllegalStateException("no luck");', "8 * 9"]
    path = tmp_path / "my notebook.ipynb"
    nbformat.write(
        nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells))), path
    )
    result = lab("run", path, "--output", tmp_path / "out")
    assert result.returncode == 1
    assert "Cell [2] failed" in result.stderr
    assert "IllegalStateException: no luck" in result.stderr
    page, executed = tmp_path / "out/my notebook.html", tmp_path / "out/my notebook.ipynb"
    assert str(page) in result.stdout and str(executed) in result.stdout
    assert nbformat.read(executed, 4).cells[0].outputs[0].data["text/plain"] == "42"
    assert not re.search(r"""(src|href)=["']https?:|import\(""", page.read_text())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "absent.ipynb"], "Cannot read absent.ipynb"),
        (["run", ROOT / "pom.xml"], "is not a Jupyter notebook"),
        (["instal"], "there is no command instal"),
        (["install", "--gpu"], "no option --gpu"),
    ],
)
def test_a_wrong_argument_is_named(arguments: list[str], message: str) -> None:
    result = lab(*arguments)
    assert result.returncode == 1
    assert message in result.stderr


def test_every_missing_prerequisite_is_named(tmp_path: Path) -> None:
    for name in ("bash", "dirname", "sed"):
        (tmp_path / name).symlink_to(shutil.which(name) or name)
    result = lab("install", PATH=str(tmp_path), JAVA_HOME="")
    assert result.returncode == 1
    assert all(name in result.stderr for name in ("JDK", "Maven", "Python"))


def test_doctor_reports_a_healthy_machine() -> None:
    result = lab("doctor")
    assert result.returncode == 0, result.stdout
    for row in (r"JDK +\d+", "Kernel +evobook", "Engine +PyTorch", r"Threads +\d", "Devices +cpu"):
        assert re.search(row, result.stdout)


def test_a_jre_is_told_to_install_a_jdk_by_doctor_and_in_the_cell(tmp_path: Path) -> None:
    program(tmp_path / "jre/bin/java", "echo java.base@21.0.1")
    env = {"JAVA_HOME": str(tmp_path / "jre")}
    result = lab("doctor", **env)
    assert result.returncode == 1
    assert re.search("WRONG: .* is a JRE.*Install a JDK", result.stdout)
    with start(tmp_path, env=env) as session:
        assert "Install a JDK" in session.attempt("1 + 1").error


def test_cuda_takes_only_the_cpu_library_off_the_class_path(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(jars, "SETTINGS", tmp_path / "settings")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    everything = jars.class_path()
    jars.choose_cuda(True)
    assert jars.class_path() == everything  # no driver, so DJL must download nothing
    program(tmp_path / "bin/nvidia-smi", "")
    (dropped,) = set(everything) - set(jars.class_path())
    assert "pytorch-native-cpu" in dropped
    jars.choose_cuda(False)
    assert jars.class_path() == everything


def test_addons_and_the_user_have_the_last_word(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    addon = tmp_path / "addons" / "extra"
    addon.mkdir(parents=True)
    (addon / "jvm.options").write_text("# why\n-Dextra=1\n")
    monkeypatch.setattr(jars, "SETTINGS", tmp_path)
    monkeypatch.setenv("EVOBOOK_JVM_OPTS", '-XX:+UseG1GC "-Dname=a b"')
    options = launch.jvm_options(jdk.find())
    assert options[-3:] == ["-Dextra=1", "-XX:+UseG1GC", "-Dname=a b"]
    assert "-XX:+UseSerialGC" not in options  # the JVM refuses two collectors
    assert jars.class_path()[-1] == str(addon / "*")


def test_the_newest_jdk_runs_without_noise(tmp_path: Path) -> None:
    with start(tmp_path, env={"JAVA_HOME": str(newest_jdk())}) as session:
        assert Path(session.run('System.getProperty("java.home")').text).samefile(newest_jdk())
        assert_searches_live(session)
        session.run('Tables.write(Tables.of(snes.history()), "history.csv");')
        session.run('Charts.convergence(snes).save("chart.pdf");')
        session.run("int f() { return 1; } IntSupplier g = () -> f(); int f() { return 2; }")
        session.run("import java.text.*;")
        assert "still uses the old `f`" in session.attempt("g.getAsInt()").stream("stderr")


def test_the_summary_names_skips_and_fails_on_them_when_asked(tmp_path: Path) -> None:
    def summary(reason: str, *options: str) -> tuple[int, str]:
        (tmp_path / "target").mkdir(exist_ok=True)
        (tmp_path / "target/pytest.xml").write_text(f"""<testsuite><testcase name="ran"/>
            <testcase classname="a" name="b"><skipped message="{reason}"/></testcase>
            </testsuite>""")
        command = [sys.executable, str(ROOT / ".ci/summary.py"), *options]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        return result.returncode, result.stdout

    assert summary("needs tex") == (0, "SKIPPED a.b: needs tex\n1 passed, 0 failed, 1 skipped\n")
    assert summary("needs tex", "--no-skips")[0] == 1
    assert summary("Assumption failed: needs a GPU", "--no-skips")[0] == 0
    assert "SKIPPED a.b: needs classic IJava" in summary("needs classic IJava", "--no-skips")[1]
