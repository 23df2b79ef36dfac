"""The project's benchmark: prints ratios beside their targets, and exits 1 if one is missed.

A part is a module of this folder with a function `measure(bench: Bench) -> Iterator[Ratio]`.
Only ratios within one run mean anything, so run it on a quiet machine.
"""

import argparse
import importlib
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import Bench, Ratio, WrongAnswer

HERE = Path(__file__).resolve().parent
Part = Callable[[Bench], Iterator[Ratio]]


def parts() -> dict[str, Part]:
    names = sorted(path.stem for path in HERE.glob("*.py") if path.stem != "run")
    modules = {name: importlib.import_module(name) for name in names}
    return {name: module.measure for name, module in modules.items() if hasattr(module, "measure")}


def release_build() -> Path:
    root = HERE.parent.parent
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=root, check=True)
    return root / "target" / "release" / "hop"


def report(name: str, part: Part, bench: Bench) -> bool:
    """Prints a part's table, and tells whether all of it holds."""
    print(f"\n{name}\n{'':<58}{'ratio':>8}  {'target':<8}")
    holds = True
    try:
        for ratio in part(bench):
            verdict = "ok" if ratio.holds else "MISSED"
            line = f"  {ratio.what:<56}{ratio.value:>8.2f}  {ratio.target:<8}{verdict:<8}{ratio.figures}"
            print(line, flush=True)
            holds &= ratio.holds
    except WrongAnswer as error:
        print(f"  FAILED: {error}")
        return False
    return holds


def main() -> int:
    known = parts()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(known)}; all by default")
    parser.add_argument("--hop", type=Path, help="the binary to measure; by default a release build")
    parser.add_argument("--file", type=Path, help="a HOP program for `editing`, or a `.cases` file for `tinybang`")
    parser.add_argument("--repeat", type=int, default=5, help="runs of each process, of which the best counts")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the generated programs there")
    options = parser.parse_args()
    for name in set(options.parts) - set(known):
        parser.error(f"there is no part `{name}`: choose from {', '.join(known)}")
    hop = (options.hop or release_build()).resolve()
    results = []
    with tempfile.TemporaryDirectory() as temporary:
        for name in options.parts or known:
            folder = (options.keep or Path(temporary)).resolve() / name
            folder.mkdir(parents=True, exist_ok=True)
            results.append(report(name, known[name], Bench(hop, folder, options.repeat, options.file)))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
