"""The zip file of an .xlsx or .xlsb workbook: its parts, and the links between them."""

import posixpath
import zipfile
from typing import IO, NamedTuple
from urllib.parse import unquote

from defusedxml.ElementTree import parse


class Link(NamedTuple):
    """`kind` is the last word of its type, such as `worksheet`."""

    kind: str
    part: str


class Package:
    """Part names match in any letter case, as they do in Excel."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        linked = (link.part for link in self._links("").values() if link.kind == "officeDocument")
        self.workbook = next(linked, "xl/workbook.bin" if "xl/workbook.bin" in self._names else "xl/workbook.xml")
        self._workbook_links = self._links(self.workbook)

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._names[part])

    def worksheet(self, link_id: str) -> str | None:
        """None for a sheet without cells, such as a chart's."""
        link = self._workbook_links.get(link_id)
        return link.part if link and link.kind == "worksheet" else None

    def shared(self, kind: str) -> str | None:
        """The workbook's part of `styles` or `sharedStrings`. Some programs write it with no link."""
        linked = (link.part for link in self._workbook_links.values() if link.kind == kind)
        usual = f"xl/{kind.lower()}{posixpath.splitext(self.workbook)[1]}"
        return next(linked, usual if usual in self._names else None)

    def _links(self, part: str) -> dict[str, Link]:
        """By their ids, without those that lead nowhere."""
        folder, name = posixpath.split(part)
        listing, links = posixpath.join(folder, "_rels", f"{name}.rels"), {}
        for node in parse(self.open(listing)).getroot() if listing in self._names else ():
            target = posixpath.normpath(posixpath.join("/", folder, node.get("Target", "").replace("\\", "/"))).lower()
            if found := next((name for name in (target[1:], unquote(target[1:])) if name in self._names), None):
                links[node.get("Id", "")] = Link(posixpath.basename(node.get("Type", "")), found)
        return links
