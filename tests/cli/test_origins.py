"""No Streamlit setting of the user's lets another website in. Every request goes to the test's own server."""

import os
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.server import running_app

CARELESS = """
[global]
developmentMode = true
[server]
enableCORS = false
enableXsrfProtection = false
corsAllowedOrigins = ["https://other.example"]
allowedHosts = ["*"]
"""
HANDSHAKE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.mark.parametrize("source", ["file", "environment"])
def test_the_origin_host_and_xsrf_checks_outlast_the_users_settings(tmp_path, source):
    env = os.environ | {"HOME": str(tmp_path), "USERPROFILE": str(tmp_path)}
    if source == "file":
        (tmp_path / ".streamlit").mkdir()
        (tmp_path / ".streamlit" / "config.toml").write_text(CARELESS)
    else:
        env |= {"STREAMLIT_SERVER_ENABLE_CORS": "false", "STREAMLIT_SERVER_ENABLE_XSRF_PROTECTION": "false"}
        env |= {"STREAMLIT_SERVER_CORS_ALLOWED_ORIGINS": "https://other.example", "STREAMLIT_SERVER_ALLOWED_HOSTS": "*"}
    with running_app(tmp_path, env=env) as server:

        def ask(method, path, headers):
            with closing(HTTPConnection(urlsplit(server.url).netloc, timeout=60)) as connection:
                connection.request(method, f"/_stcore/{path}", headers=headers)
                return connection.getresponse()

        foreign = {"Origin": "https://other.example"}
        assert ask("GET", "stream", HANDSHAKE | {"Origin": server.url}).status == 101
        assert ask("GET", "stream", HANDSHAKE | foreign).status == 403
        assert ask("GET", "stream", HANDSHAKE | foreign | {"Host": "other.example"}).status == 403
        assert ask("GET", "health", foreign).getheader("Access-Control-Allow-Origin") is None
        assert ask("PUT", "upload_file/any/any", {"Origin": server.url}).status == 403
