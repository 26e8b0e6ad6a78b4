"""A real scheduler and real worker processes, on loopback."""

import os
import signal
import socket
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest
from distributed import Client, KilledWorker, LocalCluster

import welly_ml
from tests.helpers import write
from welly_ml import WellyMLError, batch
from welly_ml.batch import _pool

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::welly_ml.WellyMLWarning")]

COUNT = 60


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as own,
    ):
        yield own


@pytest.fixture(scope="module")
def basin(archive, quick_model, outputs, tmp_path_factory):
    """Many wells and one corrupt file, and what a serial run makes of them."""
    folder = tmp_path_factory.mktemp("basin")
    text = (archive / "SIM-4.las").read_text()
    for number in range(COUNT):
        write(folder / f"in/{number}.las", text.replace("SIM-4", f"W-{number}"))
    write(folder / "in/bad.las", text.replace("SIM-4", "W-bad")[:-30])
    batch.predict_facies(quick_model, folder / "in", folder / "serial", report=False)
    return folder / "in", outputs(folder / "serial")


def test_a_worker_is_killed_in_mid_run(client, basin, quick_model, outputs, tmp_path):
    victims = [next(iter(client.run(os.getpid).values()))]

    def kill_one(message, done):
        if done > 0.3 and victims:
            os.kill(victims.pop(), signal.SIGTERM)

    address = client.scheduler.address
    result = batch.predict_facies(
        quick_model, basin[0], tmp_path, scheduler=address, report=False, progress=kill_one
    )
    assert not victims and outputs(tmp_path) == basin[1]
    assert result.table["status"].value_counts().to_dict() == {"done": COUNT, "failed": 1}


@pytest.mark.skipif(os.name == "nt", reason="it kills a group of processes")
def test_the_command_is_killed_and_rerun(basin, quick_model, outputs, tmp_path):
    words = ["facies", "predict", quick_model, basin[0], "-o", tmp_path, "--no-report"]
    command = [sys.executable, "-m", "welly_ml", *map(str, words)]
    first = subprocess.Popen([*command, "--workers", "2"], start_new_session=True)
    while len(list(tmp_path.glob("*.las"))) < 10 and first.poll() is None:
        time.sleep(0.01)
    os.killpg(first.pid, signal.SIGKILL)
    first.wait()
    left = outputs(tmp_path)
    assert 0 < len(left) < len(basin[1]) and left.items() <= basin[1].items()
    again = subprocess.run(command, capture_output=True, text=True)
    assert again.returncode == 3 and " unchanged" in again.stdout and "bad.las" in again.stderr
    spared = (tmp_path / "results.csv").read_text().count(",unchanged,")
    assert spared >= sum(name.endswith(".las") for name in left) - 2  # each worker was in one
    assert outputs(tmp_path) == basin[1]
    kept = {path.name for path in (tmp_path / ".welly-ml").iterdir()} - {"lock"}
    assert kept == {"wells_facies.jsonl", "written"}


def test_a_worker_cannot_write_one_well(client, wells, tmp_path):
    (tmp_path / "out/SIM-3.csv").mkdir(parents=True)
    result = batch.convert(wells, tmp_path / "out", formats=["las", "csv"], scheduler=client)
    assert len(result.wells) == 7 and "it is a folder" in result.failures[0]
    assert not (tmp_path / "out/SIM-3.las").exists()


def test_a_crash_fails_only_the_culprit_of_its_group(client):
    def work(_, item):
        if item == 13:
            raise KilledWorker("task", SimpleNamespace(address="a worker"), 3)
        return -item

    results = list(_pool.Pool(client).map(work, None, range(200), lambda *_: "crashed"))
    assert sorted(results) == [(n, "crashed" if n == 13 else -n) for n in range(200)]


def test_an_item_that_kills_every_worker_is_given_up_on(client, monkeypatch):
    monkeypatch.setattr(client.cluster.scheduler, "allowed_failures", 0)
    work = lambda _, item: os._exit(1) if item == "bad" else item  # noqa: E731
    assert list(_pool.Pool(client).map(work, None, ["bad"], lambda _, why: why[:10])) == [
        ("bad", "it crashed")
    ]
    client.wait_for_workers(2)


def test_training_on_dask_scores_as_local_training_does(client, archive, tmp_path):
    client.wait_for_workers(2)
    remote = batch.fit_facies(archive, scheduler=client, tops=archive / "tops.csv")
    loaded = welly_ml.load_model(remote.save(tmp_path / "m"))
    local = welly_ml.read_project(archive, tops=archive / "tops.csv").ml.fit_facies(
        recipe="trees", blind=False
    )
    new = welly_ml.datasets.simulate_field(15)[8:]
    one, other = (new.ml.blind_test(model=own).accuracy for own in (loaded, local))
    assert one == pytest.approx(other, abs=0.01) and loaded.scores.accuracy > 0.8
    assert loaded.classes.equals(local.classes) and loaded.wells == local.wells


def test_no_scheduler_answers(wells, tmp_path, monkeypatch):
    monkeypatch.setattr(_pool, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as unused, pytest.raises(WellyMLError, match="No Dask workers answer"):
        unused.bind(("127.0.0.1", 0))
        batch.convert(
            wells, tmp_path / "out", scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        )
