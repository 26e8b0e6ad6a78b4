import socket
import subprocess
import sys
import time

import pytest
from streamlit.testing.v1 import AppTest

from tests.helpers import as_upload


def _page_script():
    """One page without the navigation, which AppTest cannot drive."""
    import streamlit as st

    from welly_ml_app._shell import _show
    from welly_ml_app._views import VIEWS

    space = st.session_state.workspace
    space.collect_job()
    _show(next(view for view in VIEWS if view.title == space.page), space)


class Session:
    """One browser's use of the app."""

    def __init__(self, token="a browser", path=None):
        from welly_ml_app._shelf import Shelf

        self.shelf = Shelf(token, path)
        self.space = self.shelf.current()
        self.app = AppTest.from_function(_page_script, default_timeout=90)
        self.app.session_state.workspace = self.space
        self.app.session_state.shelf = self.shelf

    def open(self, page, **view):
        self.space.page = page
        self.space.view |= view
        self.app.run()
        self.space.save()
        assert not self.app.exception
        assert not [error.value for error in self.app.error if "did not expect" in error.value]
        return self

    def widget(self, kind, label):
        return next(widget for widget in getattr(self.app, kind) if widget.label == label)

    def set(self, kind, label, value):
        self.widget(kind, label).set_value(value).run()
        return self.open(self.space.page)

    def click(self, label):
        self.widget("button", label).click().run()
        if self.space.job:
            self.space.job.thread.join(90)
        return self.open(self.space.page)

    def upload(self, *paths):
        self.space.uploads.add_wells([as_upload(path) for path in paths])
        return self.open("Wells")

    def add_table(self, kind, path):
        from welly_ml_app._table_loader import add_table

        add_table(self.space, kind, self.space.uploads.keep(as_upload(path)))
        return self.open(self.space.page)

    def said(self, kind):
        return " ".join(item.value for item in getattr(self.app, kind)).replace("\\", "")


@pytest.fixture
def session(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("WELLY_ML_WORKSPACES", str(tmp_path_factory.mktemp("workspaces")))
    # Streamlit leaves its script as __main__, which any process spawned later would run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    return Session()


@pytest.fixture
def loaded(session, field, tmp_path):
    """Four simulated wells with tops, uploaded."""
    *wells, tops = field.ml.export(tmp_path / "wells")
    session.space.training.recipes = ["initial"]
    return session.upload(*wells).add_table("tops", tops)


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    """The real command, serving on loopback."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "welly_ml", "app", "--port", str(port), "--no-browser"]
    server = subprocess.Popen(command, cwd=tmp_path_factory.mktemp("app"))
    try:
        for _ in range(300):
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(30)
