"""Settings as the end of a URL: `?v=1&method=long-step#text=...`.

The user's own problem goes after the `#`, which browsers keep to themselves, so no proxy refuses a long one.
"""

import base64
import re
import zlib
from urllib.parse import parse_qsl, quote, urlencode

from ipm import InputError
from ipm.problems import limits
from ipm.problems.wording import excerpt

from .fields import Fields
from .settings import Settings

VERSION = "1"
LONGEST_PLAIN_TEXT = 300
FOREIGN = ("embed", "utm_", "fbclid", "gclid")  # Streamlit's own parameters, and those that mail and chat programs add


def to_link(settings: Settings) -> str:
    fields = dict(settings.fields)
    text = fields.pop("text", "")
    length = {"length": str(len(text))} if text else {}  # it comes early, so that it shows up a cut anywhere after it
    query = "?" + urlencode({"v": VERSION, **length, **fields}, safe=",:", quote_via=quote)
    if not text:
        return query
    if len(text) <= LONGEST_PLAIN_TEXT:
        return f"{query}#text={quote(text, safe='', errors='replace')}"
    packed = base64.urlsafe_b64encode(zlib.compress(text.encode(errors="replace"))).decode().rstrip("=")
    return f"{query}#packed={packed}"


def from_link(link: str) -> Settings:
    query, _, fragment = link.partition("#")
    if _is_cut_within("packed=", fragment) or _is_cut_within("length=", query.rpartition("&")[2]):
        raise _incomplete()
    if "length=" in query and re.search("%[0-9A-F]?$|%[C-F][0-9A-F]$", fragment):  # within the last character
        raise _incomplete()
    pairs = parse_qsl(query.rpartition("?")[2]) + parse_qsl(fragment)
    fields = {name: value for name, value in pairs if not name.startswith(FOREIGN)}
    if (version := fields.pop("v", VERSION)) != VERSION:
        raise InputError(f"It has format {excerpt(version)}, and this version of the Lab reads format {VERSION}.")
    return Settings.from_fields(_with_text(fields))


def _with_text(fields: dict[str, str]) -> Fields:
    if packed := fields.pop("packed", ""):
        fields["text"] = _unpacked(packed)
    if (length := fields.pop("length", "")) and length != str(len(fields.get("text", ""))):
        raise _incomplete()
    return fields


def _is_cut_within(start: str, part: str) -> bool:
    return bool(part) and start.startswith(part)


def _incomplete() -> InputError:
    return InputError("The problem in it is incomplete.", hint="It may have been cut short when it was copied.")


def _unpacked(packed: str) -> str:
    try:
        unpacker = zlib.decompressobj()
        data = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), 4 * limits.FILE_BYTES)
        text = data.decode() if unpacker.eof else ""
    except (ValueError, zlib.error):
        raise InputError("The problem in it cannot be unpacked.", hint=_incomplete().hint) from None
    if not text:
        raise _incomplete()
    return text
