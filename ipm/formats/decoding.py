"""From the bytes of a file to clean text: compression, encodings and line ends."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib

from ..errors import InputError
from ..problems import limits
from ..problems.wording import excerpt

_BYTE_ORDER_MARKS = {  # UTF-32 comes first, because its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Code page 1252 differs from Latin-1 only here. Its five gaps are left as they are, so that no two names merge.
_CP1252 = {byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(byte) for byte in range(0x80, 0xA0)}
_CODE_PAGE_NOTICE = (
    "The file is not UTF-8, so Windows code page 1252 was assumed; if names look wrong, save it as UTF-8."
)


def text_of(data: bytes) -> tuple[str, tuple[str, ...]]:
    """Return the text of a file, and a notice if its encoding had to be guessed."""
    data = _uncompressed(data)
    encoding = _marked_encoding(data)
    try:
        return clean(data.decode(encoding or "utf-8")), ()
    except UnicodeDecodeError as error:
        if encoding:
            line = error.object[: error.start].count(b"\n") + 1
            message = (
                f"The file is damaged: it begins as {encoding.removesuffix('-sig').upper()}, but does not go on so."
            )
            raise InputError(message, line, hint="Has it been cut short? Save it again as UTF-8.") from None
    return clean(data.decode("latin-1").translate(_CP1252)), (_CODE_PAGE_NOTICE,)


def clean(text: str) -> str:
    """Return the text with one kind of line end, and without the marks that editors put before and after it."""
    limits.require(len(text), limits.FILE_BYTES, "characters")
    text = re.sub("\r\r?\n|[\r\v\f\x85\u2028\u2029]", "\n", text.replace("\ufeff", "").rstrip("\x1a\x00"))
    if control := re.search("[\x00-\x08\x0e-\x1f\ud800-\udfff]", text):
        at = control.start()
        hint = "Save the problem as plain text. Of compressed files, only gzip is read."
        message = f"This is binary data, not plain text: it holds the control character {excerpt(control[0])}."
        raise InputError(message, text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at), hint)
    return text


def composed(text: str) -> str:
    """Return the text with each accent joined to its letter, so that names which look the same are the same."""
    return unicodedata.normalize("NFC", text)


def _uncompressed(data: bytes) -> bytes:
    if data.startswith(b"\x1f\x8b") and len(data) <= limits.FILE_BYTES:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.FILE_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError("The gzip file is damaged.", hint="Has it been cut short? Fetch it again.") from None
    if len(data) > limits.FILE_BYTES:  # only one byte more was read, so the true size is not known
        message = f"The file is too large: the limit is {limits.FILE_BYTES:,} bytes, after decompression."
        raise InputError(message, hint="Use a sparse solver for a problem of this size.")
    return data


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte that goes with each ASCII character.
    even, odd = data[:400:2], data[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 > 4 * others.count(0):
            return encoding
    return None
