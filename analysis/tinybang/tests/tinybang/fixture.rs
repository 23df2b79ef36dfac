//! One file in a database of its own. `$0` marks the cursor, and a first line `@` defines `fix` and `seal`.

use std::{path::Path, sync::mpsc, time::Duration};

use hop_base::{
    Database, Db, Diagnostic, Edit, File, MemoryDisk, Position, STACK_SIZE, Severity, Span, TextRange,
    TextSize,
    language::{Checking, Interrupt, Running, Stop, Task, TypeView},
};
use hop_tinybang::TINYBANG;

/// One line, so that it stands in for the `@` without moving the others.
const LIBRARY: &str = "let fix = step -> (me -> me me) (me -> arg -> step (me me) arg) in \
    let seal = fix (again -> it -> (m -> it (m & 'self (again it))) & it) in";

/// An example that uses every construct.
pub(crate) const SHAPES: &str = "@
// Anything with a side.
let square = side -> seal (
  'side ref side
  // Its length all round.
  & ('perimeter _ & 'self self -> self.side + self.side + self.side + self.side)
  & ('grow ('by by & int) & 'self self -> self.side = self.side + by in self)
  & ('spare n & 'self self -> self 'perimeter () - n)
) in
let small = square 2 in
let tagged = seal (('perimeter _ -> 0) & small) in
let total = ref 0 in
total := small 'grow ('by 1 & 0) 'perimeter () in
let chain = fix (chain -> n -> if n <= 0 then 'End () else if n == 9 then 'End () else 'Link (chain (n - 1))) in
let other = 'side 7 & ref 1 in
'big (!total > 10 and other.side > 1) & 'chain (chain 2) & 'zero (tagged 'perimeter ()) & (ref v -> v) other
";

pub(crate) struct Fixture {
    pub db: Database,
    pub file: File,
    pub text: String,
    cursor: TextSize,
}

impl Fixture {
    pub(crate) fn new(source: &str) -> Self {
        let source = source.strip_prefix('@').map_or(source.to_owned(), |rest| format!("{LIBRARY}{rest}"));
        let cursor = TextSize::new(source.find("$0").unwrap_or(0) as u32);
        let text = source.replace("$0", "");
        let db = Database::new(MemoryDisk::new([("main.tb", text.as_str())]));
        Self { file: db.file(Path::new("main.tb")), db, text, cursor }
    }

    pub(crate) fn at(&self) -> Position {
        Position { file: self.file, offset: self.cursor }
    }

    pub(crate) fn span(&self, range: TextRange) -> Span {
        Span { file: self.file, range }
    }

    pub(crate) fn whole(&self) -> Span {
        self.span(TextRange::up_to(TextSize::of(&self.text)))
    }

    /// `LINE:TEXT`.
    pub(crate) fn place(&self, range: TextRange) -> String {
        format!("{}:{}", self.text[..range.start().into()].matches('\n').count() + 1, &self.text[range])
    }

    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        TINYBANG.diagnostics(&self.db, self.file)
    }

    pub(crate) fn errors(&self) -> Vec<Diagnostic> {
        self.diagnostics().into_iter().filter(|found| found.severity == Severity::Error).collect()
    }

    pub(crate) fn type_of(&self, name: &str, view: TypeView) -> String {
        let index = TINYBANG.definitions(&self.db, self.file).iter().rposition(|found| found.name == name);
        TINYBANG.type_of(&self.db, self.file, index.unwrap(), view).unwrap()
    }

    pub(crate) fn translation(&self) -> String {
        TINYBANG.translate(&self.db, self.file, None).unwrap()
    }

    /// What the program prints, or `CODE: MESSAGE`, or `interrupted` if it outlasts `patience`.
    pub(crate) fn run_within(&self, patience: Duration) -> String {
        let job = TINYBANG.prepare(&self.db, self.file, Task::Run).unwrap();
        let (interrupt, mut out) = (Interrupt::default(), Vec::new());
        let (done, watchdog) = mpsc::channel::<()>();
        let alarm = interrupt.clone();
        std::thread::spawn(move || {
            _ = watchdog.recv_timeout(patience);
            alarm.raise();
        });
        let outcome = job(&mut out, &interrupt);
        drop(done);
        outcome_text(outcome, out)
    }

    pub(crate) fn run(&self) -> String {
        self.run_within(Duration::from_secs(600))
    }

    /// The source after the edits, which are in order.
    pub(crate) fn apply(&self, edits: &[Edit]) -> String {
        let mut text = self.text.clone();
        for edit in edits.iter().rev() {
            text.replace_range(std::ops::Range::<usize>::from(edit.span.range), &edit.text);
        }
        text.replace(LIBRARY, "@")
    }
}

pub(crate) fn outcome_text(outcome: Result<(), Stop>, out: Vec<u8>) -> String {
    match outcome {
        Ok(()) => String::from_utf8(out).unwrap().trim_end().to_owned(),
        Err(Stop::Failed(errors)) => format!("{}: {}", errors[0].code, errors[0].message),
        Err(_) => "interrupted".into(),
    }
}

/// Runs `test` with the stack that the binary gives its threads.
pub(crate) fn on_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK_SIZE).spawn(test).unwrap().join().unwrap();
}

/// Runs `case` on each seed. `HOP_SEED` and `HOP_CASES` choose the first and how many.
pub(crate) fn for_seeds(count: u64, mut case: impl FnMut(u64)) {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let first = setting("HOP_SEED", 1);
    (first..first + setting("HOP_CASES", count)).for_each(&mut case);
}
