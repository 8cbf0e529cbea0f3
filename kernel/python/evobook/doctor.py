"""Reports what the kernel will run on, and what is wrong."""

import importlib.metadata
import os
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from evobook import SetupError, class_data, jars, jdk, launch, system
from evobook.notebooks import KERNEL_NAME


def report() -> int:
    version = importlib.metadata.version("evobook")
    _row("Evobook", f"{version}, on Python {sys.version.split()[0]} in {sys.prefix}")
    can_start = [_check("JDK", _jdk), _check("JJava", _jjava), _check("Jars", _jars)]
    results = [*can_start, _check("Kernel", _kernelspec), _check("System", system.describe)]
    if all(can_start):
        _row("Start", _start())
        results.append(_check("Engine", _engine))
    print("Nothing is wrong." if all(results) else "Fix the lines marked WRONG.")
    return 0 if all(results) else 1


def _row(name: str, text: str) -> None:
    print(f"{name:<8} {text}", flush=True)


def _check(name: str, describe: Callable[[], str]) -> bool:
    try:
        _row(name, describe())
    except SetupError as error:
        _row(name, f"WRONG: {error}")
        return False
    return True


def _jdk() -> str:
    found = jdk.find()
    return f"{found.version} at {found.java}"


def _jjava() -> str:
    jar = jars.jjava()
    return f"{importlib.metadata.version('jjava')} at {jar}"


def _jars() -> str:
    addons = "".join(f", with {folder.name}" for folder in jars.addons())
    return f"{jars.library_folder()}{addons}"


def _kernelspec() -> str:
    folder = jars.jjava().parents[1] / KERNEL_NAME  # pip puts both kernelspecs in one place
    if not Path(folder, "kernel.json").is_file():
        raise SetupError(f"{folder} has no kernel.json. Install evobook again.")
    return f"{KERNEL_NAME} at {folder}"


def _start() -> str:
    archive = class_data.file(jdk.find())
    return f"from {archive}" if archive.exists() else "slower until you run `evobook prepare`"


def _engine() -> str:
    command = launch.java_command("dev.evobook.kernel.internal.EngineReport")
    result = subprocess.run(command, env=launch.environment(), capture_output=True, text=True)
    if result.returncode != 0:
        lines = (result.stdout + result.stderr).splitlines()
        said = " ".join(line for line in lines if not re.match("WARNING|1 compiler dir", line))
        hint = " `evobook engine cpu` goes back to the CPU." if jars.cuda_chosen() else ""
        raise SetupError(f"it does not start. {said}{hint}")
    facts = result.stdout.rstrip()
    if jars.cuda_chosen() and "gpu" not in facts.splitlines()[-1]:
        raise SetupError(f"CUDA is chosen, but {_why_no_gpu()}.\n{'':<8} {facts}")
    return facts


def _why_no_gpu() -> str:
    if not jars.has_gpu_driver():
        return "there is no NVIDIA driver (nvidia-smi): install it, or run `evobook engine cpu`"
    path = "CUDA_PATH" if os.name == "nt" else "LD_LIBRARY_PATH"
    return f"DJL sees no GPU: it needs the CUDA runtime (cudart) to be found through {path}"
