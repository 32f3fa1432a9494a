"""Versioned TOML: what every file that hcrlab saves has in common."""

import codecs
import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from hcrlab.errors import InputError

MAX_FILE_BYTES = 5_000_000
_OPENED_ON = {
    "hcrlab scenario": "on the Explore page, under Share",
    "hcrlab stock": "on the Stock page",
    "hcrlab comparison": "on the Compare page, under Save or open",
}


def data_folder() -> Path:
    """Where rooms and a teacher's own lessons live. The variable HCRLAB_DATA moves it."""
    return Path(os.environ.get("HCRLAB_DATA") or user_data_path("hcrlab", appauthor=False))


def read_file(path: str | Path) -> bytes:
    """The content of one of hcrlab's own files."""
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def write_file(path: str | Path, content: str | bytes) -> None:
    """Write a file, text as UTF-8."""
    try:
        Path(path).write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


def parse_document(content: str | bytes, kind: str, newest_version: int) -> dict[str, Any]:
    """The tables of a saved `kind` ("scenario", "stock", …), without its format keys."""
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"The file is over {MAX_FILE_BYTES // 10**6} MB, so it is not a {kind}.")
    try:
        tables = tomllib.loads(_text(content))
    except UnicodeDecodeError as error:
        if b"\0" in error.object:
            raise InputError(f"The file is not text, so it is not a saved {kind}.") from None
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not in UTF-8. Save the file as UTF-8.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"The file is not a {kind} in TOML: {error}.") from None
    found = tables.pop("format", None)
    if found != f"hcrlab {kind}" and str(found) in _OPENED_ON:
        raise InputError(f"The file is an {found}, not a {kind}. It opens {_OPENED_ON[found]}.")
    if found != f"hcrlab {kind}":
        instead = f"it has format = {found!r:.60}" if found else "the line is missing"
        raise InputError(f'A {kind} file begins with format = "hcrlab {kind}", but {instead}.')
    check_version(tables.pop("version", None), kind, newest_version)
    return tables


def check_version(version: object, kind: str, newest: int) -> None:
    """Refuse a format version that this release does not know."""
    if str(version) not in map(str, range(1, newest + 1)):
        raise InputError(
            f"The {kind} has version {version!s:.20}, and this hcrlab reads versions up to "
            f"{newest}. If a newer hcrlab saved it, update hcrlab."
        )


def format_document(kind: str, version: int, tables: Mapping[str, Any]) -> str:
    """TOML for a saved `kind`. TOML has no null, so `tables` must hold no None."""
    import tomlkit

    return tomlkit.dumps({"format": f"hcrlab {kind}", "version": version, **tables})


def _text(content: str | bytes) -> str:
    # Windows editors and shell redirection save with a byte-order mark, or in UTF-16.
    if isinstance(content, bytes):
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        content = content.decode("utf-16" if wide else "utf-8")
    return content.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
