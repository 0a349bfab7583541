"""The manual's examples run, and its generated pages are up to date."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import multibay
from multibay.methods.reference import reference
from multibay.methods.registry import METHODS

DOCS = Path(__file__).parents[1] / "docs"
EXAMPLE = re.compile(r'^<!-- run -->\n```(\w+)(?: title="(.*?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
RUNNERS = {"sh": ["sh", "-ec"], "python": [sys.executable, "-c"]}


@pytest.mark.parametrize("page", sorted(page.name for page in DOCS.glob("*.md") if EXAMPLE.search(page.read_text())))
def test_the_examples_of_a_page_run_in_an_empty_folder(page, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    for language, file, text in EXAMPLE.findall((DOCS / page).read_text()):
        if file:
            (tmp_path / file).write_text(text)
            continue
        run = subprocess.run([*RUNNERS[language], text], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert run.returncode == 0, text + run.stdout + run.stderr


def test_the_page_of_methods_follows_their_signatures():
    assert (DOCS / "methods.md").read_text().endswith(f"\n{reference(list(METHODS))}\n"), "run `make docs`"


def test_the_api_reference_has_every_public_name():
    assert sorted(re.findall(r"^::: multibay\.(\w+)", (DOCS / "api.md").read_text(), re.MULTILINE)) == multibay.__all__


@pytest.mark.parametrize("name", [name for name in multibay.__all__ if name.islower()])
def test_a_public_function_documents_each_parameter(name):
    function = getattr(multibay, name)
    documented = re.findall(r"^    \**(\w+):", inspect.getdoc(function), re.MULTILINE)
    assert set(inspect.signature(function).parameters) <= set(documented)
