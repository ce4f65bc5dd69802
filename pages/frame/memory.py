"""What a tab showed, kept in a hidden input so that it outlives the server's session.

After a restart, or two minutes without a connection, the browser goes on showing inputs that the server has forgotten.
It sends their values along with this record, from which a new session makes the same inputs again.
"""

from contextlib import suppress
from typing import Any

import streamlit as st
from pydantic import BaseModel, ValidationError
from streamlit.runtime.scriptrunner import get_script_run_ctx

_KEY = "tab-memory"


class Memory(BaseModel):
    page: str
    scenario: int
    version: int
    unfolded: set[str]
    search: str
    last_edited: str
    inputs: dict[str, dict[str, Any]]


def recall() -> Memory | None:
    """`st.session_state` cannot tell, because it hides an input until this session has drawn it."""
    context = get_script_run_ctx()
    for sent in context.session_state.get_widget_states() if context else ():
        if sent.id.endswith(f"-{_KEY}"):
            with suppress(ValidationError):
                return Memory.model_validate_json(sent.string_value)
    return None


def keep(memory: Memory | None) -> None:
    """With None, the browser keeps the one that it has."""
    if memory:
        st.session_state[_KEY] = memory.model_dump_json()
    with st.container(key="hidden"):
        st.text_input("What this tab shows", key=_KEY)
        _run_on_reconnecting()


@st.fragment(run_every="1d")
def _run_on_reconnecting() -> None:
    """The browser asks for a run as soon as it reconnects only if the page has a fragment with a timer."""
