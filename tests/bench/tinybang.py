"""TinyBang: how checking grows with each thing that makes it dear, and that a small program costs next to nothing.

`--file` may name a `.cases` file, whose programs are then timed against an empty file as the examples are.
"""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import Bench, Ratio, Usage, WrongAnswer, growth, time_ratio

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
# The slack that a linear shape gets too: ten times the size, 13 times the cost.
SLACK = 1.3
LIBRARY = """\
let fix = step -> (me -> me me) (me -> arg -> step (me me) arg) in
let seal = fix (again -> it -> (m -> it (m & 'self (again it))) & it) in
"""


def sends(methods: int, count: int) -> str:
    """The sends are spread evenly over the methods."""
    clauses = "\n& ".join(f"('m{n} v -> v + {n})" for n in range(methods))
    calls = "".join(f"let r{n} = it 'm{n * methods // count} {n} in\n" for n in range(count))
    return f"{LIBRARY}let it = seal ({clauses}) in\n{calls}r0"


def reseals(count: int) -> str:
    layers = "".join(f"let it = seal (('extra{n} v -> v) & it) in\n" for n in range(count))
    return f"{LIBRARY}let it = seal (('base v -> v + 1) & ('ask v & 'self me -> me 'base v)) in\n{layers}it 'ask 1"


def recursive_sites(count: int) -> str:
    calls = " + ".join(f"go (n - {n + 1})" for n in range(count))
    return f"{LIBRARY}fix (go -> n -> if n < 1 then 1 else {calls}) 9"


def doubling_functions(depth: int) -> str:
    return "let f = n -> n + 1 in\n" + "let f = n -> f n + f n in\n" * depth + "f 1"


def doubling_methods(depth: int) -> str:
    clauses = "".join(f"\n& ('m{n + 1} v & 'self me -> me 'm{n} v + me 'm{n} v)" for n in range(depth))
    return f"{LIBRARY}seal (('m0 v -> v + 1){clauses}) 'm{depth} 1"


def optional_fields(count: int) -> str:
    fields = " & ".join(f"(if 1 < 2 then 'f{n} 1 else ())" for n in range(count))
    pattern = " & ".join(f"'f{n} _" for n in range(count))
    return f"(({pattern} -> 1) & (_ -> 0)) ({fields})"


def lets(count: int) -> str:
    return "let n = 0 in\n" + "let n = n + 1 in\n" * count + "n"


# What grows, its two sizes, and by what factor the cost may grow between them.
DEAR: list[tuple[str, Callable[[int], str], int, int, float]] = [
    ("reseals under one send, quadratic", reseals, 32, 64, 2**2),
    ("recursive call sites, 4 times each", recursive_sites, 4, 6, 4**2),
    ("depth of functions that call twice, 2 times each", doubling_functions, 11, 13, 2**2),
    ("depth of methods that send twice, 2 times each", doubling_methods, 7, 9, 2**2),
    ("optional fields in one pattern, 2 times each", optional_fields, 11, 13, 2**2),
]
LINEAR: list[tuple[str, Callable[[int], str], int]] = [
    ("methods, with 10 sends", lambda count: sends(count, 10), 160),
    ("sends, to 10 methods", lambda count: sends(10, count), 1_000),
    ("a chain of lets", lets, 10_000),
]


def small_programs(bench: Bench) -> Iterator[tuple[str, str, int]]:
    """Each with its title, and the status that its check ends with."""
    for path in sorted(EXAMPLES.glob("*.tb")):
        yield path.name, path.read_text(encoding="utf-8"), 0
    if bench.file and bench.file.suffix == ".cases":
        for case in re.split(r"^=== ", bench.file.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]:
            title, _, source = case.partition("\n--- ")[0].partition("\n")
            yield title, source, int("\n--- rejected" in case)


def measure(bench: Bench) -> Iterator[Ratio]:
    def check(text: str, status: int = 0) -> Usage:
        return bench.check(bench.write("main.tb", text), status=status)

    for what, program, size in LINEAR:
        yield from growth(f"{what}: {10 * size:,} / {size:,}", check(program(size)), check(program(10 * size)))
    for what, program, small, large, factor in DEAR:
        seconds = [check(program(size)).seconds for size in (large, small)]
        yield time_ratio(f"{what}: {large} / {small}", *seconds, at_most=factor * SLACK)

    # Past the budget, the cost must stop growing.
    for what, program, size in [("recursive call sites", recursive_sites, 10), ("depth", doubling_functions, 20)]:
        seconds = [check(program(count)).seconds for count in (2 * size, size)]
        yield time_ratio(f"{what}, checked coarsely: {2 * size} / {size}", *seconds, at_most=2 * SLACK)
    refused = [check(optional_fields(count), status=1) for count in (40, 20)]
    if not all("too-complex" in usage.output for usage in refused):
        raise WrongAnswer("20 optional fields were rejected, but not as too complex")
    yield time_ratio("optional fields, refused: 40 / 20", refused[0].seconds, refused[1].seconds, at_most=2 * SLACK)

    timed = [(check(text, status).seconds, check("").seconds, title) for title, text, status in small_programs(bench)]
    slowest, empty, title = max(timed, key=lambda times: times[0] / times[1])
    yield time_ratio(
        f"the slowest of {len(timed)} small programs ({title[:24]}) / an empty file", slowest, empty, at_most=2
    )
