"""``welly-ml app``."""

import importlib.util
import socket
from pathlib import Path
from typing import Annotated

import typer

import welly_ml
from welly_ml.cli._output import note

_SETTINGS = {
    "browser.gatherUsageStats": "false",
    "client.showErrorDetails": "none",
    "client.showErrorLinks": "false",
    "client.toolbarMode": "viewer",
    "global.developmentMode": "false",
    "runner.magicEnabled": "false",
    "runner.postScriptGC": "false",  # a full collection after each click holds up the next
    "server.fileWatcherType": "none",
    "server.showEmailPrompt": "false",
    "server.maxUploadSize": "2000",
    "server.maxMessageSize": "1000",
    "server.disconnectedSessionTTL": "3600",
    "theme.light.primaryColor": "#24588f",
    "theme.dark.primaryColor": "#3f86cf",
}


def app(
    path: Annotated[
        Path | None,
        typer.Argument(help="A folder, zip or file of wells to open.", metavar="[PATH]"),
    ] = None,
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to listen on.")] = 8501,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open a browser, if there is a screen.")] = True,
) -> None:
    """Do the whole job in a browser."""
    if importlib.util.find_spec("streamlit") is None:
        raise welly_ml.WellyMLError(
            'The app needs the extra "app". In a clone of welly_ml, run: pip install ".[app]"'
        )
    if path and not path.exists():
        raise welly_ml.WellyMLError(f"{path} does not exist.")
    try:
        socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        ).close()
    except OSError as error:
        raise welly_ml.WellyMLError(
            f"Cannot listen on {host}, port {port} ({error.strerror}). Try another --port."
        ) from None
    if host not in ("127.0.0.1", "localhost", "::1"):
        note("The app has no login: anyone who can reach this address can use it, and sees PATH.")

    from streamlit.web import cli

    import welly_ml_app

    # Told its own address, Streamlit does not ask the network for it.
    shown = "127.0.0.1" if host == "0.0.0.0" else host
    settings = _SETTINGS | {
        "server.address": host,
        "server.port": port,
        "browser.serverAddress": shown,
    }
    settings |= {} if browser else {"server.headless": "true"}
    script = Path(welly_ml_app.__file__).with_name("_main.py")
    flags = [f"--{name}={value}" for name, value in settings.items()]
    cli.main(["run", str(script), *flags, "--", *([str(path.resolve())] if path else [])])
