import os
import signal
import threading
import time

import pytest
from distributed import Client, LocalCluster

from shalt import CaseBase, ShaltError, Translator

TEXTS = [f"{n} 個のファイルをフォルダー f{n} に移動できませんでした。" for n in range(1200)]


def test_processes_give_the_serial_output_in_order(translator, tmp_path):
    parallel = Translator(tmp_path / "none.db", jobs=2)
    assert parallel.translate_many(TEXTS[:350], "en") == translator.translate_many(
        TEXTS[:350], "en"
    )


def test_the_output_does_not_depend_on_the_order_of_a_set(shalt):
    text = "Clicking-and-holding one or two tabs into a panel is enough."
    runs = [shalt("translate", "--to", "ja", text, PYTHONHASHSEED=seed) for seed in "14"]
    assert runs[0].stdout == runs[1].stdout != ""


def test_processes_learn_the_same_cases(tmp_path, monkeypatch):
    monkeypatch.setattr("shalt.pipeline.workspace.LEARNING_BATCH", 70)
    pairs = [(f"Open tray {n}.", f"受け皿 {n} を開けます。") for n in range(200)]
    results = []
    for jobs in (1, 2):
        db = tmp_path / f"{jobs}.db"
        assert CaseBase(db, jobs=jobs).learn(pairs) == len(pairs)
        results.append(
            Translator(db).translate_many([pairs[-1][1], "古い受け皿を閉じます。"], "en")
        )
    assert results[0] == results[1]


def test_a_cluster_loses_and_doubles_nothing_when_a_worker_is_killed(translator, shalt, tmp_path):
    settings = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster,
        Client(cluster) as client,
    ):
        pids, killed = client.run(os.getpid), threading.Event()

        def kill_a_busy_worker():
            for _ in range(3000):
                if busy := [address for address, tasks in client.processing().items() if tasks]:
                    os.kill(pids[busy[0]], signal.SIGKILL)
                    return killed.set()
                time.sleep(0.01)

        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        remote = Translator(tmp_path / "none.db", cluster=cluster.scheduler_address)
        results = remote.translate_many(TEXTS, "en")
        assert killed.is_set()
        killer.join()
        pairs = [(f"Open tray {n}.", f"{n} 番の受け皿") for n in range(3)]
        assert CaseBase(tmp_path / "taught.db", cluster=cluster.scheduler_address).learn(pairs) == 3
        (tmp_path / "in").mkdir()
        for n in range(3):
            (tmp_path / f"in/{n}.txt").write_text(pairs[n][1], encoding="utf-8")
        options = "--cluster", cluster.scheduler_address, "--db", "taught.db"
        assert shalt("translate", "-i", "in", "-o", "out", "--to", "en", *options).returncode == 0
    written = [(tmp_path / f"out/{n}.txt").read_text(encoding="utf-8") for n in range(3)]
    assert written == [english for english, _ in pairs]
    assert results == translator.translate_many(TEXTS, "en")


def test_a_wrong_cluster_address_is_named(tmp_path):
    with pytest.raises(ShaltError, match="nonsense://x: no Dask scheduler"):
        Translator(tmp_path / "none.db", cluster="nonsense://x").translate("開く", "en")


@pytest.mark.parametrize("count", [0, 1, 4, 5, 13, 32, 33, 50])
def test_every_text_comes_back_in_order_however_batches_are_cut(translator, monkeypatch, count):
    monkeypatch.setattr("shalt.translator.BATCH", 4)
    results = translator.translate_many([f"%{n}$s" for n in range(1, count + 1)], "en")
    assert [each.text for each in results] == [f"%{n}$s" for n in range(1, count + 1)]
