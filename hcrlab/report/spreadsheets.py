"""Tables as CSV and Excel files in which users' text is never taken for a formula."""

import io
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# At the start of a cell, which is also after a semicolon where that is the local separator.
_FORMULA_START = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=\s*[=+\-@])")


def csv_text(table: "pd.DataFrame") -> str:
    """CSV has no types, so text that a spreadsheet would compute gets a leading apostrophe."""
    safe = table.map(lambda cell: _FORMULA_START.sub("'", cell) if isinstance(cell, str) else cell)
    return safe.to_csv(index=False, lineterminator="\n")


def workbook(sheets: Mapping[str, "pd.DataFrame"]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Any, bold: bool = False) -> Any:
        if not isinstance(value, str):
            return None if value != value else value  # NaN is left empty.
        text = WriteOnlyCell(sheet, _NOT_IN_XML.sub("", value))
        text.data_type = "s"
        if bold:
            text.font = Font(bold=True)
        return text

    book = Workbook(write_only=True)
    for title, table in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for place, name in enumerate(table.columns, 1):
            longest = max(len(text) for text in (name, *table[name]) if isinstance(text, str))
            sheet.column_dimensions[get_column_letter(place)].width = min(max(longest + 2, 12), 70)
        sheet.append([cell(sheet, name, bold=True) for name in table.columns])
        for row in table.itertuples(index=False):
            sheet.append([cell(sheet, value) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
