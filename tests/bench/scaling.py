"""HOP at sizes that stress one thing each: ten times the size may cost 13 times the time and the memory."""

from collections.abc import Callable, Iterator

from harness import Bench, Ratio, Usage, WrongAnswer, growth

Files = dict[str, str]


def alone(*pieces: str) -> Files:
    return {"main.hop": "".join(pieces)}


def imports(count: int) -> Files:
    """Each file uses the one before it, and one far back."""
    files = {"m0.hop": "step r = r << {+ total = r.total + 1};;\nvalue = {total = 0};;\n"}
    for n in range(1, count):
        files[f"m{n}.hop"] = (
            f'import "m{n - 1}.hop" as near;;\nimport "m{n // 2}.hop" as far;;\n'
            f"step r = r << {{+ total = r.total + far.value.total + {n}}};;\nvalue = step (near.step near.value);;\n"
        )
    return files


def chain(count: int) -> Files:
    return alone(
        "f0 x = x + 1;;\n", *(f"f{n} x = f{n - 1} x + {n};;\n" for n in range(1, count)), f"f{count - 1} 0;;\n"
    )


def record(count: int) -> Files:
    """Every field is read, each by a definition of its own."""
    fields = ",\n".join(f"  f{n} = {n}" for n in range(count))
    return alone(f"wide = {{\n{fields}\n}};;\n", *(f"g{n} = wide.f{n} + 1;;\n" for n in range(count)))


def overlays(count: int) -> Files:
    layers = "".join(f"\n  << {{+ f{n} = {n}}}" for n in range(count))
    return alone(f"layered = {{base = 0}}{layers};;\nlayered.base + layered.f0 + layered.f{count - 1};;\n")


def variants(count: int) -> Files:
    """Every case is taken, each by a definition of its own."""
    cases = ",\n".join(f"  c{n} x = x + {n}" for n in range(count))
    return alone(f"handle v = {{\n{cases}\n}} v;;\n", *(f"r{n} = handle [c{n} {n}];;\n" for n in range(count)))


def elements(count: int) -> Files:
    items = ",\n".join(map(str, range(count)))
    return alone(f"numbers = #[{items}];;\ntotal l = {{nil = 0, cons h t = h + total t}} l;;\ntotal numbers;;\n")


def mutual(count: int) -> Files:
    """One ring of calls, with a second call across it."""
    calls = ((n, (n + 1) % count, (7 * n + 3) % count) for n in range(count))
    return alone(*(f"f{n} x = if x < 1 then {n} else f{a} (x - 1) + f{b} (x - 2);;\n" for n, a, b in calls), "f0 3;;\n")


def errors(count: int) -> Files:
    """A mismatch, a missing field, an unknown name and a syntax error, in turn."""
    slips = ['{n} + "text"', "{{width = {n}}}.widht", "missing{n} + 1", "({n} + "]
    return alone(*(f"e{n} = {slips[n % len(slips)].format(n=n)};;\n" for n in range(count)))


# The larger size of each shape. The smaller is a tenth of it.
SHAPES: list[tuple[str, Callable[[int], Files], int]] = [
    ("files that import each other", imports, 1_000),
    ("definitions in a chain", chain, 100_000),
    ("fields in a record", record, 10_000),
    ("overlays", overlays, 10_000),
    ("variants in a case", variants, 1_000),
    ("elements in a list", elements, 100_000),
    ("mutually recursive definitions", mutual, 1_000),
    ("errors in a file", errors, 10_000),
]


def check(bench: Bench, shape: Callable[[int], Files], size: int) -> Usage:
    paths = [bench.write(f"{shape.__name__}{size}/{name}", text) for name, text in shape(size).items()]
    usage = bench.check(paths[0].parent, status=int(shape is errors))
    found, expected = usage.output.count("error["), size if shape is errors else 0
    if found != expected:
        raise WrongAnswer(f"{shape.__name__}: expected {expected} errors, got {found}")
    return usage


def measure(bench: Bench) -> Iterator[Ratio]:
    for what, shape, size in SHAPES:
        small, large = check(bench, shape, size // 10), check(bench, shape, size)
        yield from growth(f"{size:,} / {size // 10:,} {what}", small, large)
