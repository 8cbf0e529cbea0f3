"""The `evobook` command."""

import argparse
import importlib.util
import sys
from pathlib import Path
from types import ModuleType

from evobook import SetupError, jars, jdk, launch, notebooks


def main() -> int:
    try:
        if sys.argv[1:2] == ["lab"]:  # argparse would claim JupyterLab's options
            jdk.find()
            return notebooks.open_lab(sys.argv[2:])
        arguments = _parser().parse_args()
        return int(arguments.action(arguments))
    except SetupError as error:
        print(f"evobook: {error}", file=sys.stderr)
        return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="evobook", description="Evolutionary search for Java, inside Jupyter."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    commands.add_parser("lab", help="open JupyterLab; further arguments go to it")

    run = commands.add_parser("run", help="execute a notebook with no browser")
    run.add_argument("notebook", type=Path)
    run.add_argument(
        "--output", type=Path, default=Path("build"), help="folder for the results (default: build)"
    )
    run.set_defaults(action=lambda given: notebooks.run(given.notebook, given.output))

    check = commands.add_parser("doctor", help="show the JDK, kernel, engine, threads and devices")
    check.set_defaults(action=lambda _: _module("doctor").report())

    prepare = commands.add_parser(
        "prepare", help="make the archive with which kernels start sooner"
    )
    prepare.set_defaults(action=lambda _: _module("rehearsal").prepare())

    engine = commands.add_parser("engine", help="choose PyTorch's CPU or CUDA build")
    engine.add_argument("build", choices=["cpu", "cuda"])
    engine.set_defaults(action=lambda given: _choose_engine(given.build))

    folder = commands.add_parser("jars", help="print the folder of jars, for another Java kernel")
    folder.set_defaults(action=lambda _: print(jars.library_folder()) or 0)

    kernel = commands.add_parser("kernel", help="start the kernel (Jupyter does this)")
    kernel.add_argument("connection_file")
    kernel.add_argument("ignored", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    kernel.set_defaults(action=lambda given: _kernel(given.connection_file))
    return parser


def _module(name: str) -> ModuleType:
    """Imported when its command is given, so that a kernel does not wait for it."""
    return importlib.import_module(f"evobook.{name}")


def _choose_engine(build: str) -> int:
    jars.choose_cuda(build == "cuda")
    if build == "cpu":
        print("New kernels use the CPU build of PyTorch.")
    elif jars.has_gpu_driver():
        print("New kernels use the CUDA build of PyTorch, which DJL downloads at the first start.")
        print("The doctor command does that now, and lists the GPUs.")
    else:
        print("CUDA is chosen, but there is no NVIDIA driver (nvidia-smi) on this machine.")
        print("Kernels use the CPU build of PyTorch until there is one.")
    return 0


def _kernel(connection_file: str) -> int:
    try:
        return launch.kernel(connection_file)
    except SetupError as error:
        if importlib.util.find_spec("ipykernel") is None:
            raise
        from evobook import stand_in

        print(f"evobook: {error}", file=sys.stderr)
        stand_in.serve(connection_file, str(error))
        return 1
