"""How the kernel's process starts and ends, and what it needs from the system."""

import ctypes
import os
import platform
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from evobook import SetupError, class_data, jars, jdk, rehearsal, system
from jupyter_client.connect import write_connection_file
from session import PATIENCE, start


def test_files_beside_the_notebook_do_not_stand_in_for_modules(tmp_path: Path) -> None:
    for name in ("random", "argparse", "subprocess", "json"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    with start(tmp_path) as session:
        assert session.number("6 * 7") == 42
    command = [sys.executable, "-m", "evobook", "lab", "--version"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)


def test_the_jvm_ends_with_a_launcher_that_waits_for_it_as_on_windows(tmp_path: Path) -> None:
    connection, _ = write_connection_file(str(tmp_path / "c.json"), ip="127.0.0.1", key=b"k")
    script = "from evobook import launch; launch.hand_over = launch.wait_for;"
    script += f"launch.kernel({connection!r})"
    env = {**os.environ, "JJAVA_STARTUP_SCRIPT": 'System.out.println("up");'}
    with subprocess.Popen(
        [sys.executable, "-c", script], env=env, stdout=subprocess.PIPE
    ) as parent:
        assert parent.stdout and parent.stdout.readline() == b"up\n"
        (jvm,) = psutil.Process(parent.pid).children()
        parent.kill()
        parent.wait()
        deadline = time.monotonic() + PATIENCE
        try:
            while jvm.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
                time.sleep(0.1)
            jvm.kill()
        except psutil.NoSuchProcess:
            pass
        assert time.monotonic() < deadline


def test_the_engine_takes_no_more_threads_than_the_container_has_processors() -> None:
    env = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    env["EVOBOOK_JVM_OPTS"] = "-XX:ActiveProcessorCount=1"  # what the JVM makes of a CPU quota
    command = [sys.executable, "-m", "evobook", "doctor"]
    assert "1 in the engine, on 1 " in subprocess.check_output(command, env=env, text=True)


def test_a_prepared_kernel_loads_its_classes_from_the_archive_and_no_engine(tmp_path: Path) -> None:
    rehearsal.prepare()
    log = tmp_path / "classes.log"
    with start(tmp_path, env={"EVOBOOK_JVM_OPTS": f"-Xlog:class+load:file={log}"}) as session:
        session.run("""live(Snes.on(Problem.minimize(Fitness.plain(x -> x[0] * x[0]))
            .solutionLength(2).build()).build()).run(3);""")
        assert session.run("dev.evobook.internal.memory.Engines.isStarted()").text == "false"
    for name in ("jdk.jshell.JShell", "dev.evobook.chart.Chart", "dev.evobook.search.Searcher"):
        assert f"{name} source: shared objects file" in log.read_text()


def test_a_jdks_release_file_says_what_the_jdk_itself_says() -> None:
    java = jdk.find().java
    assert jdk._from_release_file(java) in (jdk._from_listing(java), None)


def test_a_release_file_is_read_without_starting_java(tmp_path: Path) -> None:
    (tmp_path / "release").write_text('JAVA_VERSION="21.0.1"\nMODULES="java.base jdk.jshell"\n')
    java = str(tmp_path / "bin" / "java")
    modules = frozenset({"java.base", "jdk.jshell"})
    assert jdk._from_release_file(java) == jdk.Jdk(java, "21.0.1", modules)


def test_an_archive_is_only_for_the_jars_that_it_was_made_of(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(jars, "library_folder", lambda: tmp_path)
    (tmp_path / "a.jar").write_text("one")
    class_data.file(jdk.find()).touch()
    assert class_data.jvm_options(jdk.find())
    (tmp_path / "a.jar").write_text("another")
    assert not class_data.jvm_options(jdk.find())


def absent(library: str, winmode: int) -> None:
    raise OSError(library)


@pytest.mark.parametrize(
    ("name", "machine", "version", "complaint"),
    [
        ("Linux", "x86_64", "2.29", ""),
        ("Linux", "x86_64", "2.28", "needs glibc 2.29 or newer, and this system has glibc 2.28"),
        ("Linux", "x86_64", "", "another C library"),
        ("Linux", "aarch64", "2.31", "needs glibc 2.32"),
        ("Darwin", "arm64", "15.0", ""),
        ("Darwin", "arm64", "14.7.1", "needs macOS 15"),
        ("Darwin", "x86_64", "15.0", "no PyTorch for Java on Darwin x86_64"),
        ("Windows", "AMD64", "", "Visual C.. Redistributable"),
    ],
)
def test_a_system_on_which_the_engine_cannot_load_is_named(
    name: str, machine: str, version: str, complaint: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(platform, "system", lambda: name)
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setattr(platform, "libc_ver", lambda: ("glibc" if version else "", version))
    monkeypatch.setattr(platform, "mac_ver", lambda: (version,))
    monkeypatch.setattr(ctypes, "CDLL", absent)
    if complaint:
        with pytest.raises(SetupError, match=complaint):
            system.describe()
    else:
        assert version in system.describe()


@pytest.mark.parametrize(
    ("options", "before", "after"),
    [("", 40, 80), ("-XX:MinHeapFreeRatio=20", 20, 20), ("-XX:MaxHeapFreeRatio=50", 40, 40)],
)
def test_large_populations_get_room_unless_the_user_has_sized_the_heap(
    tmp_path: Path, options: str, before: int, after: int
) -> None:
    free_share_after = """Snes.on(TestFunctions.sphere(100).build()).popsize({}).build().run(1);
        Integer.parseInt(java.lang.management.ManagementFactory
            .getPlatformMXBean(com.sun.management.HotSpotDiagnosticMXBean.class)
            .getVMOption("MinHeapFreeRatio").getValue())"""
    with start(tmp_path, env={"EVOBOOK_JVM_OPTS": options}) as session:
        assert session.run(free_share_after.format(20)).text == str(before)
        assert session.run(free_share_after.format(1000)).text == str(after)


def test_a_completion_before_any_cell_knows_the_imports(tmp_path: Path) -> None:
    with start(tmp_path) as session:
        assert "CmaEs" in session.reply_to(session.client.complete("CmaE"))["matches"]
