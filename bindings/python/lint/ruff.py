#!/usr/bin/env python3
"""Runs ruff on all of the repository's Python. With --format, it also reformats.

Debian has no ruff, so this takes ruff's own WebAssembly build, which `make lint-python` installs
from npm. That build reads no files, so it is handed the settings of pyproject.toml.
"""

import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

here = Path(__file__).resolve().parent
os.chdir(here.parents[2])
settings = tomllib.loads(Path("pyproject.toml").read_text())["tool"]["ruff"]
listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "*.py"]
paths = subprocess.check_output(listing, text=True).splitlines()
mode = "fix" if "--format" in sys.argv else "check"
command = ["node", str(here / "ruff.js"), json.dumps(settings), mode, *paths]
sys.exit(subprocess.call(command, env={**os.environ, "NODE_PATH": "build/ruff/node_modules"}))
