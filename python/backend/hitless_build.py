"""Builds the wheel for pip (PEP 517). It needs only the standard library, so it works in an empty environment.

The one setting, build-dir, names a CMake build folder whose module is packed as it is, with nothing compiled.
"""
import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MODULE = "_core" + sysconfig.get_config_var("EXT_SUFFIX")
Settings = dict[str, str] | None


def _version() -> str:
    return str(re.findall(r"project\(hitless VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))[0])


def _metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = ["Metadata-Version: 2.1", f"Name: {project['name']}", f"Version: {_version()}",
             f"Summary: {project['description']}", f"Requires-Python: {project['requires-python']}"]
    for extra, needs in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    return "".join(line + "\n" for line in lines).encode()


def _compile(folder: Path) -> None:
    if not shutil.which("cmake"):
        sys.exit("hitless: cmake is missing; docs/python.md says what the build needs")
    generator = ["-G", "Ninja"] if shutil.which("ninja") else []
    left_out = [f"-DHITLESS_{part}=OFF" for part in ("PROGRAM", "INSTALL", "TESTS", "BENCHMARKS")]
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    for words in (["-S", str(ROOT), "-B", str(folder), *generator, *left_out, "-DCMAKE_BUILD_TYPE=Release",
                   "-DHITLESS_PYTHON_MODULE=ON", f"-DHITLESS_PYTHON={sys.executable}"],
                  ["--build", str(folder), "--target", "hitless_python", "--parallel", jobs]):
        if subprocess.run(["cmake", *words]).returncode != 0:
            sys.exit("hitless: the build failed; docs/python.md says what it needs")


def _module(settings: dict[str, str]) -> bytes:
    if unknown := set(settings) - {"build-dir"}:
        sys.exit(f"hitless: the only setting is build-dir, but found {', '.join(sorted(unknown))}")
    if "build-dir" in settings:
        path: Path = ROOT / settings["build-dir"] / "python" / MODULE
        if not path.is_file():
            sys.exit(f"hitless: there is no {path}; build the target hitless_python for this Python, or leave build-dir out")
        return path.read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        _compile(Path(folder))
        return Path(folder, "python", MODULE).read_bytes()


def _record(name: str, data: bytes) -> str:
    return f"{name},sha256={base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip('=')},{len(data)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Settings = None) -> str:
    """Without this, pip would compile once more, only to learn the name."""
    folder = Path(metadata_directory, f"hitless-{_version()}.dist-info")
    folder.mkdir(exist_ok=True)
    (folder / "METADATA").write_bytes(_metadata())
    return folder.name


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    info = f"hitless-{_version()}.dist-info"
    files = {f"hitless/{path.name}": path.read_bytes() for path in sorted((ROOT / "python/hitless").iterdir())
             if path.suffix in (".py", ".pyi", ".typed")}
    files[f"hitless/{MODULE}"] = _module(config_settings or {})
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: hitless\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{info}/RECORD"] = ("".join(_record(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()
    name = f"hitless-{_version()}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    stem = f"hitless-{_version()}"
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive, tempfile.NamedTemporaryFile() as info:
        # Every part of the source has a CMakeLists.txt, but for these. A build folder or an environment has none.
        for path in sorted(ROOT.iterdir()):
            if (path / "CMakeLists.txt").exists() or path.name in (
                    "CMakeLists.txt", "README.md", "pyproject.toml", "cmake", "docs", "examples", "include"):
                archive.add(path, f"{stem}/{path.name}", filter=lambda item: None if "__pycache__" in item.name else item)
        Path(info.name).write_bytes(_metadata())
        archive.add(info.name, f"{stem}/PKG-INFO")
    return f"{stem}.tar.gz"
