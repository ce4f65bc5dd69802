"""Opening a company's PowerPoint file as a deck with its masters and layouts, and none of its content."""

import io
import re
import zipfile
from typing import Any

from pptx import Presentation

from engine.scenario import limits
from engine.scenario.problems import ScenarioError, refusal

_TYPES = "[Content_Types].xml"
_MAIN = rb"application/vnd\.(openxmlformats-officedocument\.presentationml|ms-powerpoint)\.[\w.]+\.main\+xml"
_DECK = b"application/vnd.openxmlformats-officedocument.presentationml.presentation.main+xml"
_CONTENT = ("slide", "thumbnail", "vbaProject", "commentAuthors", "authors", "changesInfo", "revisionInfo", "viewProps")
_SAVE = "Open it in PowerPoint and save it as a .potx or .pptx file"


def emptied(content: bytes) -> Any:
    """Raises ScenarioError with the cause where the file cannot be used."""
    if len(content) > limits.TEMPLATE_BYTES:
        raise _too_large()
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(f"The template has a password, or is in the old .ppt format. {_SAVE}, with no password.")
    try:
        deck: Any = Presentation(_as_deck(content))
        _empty(deck)
    except ScenarioError:
        raise
    except Exception:  # a damaged part fails in whatever way its parser does
        raise refusal(f"The template is damaged, or is not a PowerPoint file. {_SAVE}.") from None
    return deck


def _too_large() -> ScenarioError:
    return refusal(
        f"The template is past the limit of {limits.TEMPLATE_BYTES / 1e6:g} MB, or four times that unpacked. "
        "Delete its slides, and compress its pictures."
    )


def _as_deck(content: bytes) -> io.BytesIO:
    """The library opens only a presentation. A template or a show differs from one in a single name."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        if sum(part.file_size for part in source.infolist()) > 4 * limits.TEMPLATE_BYTES:
            raise _too_large()
        if b"purl.oclc.org/ooxml" in source.read("_rels/.rels"):
            raise refusal(f"The template is in the Strict Open XML format. {_SAVE} of the ordinary kind.")
        for name in dict.fromkeys(source.namelist()):
            target.writestr(name, re.sub(_MAIN, _DECK, source.read(name)) if name == _TYPES else source.read(name))
    return copy


def _empty(deck: Any) -> None:
    """Its slides may be confidential, so nothing that holds or names them stays."""
    sections = "p:extLst/p:ext[*[local-name() = 'sectionLst']]"
    for element in deck.element.xpath(f"p:sldIdLst/* | p:custShowLst | p:modifyVerifier | {sections}"):
        element.getparent().remove(element)
    for owner in (deck.part.package, *deck.part.package.iter_parts()):
        for key, link in list(owner._rels.items()):
            kind = link.reltype.rpartition("/")[2]
            if kind in (*_CONTENT, "core-properties", "extended-properties"):
                owner._rels.pop(key)
                for element in owner._element.xpath(f"//*[@r:id = '{key}']") if hasattr(owner, "_element") else ():
                    element.getparent().remove(element)
