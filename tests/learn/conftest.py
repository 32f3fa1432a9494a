import re
from pathlib import Path

import pytest

GUIDE = Path(__file__).parents[2] / "docs" / "teaching.md"


@pytest.fixture
def guide():
    return GUIDE.read_text("utf-8")


@pytest.fixture
def example(guide):
    """The lesson file that the guide shows to teachers."""
    return re.search(r"```toml\n(.*?)```", guide, re.DOTALL)[1]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A teacher's folder of lessons."""
    monkeypatch.setenv("HCRLAB_DATA", str(tmp_path))
    (tmp_path / "lessons").mkdir()
    return tmp_path / "lessons"
