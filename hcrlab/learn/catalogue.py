"""Reading lesson files: the built-in ones, and a teacher's own."""

from functools import cache
from pathlib import Path
from typing import Any

from hcrlab.errors import InputError
from hcrlab.files import data_folder, parse_document, read_file
from hcrlab.learn.lesson import Lesson, Step
from hcrlab.stock.stock import Stock

FORMAT_VERSION = 1
BUILTIN_LESSONS = (  # In teaching order. Links hold these names, so they never change.
    "what-a-rule-does",
    "one-future-is-luck",
    "catch-against-risk",
    "wrong-or-late",
    "price-of-stability",
    "choosing-a-rule",
)


def read_lesson(path: str | Path) -> Lesson:
    """The lesson in a file. Raises InputError, which names the step and the key at fault."""
    tables = parse_document(read_file(path), "lesson", FORMAT_VERSION)
    steps = tables.get("steps")
    if not isinstance(steps, list) or not all(isinstance(step, dict) for step in steps):
        raise InputError("A lesson needs steps, and each begins with the line [[steps]].")
    for index, step in enumerate(steps):
        try:
            steps[index] = Step(**_with_stock_file(step, Path(path).parent))
        except InputError as error:
            raise InputError(f"In step {index + 1}: {error}") from None
    return Lesson(**tables)


@cache
def builtin_lessons() -> dict[str, Lesson]:
    folder = Path(__file__).with_name("lessons")
    return {name: read_lesson(folder / f"{name}.toml") for name in BUILTIN_LESSONS}


def all_lessons() -> tuple[dict[str, Lesson], list[str]]:
    """Every lesson by the name in its link, and a sentence on each file that cannot be used.

    A teacher's own are read afresh, so that an edit shows without a restart.
    """
    lessons, problems = dict(builtin_lessons()), []
    for path in sorted((data_folder() / "lessons").glob("[!.]*.[tT][oO][mM][lL]")):
        try:
            if path.stem in lessons:
                raise InputError("Another lesson has this name. Rename the file.")
            lessons[path.stem] = read_lesson(path)
        except InputError as error:
            # Learners see this, and the server's folders are none of their business.
            reason = str(error).replace(str(path.parent), "lessons")
            problems.append(f"The lesson file {path.name} cannot be used. {reason}")
    return lessons, problems


def _with_stock_file(step: dict[str, Any], folder: Path) -> dict[str, Any]:
    settings = step.get("settings")
    if not isinstance(settings, dict) or not str(settings.get("stock")).lower().endswith(".toml"):
        return step
    try:
        return step | {"settings": settings | {"stock": Stock.load(folder / settings["stock"])}}
    except ValueError as error:  # An InputError, or a name that no file can have.
        raise InputError(f"Its stock file cannot be used. {error}") from None
