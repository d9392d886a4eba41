"""Builds the wheel and the source distribution, as PEP 517 asks.

The package is Python files and one library that Go builds, so it needs no build dependency,
and leaves nothing in the checkout.
"""

import base64
import hashlib
import re
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PACKAGE = ROOT / "bindings/python/fastpald"


def _version() -> str:
    header = (ROOT / "bindings/c/pald.h").read_text()
    return str(re.findall(r'#define PALD_VERSION "(.*)"', header)[0])


def _metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {_version()}",
        f"Summary: {project['description']}",
        f"Author: {project['authors'][0]['name']}",
        f"License: {project['license']['text']}",
        f"Requires-Python: {project['requires-python']}",
        "Description-Content-Type: text/markdown",
        *(f"Requires-Dist: {needed}" for needed in project["dependencies"]),
    ]
    for extra, dependencies in project["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        lines += [f'Requires-Dist: {needed}; extra == "{extra}"' for needed in dependencies]
    return "\n".join([*lines, "", ""]).encode() + Path(ROOT, project["readme"]).read_bytes()


def _run(script: str, target: Path) -> None:
    if subprocess.run(["sh", ROOT / "bindings/c" / script, target], check=False).returncode:
        raise SystemExit("fastpald needs Go and a C compiler to build; the cause is above")


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
    return f"{name},sha256={digest.decode()},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    """Build a wheel for this platform. With ctypes, it suits every version of Python."""
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"fastpald-{_version()}.dist-info"
    sources = [*sorted(PACKAGE.glob("*.py")), PACKAGE / "py.typed"]
    files = {f"fastpald/{path.name}": path.read_bytes() for path in sources}
    with tempfile.TemporaryDirectory() as scratch:
        library = Path(scratch, "libfastpald.so")
        _run("build.sh", library)
        files[f"fastpald/{library.name}"] = library.read_bytes()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: fastpald\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    )
    records = "".join(_record(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{records}{info}/RECORD,,\n".encode()

    wheel = Path(wheel_directory, f"fastpald-{_version()}-{tag}.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Build a source distribution that carries its Go dependencies."""
    name = f"fastpald-{_version()}"
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch, name)
        _run("copy-sources.sh", top)
        for folder in (PACKAGE, Path(__file__).resolve().parent):
            copy = top / folder.relative_to(ROOT)
            shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("__pycache__"))
        (top / "docs").mkdir()
        for path in ("pyproject.toml", "docs/python.md"):
            shutil.copy(ROOT / path, top / path)
        (top / "PKG-INFO").write_bytes(_metadata())
        with tarfile.open(Path(sdist_directory, f"{name}.tar.gz"), "w:gz") as archive:
            archive.add(top, name)
    return f"{name}.tar.gz"
