"""The wheel's build hook: builds the jars with Maven and tags the wheel for their platform."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# PyTorch's native library, by its Maven classifier, is what ties the wheel to a platform.
PLATFORM_TAGS = {
    "linux-x86_64": "linux_x86_64",
    "linux-aarch64": "linux_aarch64",
    "osx-aarch64": "macosx_15_0_arm64",
    "win-x86_64": "win_amd64",
}


class BuildJars(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # ./lab builds the jars, and they are used in place
            return
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit("Building Evobook needs Maven (mvn) and a JDK, 17 or newer.")
        jars = Path(self.root, "kernel", "target", "lib")
        shutil.rmtree(jars, ignore_errors=True)
        options = ["-B", "-q", "-Dquick", "-Dmaven.test.skip", "-pl", "kernel", "-am"]
        subprocess.run([maven, *options, "package"], cwd=self.root, check=True)

        (native,) = jars.glob("pytorch-native-cpu-*.jar")
        (tag,) = (tag for name, tag in PLATFORM_TAGS.items() if native.stem.endswith(name))
        build_data["force_include"][str(jars)] = "evobook/lib"
        build_data["tag"] = f"py3-none-{tag}"
        build_data["pure_python"] = False
