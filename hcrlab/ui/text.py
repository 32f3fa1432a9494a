"""Showing users' text as text."""

import re


def plain(text: str) -> str:
    """The text, made safe for any Streamlit element that reads Markdown."""
    escaped = re.sub(r"([!#$&*<>@\[\\\]_`|~=]|^\s*[-+]|(?<=\d)[.)](?=\s))", _escape, text)
    # Emoji, icons and links are found after unescaping, so an invisible joiner breaks those up.
    return re.sub(
        r":(?=[\w+/\\-]+[:/\\])|(?<=www)(?=\.)", "\\g<0>\u2060", " ".join(escaped.split())
    )


def _escape(match: re.Match[str]) -> str:
    return f"{match[0][:-1]}\\{match[0][-1]}"
