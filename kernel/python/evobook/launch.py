"""Starts JJava, or another main class, in a JVM that is set up for Evobook."""

import os
import re
import shlex
import subprocess
import sys
import threading
from pathlib import Path

from evobook import class_data, jars, jdk

KERNEL = "dev.evobook.kernel.internal.host.KernelMain"


def java_command(main_class: str, *arguments: str) -> list[str]:
    found = jdk.find()
    path = os.pathsep.join(jars.class_path())
    return [found.java, *jvm_options(found), "-cp", path, main_class, *arguments]


def jvm_options(found: jdk.Jdk) -> list[str]:
    """Ours, then the add-ons', then the user's: of two that disagree the JVM takes the later."""
    chosen = " ".join(os.environ.get(name, "") for name in ("JJAVA_JVM_OPTS", "EVOBOOK_JVM_OPTS"))
    users = shlex.split(chosen.replace("\\", "\\\\"))  # a backslash is part of a Windows path
    ours = [*own_jvm_options(found, chosen), *class_data.jvm_options(found)]
    return [*ours, *jars.addon_jvm_options(), *users]


def own_jvm_options(found: jdk.Jdk, chosen: str) -> list[str]:
    """The collector is left to a user who has chosen one."""
    options = [
        "--add-opens=jdk.jshell/jdk.jshell=ALL-UNNAMED",
        "--add-opens=jdk.jshell/jdk.jshell.execution=ALL-UNNAMED",
        "--enable-native-access=ALL-UNNAMED",
        "-Djava.awt.headless=true",
        "-Dfile.encoding=UTF-8",
        # A small start and a cap that leaves half of the memory to PyTorch and Jupyter.
        "-Xms96m",
        "-XX:MaxRAMPercentage=50",
        # No full collections for the classes that every session loads.
        "-XX:MetaspaceSize=128m",
        # The optimizing compiler is for the search. It would spend its first seconds on javac.
        "-XX:+UnlockDiagnosticVMOptions",
        f"-XX:CompilerDirectivesFile={jars.PACKAGE / 'compiler_directives.json'}",
        "-XX:+DisplayVMOutputToStderr",  # it says that it has read them
    ]
    if not re.search(r"-XX:\+Use\w+GC\b", f"{chosen} {os.environ.get('JAVA_TOOL_OPTIONS', '')}"):
        # The serial collector grows the heap with the live data, not with the allocation rate.
        options.append("-XX:+UseSerialGC")
        # A search with large populations may raise the heap's free share to 80%.
        options += ["-Devobook.growHeap=true", "-XX:MaxHeapFreeRatio=85"]
        options.append("-XX:PretenureSizeThreshold=16m")
    # With its usual inlining, the optimizing compiler takes a core for seconds, since it builds
    # the same callees into every method of a step.
    options += ["-XX:MaxInlineLevel=9", "-XX:InlineSmallCode=1000", "-XX:FreqInlineSize=100"]
    if has_huge_pages():
        options.append("-XX:+UseTransparentHugePages")
    if found.feature >= 23:
        options.append("--sun-misc-unsafe-memory-access=allow")
    return options


def has_huge_pages() -> bool:
    try:
        return "[never]" not in Path("/sys/kernel/mm/transparent_hugepage/enabled").read_text()
    except OSError:
        return False


def environment() -> dict[str, str]:
    # glibc's caches of small blocks keep the freed, aligned buffers of PyTorch from merging, so
    # that each new one takes new memory. An arena for each thread holds on to more.
    tunables = {"tcache_count": 0, "mxfast": 0}
    # Memory that goes back to the system costs page faults in the next step: keep a little, and
    # give large arrays huge pages.
    tunables |= {"trim_threshold": 16 << 20, "mmap_threshold": 4 << 20}
    allocator = {
        "GLIBC_TUNABLES": ":".join(f"glibc.malloc.{k}={v}" for k, v in tunables.items()),
        "MALLOC_ARENA_MAX": "2",
        **({"THP_MEM_ALLOC_ENABLE": "1"} if has_huge_pages() else {}),
    }
    # The programs that a search runs are not to inherit these.
    allocator["EVOBOOK_JVM_ONLY"] = " ".join(name for name in allocator if name not in os.environ)
    # With no processor path, javac opens every jar to look for plug-ins, several times a statement.
    compiler = f"--processor-path=none {os.environ.get('JJAVA_COMPILER_OPTS', '')}".strip()
    return {**allocator, **os.environ, "JJAVA_COMPILER_OPTS": compiler, "OPT_OUT_TRACKING": "true"}


def hand_over(command: list[str], env: dict[str, str]) -> int:
    """Becomes the command, so that signals reach it; Windows can only wait for it."""
    if sys.platform == "win32":
        return wait_for(command, env)
    sys.stdout.flush()
    os.execve(command[0], command, env)


def wait_for(command: list[str], env: dict[str, str]) -> int:
    """Runs the command as a child. A kernel ends with this process, and with Jupyter."""
    child = subprocess.Popen(command, env={**env, "EVOBOOK_LAUNCHER_PID": str(os.getpid())})
    threading.Thread(target=_leave_with_jupyter, daemon=True).start()
    return child.wait()


def _leave_with_jupyter() -> None:
    """On Windows, Jupyter names itself by a handle that only this process has inherited."""
    handle = os.environ.get("JPY_PARENT_PID", "")
    if sys.platform == "win32" and handle.isdigit():
        import _winapi

        _winapi.WaitForSingleObject(int(handle), _winapi.INFINITE)
        os._exit(1)


def kernel(connection_file: str) -> int:
    command = java_command(KERNEL, connection_file)
    class_data.prepare_in_background(jdk.find())
    return hand_over(command, environment())
