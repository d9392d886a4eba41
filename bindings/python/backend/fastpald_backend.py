"""Builds the wheel and the source distribution, as PEP 517 asks.

The package is Python files and one library that Go builds, so it needs no build dependency, and
leaves nothing in the checkout. Any other back end would have to come from an index, since pip hides
installed packages from a build, and `pip install --no-index .` would then fail.
"""

import base64
import hashlib
import os
import re
import shutil
import struct
import subprocess
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PACKAGE = ROOT / "bindings/python/fastpald"
EXAMPLE = "testdata/eurodist.csv"
OLDEST_MACOS = 12  # on which Go runs


def _version() -> str:
    header = (ROOT / "bindings/c/pald.h").read_text()
    return str(re.findall(r'#define PALD_VERSION "(.*)"', header)[0])


def _metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = [
        "Metadata-Version: 2.4",
        f"Name: {project['name']}",
        f"Version: {_version()}",
        f"Summary: {project['description']}",
        f"Keywords: {','.join(project['keywords'])}",
        f"Author: {project['authors'][0]['name']}",
        f"License-Expression: {project['license']}",
        "License-File: LICENSE",
        "License-File: NOTICES",
        f"Requires-Python: {project['requires-python']}",
        "Description-Content-Type: text/markdown",
        *(f"Project-URL: {label}, {url}" for label, url in project["urls"].items()),
        *(f"Classifier: {classifier}" for classifier in project["classifiers"]),
        *(f"Requires-Dist: {needed}" for needed in project["dependencies"]),
    ]
    for extra, dependencies in project["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        lines += [f'Requires-Dist: {needed}; extra == "{extra}"' for needed in dependencies]
    # An index shows the page away from the others that it links to.
    folder = project["urls"]["Documentation"].rpartition("/")[0]
    page = Path(ROOT, project["readme"]).read_text("utf-8")
    return "\n".join([*lines, "", re.sub(r"\]\((?=\w+\.md)", f"]({folder}/", page)]).encode()


def _run(script: str, argument: str | Path) -> bytes:
    # Without a target, the library would ask for the macOS that built it.
    environment = {"MACOSX_DEPLOYMENT_TARGET": f"{OLDEST_MACOS}.0", **os.environ}
    try:
        return subprocess.check_output(["sh", ROOT / script, argument], env=environment)
    except (subprocess.CalledProcessError, FileNotFoundError) as error:
        message = f"fastpald needs a Unix system, Go and a C compiler to build. {error}"
        raise SystemExit(message) from None


def _notices() -> bytes:
    """Return the licence notices of all that the library links in."""
    if (ROOT / "PKG-INFO").exists():  # a source distribution, which has them ready
        return (ROOT / "NOTICES").read_bytes()
    return _run("scripts/notices.sh", "./bindings/c")


def platform_tag(library: bytes) -> str:
    """Return the platform that the library needs.

    On macOS that is not the interpreter's, which may be universal, and older than Go allows.
    """
    magic, processor, _, _, commands = struct.unpack_from("<5I", library)
    if magic != 0xFEEDFACF:  # MH_MAGIC_64
        return re.sub(r"[-.]", "_", sysconfig.get_platform())
    major, offset = OLDEST_MACOS, 32
    for _ in range(commands):
        command, size = struct.unpack_from("<2I", library, offset)
        if command == 0x32:  # LC_BUILD_VERSION
            (oldest,) = struct.unpack_from("<I", library, offset + 12)
            # A tag has no minor version, so one that is needed rounds up.
            major = max(major, (oldest + 0xFFFF) >> 16)
        offset += size
    architecture = {0x1000007: "x86_64", 0x100000C: "arm64"}[processor]
    return f"macosx_{major}_0_{architecture}"


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
    return f"{name},sha256={digest.decode()},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    """Build a wheel for this platform. With ctypes, it suits every version of Python."""
    info = f"fastpald-{_version()}.dist-info"
    sources = [*sorted(PACKAGE.glob("*.py")), PACKAGE / "py.typed", ROOT / EXAMPLE]
    files = {f"fastpald/{path.name}": path.read_bytes() for path in sources}
    with tempfile.TemporaryDirectory() as scratch:
        library = Path(scratch, "libfastpald.so")
        _run("bindings/c/build.sh", library)
        files[f"fastpald/{library.name}"] = library.read_bytes()
        tag = "py3-none-" + platform_tag(library.read_bytes())
    files[f"{info}/licenses/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/licenses/NOTICES"] = _notices()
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
        _run("bindings/c/copy-sources.sh", top)
        for folder in (PACKAGE, Path(__file__).resolve().parent):
            copy = top / folder.relative_to(ROOT)
            shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("__pycache__"))
        for path in ("pyproject.toml", "docs/python.md", EXAMPLE):
            (top / path).parent.mkdir(exist_ok=True)
            shutil.copy(ROOT / path, top / path)
        (top / "NOTICES").write_bytes(_notices())
        (top / "PKG-INFO").write_bytes(_metadata())
        with tarfile.open(Path(sdist_directory, f"{name}.tar.gz"), "w:gz") as archive:
            archive.add(top, name)
    return f"{name}.tar.gz"
