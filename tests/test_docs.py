"""The manual's examples run, its links lead somewhere, and it names the whole API."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hcrlab
from hcrlab.cli import main
from scripts import write_parameters

ROOT = Path(__file__).parent.parent
PAGES = {path: path.read_text("utf-8") for path in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]}


def examples(text):
    """The page's Python blocks and hcrlab commands, in order."""
    for language, block in re.findall(r"^```(python|sh)\n(.*?)^```", text, re.S | re.M):
        lines = block.replace("\\\n", " ").splitlines()
        commands = [line for line in lines if re.match(r"hcrlab (?!app)", line)]
        yield from [("python", block)] if language == "python" else (("sh", c) for c in commands)


@pytest.mark.parametrize(
    "path", sorted(p for p, text in PAGES.items() if any(examples(text))), ids=lambda p: p.name
)
def test_the_examples_run(path, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "assets", tmp_path / "assets")
    monkeypatch.chdir(tmp_path)
    script = ""
    for language, example in examples(PAGES[path]):
        if language == "python":
            script += example
            continue
        command, _, destination = example.partition(" > ")
        assert main(shlex.split(command, comments=True)[1:]) == 0, capsys.readouterr().err
        output = capsys.readouterr().out
        if destination:
            Path(destination.split()[0]).write_text(output, "utf-8")
    Path("examples.py").write_text(script, "utf-8")
    ran = subprocess.run([sys.executable, "examples.py"], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr


def test_links_lead_to_files():
    links = [
        (p, link) for p, text in PAGES.items() for link in re.findall(r"\]\(([^)#:]+)[)#]", text)
    ]
    assert links and not [(p.name, link) for p, link in links if not (p.parent / link).exists()]


def test_every_public_name_is_documented():
    words = set(re.findall(r"\w+", " ".join(PAGES.values())))
    assert set(hcrlab.__all__) - words <= {"__version__"}


def test_the_parameter_page_is_up_to_date():
    assert write_parameters.PAGE.read_text("utf-8") == write_parameters.page()
