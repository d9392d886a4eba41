"""What the wheel carries, and the manual."""

import re
import runpy
import struct
from importlib import metadata, util
from pathlib import Path

import numpy as np
import pytest
from scipy.cluster.hierarchy import cut_tree, linkage
from sklearn.metrics import adjusted_rand_score

import fastpald

CHECKOUT = Path(__file__).resolve().parents[3]


def test_metadata_and_notices():
    package = metadata.distribution("fastpald")
    assert package.metadata["License-Expression"].startswith("MIT")
    notices = "".join(
        package.read_text(f"licenses/{name}") for name in package.metadata.get_all("License-File")
    )
    library = Path(fastpald.__file__).with_name("libfastpald.so").read_bytes()
    modules = set(re.findall(rb"\ndep\t(\S+)\t", library))
    assert len(modules) > 5
    assert [module for module in modules if f"= {module.decode()} " not in notices] == []


@pytest.mark.parametrize(
    ("processor", "oldest", "tag"),
    [
        (0x100000C, 0x0C0000, "macosx_12_0_arm64"),
        (0x1000007, 0x0A0900, "macosx_12_0_x86_64"),
        (0x100000C, 0x0E0200, "macosx_15_0_arm64"),
    ],
)
def test_the_macos_tag_is_the_librarys(processor, oldest, tag):
    backend = runpy.run_path(CHECKOUT / "bindings/python/backend/fastpald_backend.py")
    header = struct.pack("<8I", 0xFEEDFACF, processor, 0, 6, 2, 48, 0, 0)
    commands = struct.pack("<2I16x6I", 0x1B, 24, 0x32, 24, 1, oldest, 0x0F0000, 0)
    assert backend["platform_tag"](header + commands) == tag


def test_no_cut_off_finds_the_clouds():
    X, y = fastpald.datasets.clouds()
    cuts = cut_tree(linkage(X, "single")).T
    assert max(adjusted_rand_score(y, cut) for cut in cuts) < 0.9
    assert np.array_equal(fastpald.clusters(X, metric="euclidean").labels, y)


def test_the_manual_runs(run):
    blocks = re.findall("```python\n(.*?)```", (CHECKOUT / "docs/python.md").read_text(), re.DOTALL)
    of_anndata = [block for block in blocks if "adata" in block]
    script = "".join(block for block in blocks if block not in of_anndata)
    if util.find_spec("anndata"):
        script += "import anndata, scipy.sparse\n"
        script += "adata = anndata.AnnData(scipy.sparse.random(400, 90, 0.3, 'csr', 'f4'))\n"
        script += "".join(of_anndata)
    assert "<Network: 190 points" in run(script)
