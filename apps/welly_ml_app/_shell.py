"""What surrounds every page: navigation, the running job, warnings and errors."""

import logging
from functools import partial

import streamlit as st
from streamlit.runtime.scriptrunner import script_runner

import welly_ml
from welly_ml_app import _notices
from welly_ml_app._browser import cookie_script, shelf_of_browser
from welly_ml_app._views import VIEWS, View
from welly_ml_app._widgets import go_to, plain
from welly_ml_app._workspace import Workspace

# Drawn here, since the browser would fetch a named icon or an emoji from the internet.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 3 3">'
    '<path fill="#5d5a7d" d="M0 0h3v1H0z"/>'
    '<path fill="#00795a" d="M0 1h3v1H0z"/><path fill="#f5e642" d="M0 2h3v1H0z"/></svg>'
)
# The sidebar is tightened so that its warnings are in sight in a window 720 pixels high.
_STYLE = """<style>
.stMainBlockContainer { padding: 3rem 2.5rem 2rem }
.stSidebar [data-testid="stSidebarHeader"] { height: 2rem; margin-bottom: 0 }
.stSidebar [data-testid="stSidebarUserContent"] { padding: 0.5rem 0 1rem }
.stSidebar .stElementContainer:has(script) { display: none }
</style>"""

# Once Keras is imported, Streamlit resets it after every click. That collects all garbage, which
# holds up every page for half a second, and it has no setting to turn it off.
script_runner._clean_problem_modules = lambda: None


def run(path: str | None = None) -> None:
    st.set_page_config("welly_ml", _ICON, layout="wide", initial_sidebar_state=220)
    st.html(_STYLE)
    shelf = shelf_of_browser(path)
    space = st.session_state.workspace = shelf.current()
    st.sidebar.html(cookie_script(), unsafe_allow_javascript=True)
    if shelf.problem:
        st.sidebar.warning(plain(shelf.problem))

    pages = {
        view.title: st.Page(
            partial(_show, view, space),
            title=view.title,
            icon=view.icon,
            url_path=view.title.lower(),
            default=view is VIEWS[0],
        )
        for view in VIEWS
    }
    groups = {
        view.group: [pages[v.title] for v in VIEWS if v.group == view.group] for view in VIEWS
    }
    current = st.navigation(groups, expanded=True)
    if space.page and space.page != current.title:
        space.failure = None  # it was of the page that has been left
    space.collect_job()
    wanted, space.next_page = space.next_page, None
    if wanted and wanted != current.title:
        st.switch_page(pages[wanted])
    space.page = current.title
    space.save()  # what callbacks have changed, since the page may take long
    try:
        current.run()
    finally:
        space.save()


def _show(view: View, space: Workspace) -> None:
    st.title(view.title)
    with st.container():  # always there, so that what follows keeps its place
        if space.job:
            _job_progress(space, space.job.results)
        if space.failure:
            st.error(plain(space.failure), icon=":material/error:")
        if space.unsaved:
            st.error(plain(f"Your work is not being kept ({space.unsaved}). Save it under Study."))
    with _notices.collected() as notices:
        try:
            if view.needs_wells and not space.has_wells():
                st.info("There are no wells yet. Upload some, or open an example.")
                go_to(space, "Wells")
            else:
                view.render(space)
        except welly_ml.WellyMLError as error:
            st.error(plain(error), icon=":material/error:")
        except Exception as error:
            logging.getLogger(__name__).exception("The page %s failed", view.title)
            st.error(_notices.unexpected(error), icon=":material/error:")
    if notices:
        with st.sidebar.expander(f"Warnings ({len(notices)})", icon=":material/warning:"):
            for notice in notices[:30]:
                st.caption(plain(notice))


@st.fragment(run_every=1)
def _job_progress(space: Workspace, results_shown: int) -> None:
    job = space.job
    if job is None or job.finished or job.results != results_shown:
        st.rerun()
    with st.container(border=True, horizontal=True, vertical_alignment="center", key="job"):
        st.progress(min(1.0, job.done), plain(f"{job.message} ({job.time_left})"))
        st.button("Stop", on_click=job.stop)
