"""The code pages in which Excel saves CSV, and a guess at which one a file is in."""

import re
from collections.abc import Collection
from typing import NamedTuple


class CodePage(NamedTuple):
    """`letters` has, for each language that uses it, a pattern of its letters beyond ASCII."""

    name: str
    letters: str


CODE_PAGES = {
    "cp1252": CodePage(
        "Windows-1252 (Western European)", "åäöéüšž æøåé äöüß àâçéèêëîïôùûœ áéíñóúü ãõáàâçéêíóôú àèéìòù"
    ),
    "cp1250": CodePage("Windows-1250 (Central European)", "ąćęłńóśźż áčďéěíňóřšťúůýžäôľĺŕ áéíóöőúüű ăâîşţ čćđšž"),
    "cp1251": CodePage("Windows-1251 (Cyrillic)", "а-яё а-яґєіїў а-шђјљњћџ"),
    "cp1256": CodePage("Windows-1256 (Arabic)", "ء-يپچژگک"),
    "cp1257": CodePage("Windows-1257 (Baltic)", "āčēģīķļņšūž ąčęėįšųūž äöõüšž"),
    "cp1254": CodePage("Windows-1254 (Turkish)", "çğıöşüâ\u0307"),
    "cp1253": CodePage("Windows-1253 (Greek)", "ά-ώ"),
    "cp932": CodePage("Shift JIS (Japanese)", "々ぁ-ー一-龥"),
    "gb18030": CodePage("GB 18030 (Simplified Chinese)", "一-龥"),
    "cp950": CodePage("Big5 (Traditional Chinese)", "一-龥"),
    "cp949": CodePage("Windows-949 (Korean)", "가-힣"),
}
_EVERYDAY = {"gb18030": "gb2312", "cp949": "euc_kr"}  # the part of a large code page that names are written in
_SIGNS = "€£°²³–—‘’“”«»·\xa0"
_SAMPLE = 4000


def guess(content: bytes, names: Collection[str] = ()) -> str:
    """Blank for Unicode, or where none fits. `names` are those that the file is likely to use."""
    if _is_unicode(content):
        return ""
    from charset_normalizer import from_bytes

    # Figures and ASCII names tell nothing, and the library judges a short text badly.
    words = b" ".join(dict.fromkeys(word for word in re.split(rb"[\r\n,;\t]", content) if not word.isascii()))
    words = words[:_SAMPLE].rpartition(b" ")[0] if len(words) > _SAMPLE else words
    matches = from_bytes((words + b" ") * (1 + 200 // (len(words) + 1)), cp_isolation=list(CODE_PAGES), threshold=1)
    mess = {page: match.chaos for match in matches for page in match.could_be_from_charset}
    foreign = [name for name in names if not name.isascii()][:1000]

    def merit(page: str) -> tuple[float, ...]:
        text = words.decode(page, "replace")
        return sum(name in text for name in foreign), _fit(text, page) - round(mess.get(page, 1), 1)

    return max((page for page in CODE_PAGES if _decodes(content, page)), key=merit, default="")


def _is_unicode(content: bytes) -> bool:
    """Or is meant to be: UTF-8 with a stray byte is damaged, and in no code page."""
    text = content.decode("utf-8", "replace")
    faults, others = text.count("\ufffd"), sum(not c.isascii() for c in text[:100_000])
    return (
        b"\0" in content[:4] or content.startswith((b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf")) or 4 * faults <= others
    )


def _decodes(content: bytes, page: str) -> bool:
    try:
        content.decode(page)
    except UnicodeDecodeError:
        return False
    return True


def _fit(text: str, page: str) -> float:
    """The share of its words that one language could have written."""
    words = [word for word in re.split(f"[{_SIGNS}\\s\\d!-/:-@]+", text) if not word.isascii()]

    def fits(word: str, letters: str) -> bool:
        is_latin = "-" not in letters
        if is_latin and len(word) > 2 and not re.search("[A-Za-z]", word):
            return False
        is_everyday = page not in _EVERYDAY or len(word.encode(_EVERYDAY[page], "ignore")) == 2 * len(word)
        is_cased = word in (word.lower(), word.upper(), word.capitalize()) or is_latin
        return is_everyday and is_cased and bool(re.fullmatch(f"[{letters}{'a-z' if is_latin else ''}]+", word.lower()))

    languages = CODE_PAGES[page].letters.split()
    return max(sum(fits(word, letters) for word in words) / len(words) for letters in languages) if words else 1
