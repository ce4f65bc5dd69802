"""Who may use a shared dashboard. Streamlit signs people in, and the same file lists those who are let in."""

import ipaddress
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

SIGN_IN, TRUSTED = "FORESTPLAN_SIGN_IN", "FORESTPLAN_TRUSTED"

_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_SECRET_LENGTH = 32
_ENTRY = re.compile(r"([^@\s*,]*@)?[^@\s*,.][^@\s*,]*", re.ASCII)


class AccessError(Exception):
    """The sign-in file cannot be used."""


class SignIn(NamedTuple):
    """`allowed` and `viewers` hold addresses, and domains with their @. `origin` is where users open the dashboard."""

    allowed: frozenset[str]
    origin: str
    viewers: frozenset[str] = frozenset()

    def admits(self, user: Mapping[str, object]) -> bool:
        return self._entry_for(user) is not None

    def lets_change(self, user: Mapping[str, object]) -> bool:
        """An entry that is on both lists makes a viewer."""
        return self._entry_for(user) in self.allowed - self.viewers

    def _entry_for(self, user: Mapping[str, object]) -> str | None:
        """The user's address if it is listed, or else its domain if that is.

        Some providers never say whether an address is verified. One that says it is not is believed.
        """
        email = user.get("email")
        if user.get("is_logged_in") is not True or not isinstance(email, str) or email.count("@") != 1:
            return None
        if str(user.get("email_verified", True)).lower() != "true":
            return None
        entries = map(_folded, (email, email[email.index("@") :]))
        return next((entry for entry in entries if entry in self.allowed | self.viewers), None)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def read_sign_in(path: Path) -> SignIn:
    try:
        content = path.read_bytes()
        if content.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):  # Streamlit could not read it
            raise AccessError(f"{path} starts with a byte-order mark. Save it as plain UTF-8.")
        data = tomllib.loads(content.decode())
    except OSError as error:
        raise AccessError(f"Cannot read {path}: {error.strerror}.") from None
    except ValueError as error:
        raise AccessError(f"{path} is not TOML in UTF-8: {error}.") from None
    auth = data.get("auth")
    auth = auth if isinstance(auth, dict) else {}
    if missing := [key for key in _KEYS if not (isinstance(auth.get(key), str) and auth[key].strip())]:
        raise AccessError(f"{path} lacks {', '.join(missing)} in its [auth] section.")
    if len(auth["cookie_secret"]) < _SECRET_LENGTH:
        raise AccessError(f"In {path}, cookie_secret must be {_SECRET_LENGTH} or more random characters.")
    if not (origin := _origin(auth["redirect_uri"])):
        raise AccessError(f"In {path}, redirect_uri must be the dashboard's address, followed by /oauth2callback.")
    if _has_viewers_within(data):  # passed over, it would let those people change everything
        raise AccessError(f"In {path}, move viewers to the top, above [auth].")
    allowed, viewers = (_entries(path, name, data.get(name, [])) for name in ("allowed", "viewers"))
    if not (allowed or viewers):
        raise AccessError(f'{path} must list who may come in, above [auth]: allowed = ["@example.com"]')
    return SignIn(allowed, origin, viewers)


def _has_viewers_within(table: dict[str, object]) -> bool:
    return any(isinstance(part, dict) and ("viewers" in part or _has_viewers_within(part)) for part in table.values())


def _entries(path: Path, name: str, listed: object) -> frozenset[str]:
    if not isinstance(listed, list):
        raise AccessError(f'In {path}, {name} must list who may come in: {name} = ["@example.com"]')
    for entry in listed:
        if not isinstance(entry, str) or not _ENTRY.fullmatch(entry.strip()):
            raise AccessError(f"In {path}, {entry!r} in {name} is not one address or one domain.")
    return frozenset(_folded("@" * ("@" not in entry) + entry.strip()) for entry in listed)


def _origin(redirect_uri: str) -> str:
    """As a browser writes it: in small ASCII letters, and without the usual port. Blank for a faulty address."""
    found = re.fullmatch(r"(?i:(https?))://([\w.-]+)(?::(\d{1,9}))?/oauth2callback", redirect_uri)
    if not found:
        return ""
    scheme, usual = ("https", 443) if found[1].lower() == "https" else ("http", 80)
    port = int(found[3] or usual)
    try:
        return f"{scheme}://{found[2].encode('idna').decode().lower()}" + (f":{port}" if port != usual else "")
    except UnicodeError:
        return ""


def sign_in() -> SignIn | None:
    """This server's, if it has one. It is read anew each time, so that a change to the list holds at once."""
    return read_sign_in(Path(os.environ[SIGN_IN])) if os.environ.get(SIGN_IN) else None


def _folded(address: str) -> str:
    """In ASCII alone, because `str.lower` turns the Kelvin sign into a k."""
    return address.encode(errors="replace").lower().decode()
