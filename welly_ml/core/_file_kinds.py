"""Telling from its content what kind of file is about to be replaced, and who laid it out."""

import codecs
import io
import re
import zipfile
import zlib
from pathlib import Path

MODEL, SCHEME, REPORT, TABLE = "a model", "a scheme", "an HTML page", "a table"
_LAS, _EXCEL, _PARQUET, _PNG = "a LAS file of logs", "a workbook", "a Parquet file", "a picture"
_OTHER = "something else"

_HEAD = 200_000
_BINARY_STARTS = {b"PAR1": _PARQUET, b"\x89PNG": _PNG, b"%PDF": "a PDF file"}
# The first that matches decides.
_TEXT_PATTERNS = {
    "a LAS file of facies": r"(?ms)\A~V.*?^~C[^\n]*\nDEPT[^\n]*\nFACIES *\.",
    "a LAS file of tops": r"(?ms)\A~V.*?^~Tops_Data(?!.*^~(Log|A))",
    _LAS: r"(?i)\A(\s*#.*\n)*\s*~[VW]",
    REPORT: r"(?i)\A\s*<(!doctype html|html)",
    "an SVG picture": r"(?s)\A\s*<.{0,500}\bsvg\b",
    SCHEME: r"(?m)^\[\[classes\]\]|^classes *= *\[",
    "a file of Petrel tops": r"(?m)^BEGIN HEADER\s",
    "an RMS well": r"\A1\.0\s*\n.*\n.*\n\d+\s*\n",
    TABLE: r"\A[^\x00\n]*[,;\t]|\A[^\x00\n]*\n[^\x00 ]*\Z",
}

# How our own text files begin. A spreadsheet that saves one again changes its line ends.
_OUR_LAYOUTS = re.compile(
    "|".join(
        [
            r"~Version -+\r\n(?s:.*?)\r\n~Curve Information -+\r\nDEPT *\.\w+ +: Depth\r\n",
            r"~Version\r\nVERS\. 3\.0 : CWLS log ASCII standard, version 3\.0\r\n",
            r"# Petrel well tops\r\n# Unit in depth: \w+\r\n(#.*\n)*VERSION 2\r\nBEGIN HEADER\r\n"
            r"MD\r\nType\r\nSurface\r\nWell\r\n",
            r"Well name;Unit name;Top MD;Base MD\r\n",
            r"1\.0\nDepths in ",
            r"WELL,DEPTH \((m|ft)\),[^\r\n]*\n",
            r"top,base,comp lithology,[^\r\n]*\n",
            r"colour,width,component lithology\n",
            r"code,name,colour\n",
            r"well,zone,top \(m\),base \(m\)\n",
            r"well,zone,top,[^\r\n]*\bunlogged,[^\r\n]*\n",
            r"well,top,base,[^\r\n]*\bpixels,[^\r\n]*\n",
            r"input,well,status,outputs,message\n",
        ]
    )
)
_OUR_REPORT_END = 'document.body.dataset.drawn = "yes";\n  })();\n</script>\n</body>\n</html>'
# What a well's file holds, if a command gave it one of these endings.
_ADDED_CURVES = {"_sharp": "_SHARP", "_porosity": "PHI_", "_pay": "PAY"}


def kind_of(content: bytes) -> str:
    """A phrase for messages, which is the same for files of the same kind."""
    if content.startswith(b"PK"):
        if re.match(rb'\{\s*"format": "welly_ml"', _zip_member(content, "model.json")):
            return MODEL
        return _EXCEL if _zip_member(content, "xl/workbook.xml") else _OTHER
    for start, kind in _BINARY_STARTS.items():
        if content.startswith(start):
            return kind
    text = _head(content)
    for kind, pattern in _TEXT_PATTERNS.items():
        if re.search(pattern, text):
            return kind
    return _OTHER


def has_our_layout(path: Path, content: bytes) -> bool:
    """Whether the file looks as if welly_ml wrote it. This cannot show that it is unedited."""
    kind = kind_of(content)
    if kind == REPORT:
        return content.rstrip().endswith(_OUR_REPORT_END.encode())
    if kind == _PARQUET:
        return b"welly_ml" in content
    if kind == _PNG:  # 256 colours, of which only the last is transparent
        return b"tRNS" + b"\xff" * 255 + b"\x00" in content[:2000]
    if kind == _EXCEL:
        sheets = re.findall(rb'<sheet [^>]*name="(\w+)"', _zip_member(content, "xl/workbook.xml"))
        resaved = b"lastModifiedBy" in _zip_member(content, "docProps/core.xml")
        ours = ([b"Logs", b"Curves", b"Header"], [b"Beds", b"Classes", b"About"])
        return sheets in ours and not resaved
    text = _head(content)
    added = [curve for ending, curve in _ADDED_CURVES.items() if path.stem.endswith(ending)]
    return bool(_OUR_LAYOUTS.match(text)) and all(curve in text for curve in added)


def column_names(content: bytes) -> set[str]:
    """The names in a table's first line, without their units."""
    names = re.split(r"[,;\t]", _head(content).partition("\n")[0].casefold())
    return {name.partition("(")[0].strip('" \r') for name in names} - {""}


def _head(content: bytes) -> str:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content[:_HEAD].decode("utf-16" if wide else "utf-8-sig", errors="replace")


def _zip_member(content: bytes, name: str) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open(name) as member:
            return member.read(_HEAD)
    except (KeyError, OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return b""
