"""Bytes to text, for every file that people save or type."""

import codecs
import re
from contextlib import suppress

from welly_ml.core._errors import Note, WellyMLError

_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Other scripts read as cp1252 give long runs of accents, whole words of them, or these rare signs.
_GARBLED = re.compile(
    r"[^\x00-\x7f]{4,}|(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2,}(?![A-Za-z\xc0-\xff])"
    r"|[\u0192\u201a\u2020\u2021\u02c6\u2039\u02dc\ufffd\xa4\xa6\xa8\xac\xaf\xb8]\S{0,10}"
)


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    """Only the bytes that are not UTF-8, since files edited by hand mix the two."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error("welly_ml.cp1252", _as_cp1252)


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """Text with plain line ends, and the encoding where it had to be assumed."""
    assumed = ""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    start = content[:400]
    if marked is None and start.count(0) > len(start) / 4:
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    check_encoding(encoding)
    try:
        text = content.decode(marked or encoding or "utf-8")
    except UnicodeDecodeError as error:
        if marked or encoding:
            raise WellyMLError(
                f"byte {error.start} is not {marked or encoding} text; the file is cut short "
                "or damaged, or needs another encoding= (--encoding)."
            ) from None
        text, assumed = content.decode("utf-8", errors="welly_ml.cp1252"), "cp1252"
    if encoding and len(text) == len(content):
        # One option serves all files, and text in a one-byte code page is never valid UTF-8.
        with suppress(UnicodeDecodeError):
            text = content.decode("utf-8")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a\x00")
    if "\x00" in text:
        raise WellyMLError("it holds binary data where text is expected.")
    return text, assumed


def check_encoding(encoding: str | None) -> None:
    try:
        "a".encode(encoding or "utf-8")
    except (LookupError, ValueError):
        raise WellyMLError(f"{encoding!r} is not an encoding. Try 'cp1252' or 'utf-8'.") from None


def encoding_note(text: str, assumed: str, file: str = "") -> Note | None:
    """What to record of the result of `decode`: a problem if the text looks garbled."""
    if not assumed:
        return None
    message = f"The text is not UTF-8; read as {assumed}."
    if garbled := _GARBLED.search(text[:20_000]):
        return Note("problem", f"{message} {encoding_advice(garbled[0])}", file)
    return Note("assumed", message, file)


def encoding_advice(doubtful: str) -> str:
    return (
        f"If {doubtful[:20]!r} is wrong, give encoding= (--encoding): cp1251 for Russian, "
        "gbk for Chinese, cp932 for Japanese."
    )
