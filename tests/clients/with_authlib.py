"""Logs in with Authlib's Flask client, configured by discovery alone. See tests/support/client.js."""

import json
import sys
from urllib.parse import urlsplit

from authlib.integrations.flask_client import OAuth
from flask import Flask

server, client_id, client_secret, redirect_uri = sys.argv[1:]
site = Flask(__name__)
site.config.update(SECRET_KEY="for this test only", TESTING=True)
twlogin = OAuth(site).register(
    "twlogin",
    client_id=client_id,
    client_secret=client_secret,
    server_metadata_url=f"{server}/.well-known/openid-configuration",
    client_kwargs={"scope": "openid email profile", "code_challenge_method": "S256"},
)


@site.get("/login")
def login():
    return twlogin.authorize_redirect(redirect_uri)


@site.get("/callback")
def callback():
    # Authlib puts the ID token's claims under "userinfo" once it has verified them.
    tokens = twlogin.authorize_access_token()
    return {"id_token": tokens["userinfo"], "userinfo": twlogin.userinfo()}


browser = site.test_client()
print(browser.get("/login").location, flush=True)
print(json.dumps(browser.get(f"/callback?{urlsplit(input()).query}").json))
