"""Plots, the report, and how results show themselves."""

import html
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import fastpald

CITIES = fastpald.datasets.eurodist()
POINTS, LABELS = fastpald.datasets.clouds()


def texts(picture):
    root = ElementTree.fromstring(picture.data)
    return [element.text for element in root.iter() if element.tag.endswith("text")]


@pytest.mark.parametrize(
    ("keywords", "shown"),
    [
        ({}, "Lisbon"),
        ({"title": "<Roads>"}, "<Roads>"),
        ({"names": CITIES.index.str.upper()}, "LISBON"),
        ({"kind": "heatmap"}, "cohesion"),
        ({"kind": "distance", "mutual": True}, "mutual cohesion"),
        ({"kind": "words", "points": "Paris"}, "Calais"),
        ({"layout": pd.DataFrame(POINTS[:21], CITIES.index, ["east", "north"])}, "north"),
    ],
)
def test_what_a_plot_shows(keywords, shown):
    assert shown in texts(fastpald.plot(CITIES, **keywords))


def test_points_without_names():
    assert "Lisbon" not in texts(fastpald.plot(CITIES, names=False))
    assert set(map(str, range(21))) <= set(texts(fastpald.plot(CITIES.to_numpy(), kind="heatmap")))
    assert "135" not in texts(fastpald.plot(POINTS, metric="euclidean", weak_ties=False))
    assert "135" in texts(fastpald.plot(POINTS, metric="euclidean", weak_ties=False, names=True))


def test_groups_go_by_name_or_by_order():
    groups = pd.Series(["south"] * 8 + ["north"] * 12 + [None], CITIES.index)
    want = fastpald.plot(CITIES, groups=list(groups))
    assert "south" in texts(want)
    for form in groups[::-1], groups.dropna().to_dict(), groups.astype("string"):
        assert fastpald.plot(CITIES, groups=form) == want
    assert fastpald.plot(CITIES, groups=list(groups)[::-1]) != want


def test_seeds_and_estimates():
    assert fastpald.plot(CITIES, seed=1) != fastpald.plot(CITIES)
    estimate = fastpald.plot(POINTS, metric="euclidean", approximate=True, list_size=16)
    assert "estimate" in " ".join(texts(estimate)).lower()


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_files(tmp_path, kind, start):
    assert fastpald.plot(CITIES, tmp_path / f"a.{kind}", dpi=40) is None
    assert (tmp_path / f"a.{kind}").read_bytes().startswith(start)
    assert fastpald.plot(CITIES, format=kind, dpi=40).data.startswith(start)


def test_a_failure_leaves_the_old_file(tmp_path):
    fastpald.report(CITIES, tmp_path / "a.html")
    with pytest.raises(ValueError, match="negative"):
        fastpald.report(-CITIES, tmp_path / "a.html")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [fastpald.report(CITIES).data]


def test_a_result_is_no_input():
    with pytest.raises(TypeError, match="d is a Network; pass the distances"):
        fastpald.plot(fastpald.network(CITIES))


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"kind": "pie"}, ValueError, "one of network"),
        ({"kind": "words"}, ValueError, "go together"),
        ({"kind": "words", "points": ["Oslo"]}, ValueError, "'Oslo', which is no point"),
        ({"groups": [1, 2]}, ValueError, "pass 21"),
        ({"groups": {"Oslo": 1}}, ValueError, "no key"),
        ({"color": np.zeros(21)}, TypeError, "as groups"),
        ({"layout": np.zeros((21, 3))}, ValueError, "two coordinates"),
        ({"dpi": 0}, ValueError, "30 to 1200"),
        ({"path": "absent/a.svg"}, OSError, "absent"),
        ({"path": "a.jpg"}, ValueError, ".svg, .png or .pdf"),
    ],
)
def test_refusals(keywords, error, message):
    with pytest.raises(error, match=message):
        fastpald.plot(CITIES, **keywords)


def test_a_notebook_shows_pictures():
    svg, png = fastpald.plot(CITIES), fastpald.plot(CITIES, format="png", dpi=40)
    assert (svg._repr_svg_(), svg._repr_png_(), svg._repr_html_()) == (
        svg.data.decode(),
        None,
        None,
    )
    assert png._repr_png_() == (png.data, {"width": 672})
    page = fastpald.report(CITIES)
    assert html.unescape(re.search('srcdoc="([^"]*)"', page._repr_html_())[1]) == page.data.decode()


def test_a_notebook_shows_results():
    d = CITIES.rename(index={"Athens": "<A&>"}, columns={"Athens": "<A&>"})
    model = fastpald.Model(d)
    for result in fastpald.network(d), fastpald.clusters(d), model, model.place(d):
        assert "<A&>" in "".join(ElementTree.fromstring(result._repr_html_()).itertext())
    assert "4 communities" in model._repr_html_()
    assert repr(fastpald.network(d)) == (
        "<Network: 21 points, 26 strong ties, 4 communities, 0 isolated, threshold 0.0476>"
    )
    assert len(model.place(np.tile(d, (99, 1)))._repr_html_()) < 2000
