"""A whole scenario to a file, and from one."""

from functools import partial

import streamlit as st

from engine.scenario.files.opening import workbook_bytes, yaml_bytes
from pages.frame import draw, shell
from pages.views import imports

session = shell.enter()
draw.headline("Import and export")
draw.text(f"Export {session.name}", "title")
with st.container(horizontal=True):
    for label, suffix, write in (("Excel workbook", "xlsx", workbook_bytes), ("YAML file", "yaml", yaml_bytes)):
        draw.download(label, partial(write, session.sheets), f"{session.name}.{suffix}", quiet=False)
draw.text("The workbook is also the template for your own figures. Each data page has its table as CSV.", "note")
draw.text("Import", "title")
imports.scenario(session)
