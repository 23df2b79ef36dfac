"""What the parts of the benchmark share: making a program, measuring a process, and a ratio with its target."""

import math
import os
import random
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from string import Template

# A child's peak memory counts its parent's, which for this script would hide a small run. GNU time is small.
GNU_TIME = Path("/usr/bin/time")


class WrongAnswer(Exception):
    """A tool failed or answered wrongly, so its speed means nothing."""


@dataclass(frozen=True)
class Ratio:
    what: str
    value: float
    figures: str
    at_least: float = 0
    at_most: float = math.inf

    @property
    def holds(self) -> bool:
        return self.at_least <= self.value <= self.at_most

    @property
    def target(self) -> str:
        if self.at_most < math.inf:
            return f"<= {self.at_most:g}"
        return f">= {self.at_least:g}" if self.at_least else "none"


def time_ratio(what: str, a: float, b: float, *, at_least: float = 0, at_most: float = math.inf) -> Ratio:
    """`a` seconds over `b` seconds."""
    return Ratio(what, a / b, f"{a * 1000:.2f} ms / {b * 1000:.2f} ms", at_least, at_most)


def memory_ratio(what: str, a: float, b: float, *, at_most: float) -> Ratio:
    """`a` megabytes over `b` megabytes."""
    return Ratio(what, a / b, f"{a:.1f} MB / {b:.1f} MB", at_most=at_most)


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float
    output: str


def growth(what: str, small: Usage, large: Usage) -> list[Ratio]:
    """Ten times the size may cost 13 times the time and the memory."""
    return [
        time_ratio(f"{what}: time", large.seconds, small.seconds, at_most=13),
        memory_ratio(f"{what}: memory", large.megabytes, small.megabytes, at_most=13),
    ]


def chapters(chapter: str, count: int, *, seed: int) -> str:
    """A long program. In a chapter, $n is its number, $a and $b are those of earlier ones, $k is a digit."""
    dice, template = random.Random(seed), Template(chapter)
    return "".join(
        template.substitute(n=n, a=dice.randint(0, n), b=dice.randint(0, n), k=dice.randint(1, 9)) for n in range(count)
    )


@dataclass(frozen=True)
class Bench:
    hop: Path
    folder: Path
    repeat: int
    file: Path | None

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def check(self, path: Path, *, status: int = 0) -> Usage:
        """A cold `hop check` of a file or a folder."""
        return self.process([self.hop, "check", path], status=status)

    def process(self, command: Sequence[str | Path], *, status: int = 0, timeout: float = 300) -> Usage:
        """The fastest of several runs, each of which must exit with `status`."""
        runs = [self._once(command, status, timeout) for _ in range(self.repeat)]
        return min(runs, key=lambda usage: usage.seconds)

    def _once(self, command: Sequence[str | Path], status: int, timeout: float) -> Usage:
        with tempfile.TemporaryFile("w+", encoding="utf-8") as output, tempfile.NamedTemporaryFile("r") as peak:
            wrapper = [str(GNU_TIME), "--quiet", "-f", "%M", "-o", peak.name] if GNU_TIME.exists() else []
            start = time.perf_counter()
            child = subprocess.Popen(
                [*wrapper, *command], cwd=self.folder, stdout=output, stderr=output, start_new_session=True
            )
            watchdog = threading.Timer(timeout, os.killpg, [child.pid, signal.SIGKILL])
            watchdog.start()
            _, ending, resources = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
            watchdog.cancel()
            child.returncode = os.waitstatus_to_exitcode(ending)
            output.seek(0)
            printed = output.read()
            if child.returncode != status:
                words = " ".join(map(str, command))
                raise WrongAnswer(f"`{words}` exited {child.returncode} after {seconds:.1f} s: {printed[:500]}")
            return Usage(seconds, int(peak.read() or resources.ru_maxrss) / 1024, printed)
