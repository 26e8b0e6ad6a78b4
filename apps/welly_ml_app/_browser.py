"""Knowing a browser again, by a secret in a cookie. An address that is shared gives none away."""

import re
import secrets

import streamlit as st

from welly_ml_app._shelf import Shelf, clear_old

_COOKIE = "welly_ml_browser"
_TOKEN = re.compile(r"[0-9a-f]{64}")
_LIFE = 400 * 24 * 3600  # in seconds: the longest that browsers allow


def shelf_of_browser(path: str | None) -> Shelf:
    state = st.session_state
    if "shelf" not in state:
        sent = str(st.context.cookies.get(_COOKIE))
        state.token = sent if _TOKEN.fullmatch(sent) else secrets.token_hex(32)
        clear_old()
        state.shelf = Shelf(state.token, path)
    return state.shelf


def cookie_script() -> str:
    """Streamlit can read cookies, but only the page can set one."""
    cookie = f"{_COOKIE}={st.session_state.token}; Max-Age={_LIFE}; Path=/; SameSite=Strict"
    return f'<script>document.cookie = "{cookie}"</script>'
