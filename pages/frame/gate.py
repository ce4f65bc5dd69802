"""Sign-in. Nothing of the workspace is opened or drawn for someone who is not let in."""

import os
import sys

import streamlit as st

from engine import access
from pages.frame import draw, visitor

# A sign-in always comes back to the first page, so the browser itself remembers where it was going.
_REMEMBER = """<script>
if (location.pathname != "/" || location.search) sessionStorage.setItem("forestplan-next", location.href);
</script>"""
_GO_ON = """<script>{
const next = sessionStorage.getItem("forestplan-next");
sessionStorage.removeItem("forestplan-next");
if (next) location.replace(next);
}</script>"""
_FAILURES = {  # by the word that `launch.py` puts in the address
    "unreachable": "The sign-in service cannot be reached.",
    "failed": "The sign-in service did not sign you in.",
}


def admitted() -> str | None:
    """The user's address, which is blank without sign-in. None where the page has been drawn closed."""
    try:
        rules = access.sign_in()
    except access.AccessError as error:
        print(f"error: {error}", file=sys.stderr)
        _closed("Its sign-in file cannot be used. The server's log says why.")
        return None
    if rules is None:
        if os.environ.get(access.TRUSTED) or access.is_loopback(st.get_option("server.address") or ""):
            return ""
        _closed("It is open to the network with no sign-in. Start it with: forestplan app --host")
    elif not st.user.get("is_logged_in") or visitor.has_signed_out(st.user):
        _invite(rules)
    elif rules.admits(st.user):
        visitor.register_tab()
        return str(st.user["email"])
    else:
        who = st.user.get("email") or "An account with no email address"
        _closed(f"{who} is not a verified address on its list. Ask whoever runs the server to add you.")
        st.button("Sign out", on_click=visitor.sign_out)
    return None


def account(user: str) -> None:
    if user:
        draw.text(user, "note")
        st.button("Sign out", type="tertiary", on_click=visitor.sign_out)
        st.html(_GO_ON, unsafe_allow_javascript=True, width=1)


def _invite(rules: access.SignIn) -> None:
    draw.headline("Sign in to forestplan")
    if failure := _FAILURES.get(st.query_params.get("sign-in", "")):
        draw.notice("error", failure, "Try again in a moment. If it goes on, tell whoever runs this server.")
    draw.text(f"Signing in works at {rules.origin}", "note")
    st.button("Sign in", type="primary", on_click=st.login)
    if not failure:
        st.html(_REMEMBER, unsafe_allow_javascript=True)


def _closed(cause: str) -> None:
    draw.headline("This dashboard is closed")
    draw.notice("error", cause)
