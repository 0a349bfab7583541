"""Bytes to text, in the encodings that editors and spreadsheets save."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from multibay.support.errors import InputError

# The mark of UTF-32 begins with that of UTF-16, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_SAMPLE = 2**16
_BINARY = re.compile(r"[\x00-\x08\x0e-\x1b]")
# In CP949 these are the symbols and the 2,350 syllables of everyday Korean.
_EVERYDAY_KOREAN = re.compile(rb"[\xa1-\xa9\xb0-\xc8][\xa1-\xfe]")
_TWO_BYTES = re.compile(rb"[\x80-\xff].", re.DOTALL)
_ACCENTED_IN_WORD = re.compile(rb"(?<=[A-Za-z])[\xc0-\xff]+|[\xc0-\xff]+(?=[A-Za-z])")
_FOREIGN_RUN = re.compile(rb"[\x81-\x84\x86-\x90\x98-\x9f\xa1-\xff]{4}")
_PARTLY_UTF8 = re.compile(rb"\xc3[\x80-\x91\x98-\x9f\xa1-\xbf]|[\xe2-\xed][\x80-\x91\x98-\x9f\xa1-\xbf][\x80-\xbf]")


class Text(NamedTuple):
    content: str
    code_page: str | None = None  # set where the encoding was inferred, so that the user can be told


def decode(raw: bytes, path: Path, encoding: str | None = None, cure: str = "Save it as UTF-8.") -> Text:
    """The text of a file with plain newlines. An empty or binary file is refused."""
    encoding = _marked(raw) or encoding
    try:
        text = Text(raw.decode(encoding or "utf-8"))
    except LookupError:
        raise InputError(f"{path}: {encoding!r} is no encoding. Try utf-8, cp1252 or cp949.") from None
    except UnicodeError as error:
        if encoding:
            line = raw.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"{path}, line {line}: this is not {encoding} text, or is cut short. {cure}") from None
        _refuse_binary(raw[:_SAMPLE].decode("latin-1"), path)
        text = _from_code_page(raw, path, cure)
    # A file may end in the end-of-file byte of DOS, or in padding.
    content = text.content.lstrip("\ufeff").rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
    _refuse_binary(content, path)
    if not content.strip():
        raise InputError(f"{path} is empty.")
    return text._replace(content=content)


def _marked(raw: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return encoding
    even, odd = raw[:_SAMPLE:2].count(0), raw[1:_SAMPLE:2].count(0)
    if abs(even - odd) > min(len(raw), _SAMPLE) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(content: str, path: Path) -> None:
    if found := _BINARY.search(content):
        line = content.count("\n", 0, found.start()) + 1
        raise InputError(f"{path}, line {line}: this is binary data, not text. Is it the right file?")


def _from_code_page(raw: bytes, path: Path, cure: str) -> Text:
    """Windows-1252 or CP949. General detectors need more text than a list of names gives, so they only advise."""
    korean, western = _decoded(raw, "cp949"), _decoded(raw, "cp1252")
    if _FOREIGN_RUN.search(raw) or _PARTLY_UTF8.search(raw):
        western = None
    if korean is not None:
        pairs = _TWO_BYTES.findall(raw)
        everyday = sum(bool(_EVERYDAY_KOREAN.match(pair)) for pair in pairs) >= 0.8 * len(pairs)
        if everyday and (western is None or not _ACCENTED_IN_WORD.sub(b"", raw).isascii()):
            return Text(korean, "Korean CP949")
    if western is not None:
        return Text(western, "Windows-1252")
    from charset_normalizer import from_bytes

    likely = from_bytes(raw[:_SAMPLE]).best()
    hint = f" It may be {likely.encoding}." if likely else ""
    line = next(number for number, line in enumerate(raw.splitlines(), 1) if _decoded(line, "utf-8") is None)
    raise InputError(f"{path}, line {line}: the text is not wholly UTF-8, UTF-16, Windows-1252 or CP949.{hint} {cure}")


def _decoded(raw: bytes, encoding: str) -> str | None:
    try:
        return raw.decode(encoding)
    except UnicodeError:
        return None
