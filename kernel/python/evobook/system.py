"""What PyTorch's native library needs from the operating system."""

import ctypes
import platform
import re

from evobook import SetupError

OLDEST_GLIBC = {"x86_64": "2.29", "aarch64": "2.32"}
OLDEST_MACOS = "15"
VISUAL_CPP = ("vcruntime140.dll", "vcruntime140_1.dll", "msvcp140.dll")


def describe() -> str:
    """The system in a few words. Raises SetupError if the engine cannot load on it."""
    name, machine = platform.system(), platform.machine()
    if name == "Linux" and machine in OLDEST_GLIBC:
        return f"Linux on {machine}, {_glibc(OLDEST_GLIBC[machine])}"
    if name == "Darwin" and machine == "arm64":
        return f"{_macos()} on {machine}"
    if name == "Windows" and machine == "AMD64":
        return f"Windows on {machine}, with {_visual_cpp()}"
    raise SetupError(
        f"there is no PyTorch for Java on {name} {machine}. It exists for Linux on x86-64 and"
        " aarch64, macOS on Apple silicon, and Windows on x86-64."
    )


def _glibc(oldest: str) -> str:
    library, version = platform.libc_ver()
    if library != "glibc" or _numbers(version) < _numbers(oldest):
        found = f"{library} {version}" if library else "another C library"
        raise SetupError(
            f"PyTorch needs glibc {oldest} or newer, and this system has {found}."
            " Use a newer Linux, or a container of one."
        )
    return f"glibc {version}"


def _macos() -> str:
    version = platform.mac_ver()[0]
    if _numbers(version) < _numbers(OLDEST_MACOS):
        raise SetupError(f"PyTorch needs macOS {OLDEST_MACOS} or newer, and this is {version}.")
    return f"macOS {version}"


def _visual_cpp() -> str:
    for library in VISUAL_CPP:
        try:
            ctypes.CDLL(library, winmode=0)
        except OSError as error:
            raise SetupError(
                f"PyTorch needs the Visual C++ runtime, and {library} is missing."
                " Install the Microsoft Visual C++ Redistributable for x64."
            ) from error
    return "the Visual C++ runtime"


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]
