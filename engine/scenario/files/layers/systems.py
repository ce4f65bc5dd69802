"""Coordinate systems, through PROJ. It uses only the data that ships with it."""

import re
from contextlib import suppress
from functools import lru_cache

from pyproj import CRS, Transformer, network
from pyproj.exceptions import ProjError

from engine.scenario.files.layers.features import WGS_84

_CODE = re.compile(r"(?i)(?:^|(EPSG|ESRI)(?:\.xml)?[:/# ]+(?:[\d.]+[:/])?)(\d{4,6})(?!\d)")
_FILES = re.compile(r"(?i)PARAMETERFILE|(grids|init|file)=(?!@null|epsg:)")


@lru_cache(maxsize=16)
def system_named(text: str) -> CRS | None:
    """From a code in any of its spellings, a full name or a definition. None if it is no system of positions."""
    text = text.strip()
    if re.search(r"(?i)CRS:?8[34]h?$", text):
        text = WGS_84
    elif "[" not in text and (code := _CODE.search(text)):
        text = f"{code[1] or ('ESRI' if int(code[2]) // 100_000 == 1 else 'EPSG')}:{code[2]}"
    with suppress(ProjError, ValueError):
        system = None if _FILES.search(text) else CRS(text)
        if system is None or not (system.is_geographic or system.is_projected):
            return None
        if re.search(r"[\[:=]", text) or system.name.lower() == text.lower():  # PROJ takes any word for some name
            return None if system.name.startswith("Undefined") else system.to_2d()
    return None


def to_wgs_84(system: CRS) -> Transformer:
    """From x and y to longitude and latitude, as a GIS stores them whatever the system's own order."""
    network.set_network_enabled(False)  # type: ignore[attr-defined]
    return Transformer.from_crs(system, WGS_84, always_xy=True)


def label(system: CRS) -> str:
    code = system.to_authority(min_confidence=100)
    return f"{system.name} ({':'.join(code)})" if code else system.name
