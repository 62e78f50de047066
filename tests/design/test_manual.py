"""Run the console examples of the pages on design and inspection, and compare what they print."""

import re
import shlex

import pytest

from chains import texts
from support import ROOT

DOCS = ROOT / "docs"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.DOTALL | re.MULTILINE)


def examples(page):
    """(command line, the output shown below it)"""
    entries = re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)
    return [entry.split("\n", 1) for entry in entries[1:]]


@pytest.mark.parametrize(
    ("name", "drawn"),
    [("tutorial", "chain-1.svg"), ("design", "cube.svg"), ("inspecting", None)],
)
def test_the_examples_print_what_the_page_shows(cli, tmp_path, monkeypatch, name, drawn):
    monkeypatch.chdir(tmp_path)
    page = (DOCS / f"{name}.md").read_text(encoding="utf-8")
    for mesh in blocks(page, "obj"):
        (tmp_path / "pyramid.obj").write_text(mesh)
    assert len(examples(page)) >= 3
    for line, shown in examples(page):
        words, head = re.fullmatch(r"doubletrace (.*?)(?: \| head -n (\d+)| > \S+)?", line).groups()
        result = cli(*shlex.split(words))
        assert result.code == shown.startswith("Not a double trace"), result.err
        if shown:
            assert result.out.splitlines()[: head and int(head)] == shown.splitlines()
    if drawn:
        [image] = re.findall(r"\((images/.*?)\)", page)
        assert texts(tmp_path / drawn) == texts(DOCS / image)
