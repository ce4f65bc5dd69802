"""What surrounds every page."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

_HERE = Path(__file__).parent


def navigate() -> Page:
    st.set_page_config(page_title="forestplan", layout="wide", initial_sidebar_state=320)
    st.html(_HERE / "style.css")
    st.session_state["navigated"] = True
    return st.navigation([st.Page(_HERE.parent / "plan.py", title="Plan", default=True)], position="top")


def enter() -> None:
    """Every page calls this first. A fresh server runs a deep link's page without app.py: start again through it."""
    if "navigated" not in st.session_state:
        navigate()
        st.rerun()
