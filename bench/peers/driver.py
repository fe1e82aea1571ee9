"""The benchmark's side of a Python peer: one line of JSON in, one line out."""

import importlib.util
import json
import sys
import time
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

T = TypeVar("T")


def send(message: Any) -> None:
    print(json.dumps(message), flush=True)


def require(*modules: str) -> None:
    """Tells the benchmark, and exits, if a module is not installed."""
    for module in modules:
        if importlib.util.find_spec(module) is None:
            send({"missing": module})
            sys.exit(0)


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    value = work()
    return value, time.perf_counter() - start


def answer(rows: Iterable[int], seconds: float) -> dict[str, Any]:
    return {"rows": [int(row) for row in rows], "ms": seconds * 1000}


def serve(version: str, peer: object) -> None:
    send({"version": version})
    for line in sys.stdin:
        method, *parameters = json.loads(line)
        send(getattr(peer, method)(*parameters))
