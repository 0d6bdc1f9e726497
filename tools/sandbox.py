"""Runs Wireshark's programs with a freshly built plugin and an empty configuration."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Sequence, Union

NOBODY = 65534
Argument = Union[str, Path]


class Sandbox:
    """Root's Wireshark ignores WIRESHARK_PLUGIN_DIR, so root runs everything as nobody."""

    def __init__(self, build: Path, with_plugin: bool = True) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="imsconf-"))
        self.folder.chmod(0o777)
        self.command = Path(shutil.copy(build / "imsconf", self.folder))
        self.environment = {"PATH": os.environ["PATH"], "HOME": str(self.folder),
                            "LC_ALL": "C.UTF-8", "TZ": "UTC",
                            "WIRESHARK_PLUGIN_DIR": str(self.folder / "plugins")}
        series = re.findall(r"\d+\.\d+", self.output([self.command, "--version"]))[-1]
        self.plugin = self.folder / "plugins" / series / "epan" / "imsconf.so"
        self.plugin.parent.mkdir(parents=True)
        if with_plugin:
            shutil.copy(build / "imsconf.so", self.plugin)
            (self.plugin.parent.parent / "wiretap").mkdir()
            shutil.copy(build / "imsconf_log.so", self.plugin.parent.parent / "wiretap")
        loaded = re.findall(r"\S+/imsconf\.so", self.output(["tshark", "-G", "plugins"]))
        if loaded != [str(self.plugin)] * with_plugin:
            raise RuntimeError(f"tshark loads {loaded} in place of the plugin just built")

    def options(self, **more: Any) -> dict[str, Any]:
        """The keyword arguments for subprocess."""
        user = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.geteuid() == 0 else {}
        return {"env": self.environment, "cwd": self.folder, **user, **more}

    def run(self, arguments: Sequence[Argument], **more: Any) -> "subprocess.CompletedProcess[str]":
        options = self.options(**{"timeout": 300, **more})
        return subprocess.run(arguments, capture_output=True, text=True, **options)

    def output(self, arguments: Sequence[Argument], **more: Any) -> str:
        result = self.run(arguments, **more)
        if result.returncode:
            raise RuntimeError(f"{arguments} ended with {result.returncode}: {result.stderr}")
        return result.stdout

    def close(self) -> None:
        shutil.rmtree(self.folder)
