"""ML-ART: checking is linear, faster than OCaml's, and an edit is faster still."""

import shutil
from collections.abc import Iterator
from statistics import median, quantiles

from client import Editor
from harness import Bench, Ratio, WrongAnswer, chapters, growth, time_ratio

# Ten phrases that OCaml reads alike.
COMMON = """\
type 'a tree$n = Leaf$n | Node$n of 'a tree$n * 'a * 'a tree$n;;
let rec fold$n f z t = match t with Leaf$n -> z | Node$n (l, v, r) -> fold$n f (f (fold$n f z l) v) r;;
let rec add$n x = function Leaf$n -> Node$n (Leaf$n, x, Leaf$n) | Node$n (l, v, r) -> \
if x < v + 0 then Node$n (add$n x l, v, r) else Node$n (l, v, add$n x r);;
let rec build$n = function [] -> Leaf$n | x :: rest -> add$n (x * $k) (build$n rest);;
exception Stop$n of string;;
let both$n f g (x, y) = (f x, g y);;
let count$n = ref $k;;
let total$n xs = let t = build$n xs in count$n := !count$n + 1; fold$n (fun s v -> s + v) !count$n t;;
let label$n (n, s) = try if n > 9 then raise (Stop$n s) else s ^ string_of_int n with Stop$n why -> why;;
let score$n x = $k + fst (both$a total$n label$b ([x; total$a [x]; $k], (x, "chapter")));;
"""

# What OCaml has no counterpart of: rows, objects and dynamics.
OBJECTS_PRELUDE = """\
type ({'p.'m}) thing = Thing of Exist ('s) rec 'self in 's * {'p. ['self] -> 'm};;
"""
OBJECTS = """\
let state$n base v = base || {size$k = v; name = "thing"};;
let size$n (state, _) = state.size$k + 0;;
let grow$n (state, methods) by = Thing (state || {size$k = state.size$k + by}, methods);;
let methods$n base = base || {size = size$n; grow = grow$n};;
let make$n v = Thing (state$n {} v, methods$n {});;
let measure$n thing = let Thing (state, methods) = thing in methods.size (state, methods);;
let bigger$n thing = let Thing (state, methods) = thing in methods.grow (state, methods) $k;;
let packed$n = dynamic (make$a, measure$b);;
let first$n = function exists 'a 'b. dynamic ((x, _) : 'a * 'b) -> dynamic x | other -> other;;
let score$n x = $k + measure$a (bigger$b (make$n x));;
"""


def program(chapter: str, phrases: int) -> str:
    return chapters(chapter, phrases // 10, seed=phrases)


def edits(bench: Bench, name: str, text: str, cold: float) -> Iterator[Ratio]:
    """Changes the first digit of `score`s all over the file: to another digit, and then to a string and back."""
    scores = [(at, line.index(" = ") + 3) for at, line in enumerate(text.splitlines()) if line.startswith("let score")]
    keeping, breaking = [], []
    with Editor(bench.hop, bench.write(f"{name}.art", text)) as editor:
        editor.expect_errors(0)
        for line, column in scores[:: len(scores) // 50]:
            editor.replace(line, column, 1, "0")
            editor.expect_errors(0)
            keeping.append(editor.took)
            for old, new, errors in [("0", '""', 1), ('""', "0", 0)]:
                editor.replace(line, column, len(old), new)
                editor.expect_errors(errors)
                breaking.append(editor.took)
    yield time_ratio(f"{name}: cold check / edit that keeps a type, median", cold, median(keeping), at_least=10)
    yield time_ratio(f"{name}: the same, p95", cold, quantiles(keeping, n=20)[-1], at_least=10)
    yield time_ratio(f"{name}: cold check / edit that changes a type, median", cold, median(breaking))


def measure(bench: Bench) -> Iterator[Ratio]:
    for name, prelude, chapter in [("common", "", COMMON), ("objects", OBJECTS_PRELUDE, OBJECTS)]:
        small, text = (prelude + program(chapter, phrases) for phrases in (1_000, 10_000))
        cold = bench.check(bench.write(f"{name}.art", text))
        yield from growth(f"{name}: 10,000 / 1,000 phrases", bench.check(bench.write("small.art", small)), cold)
        yield from edits(bench, name, text, cold.seconds)
    ocamlc = shutil.which("ocamlc.opt") or shutil.which("ocamlc")
    if ocamlc is None:
        raise WrongAnswer("`ocamlc` is not installed, so there is nothing to compare with")
    text = program(COMMON, 10_000)
    ours = bench.check(bench.write("common.art", text))
    # It recurses over the phrases, and would overflow the usual stack.
    deep = ["sh", "-c", 'ulimit -s "$(ulimit -H -s)"; exec "$@"', "sh"]
    theirs = bench.process([*deep, ocamlc, "-w", "-a", "-stop-after", "typing", "-c", bench.write("common.ml", text)])
    yield time_ratio("ocamlc's typing / hop check, 10,000 phrases", theirs.seconds, ours.seconds, at_least=3)
