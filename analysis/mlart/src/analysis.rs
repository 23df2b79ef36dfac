//! A whole file's phrases, checked, and how an edit reuses them.
//!
//! An edit reparses the phrases that it touches. If they define what they defined before, nothing else is looked
//! at. Otherwise a later phrase is checked again only if something that it read has changed.

use std::sync::{Arc, OnceLock};

use hop_base::{Db, File, Name, Position, Span, TextRange, TextSize};
use hop_syntax_mlart::{Phrase, PhraseReader};

use crate::{
    body::Body,
    builtins::BUILTINS,
    infer::{Checked, Inference, infer, settled_weak},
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

/// Each phrase keeps its own copy of its types, so types that grow from phrase to phrase fill memory even when each
/// is within its budget. Once a file keeps this much [bulk](Checked::bulk), a phrase that would add more is refused.
const MAX_BULK: usize = 4_000_000;

fn syntax_problem(syntax: &Phrase) -> Option<Problem> {
    syntax.error.as_ref().map(|error| Problem::error(error.code, error.range, error.message.clone()))
}

/// How many bytes two texts share at one end, given as blocks from that end.
fn shared_length<'a>(
    a: impl Iterator<Item = &'a [u8]>,
    b: impl Iterator<Item = &'a [u8]>,
    from_end: bool,
) -> usize {
    let mut length = 0;
    for (a, b) in a.zip(b) {
        if a != b {
            let same = |(a, b): &(&u8, &u8)| a == b;
            let from_the_end = || a.iter().rev().zip(b.iter().rev()).take_while(same).count();
            return length + if from_end { from_the_end() } else { a.iter().zip(b).take_while(same).count() };
        }
        length += a.len();
    }
    length
}

impl Analysis {
    /// The analysis of `text`, which reuses what it can of this one.
    pub(crate) fn edited(&self, file: File, text: Arc<str>, poll: &dyn Fn()) -> Self {
        let (replaced, parsed) = self.reparse(&text, poll);
        let mut new = Self { text, index: self.index.clone(), last_id: self.last_id, ..Self::default() };
        new.phrases.reserve(self.phrases.len() - replaced.len() + parsed.len());
        self.phrases[..replaced.start].iter().for_each(|entry| new.keep(entry.clone()));
        let mut index_holds = parsed.len() == replaced.len();
        if !index_holds {
            new.reindex(self.phrases.len() + parsed.len());
        }
        let mut old_entries = self.phrases[replaced.clone()].iter();
        for syntax in parsed {
            let old = old_entries.next();
            let id = old.map_or_else(|| new.next_id(), |old| old.id);
            let entry = new.check_next(syntax, id, poll);
            if index_holds && !old.is_some_and(|old| looks_the_same(&old.checked, &entry.checked)) {
                index_holds = false;
                new.reindex(self.phrases.len());
            }
            if index_holds { new.keep(entry) } else { new.push(entry) }
        }
        for entry in &self.phrases[replaced.end..] {
            if index_holds {
                new.keep(entry.clone());
            } else if new.is_still_right(entry) {
                new.push(entry.clone());
            } else {
                new.push(new.check_next(entry.syntax.clone(), entry.id, poll));
            }
        }
        new.place_phrases(file);
        new
    }

    /// Which phrases `text` changes, and what stands in their place.
    fn reparse(&self, text: &str, poll: &dyn Fn()) -> (std::ops::Range<usize>, Vec<Phrase>) {
        const BLOCK: usize = 1024;
        let (old, new) = (self.text.as_bytes(), text.as_bytes());
        let prefix = shared_length(old.chunks(BLOCK), new.chunks(BLOCK), false);
        let suffix = shared_length(old[prefix..].rchunks(BLOCK), new[prefix..].rchunks(BLOCK), true);
        let follows_terminator = |phrase: usize| phrase > 0 && self.phrases[phrase - 1].syntax.is_terminated;
        let mut first =
            self.starts.partition_point(|start| usize::from(start.offset) <= prefix).saturating_sub(1);
        while first > 0 && !follows_terminator(first) {
            first -= 1;
        }
        let mut reader =
            PhraseReader::new(text, self.starts.get(first).map_or(TextSize::new(0), |start| start.offset));
        let (mut parsed, changed_to) = (Vec::new(), new.len() - suffix);
        while reader.read_batch(changed_to, &mut parsed) {
            poll();
            let offset = usize::from(reader.offset());
            if offset >= changed_to
                && let old_offset = old.len() - (new.len() - offset)
                && let Ok(next) = self.starts.binary_search_by_key(&old_offset, |start| start.offset.into())
                && follows_terminator(next)
            {
                return (first..next, parsed);
            }
        }
        (first..self.phrases.len(), parsed)
    }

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

    fn reindex(&mut self, capacity: usize) {
        let mut index = Index::with_capacity(capacity);
        self.phrases.iter().enumerate().for_each(|(at, entry)| index.add(at, &entry.checked.exports));
        self.index = Arc::new(index);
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
        if is_crowded_out {
            let range = syntax.root().children().next().map(|first| first.range()).unwrap_or_default();
            checked = check(Some(Problem::error(
                "type-too-large",
                range,
                "the types of this file grow too large to keep",
            )));
        }
        Arc::new(Entry { syntax, id, checked, is_crowded_out })
    }

    /// Whether checking `entry` as the next phrase would give what it gave.
    fn is_still_right(&self, entry: &Entry) -> bool {
        let is_bulky = entry.is_crowded_out || entry.checked.bulk > 0;
        (!is_bulky || entry.is_crowded_out == (self.bulk > MAX_BULK))
            && entry.checked.reads.iter().all(|read| self.final_scope().still_answers(read))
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
        let root = store.import(scheme, &[], 1, |_| Origin::default());
        Weaks::default().resolve(&mut store, root, settled_weak(self.final_scope(), &mut reads, 0));
        (store.snapshot(root), reads)
    }

    /// The origin, in an earlier phrase, that an origin of `phrase` goes back to.
    pub(crate) fn step_back(&self, phrase: usize, origin: Origin) -> Option<(usize, Origin)> {
        let through = origin.through?;
        let place =
            self.scope(phrase).place(self.phrases[phrase].checked.reads.get(through.read as usize)?.key)?;
        Some((place.phrase as usize, *self.export(place).origins.get(through.part as usize)?))
    }
}

/// Whether no later phrase could tell the two apart.
fn looks_the_same(old: &Checked, new: &Checked) -> bool {
    let [old_exports, new_exports] = [old, new].map(|it| it.exports.iter().map(|it| (it.key, &it.meaning)));
    old.bulk == new.bulk && old_exports.eq(new_exports)
}
