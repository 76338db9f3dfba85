"""Loads a server of its own, on loopback, while a curator teaches it.

    ./run python benchmarks/load.py [--sentences 20000] [--clients 16] [--workers 2]
        [--against CHECKOUT]

Each client sends one new sentence a request. It exits 1 on an error, a lost correction, or memory
that grows by more than a tenth over the second half of the run. With --against, the server of
another checkout takes the same load first, and the two rates are given as a ratio.
"""

import argparse
import itertools
import os
import random
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import psutil

VERBS = "Open Close Delete Copy Move Save Load Check Update Select Show Hide Print Send Find Edit"
ADJECTIVES = "new old large small empty local remote shared default current hidden temporary first"
NOUNS = """file folder server account window table image message report project package device key
user group page link list record driver volume network session profile certificate"""
ENDINGS = ("", " again", " now", " first", " manually")
PAUSE = 1.0
"""Seconds between corrections."""


def sentences(count: int) -> list[str]:
    parts = itertools.product(VERBS.split(), ADJECTIVES.split(), NOUNS.split(), ENDINGS)
    every = [f"{verb} the {adjective} {noun}{end}." for verb, adjective, noun, end in parts]
    return random.Random(0).sample(every, count)


class Run:
    def __init__(self, url: str, server: psutil.Process) -> None:
        self.client = httpx.Client(base_url=url, timeout=120, trust_env=False)
        # A new connection for each request, so that any worker may get it.
        self.fresh = httpx.Client(
            base_url=url, timeout=120, trust_env=False, headers={"Connection": "close"}
        )
        self.server, self.finished = server, threading.Event()
        self.latencies: list[float] = []
        self.health: list[float] = []
        self.memory: list[tuple[int, float]] = []
        self.taught: dict[str, str] = {}
        self.errors: list[str] = []
        self.lost: set[str] = set()

    def post(self, client: httpx.Client, path: str, **body: str) -> dict[str, str]:
        try:
            reply = client.post(path, json={"source": "en", "target": "ja", **body})
            return reply.raise_for_status().json()
        except httpx.HTTPError as error:
            self.errors.append(repr(error))
            return {}

    def translate(self, text: str) -> None:
        start = time.perf_counter()
        if self.post(self.client, "/translate", q=text).get("translatedText") == text:
            self.errors.append(f"not translated: {text}")
        self.latencies.append(time.perf_counter() - start)

    def check(self, english: str) -> None:
        if (
            self.post(self.fresh, "/translate", q=english).get("translatedText")
            != self.taught[english]
        ):
            self.lost.add(english)

    def check_ready(self, _: int) -> None:
        self.post(self.fresh, "/translate", q="Wait.")

    def cpu_seconds(self) -> float:
        return sum(sum(p.cpu_times()[:2]) for p in [self.server, *self.server.children()])

    def curate(self) -> None:
        while not self.finished.wait(PAUSE):
            # Letters, not digits, so that no pair can be had by repairing another.
            code = "".join(chr(ord("A") + int(digit)) for digit in f"{len(self.taught):04}")
            english, japanese = (
                f"Restart the {code} relay.",
                f"{code} 中継器を{len(self.taught)}番の手順で再起動します。",
            )
            self.taught[english] = japanese
            self.post(self.fresh, "/suggest", q=english, s=japanese)
            self.check(english)

    def watch(self) -> None:
        while not self.finished.wait(0.5):
            start = time.perf_counter()
            self.fresh.get("/health").raise_for_status()
            self.health.append(time.perf_counter() - start)
            processes = [self.server, *self.server.children()]
            self.memory.append(
                (len(self.latencies), sum(p.memory_info().rss for p in processes) / 1e6)
            )

    def memory_at(self, done: float) -> float:
        return min(self.memory, key=lambda sample: abs(sample[0] - done))[1]


def percentiles(seconds: list[float]) -> str:
    cuts = statistics.quantiles(seconds, n=100, method="inclusive")
    return f"median {1000 * cuts[49]:.0f} ms, 99th percentile {1000 * cuts[98]:.0f} ms"


def measure(run: Run, texts: list[str], clients: int) -> tuple[float, float, bool]:
    """Requests a second, the server's CPU seconds for each, and whether all went well."""
    with ThreadPoolExecutor(clients) as pool:  # Every worker must have loaded its models.
        list(pool.map(run.check_ready, range(20 * clients)))
    start, used = time.perf_counter(), run.cpu_seconds()
    with ThreadPoolExecutor(2) as beside, ThreadPoolExecutor(clients) as pool:
        others = [beside.submit(run.curate), beside.submit(run.watch)]
        try:
            list(pool.map(run.translate, texts))
        finally:
            run.finished.set()
    seconds, used = time.perf_counter() - start, run.cpu_seconds() - used
    for other in others:
        other.result()
    for english in run.taught:
        run.check(english)
    memory = [run.memory_at(len(texts) * quarter / 4) for quarter in (1, 2, 3, 4)]
    print(f"{len(texts)} sentences, {clients} clients: {len(texts) / seconds:.0f} a second")
    print(f"server CPU: {1000 * used / len(texts):.1f} ms a request")
    print(f"/translate: {percentiles(run.latencies)}")
    print(f"/health: {percentiles(run.health)}")
    print(f"errors: {len(run.errors)}", *run.errors[:3])
    print(f"corrections: {len(run.taught)}, lost: {len(run.lost)}")
    print("resident MB after each quarter:", *(f"{each:.0f}" for each in memory))
    passed = not run.errors and not run.lost and memory[3] <= 1.1 * memory[1]
    return len(texts) / seconds, used / len(texts), passed


def load(checkout: Path, options: argparse.Namespace) -> tuple[float, float, bool]:
    print(f"{checkout}:")
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--port", "0", "--workers", str(options.workers), "--db", f"{folder}/load.db"]
        server = psutil.Popen(
            [sys.executable, "-m", "shalt", "serve", *flags],
            stderr=subprocess.PIPE,
            text=True,
            cwd=checkout,
            env={**os.environ, "PYTHONPATH": str(checkout.absolute())},
        )
        try:
            url = next(word for line in server.stderr for word in line.split() if "://" in word)
            threading.Thread(
                target=sys.stderr.writelines, args=[server.stderr], daemon=True
            ).start()
            return measure(Run(url, server), sentences(options.sentences), options.clients)
        finally:
            server.terminate()
            server.wait()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("sentences", 20_000), ("clients", 16), ("workers", 2)):
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--against", type=Path)
    options = parser.parse_args()
    other = options.against and load(options.against, options)
    rate, cost, passed = load(Path(__file__).parents[1], options)
    if other:
        print(f"{rate / other[0]:.2f} times the requests a second")
        print(f"{other[1] / cost:.2f} times the requests for a second of the server's CPU")
    sys.exit(not passed)


if __name__ == "__main__":
    main()
