"""What surrounds every page."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

_HERE = Path(__file__).parent


def navigate() -> Page:
    st.set_page_config(page_title="forestplan", layout="wide", initial_sidebar_state=320)
    st.html(_HERE / "style.css")
    st.session_state["navigated"] = True
    plan = _HERE.parent / "plan.py"
    pages = [
        st.Page(plan, title="Plan", url_path="home", default=True),
        st.Page(plan, title="Plan", visibility="hidden"),  # a default page answers at / only, and this at /plan
    ]
    return st.navigation(pages, position="top")


def enter() -> None:
    """Every page calls this first. A fresh server runs a deep link's page without app.py: start again through it."""
    if "navigated" not in st.session_state:
        navigate()
        st.rerun()
