"""HOP in the editor, at 10,000 definitions: what each feature costs after an edit, and memory after many."""

import random
import re
from collections import Counter
from collections.abc import Callable, Iterator
from operator import attrgetter
from statistics import median

from client import Editor, Json, position
from harness import Bench, Ratio, WrongAnswer, chapters, memory_ratio, time_ratio

# Ten definitions. Each chapter uses earlier ones, so `weight` flows through them all.
CHAPTER = """\
parcel$n weight = {weight = weight, zone = $k, fragile = [false]};;
heavier$n extra parcel = parcel << {+ weight = parcel.weight + extra};;
postage$n parcel = if parcel.fragile then 2 * parcel.weight else parcel.weight + parcel.zone;;
rates$n = {letter = $k, box parcel = postage$a parcel, pallet count = 100 * count};;
quote$n weight = rates$b [box (heavier$a $k (parcel$n weight))];;
route$n stops = if stops < 1 then [depot] else [stop stops (route$n (stops - 1))];;
distance$n route = {depot = 0, stop km rest = km + distance$n rest} route;;
tariff$n (base rate) = base + base * rate / 100;;
twice$n step start = step (step start);;
invoice$n weight = twice$b quote$a weight + distance$b (route$n $k) + tariff$a (base = weight) (rate = $k) !;;
"""
SCREEN = 60
SAMPLES = 30
FIELD_READ = re.compile(r"\b([a-z]\w*)\.([a-z]\w*)")
NUMBER = re.compile(r"(?<![\w.\"])[1-9](?![\w.\"])")


class Site:
    """A read of a field, and the nearest one-digit number, which an edit changes.

    `record`, `field` and `screen` are the parameters of a request about each.
    """

    def __init__(self, lines: list[str], line: int, read: re.Match[str]) -> None:
        self.record = {"position": position(line, read.start(1))}
        self.field = {"position": position(line, read.start(2))}
        first = max(0, min(line - SCREEN // 2, len(lines) - SCREEN))
        self.screen = {"range": {"start": position(first, 0), "end": position(first + SCREEN, 0)}}
        nearby = sorted(range(first, min(first + SCREEN, len(lines))), key=lambda other: abs(other - line))
        numbers = ((at, NUMBER.search(lines[at])) for at in nearby)
        self.line, self.column = next((at, number.start()) for at, number in numbers if number)

    def edit(self, editor: Editor) -> None:
        editor.replace(self.line, self.column, 1, str(editor.version % 9 + 1))


Place = Callable[[Site], Json]
RECORD, FIELD, SCREENFUL = attrgetter("record"), attrgetter("field"), attrgetter("screen")


def sites(lines: list[str]) -> list[Site]:
    """Reads, all over the file, of the field that is read most."""
    reads = [(at, read) for at, line in enumerate(lines) for read in FIELD_READ.finditer(line)]
    if not reads:
        raise WrongAnswer("the program reads no field")
    [(label, _)] = Counter(read[2] for _, read in reads).most_common(1)
    reads = [(at, read) for at, read in reads if read[2] == label]
    return [Site(lines, at, read) for at, read in random.Random(0).sample(reads, min(SAMPLES, len(reads)))]


def after_an_edit(editor: Editor, places: list[Site], feature: str, place: Place, **params: Json) -> float:
    """The median time from a keystroke to the answer. Some answers must hold something."""
    times, answered = [], 0
    for site in places:
        site.edit(editor)
        answer = editor.ask(feature, **place(site), **params)
        times.append(editor.took)
        lists = [answer[key] for key in ("items", "data", "changes") if isinstance(answer, dict) and key in answer]
        answered += bool(answer and all(lists))
        editor.expect_errors(0)
    if not answered:
        raise WrongAnswer(f"{feature} has no answer anywhere")
    return median(times)


def features(editor: Editor, places: list[Site], cold: float) -> Iterator[Ratio]:
    hover = after_an_edit(editor, places, "hover", RECORD)
    for what, feature, place in [
        ("completion of fields", "completion", FIELD),
        ("completion of names", "completion", RECORD),
        ("a screenful of semantic tokens", "semanticTokens/range", SCREENFUL),
        ("a screenful of inlay hints", "inlayHint", SCREENFUL),
    ]:
        yield time_ratio(f"{what} / a hover", after_an_edit(editor, places, feature, place), hover, at_most=3)
    references = after_an_edit(editor, places[::5], "references", FIELD, context={"includeDeclaration": True})
    yield time_ratio("a field's references / a cold check", references, cold, at_most=2)
    rename = after_an_edit(editor, places[::5], "rename", FIELD, newName="renamed")
    yield time_ratio("a field's rename / a cold check", rename, cold, at_most=2)


def memory(editor: Editor, line: int) -> Ratio:
    """Rewrites one line 10,000 times, each time with a new definition, parameter and label."""
    editor.replace(line, 0, 0, "\n")
    text, early = "", 0.0
    for count in range(1, 10_001):
        old, text = text, f"invented{count} given{count} = {{label{count} = given{count}}};;"
        editor.replace(line, 0, len(old), text)
        editor.expect_errors(0)
        if count % 10 == 0:
            editor.ask("hover", position=position(line, 0))
        if count == 100:
            early = editor.megabytes()
    return memory_ratio("memory after 10,000 edits / after 100", editor.megabytes(), early, at_most=1.5)


def measure(bench: Bench) -> Iterator[Ratio]:
    path = bench.file.resolve() if bench.file else bench.write("parcels.hop", chapters(CHAPTER, 1_000, seed=0))
    lines = path.read_text(encoding="utf-8").splitlines()
    with Editor(bench.hop, path) as editor:
        editor.expect_errors(0)
        yield from features(editor, sites(lines), bench.check(path).seconds)
    ends = [at for at, line in enumerate(lines) if line.endswith(";;")]
    with Editor(bench.hop, path) as editor:
        yield memory(editor, ends[len(ends) // 2] + 1)
