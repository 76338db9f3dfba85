"""Loads a server of its own, on loopback, while a curator teaches it.

    ./run python benchmarks/load.py [--sentences 20000] [--clients 16] [--workers 2]
        [--rounds 20] [--against CHECKOUT]

Each client sends one new sentence a request. It exits 1 on an error, a lost correction, a reply
under load that is not the sentence's translation by itself, or memory that grows by more than a
tenth over the second half of the run. With --against, the server of another checkout takes each
round too, first or second by turns, and the two rates are given as a ratio.
"""

import argparse
import contextlib
import itertools
import os
import random
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import psutil

from shalt import Translator

VERBS = "Open Close Delete Copy Move Save Load Check Update Select Show Hide Print Send Find Edit"
ADJECTIVES = "new old large small empty local remote shared default current hidden temporary first"
NOUNS = """file folder server account window table image message report project package device key
user group page link list record driver volume network session profile certificate"""
ENDINGS = ("", " again", " now", " first", " manually")
PAUSE = 1.0
"""Seconds between corrections."""
WARMING = 300
"""How many sentences come before the first round."""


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
        self.rates: list[float] = []
        self.seconds = self.cpu = self.others_cpu = 0.0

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

    def warm_up(self, texts: list[str], clients: int) -> list[str | None]:
        """Waits until every worker has loaded its models, and translates before any lesson."""
        self.post(self.fresh, "/translate", q="Wait.")
        used = -1.0
        while (now := self.cpu_seconds()[0]) - used > 0.05:
            used = now
            time.sleep(2)
        with ThreadPoolExecutor(clients) as pool:
            replies = pool.map(lambda text: self.post(self.fresh, "/translate", q=text), texts)
            return [reply.get("translatedText") for reply in replies]

    def round(self, texts: list[str], clients: int) -> None:
        self.finished.clear()
        start, (own, others) = time.perf_counter(), self.cpu_seconds()
        with ThreadPoolExecutor(2) as beside, ThreadPoolExecutor(clients) as pool:
            helpers = [beside.submit(self.curate), beside.submit(self.watch)]
            try:
                list(pool.map(self.translate, texts))
            finally:
                self.finished.set()
            seconds, (own_now, others_now) = time.perf_counter() - start, self.cpu_seconds()
        for helper in helpers:
            helper.result()
        self.rates.append(len(texts) / seconds)
        self.seconds += seconds
        self.cpu += own_now - own
        self.others_cpu += others_now - others

    def cpu_seconds(self) -> tuple[float, float]:
        """Those of the server, and of all that is neither it nor its clients."""
        own = sum(sum(p.cpu_times()[:2]) for p in [self.server, *self.server.children()])
        machine = psutil.cpu_times()
        return own, machine.user + machine.nice + machine.system - own - time.process_time()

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
        while not self.finished.wait(0.5) or len(self.memory) < 2:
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


def report(name: Path, run: Run) -> bool:
    """Whether all went well."""
    for english in run.taught:
        run.check(english)
    count = len(run.latencies)
    memory = [run.memory_at(count * quarter / 4) for quarter in (1, 2, 3, 4)]
    print(f"{name}: {count} sentences, {count / run.seconds:.0f} a second")
    print(f"  server CPU: {1000 * run.cpu / count:.1f} ms a request")
    print(f"  other work: {run.others_cpu / run.seconds:.2f} of {os.cpu_count()} cores")
    print(f"  /translate: {percentiles(run.latencies)}")
    print(f"  /health: {percentiles(run.health)}")
    print(f"  errors: {len(run.errors)}", *run.errors[:3])
    print(f"  corrections: {len(run.taught)}, lost: {len(run.lost)}")
    print("  resident MB after each quarter:", *(f"{each:.0f}" for each in memory))
    return not run.errors and not run.lost and memory[3] <= 1.1 * memory[1]


@contextlib.contextmanager
def served(checkout: Path, workers: int) -> Iterator[Run]:
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--port", "0", "--workers", str(workers), "--db", f"{folder}/load.db"]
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
            yield Run(url, server)
        finally:
            server.terminate()
            server.wait()


def translated_alone(texts: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        translator = Translator(f"{folder}/absent.db")
        return [translator.translate(text, "ja").text for text in texts]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("sentences", 20_000), ("clients", 16), ("workers", 2), ("rounds", 20)):
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--against", type=Path)
    options = parser.parse_args()
    texts = sentences(WARMING + options.sentences)
    first, texts = texts[:WARMING], texts[WARMING:]
    checkouts = [Path(__file__).parents[1], *filter(None, [options.against])]
    with contextlib.ExitStack() as stack:
        runs = [stack.enter_context(served(each, options.workers)) for each in checkouts]
        alone = translated_alone(first)
        together, *_ = [run.warm_up(first, options.clients) for run in runs]
        for number in range(options.rounds):
            for run in runs[:: -1 if number % 2 else 1]:
                run.round(texts[number :: options.rounds], options.clients)
        passed, *_ = map(report, checkouts, runs)
    same = sum(map(str.__eq__, alone, map(str, together)))
    print(f"{same} of {len(alone)} replies under load are the translation of the sentence alone")
    if options.against:
        own, other = runs
        ratios = [mine / theirs for mine, theirs in zip(own.rates, other.rates, strict=True)]
        spread = f"{min(ratios):.2f} to {max(ratios):.2f} by round"
        print(f"{other.seconds / own.seconds:.2f} times the requests a second; {spread}")
        print(f"{other.cpu / own.cpu:.2f} times the requests for a second of the server's CPU")
    sys.exit(not passed or same < len(alone))


if __name__ == "__main__":
    main()
