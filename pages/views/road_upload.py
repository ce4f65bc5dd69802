"""Uploading a layer of roads, and asking what the file leaves open."""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from engine.distances.road_layer import Roads, read_roads
from engine.report.style import words
from engine.scenario import ScenarioError
from engine.scenario.files.layers.formats import LayerError, NoSystem
from pages.frame import draw

_FORMATS = "A zipped shapefile or geodatabase, GeoPackage, KML or GeoJSON of lines, or an OpenStreetMap extract"
_READ = "roads read"


def roads() -> tuple[str, Roads] | None:
    """With the file's name. Raises ScenarioError for a file that cannot be used."""
    if not (file := st.file_uploader(_FORMATS)):
        st.session_state.pop(_READ, None)
        return None
    layer, found = "", _read(file, "", "")
    if isinstance(found, Roads | LayerError) and found.layers[1:]:
        chosen = st.selectbox("Layer", found.layers, found.layers.index(found.layer), key=f"layer {file.file_id}")
        found = _read(file, layer := chosen * (chosen != found.layer), "")
    if isinstance(found, NoSystem):
        draw.notice("info", "Name the layer's coordinate system.", str(found))
        if not (system := st.text_input("Coordinate system", placeholder="EPSG:3067", key=f"system {file.file_id}")):
            return None
        found = _read(file, layer, system)
    if isinstance(found, ScenarioError):
        raise found
    draw.text(f"Read {words.count(len(found.lines), 'line')} of road.", "note")
    return file.name, found


def _read(file: UploadedFile, layer: str, system: str) -> Roads | ScenarioError:
    """Once for each choice, because a large layer takes seconds."""
    known, key = st.session_state.get(_READ, {}), (file.file_id, layer, system)
    if key not in known:
        known = {other: found for other, found in known.items() if other[0] == file.file_id}
        try:
            with st.spinner("Reading the roads"):
                known[key] = read_roads(file.getvalue(), layer, system)
        except ScenarioError as error:
            known[key] = error
        st.session_state[_READ] = known
    found: Roads | ScenarioError = known[key]
    return found
