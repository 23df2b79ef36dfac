//! A whole file's phrases, checked, and the questions that reach across them.

mod edit;

use std::sync::{Arc, OnceLock};

use hop_base::{Db, File, Name, Position, Span, TextRange, TextSize};
use hop_syntax_mlart::{Part, Phrase};

use crate::{
    body::Body,
    builtins::BUILTINS,
    display,
    infer::{Checked, Inference, MAX_BULK, infer, settled_weak},
    lower::lower,
    problem::Problem,
    scope::{Export, Index, Key, Place, Reads, Scope},
    types::{Origin, Scheme, Store, Weaks},
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Analysis {
    text: Arc<str>,
    pub(crate) phrases: Vec<Arc<Entry>>,
    /// Where each phrase starts. In a REPL they lie in many files.
    starts: Vec<Position>,
    index: Arc<Index>,
    last_id: u32,
    /// The sum of each phrase's [bulk](Checked::bulk).
    bulk: usize,
    values: OnceLock<Vec<Place>>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) syntax: Phrase,
    /// The `phrase` of each [`Id`](crate::types::Id) that it makes. An edited phrase keeps it.
    pub(crate) id: u32,
    pub(crate) checked: Checked,
    /// It would have added bulk to a file that has too much.
    is_crowded_out: bool,
}

#[salsa::tracked(no_eq)]
pub(crate) fn analysis(db: &dyn Db, file: File) -> Arc<Analysis> {
    file.reusing(db, |previous: Option<&Analysis>| {
        let text = file.contents(db).text.clone();
        previous.unwrap_or(&Analysis::default()).edited(file, text, &|| db.check_cancelled())
    })
}

fn syntax_problem(syntax: &Phrase) -> Option<Problem> {
    syntax.error.as_ref().map(|error| Problem::error(error.code, error.range, error.message.clone()))
}

impl Analysis {
    /// This analysis, followed by the phrases of another file.
    pub(crate) fn extended(&self, file: File, text: &str) -> Self {
        let mut new = Self { values: OnceLock::new(), ..self.clone() };
        for syntax in hop_syntax_mlart::parse(text) {
            let id = new.next_id();
            new.push(new.check_next(syntax, id, &|| {}));
        }
        new.place_phrases(file);
        new
    }

    pub(crate) fn forget_names_from(&mut self, phrase: usize) {
        Arc::make_mut(&mut self.index).forget_names_from(phrase);
    }

    fn next_id(&mut self) -> u32 {
        self.last_id += 1;
        self.last_id
    }

    fn push(&mut self, entry: Arc<Entry>) {
        Arc::make_mut(&mut self.index).add(self.phrases.len(), &entry.checked.exports);
        self.keep(entry);
    }

    /// Adds a phrase whose exports the index has already.
    fn keep(&mut self, entry: Arc<Entry>) {
        self.bulk += entry.checked.bulk;
        self.phrases.push(entry);
    }

    fn check_next(&self, syntax: Phrase, id: u32, poll: &dyn Fn()) -> Arc<Entry> {
        poll();
        let check = |fatal| {
            let mut body = lower(&syntax, self.final_scope(), id);
            infer(&body, self.final_scope(), syntax.text_len(), None, poll).conclude(&mut body, id, fatal)
        };
        let mut checked = check(syntax_problem(&syntax));
        let is_crowded_out = checked.bulk > 0 && self.bulk > MAX_BULK;
        if is_crowded_out || checked.bulk > MAX_BULK {
            let range = syntax.root().children().next().map(|first| first.range()).unwrap_or_default();
            checked = check(Some(Problem::error(
                "type-too-large",
                range,
                "the types of this file grow too large to keep",
            )));
        }
        Arc::new(Entry { syntax, id, checked, is_crowded_out })
    }

    /// Notes the starts of the phrases that have none yet, which make up `file`.
    fn place_phrases(&mut self, file: File) {
        let mut next = TextSize::new(0);
        self.starts.extend(self.phrases[self.starts.len()..].iter().map(|entry| {
            let offset = next;
            next += entry.syntax.text_len();
            Position { file, offset }
        }));
    }

