"""Whether a tab's user is still let in, and may change things.

Streamlit reads the sign-in cookie once, when a tab connects. It also runs downloads, dialogs and other fragments
without the page, and so without its gate. Each of those asks here.
"""

import threading
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from engine import access

Claims = Mapping[str, object]

_lock = threading.Lock()
_tabs: defaultdict[str, dict[str, str]] = defaultdict(dict)  # for each address, the sign-in that each tab has
_ended: set[str] = set()  # sign-ins


def has_signed_out(user: Claims) -> bool:
    return _sign_in(user) in _ended


def register_tab() -> None:
    with _lock:
        _tabs[str(st.user["email"])][_tab()] = _sign_in(st.user)


def sign_out() -> None:
    """Ends the sign-in of every tab that the person has opened, and clears those pages."""
    with _lock:
        tabs = _tabs.pop(str(st.user.get("email")), {})
        _ended.update(tabs.values())
    for tab in tabs.keys() - {_tab()}:
        _run_again(tab)
    st.logout()


def recheck() -> None:
    """For the first line of a fragment or dialog. It sends someone who is no longer let in to the gate."""
    if not _is_let_in(st.user):
        st.rerun()


def guarded(make: Callable[[], bytes]) -> Callable[[], bytes]:
    """A download that is made only if this tab's user is still let in when it is asked for."""
    user, tab = st.user.to_dict(), _tab()

    def make_if_let_in() -> bytes:
        if not _is_let_in(user):
            _run_again(tab)
            raise PermissionError(f"A download was refused: {user.get('email')} is no longer let in.")
        return make()

    return make_if_let_in


def right_to_change() -> Callable[[], bool]:
    """Says whether this tab's user may change the workspace, by the sign-in file as it is when asked."""
    return partial(_is_let_in, st.user.to_dict(), to_change=True)


def _is_let_in(user: Claims, *, to_change: bool = False) -> bool:
    try:
        rules = access.sign_in()
    except access.AccessError:
        return False
    if rules is None:
        return True
    return (rules.lets_change(user) if to_change else rules.admits(user)) and not has_signed_out(user)


def _sign_in(user: Claims) -> str:
    """What tells one sign-in from the same person's next."""
    return repr([user.get(claim) for claim in ("email", "iat", "nonce")])


def _tab() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def _run_again(tab: str) -> None:
    """Streamlit has no public way to do so. Polling would make it delete downloads before they are fetched."""
    if connected := runtime.get_instance()._session_mgr.get_active_session_info(tab):
        connected.session.request_rerun(None)
