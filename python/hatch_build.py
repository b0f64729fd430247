"""Builds the engine into the wheel.

GOOS and GOARCH choose another platform, and GO another go command. XSDD_NOTICES names the file of third-party
licences, which `make dist` gives to the wheels that are to be handed out.
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The program is static, so on Linux it runs with any C library. Go needs macOS 12.
PLATFORMS = {
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("linux", "amd64"): "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}


class EngineHook(BuildHookInterface):  # type: ignore[type-arg]
    """The step that compiles `cmd/xsdd`."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Compile the engine, and tag the wheel with its platform."""
        go = shutil.which(os.environ.get("GO", "go"))
        if go is None:
            raise RuntimeError("building xsdd from source needs Go 1.26 or later on the PATH; a wheel needs none")
        system, processor = subprocess.check_output([go, "env", "GOOS", "GOARCH"], cwd=self.root, text=True).split()
        inside = "xsdd/_bin/xsdd" + (".exe" if system == "windows" else "")
        self._scratch = tempfile.TemporaryDirectory()
        program = Path(self.root, "python", inside) if version == "editable" else Path(self._scratch.name, inside)
        command = [go, "build", "-trimpath", "-ldflags=-s -w", "-o", str(program), "./cmd/xsdd"]
        subprocess.run(command, cwd=self.root, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
        if version != "editable":
            build_data["force_include"][str(program)] = inside
        if notices := os.environ.get("XSDD_NOTICES"):
            build_data["extra_metadata"][notices] = Path(notices).name
        build_data["pure_python"] = False
        if (system, processor) in PLATFORMS:
            build_data["tag"] = f"py3-none-{PLATFORMS[system, processor]}"
        else:
            build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        """Remove the engine's copy outside the wheel."""
        self._scratch.cleanup()
