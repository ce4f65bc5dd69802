"""Who a shared server lets in, when it refuses to start, and its backups."""

import os
import re

import pytest
import typer

from engine import access
from engine.cli import server
from engine.workspace.database import FILE_NAME
from engine.workspace.store import Workspace
from tests.server import sign_in_file
from tests.support import ROOT, forestplan, typed


@pytest.fixture(autouse=True)
def own_environment(monkeypatch):
    monkeypatch.setattr(os, "environ", dict(os.environ))


@pytest.mark.parametrize(
    ("claims", "is_let_in"),
    [
        ({"email": "ana@forest.example"}, True),
        ({"email": "Ana@FOREST.example", "email_verified": True}, True),
        ({"email": "kim@other.example"}, True),
        ({"email": "bo@other.example"}, False),
        ({"email": "\u212aim@other.example"}, False),
        ({"email": "ana@notforest.example"}, False),
        ({"email": "ana@north.forest.example"}, False),
        ({"email": "ana@forest.example.org"}, False),
        ({"email": "ana@other.example@forest.example"}, False),
        ({"email": "ana@forest.example", "email_verified": False}, False),
        ({"email": "ana@forest.example", "email_verified": "false"}, False),
        ({"email": "ana@forest.example", "is_logged_in": False}, False),
        ({}, False),
    ],
)
def test_only_listed_addresses_and_domains_are_let_in(tmp_path, claims, is_let_in):
    rules = access.read_sign_in(sign_in_file(tmp_path, allowed=["Forest.example", "kim@other.example"]))
    assert rules.admits({"is_logged_in": True} | claims) is is_let_in
    assert rules.lets_change({"is_logged_in": True} | claims) is is_let_in


@pytest.mark.parametrize(
    ("allowed", "viewers", "may_change"),
    [
        (["bo@forest.example"], ["Ana@forest.example"], False),
        (["@forest.example"], ["ana@forest.example"], False),
        (["ana@forest.example"], ["forest.example"], True),
        (["ana@forest.example"], ["ana@forest.example"], False),
        (["@forest.example"], ["bo@forest.example"], True),
        ([], ["@forest.example"], False),
    ],
)
def test_a_viewer_is_let_in_and_an_address_counts_before_its_domain(tmp_path, allowed, viewers, may_change):
    rules = access.read_sign_in(sign_in_file(tmp_path, allowed=allowed, viewers=viewers))
    ana = {"is_logged_in": True, "email": "ana@forest.example"}
    assert (rules.admits(ana), rules.lets_change(ana)) == (True, may_change)
    assert not rules.admits(ana | {"email_verified": False})


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('["@forest.example"]', "[]", "must list who may come in"),
        ("@forest.example", "*", "not one address or one domain"),
        ("@forest.example", "a@b.example, c@d.example", "not one address or one domain"),
        ("[auth]", 'viewers = "bo@forest.example"\n[auth]', "viewers must list who"),
        ("[auth]", 'viewers = ["*"]\n[auth]', "in viewers is not one address"),
        ("[auth]", '[auth]\nviewers = ["bo@forest.example"]', "move viewers to the top"),
        ("client_id", "client", "lacks client_id"),
        ("/oauth2callback", "/", "followed by /oauth2callback"),
        ('cookie_secret = "', 'cookie_secret = "short" # ', "32 or more random characters"),
        ("[auth]", "[auth", "not TOML"),
        ("allowed", "\ufeffallowed", "byte-order mark"),
    ],
)
def test_a_faulty_sign_in_file_is_refused_with_its_cause(tmp_path, old, new, cause):
    path = sign_in_file(tmp_path)
    path.write_text(path.read_text().replace(old, new), encoding="utf-8")
    with pytest.raises(typer.BadParameter, match=cause):
        server.guard("127.0.0.1", path, trusted=False)


@pytest.mark.parametrize(
    ("written", "origin"),
    [
        ("HTTPS://Plans.Example.com:443", "https://plans.example.com"),
        ("http://PLANS:80", "http://plans"),
        ("http://plans:443", "http://plans:443"),
        ("https://München.example", "https://xn--mnchen-3ya.example"),
    ],
)
def test_the_dashboards_address_is_taken_as_a_browser_writes_it(tmp_path, written, origin):
    path = sign_in_file(tmp_path)
    path.write_text(path.read_text().replace("http://127.0.0.1:1/oauth2", f"{written}/oauth2"), encoding="utf-8")
    assert access.read_sign_in(path).origin == origin


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "plans.example", "localhost.example"])
def test_beyond_loopback_it_needs_sign_in_or_the_flag(tmp_path, host):
    """`guard` opens no socket."""
    with pytest.raises(typer.BadParameter, match="Add --sign-in FILE, or --trust-proxy-or-network"):
        server.guard(host, None, trusted=False)
    assert "--server.allowedHosts=*" in server.guard(host, None, trusted=True)
    assert any(flag.startswith("--secrets.files") for flag in server.guard(host, sign_in_file(tmp_path), trusted=False))


def test_the_command_refuses_before_it_touches_anything(tmp_path):
    result = forestplan("app", "--host", "0.0.0.0", "--workspace", tmp_path / "new")
    assert (result.returncode, "--sign-in FILE" in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


def test_the_manuals_file_works_once_it_has_a_secret(tmp_path):
    text = re.search(r"```toml\n(.*?)```", (ROOT / "docs" / "server.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    (path := tmp_path / "sign-in.toml").write_text(text, encoding="utf-8")
    with pytest.raises(access.AccessError, match="cookie_secret"):
        access.read_sign_in(path)
    path.write_text(re.sub(r'cookie_secret = ".*?"', f'cookie_secret = "{"x" * 32}"', text), encoding="utf-8")
    assert access.read_sign_in(path).origin == "https://plans.example.com"


def test_a_backup_restores_the_workspace_as_it_was(tmp_path):
    workspace = Workspace(tmp_path / "live")
    workspace.add_shipped(ROOT / "scenarios" / "starter.yaml")
    (tmp_path / "restored").mkdir()
    assert forestplan("backup", tmp_path / "restored" / FILE_NAME, "--workspace", tmp_path / "live").returncode == 0
    workspace.scenarios.change(1, typed("sites", 0, volume=1))
    restored = Workspace(tmp_path / "restored")
    assert (restored.scenarios.head(1).number, restored.runs.plan(restored.runs.get(1)).leases[0]) == (1, "North Ridge")
    missing = forestplan("backup", tmp_path / "copy", "--workspace", tmp_path / "none")
    assert (missing.returncode, "There is no workspace" in missing.stderr) == (2, True)
