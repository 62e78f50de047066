"""The examples in the manual and in docstrings run, and the links lead somewhere."""

import ast
import doctest
import importlib
import re
import shlex

import pytest

from doubletrace.job.config import read_config
from support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SOURCES = [path for path in sorted(ROOT.glob("pipeline/**/*.py")) if ">>> " in path.read_text()]


def passes(text, names, where):
    test = doctest.DocTestParser().get_doctest(text, names, where, where, 0)
    return doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


@pytest.mark.parametrize(
    "page", [p for p in PAGES if ">>> " in p.read_text()], ids=lambda p: p.name
)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert passes(page.read_text().replace("\n```", "\n\n```"), {}, page.name)


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_docstrings(path):
    # From the source, so that compiled modules count too.
    module = importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts[1:]))
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            assert passes(ast.get_docstring(node) or "", dict(vars(module)), path.name)


def test_the_first_screen_of_the_readme(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = re.findall(r"^doubletrace ([^|#\n]*)", PAGES[0].read_text(), re.MULTILINE)
    answers = [cli(*shlex.split(line.replace("prism:100", "prism:30"))) for line in lines]
    assert [answer.code for answer in answers] == [0] * 5 and "21,925" in answers[0].out


def test_the_config_example(tmp_path):
    (text,) = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/running.md").read_text(), re.DOTALL)
    (tmp_path / "a.toml").write_text(text)
    (tmp_path / "cages.g6").write_text("C~\n")
    assert len(read_config(tmp_path / "a.toml").wanted) == 18


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            heads = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in heads]
