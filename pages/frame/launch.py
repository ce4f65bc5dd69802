"""Streamlit's command, with two of its habits changed."""

from streamlit import net_util
from streamlit.web.cli import main

from engine import access

# To judge a foreign origin, it asks a web service for the public address, and trusts every page served from it.
vars(net_util).update(get_internal_ip=lambda: None, get_external_ip=lambda: None)

# It compares the browser's origin with redirect_uri letter by letter. The provider needs that address as it is written.
if rules := access.sign_in():
    from streamlit.web.server.starlette import starlette_auth_routes

    vars(starlette_auth_routes).update(get_origin_from_redirect_uri=lambda origin=rules.origin: origin)

main(prog_name="streamlit")
