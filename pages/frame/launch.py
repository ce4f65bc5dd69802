"""Streamlit's command, with a few of its habits changed."""

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from streamlit import net_util
from streamlit.web.cli import main

from engine import access

# To judge a foreign origin, it asks a web service for the public address, and trusts every page served from it.
vars(net_util).update(get_internal_ip=lambda: None, get_external_ip=lambda: None)

if rules := access.sign_in():
    from streamlit.web.server.starlette import starlette_auth_routes as routes
    from streamlit.web.server.starlette.starlette_server_config import USER_COOKIE_NAME

    # It compares the browser's origin with redirect_uri letter by letter. The provider needs that address as written.
    vars(routes).update(get_origin_from_redirect_uri=lambda origin=rules.origin: origin)

    usual_login, usual_callback = routes._auth_login, routes._auth_callback

    async def login(request: Request, base_url: str) -> Response:
        """With the provider down, Streamlit ends on a bare error. The gate says more, and offers another try."""
        response = await usual_login(request, base_url)
        return RedirectResponse("/?sign-in=unreachable") if response.status_code >= 400 else response

    async def callback(request: Request, base_url: str) -> Response:
        """Streamlit says nothing of a sign-in that fails on the way back. A sign-out comes back here too."""
        response = await usual_callback(request, base_url)
        cookies = response.headers.getlist("set-cookie")
        is_signed_in = any(each.startswith(f"{USER_COOKIE_NAME}=") and "Max-Age=0" not in each for each in cookies)
        if not is_signed_in and {"code", "error"} & set(request.query_params):
            response.headers["location"] = "/?sign-in=failed"
        return response

    vars(routes).update(_auth_login=login, _auth_callback=callback)

main(prog_name="streamlit")
