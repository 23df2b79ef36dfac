//! A file in a database of its own, and seeded cases.

use std::{panic, path::Path};

use hop_base::{
    Contents, Database, Db, Diagnostic, Edit, File, MemoryDisk, Position, STACK_SIZE, Severity, Span,
    TextRange, TextSize,
    language::{Checking, Interrupt, Running, Stop, Task, TypeView},
};
use hop_mlart::MLART;

/// The types of objects that the tests share.
pub(crate) const THING: &str =
    "type ({'p.'m}) thing = Thing of Exist ('s) rec 'self in 's * {'p.['self] -> 'm};;\n";

/// Uses every construct, and runs.
pub(crate) const TOUR: &str = include_str!("tour.art");

pub(crate) struct Fixture {
    pub(crate) db: Database,
    pub(crate) file: File,
    /// From `$0` to `$1`, or just `$0`.
    pub(crate) selection: TextRange,
}

impl Fixture {
    pub(crate) fn new(marked: &str) -> Self {
        let start = marked.find("$0").unwrap_or(0);
        let end = marked.find("$1").map_or(start, |end| end - 2);
        let mut fixture = Self::of(&marked.replace("$0", "").replace("$1", ""));
        fixture.selection = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
        fixture
    }

    pub(crate) fn of(text: &str) -> Self {
        let db = Database::new(MemoryDisk::new([("main.art", text)]));
        let file = db.file(Path::new("/main.art"));
        Self { db, file, selection: TextRange::default() }
    }

    pub(crate) fn set(&mut self, text: &str) {
        self.db.set_contents(self.file, Contents::text(text));
    }

    pub(crate) fn text(&self) -> &str {
        self.file.text(&self.db)
    }

    pub(crate) fn cursor(&self) -> Position {
        Position { file: self.file, offset: self.selection.start() }
    }

    pub(crate) fn span(&self) -> Span {
        Span { file: self.file, range: self.selection }
    }

    pub(crate) fn whole(&self) -> Span {
        Span { file: self.file, range: TextRange::up_to(TextSize::of(self.text())) }
    }

    pub(crate) fn errors(&self) -> Vec<Diagnostic> {
        MLART
            .diagnostics(&self.db, self.file)
            .into_iter()
            .filter(|it| it.severity == Severity::Error)
            .collect()
    }

    /// Each error's code and the text that it marks.
    pub(crate) fn marks(&self) -> Vec<(&'static str, &str)> {
        self.errors().iter().map(|error| (error.code, &self.text()[error.span.range])).collect()
    }

    pub(crate) fn types(&self) -> Vec<String> {
        let ty = |at| MLART.type_of(&self.db, self.file, at, TypeView::Readable).unwrap();
        let definitions = MLART.definitions(&self.db, self.file).into_iter().enumerate();
        definitions.map(|(at, definition)| format!("{} :: {}", definition.name, ty(at))).collect()
    }

    /// What it printed, and the error that stopped it. It is not checked first.
    pub(crate) fn run(&self, task: Task, interrupt: &Interrupt) -> (String, Option<Diagnostic>) {
        let mut out = Vec::new();
        let error = match MLART.prepare(&self.db, self.file, task).unwrap()(&mut out, interrupt) {
            Err(Stop::Failed(mut errors)) => errors.pop(),
            _ => None,
        };
        (String::from_utf8(out).unwrap(), error)
    }

    /// Runs for a short while, since a random program may not end.
    pub(crate) fn run_briefly(&self) -> (String, Option<Diagnostic>) {
        let (interrupt, (done, is_done)) = (Interrupt::default(), std::sync::mpsc::channel::<()>());
        let timer = interrupt.clone();
        std::thread::spawn(move || {
            _ = is_done.recv_timeout(std::time::Duration::from_millis(200));
            timer.raise();
        });
        let outcome = self.run(Task::Run, &interrupt);
        drop(done);
        outcome
    }

    pub(crate) fn edited(&self, edits: &[Edit]) -> String {
        let (mut text, mut edits) = (self.text().to_owned(), edits.to_vec());
        edits.sort_by_key(|edit| edit.span.range.start());
        edits
            .iter()
            .rev()
            .for_each(|edit| text.replace_range(std::ops::Range::<usize>::from(edit.span.range), &edit.text));
        text
    }
}

#[track_caller]
pub(crate) fn accepted(text: &str) -> Fixture {
    let fixture = Fixture::of(text);
    assert_eq!(fixture.errors(), [], "in\n{text}");
    fixture
}

#[track_caller]
pub(crate) fn output(text: &str) -> String {
    let (printed, error) = accepted(text).run(Task::Run, &Interrupt::default());
    assert_eq!(error, None);
    printed
}

/// Runs `test` on the stack that the binary gives to analysis.
pub(crate) fn on_a_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK_SIZE).spawn(test).unwrap().join().unwrap();
}

/// Tests `count` programs, or `HOP_CASES`, from the seed `HOP_SEED`. A failure prints its seed and program.
pub(crate) fn for_programs(
    count: u64,
    make: impl Fn(&mut fastrand::Rng) -> String,
    mut test: impl FnMut(&str, &mut fastrand::Rng),
) {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let first = setting("HOP_SEED", 1);
    for seed in first..first + setting("HOP_CASES", count) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let program = make(&mut rng);
        if panic::catch_unwind(panic::AssertUnwindSafe(|| test(&program, &mut rng))).is_err() {
            panic!("HOP_SEED={seed} fails on\n{program}");
        }
    }
}
