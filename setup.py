"""Puts the engines and the command into the Python package, and tags the wheel by what they need."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.errors import ExecError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
WORK = "artifacts/wheel"
# `./build.sh wheel` has compiled the contents already, and names their folder.
COMPILED = os.environ.get("HPCSPLIT_WHEEL_CONTENTS")
CONTENTS = Path(COMPILED or ROOT / WORK / "contents")

# What a manylinux wheel may expect of the system, and what our files have in fact needed.
SYSTEM_LIBRARIES = re.compile(r"(lib(c|m|dl|rt|pthread|gcc_s|z)\.so|ld-linux[\w-]*\.so)\.\d")


def compile_contents() -> None:
    """Compiles for the levels in HPCSPLIT_LEVELS, or else for this processor. It is what build.sh and build.ps1 do."""
    if not shutil.which("dotnet"):
        raise ExecError(
            "Building HpcSplit needs the .NET 10 SDK: https://dotnet.microsoft.com/download/dotnet/10.0. "
            "A wheel from `./build.sh wheel` installs without it."
        )
    driver = ROOT / "artifacts/build"
    levels = os.environ.get("HPCSPLIT_LEVELS", "").replace(",", " ").split()
    # Nobody expects pip to install system packages.
    environment = {"HPCSPLIT_NO_INSTALL": "1", "DOTNET_NOLOGO": "1", **os.environ}
    for words in (
        ["build", ROOT / "build", "--output", driver, "--verbosity", "quiet", "--disable-build-servers"],
        [driver / "HpcSplit.Build.dll", "wheel-contents", *levels],
    ):
        if subprocess.call(["dotnet", *map(str, words)], env=environment):
            raise ExecError("Compiling HpcSplit failed; the reason is above.")


def described_by(*tool: str) -> str:
    """What a tool says of all the programs and libraries."""
    binaries = [file for file in CONTENTS.rglob("*") if file.is_file() and file.suffix not in (".txt", ".c", ".sh")]
    return subprocess.check_output([*tool, *binaries], text=True, env={**os.environ, "LC_ALL": "C"})


def platform_tag() -> str:
    """The tag comes from the files, since the Python that builds them may be for another processor, or for two."""
    levels = {engine.stem.removeprefix("hpcsplit-") for engine in CONTENTS.glob("lib/hpcsplit-*")}
    arm = "armv8-a" in levels
    if sys.platform == "win32":
        return "win_arm64" if arm else "win_amd64"
    if sys.platform == "darwin":
        versions = re.findall(r"minos (\d+)\.(\d+)", described_by("otool", "-l"))
        # pip knows only whole versions, so 13.5 needs the tag of 14.
        oldest = max([11] + [int(major) + (minor != "0") for major, minor in versions])
        return f"macosx_{oldest}_0_{'arm64' if arm else 'x86_64'}"

    processor = "aarch64" if arm else "x86_64"
    needs = described_by("readelf", "--dynamic", "--version-info", "--wide")
    glibc = [int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", needs)]
    libraries = re.findall(r"\(NEEDED\).*\[(.*)\]", needs)
    # Without the narrowest level it would not run on every machine that the tag promises.
    if glibc and all(map(SYSTEM_LIBRARIES.fullmatch, libraries)) and (arm or "x86-64-v2" in levels):
        return f"manylinux_2_{max(glibc)}_{processor}"
    return f"linux_{processor}"


class Binary(Distribution):
    """The package is for one platform, although it has no extension module."""

    def has_ext_modules(self) -> bool:
        """Makes it install among the compiled packages."""
        return True


class BuildPackage(build_py):
    """Adds hpcsplit/_native."""

    def run(self) -> None:
        """Starts from an empty folder, since files of an earlier build would get into the wheel."""
        if not COMPILED:
            compile_contents()
        shutil.rmtree(self.build_lib, ignore_errors=True)
        super().run()
        shutil.copytree(CONTENTS, Path(self.build_lib, "hpcsplit/_native"))


class BuildWheel(bdist_wheel):
    """With ctypes one wheel serves every Python 3."""

    def get_tag(self) -> tuple[str, str, str]:
        """The interpreter, the ABI and the platform."""
        return "py3", "none", platform_tag() if CONTENTS.is_dir() else super().get_tag()[2]


(ROOT / WORK).mkdir(parents=True, exist_ok=True)
setup(
    version=re.findall(r"<Version>(.+)</Version>", (ROOT / "Directory.Build.props").read_text(encoding="utf-8"))[0],
    distclass=Binary,
    cmdclass={"build_py": BuildPackage, "bdist_wheel": BuildWheel},
    # By default setuptools would write into build/, which holds sources here.
    options={"build": {"build_base": f"{WORK}/build"}, "egg_info": {"egg_base": WORK}},
)
