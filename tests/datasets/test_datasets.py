import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest

from tests import fetch_data
from welly_ml import WellyMLError, datasets
from welly_ml.datasets import _fetch

FILE = "volve/wells/A/a.las"


@pytest.fixture
def server(monkeypatch, tmp_path):
    """A stand-in for the download host on loopback, with one registered file."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            host.asked.append(self.path)
            self.send_response(200 if host.content else 404)
            self.end_headers()
            self.wfile.write(host.content)

        def log_message(self, *arguments):
            pass

    host = HTTPServer(("127.0.0.1", 0), Handler)
    host.asked, host.content = [], b"logs"
    threading.Thread(target=host.serve_forever, daemon=True).start()
    entry = {"file": FILE, "github_repo": "o/r", "commit": "abc", "path": "Data/a b.las"}
    entry["sha256"] = hashlib.sha256(b"logs").hexdigest()
    monkeypatch.setattr(_fetch, "registry", lambda: {FILE: entry})
    monkeypatch.setattr(_fetch, "_HOST", f"http://127.0.0.1:{host.server_port}")
    monkeypatch.setenv("WELLY_ML_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.delenv("WELLY_ML_DATA", raising=False)
    yield host
    host.shutdown()
    host.server_close()


def test_a_file_is_downloaded_once_and_its_terms_are_shown(server, capsys):
    assert [_fetch.fetch([FILE])[0].read_bytes() for _ in range(2)] == [b"logs"] * 2
    assert server.asked == ["/o/r/abc/Data/a%20b.las"]
    assert "non-commercial" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "message"), [(b"other", "SHA-256 differs"), (b"", "Could not download")]
)
def test_a_failed_download_leaves_nothing(server, tmp_path, content, message):
    server.content = content
    with pytest.raises(WellyMLError, match=message):
        _fetch.fetch([FILE])
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_with_local_data_nothing_is_downloaded(server, monkeypatch, tmp_path):
    monkeypatch.setenv("WELLY_ML_DATA", str(tmp_path))
    with pytest.raises(WellyMLError, match="does not exist"):
        _fetch.fetch([FILE])
    (tmp_path / FILE).parent.mkdir(parents=True)
    (tmp_path / FILE).write_bytes(b"logs")
    assert _fetch.fetch([FILE]) == [tmp_path / FILE] and server.asked == []


def test_one_command_fetches_the_data_of_the_tests(server, monkeypatch, tmp_path):
    listing = tmp_path / "more.csv"
    checksum = hashlib.sha256(b"logs").hexdigest()
    listing.write_text(f"file,sha256,github_repo,commit,path\nb/c.las,{checksum},o/s,def,c.las\n")
    monkeypatch.setattr(fetch_data, "LISTING", listing)
    assert fetch_data.fetch_all(tmp_path / "data") == []
    assert [(tmp_path / "data" / name).read_bytes() for name in (FILE, "b/c.las")] == [b"logs"] * 2


def test_the_listed_files_are_the_whole_of_the_data(data):
    listed = fetch_data.entries()
    present = {path.relative_to(data).as_posix() for path in data.glob("*/**/*") if path.is_file()}
    assert present - {"formats/expected.csv"} == set(listed)
    for name, entry in listed.items():
        assert hashlib.sha256((data / name).read_bytes()).hexdigest() == entry["sha256"], name


def test_volve(volve):
    summary = volve.ml.summary()
    assert len(summary) == 15 and set(summary["unit"]) == {"m"}
    assert list(summary.index[summary["cpi"] == ""]) == ["15/9-F-14", "15/9-F-4"]
    assert summary.loc["15/9-F-1", "base"] == pytest.approx(3632, abs=2)
    assert (summary["zones"] > 5).all()


def test_force(data):
    (well,) = datasets.load_force(["16/1-6 A"])
    table = well.ml.table()
    assert well.name == "16/1-6 A" and table["GROUP"].str.contains("GP").any()
    assert set(table["FORCE_2020_LITHOFACIES_LITHOLOGY"]) <= set(datasets.force_classes())
    assert datasets.force_penalty().loc["Sandstone", "Shale"] == 3.5


def test_the_simulated_field_is_repeatable_and_obeys_the_physics(field):
    assert datasets.simulate_field(1)[0].ml.table().equals(field[0].ml.table())
    assert not datasets.simulate_field(1, seed=1)[0].ml.table().equals(field[0].ml.table())
    logs, facies = field.ml.labelled_table()
    typical = logs.groupby(facies).median()
    assert typical.loc["MUDST", "GR"] > 2 * typical.loc["SS", "GR"]
    assert typical.loc["SSCHC", "RT"] > 3 * typical.loc["SS", "RT"]
    assert typical.loc["COAL", "RHOB"] < 1.8
    table = field[0].ml.table()
    assert np.corrcoef(table["CALI"], table["DRHO"])[0, 1] > 0.7
    assert "DTS" not in field[1].data and "SW" not in field[3].data
