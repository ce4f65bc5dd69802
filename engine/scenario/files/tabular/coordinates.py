"""Coordinates as a GPS or a map shows them: degrees, minutes and seconds, hemispheres, and both in one cell."""

import re
import unicodedata

_NUMBER = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[-+])?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?[°:] ?| )(?P<minutes>{_NUMBER})(?:(?: ?[':] ?| )(?P<seconds>{_NUMBER})(?: ?\")?| ?')?| ?°)?"
    r" ?(?P<after>[NSEW])?"
)
_SAME = str.maketrans("º˚′’‘´`″”“−–", "°°'''''\"\"\"--")
_SIDES = {"lat": "NS", "lon": "EW"}
_LONGEST = 80


def read_angle(text: str, field: str) -> float | None:
    """A `lat` or `lon` in degrees, or None where it has no such form. Raises ValueError with advice."""
    found = _ANGLE.fullmatch(_plain(text))
    if not found or not (found["before"] or found["after"] or found["minutes"]):
        return None
    side = (found["before"] or "") + (found["after"] or "")
    if side not in ("", *_SIDES[field]) or (side and found["sign"]):
        raise ValueError(f"Give this either a sign, or one of {' and '.join(_SIDES[field])}.")
    parts = [float(part.replace(",", ".")) for part in found.group("degrees", "minutes", "seconds") if part]
    if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        raise ValueError("Minutes and seconds are below 60, and only the last figure has decimals. Correct this.")
    degrees = round(sum(part / 60**at for at, part in enumerate(parts)), 10)
    return -degrees if side in ("S", "W") or found["sign"] == "-" else degrees


def split_pair(text: str, *, lon_first: bool = False) -> tuple[str, str] | None:
    """The latitude and the longitude in one text, if there is just one way to part it."""
    text = _plain(text)
    if point := re.fullmatch(r"POINT ?\((.*)\)", text):  # a GIS writes x before y
        text, lon_first = point[1], True
    text = text.strip("()[] ")
    for separator in (r" ?[;/] ?", r", ", r" ", r","):
        halves = ((text[: cut.start()], text[cut.end() :]) for cut in re.finditer(separator, text))
        pairs = [pair for pair in halves if _is_pair(*pair, separator)]
        if len(pairs) == 1:
            first, second = pairs[0]
            is_reversed = bool(set("EW") & set(first)) or (lon_first and not set("NS") & set(first))
            return (second, first) if is_reversed else (first, second)
    return None


def _is_pair(first: str, second: str, separator: str) -> bool:
    """Both halves are written alike. `49,5` is one number, and `49 30` one angle."""
    a, b = _ANGLE.fullmatch(first), _ANGLE.fullmatch(second)
    if not (a and b) or any(bool(a[part]) != bool(b[part]) for part in ("before", "after", "minutes")):
        return False
    is_marked = bool(a["before"] or a["after"]) or ("°" in first and "°" in second)
    if a["minutes"] or separator in (" ", ","):
        return is_marked or (not a["minutes"] and all(set(half) & set(".,") for half in (first, second)))
    return True


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text[: _LONGEST + 1].translate(_SAME)).replace("''", '"')
    return " ".join(text.upper().split()) if len(text) <= _LONGEST else ""
