"""These tests use the package as it was packed. `./dev test wasm` builds it and runs them."""

import shutil
import subprocess
from pathlib import Path

import pytest
from harness import ROOT


@pytest.fixture(scope="session")
def packed():
    (archive,) = (ROOT / "build-wasm").glob("netbody-*.tgz")
    return archive


@pytest.fixture(scope="session")
def installed(packed):
    """A folder that was empty, with the package and the scripts that use it."""
    folder = packed.parent / "installed"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    npm = ["npm", "install", "--offline", "--silent", "--no-audit", "--no-fund", "--prefix", folder]
    subprocess.run([*npm, packed], check=True)
    for script in Path(__file__).parent.glob("*.m[jt]s"):
        shutil.copy(script, folder)
    return folder
