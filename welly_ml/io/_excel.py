"""Excel workbooks, through openpyxl."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from welly_ml.core._errors import WellyMLError
from welly_ml.core._files import is_missing
from welly_ml.io._limits import check_shape, check_zip
from welly_ml.io._sheet import Row

_MOST_ROWS = 1_048_575
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise WellyMLError("it is an old or encrypted Office file. Save it as .xlsx or .csv.")
    return content.startswith(b"PK\x03\x04")


def read_workbook(content: bytes) -> dict[str, list[Row]]:
    """The rows of each sheet that has any, as text. A formula gives its last computed value."""
    import openpyxl

    sheets: dict[str, list[Row]] = {}
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_zip(archive)
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles, which are not read
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # many programs state them wrongly
            rows = []
            for line, row in enumerate(sheet.iter_rows(values_only=True), start=1):
                cells = ["" if cell is None else str(cell) for cell in row]
                while cells and not cells[-1].strip():
                    cells.pop()
                check_shape(line, len(cells))
                if cells:
                    rows.append((line, cells))
            if rows:
                sheets[sheet.title] = rows
    except WellyMLError:
        raise
    except Exception as error:  # damage can surface in zip, XML or openpyxl
        raise WellyMLError(f"it is cut short, or not an Excel workbook ({error}).") from error
    if not sheets:
        raise WellyMLError("it is empty.")
    return sheets


def workbook_bytes(sheets: Mapping[str, tuple[Sequence[str], Sequence[Iterable[Any]]]]) -> bytes:
    """Sheets of a header and rows. Text is marked as such, so that none becomes a formula."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    if (longest := max(len(rows) for _, rows in sheets.values())) > _MOST_ROWS:
        raise WellyMLError(f"{longest:,} rows do not fit in a sheet of Excel. Use Parquet or CSV.")
    book = openpyxl.Workbook(write_only=True)

    def cell(sheet: Any, value: Any) -> Any:
        if not isinstance(value, str):
            return None if is_missing(value) or value in (math.inf, -math.inf) else value
        text = WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", value))
        text.data_type = "s"
        return text

    for title, (header, rows) in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for row in (header, *rows):
            sheet.append([cell(sheet, value) for value in row])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