    /// What is defined before a phrase.
    pub(crate) fn scope(&self, phrase: usize) -> Scope<'_> {
        Scope { builtins: &BUILTINS, index: &self.index, phrase }
    }

    pub(crate) fn final_scope(&self) -> Scope<'_> {
        self.scope(self.phrases.len())
    }

    pub(crate) fn start(&self, phrase: usize) -> TextSize {
        self.starts[phrase].offset
    }

    pub(crate) fn span(&self, phrase: usize, range: TextRange) -> Span {
        Span { file: self.starts[phrase].file, range: range + self.start(phrase) }
    }

    /// The last phrase that starts at or before `offset`.
    pub(crate) fn phrase_at(&self, offset: TextSize) -> Option<usize> {
        self.starts.partition_point(|start| start.offset <= offset).checked_sub(1)
    }

    pub(crate) fn export(&self, place: Place) -> &Export {
        &self.phrases[place.phrase as usize].checked.exports[place.export as usize]
    }

    /// The top-level variables, in order.
    pub(crate) fn values(&self) -> &[Place] {
        self.values.get_or_init(|| {
            let places = self.phrases.iter().zip(0..).flat_map(|(entry, phrase)| {
                let values =
                    entry.checked.exports.iter().zip(0..).filter(|(it, _)| matches!(it.key, Key::Value(_)));
                values.map(move |(_, export)| Place { phrase, export })
            });
            places.collect()
        })
    }

    pub(crate) fn root(&self, phrase: usize) -> Part<'_> {
        self.phrases[phrase].syntax.root()
    }

    pub(crate) fn body(&self, phrase: usize) -> Body {
        let entry = &self.phrases[phrase];
        lower(&entry.syntax, self.scope(phrase), entry.id)
    }

    /// Infers a phrase again, since only its exports are kept.
    pub(crate) fn inferred<'a>(
        &self,
        phrase: usize,
        watched: Option<Name>,
        poll: &'a dyn Fn(),
    ) -> (Body, Inference<'a>) {
        let body = self.body(phrase);
        let inference =
            infer(&body, self.scope(phrase), self.phrases[phrase].syntax.text_len(), watched, poll);
        (body, inference)
    }

    /// A phrase with its types as they are known at the end of the file.
    pub(crate) fn typed<'a>(&self, phrase: usize, poll: &'a dyn Fn()) -> (Body, Inference<'a>) {
        let (entry, (mut body, mut inference)) = (&self.phrases[phrase], self.inferred(phrase, None, poll));
        // Concluding names the weak variables as the check did.
        inference.conclude(&mut body, entry.id, syntax_problem(&entry.syntax));
        let mut reads = Reads::default();
        inference.weaks.settle(&mut inference.store, settled_weak(self.final_scope(), &mut reads, 0));
        (body, inference)
    }

    /// `scheme` with its weak variables as they are at the end, and which of them it had to ask about.
    pub(crate) fn settle(&self, scheme: &Scheme) -> (Scheme, Reads) {
        let (mut store, mut reads) = (Store::unbounded(), Reads::default());
        let root = store.thaw(scheme);
        Weaks::default().resolve(&mut store, root, settled_weak(self.final_scope(), &mut reads, 0));
        (store.snapshot(root), reads)
    }

    /// The short form of `scheme`, as it is at the end.
    pub(crate) fn short_type(&self, scheme: &Scheme) -> String {
        display::short(&self.settle(scheme).0, &[]).flat()
    }

    /// The origin, in an earlier phrase, that an origin of `phrase` goes back to.
    pub(crate) fn step_back(&self, phrase: usize, origin: Origin) -> Option<(usize, Origin)> {
        let through = origin.through?;
        let place =
            self.scope(phrase).place(self.phrases[phrase].checked.reads.get(through.read as usize)?.key)?;
        Some((place.phrase as usize, *self.export(place).origins.get(through.part as usize)?))
    }
}
