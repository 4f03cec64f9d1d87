"""Running and timing commands, and printing tables."""
from __future__ import annotations

import json
import os
import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any, Iterable, Sequence

Command = Sequence[str]


def run(command: Command) -> str:
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          errors="replace", check=True).stdout


def race(commands: Sequence[Command], rounds: int) -> list[float]:
    """The median milliseconds of each whole process. The commands take turns, so that a busy
    machine slows all alike. Their outputs are removed, or odfmp would skip writing them."""
    times: list[list[float]] = [[] for _ in commands]
    inputs = set(Path().iterdir())
    for _ in range(rounds + 1):
        for output in set(Path().iterdir()) - inputs:
            if output.is_dir():
                shutil.rmtree(output)
            else:
                os.remove(output)
        for command, own in zip(commands, times):
            start = time.perf_counter()
            subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                           stderr=subprocess.DEVNULL, check=True)
            own.append(1e3 * (time.perf_counter() - start))
    return [statistics.median(own[1:]) for own in times]


def megabytes(command: Command) -> float:
    """Peak resident memory."""
    run(["/usr/bin/time", "-o", "peak", "-f", "%M", *command])
    return int(Path("peak").read_text()) / 1024


def write(name: str, content: Any) -> str:
    Path(name).write_text(content if isinstance(content, str) else json.dumps(content))
    return name


def table(title: str, heads: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    def cell(value: Any) -> str:
        if isinstance(value, float):
            return f"{value:.0f}" if value >= 100 else f"{value:.1f}" if value >= 3 else f"{value:.2f}"
        return str(value)

    print(f"\n### {title}\n\n| " + " | ".join(heads) + " |\n|" + "---|" * len(heads))
    for row in rows:
        print("| " + " | ".join(map(cell, row)) + " |", flush=True)
