import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from unittest.mock import Mock

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

import welly_ml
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
    # Each AppTest would search every installed package for components, of which the app uses none.
    monkeypatch.setattr(BidiComponentManager, "discover_and_register_components", Mock())
    return Session()


@pytest.fixture
def loaded(session, field, tmp_path):
    """Four simulated wells with tops, uploaded."""
    *wells, tops = field.ml.export(tmp_path / "wells")
    session.space.training.recipes = ["initial"]
    return session.upload(*wells).add_table("tops", tops)


class Server:
    """The real command, serving on loopback, with its studies in `workspaces`."""

    def __init__(self, workspaces):
        self.workspaces = workspaces
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.address = f"http://127.0.0.1:{self.port}"

    def start(self):
        command = [sys.executable, "-m", "welly_ml", "app", f"--port={self.port}", "--no-browser"]
        environment = os.environ | {"WELLY_ML_WORKSPACES": str(self.workspaces)}
        self.process = subprocess.Popen(command, cwd=self.workspaces, env=environment)
        while self.process.poll() is None:
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.2)
        pytest.fail("The app did not start.")

    def kill(self):
        """Without a chance to save anything."""
        self.process.kill()
        self.process.wait()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("served"))
    try:
        server.start()
        yield server
    finally:
        server.kill()


@pytest.fixture
def visit(browser, server, monkeypatch):
    """Opens the app in a new browser, which must raise no error and ask no other address.

    The browser starts with a copy of the Workspace `study`, if one is given.
    """
    from tests.app.browsing import PATIENCE, expect
    from welly_ml_app._browser import _COOKIE
    from welly_ml_app._shelf import Shelf

    address, contexts, faults = server.address, [], []

    def open_page(study=None, size=(1280, 900)):
        contexts.append(browser.new_context(viewport={"width": size[0], "height": size[1]}))
        if study:
            token = secrets.token_hex(32)
            with monkeypatch.context() as patch:
                patch.setenv("WELLY_ML_WORKSPACES", str(server.workspaces))
                folder = Shelf(token).current().uploads.root
            shutil.copytree(study.uploads.root, folder, dirs_exist_ok=True)
            contexts[-1].add_cookies([{"name": _COOKIE, "value": token, "url": address}])
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", faults.append)
        page.on(
            "request",
            lambda r: r.url.startswith((address, "data:", "blob:")) or faults.append(r.url),
        )
        page.goto(f"{address}/compare" if study else address)
        if not study:
            expect(page.get_by_text("Drop your wells above")).to_be_visible()
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="session")
def volve_study(data, tmp_path_factory):
    """Three Volve wells with tops, two with surveys, and a model of the quickest recipe."""
    from welly_ml_app._table_loader import add_table
    from welly_ml_app._workspace import Workspace

    project = welly_ml.datasets.load_volve(["15/9-19 SR", "15/9-F-15 B", "15/9-F-15 C"])
    for name in "BC":
        survey = data / f"volve/surveys/F-15_{name}_ACTUAL.txt"
        project = project.ml.with_well(project.ml.well(f"15/9-F-15 {name}").ml.with_survey(survey))
    *wells, tops = project.ml.export(tmp_path_factory.mktemp("volve"), "parquet")
    space = Workspace()
    space.uploads.add_wells([as_upload(path) for path in wells])
    add_table(space, "tops", space.uploads.keep(as_upload(tops)))
    space.training.recipes, space.training.logs = ["initial"], ["GR", "RHOB", "NPHI", "RT"]
    space.train()
    space.job.thread.join()
    assert space.job.failure is None
    return space
