//! How an edit reuses the analysis before it.
//!
//! It reparses the phrases that it touches. If they define what they defined before, nothing else is looked at.
//! Otherwise a later phrase is checked again only if something that it read has changed.

use std::{ops::Range, sync::Arc};

use hop_base::{File, TextSize, unchanged_ends};
use hop_syntax_mlart::{Phrase, PhraseReader};

use super::{Analysis, Entry};
use crate::{
    infer::{Checked, MAX_BULK},
    scope::Index,
};

impl Analysis {
    /// The analysis of `text`, which reuses what it can of this one.
    pub(crate) fn edited(&self, file: File, text: Arc<str>, poll: &dyn Fn()) -> Self {
        let (replaced, parsed) = self.reparse(&text, poll);
        let mut new = Self { text, index: self.index.clone(), last_id: self.last_id, ..Self::default() };
        new.phrases.reserve(self.phrases.len() - replaced.len() + parsed.len());
        self.phrases[..replaced.start].iter().for_each(|entry| new.keep(entry.clone()));
        // The old index serves for as long as each phrase defines what the one in its place did.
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
    fn reparse(&self, text: &str, poll: &dyn Fn()) -> (Range<usize>, Vec<Phrase>) {
        let (prefix, suffix) = unchanged_ends(&self.text, text);
        let follows_terminator = |phrase: usize| phrase > 0 && self.phrases[phrase - 1].syntax.is_terminated;
        let mut first =
            self.starts.partition_point(|start| usize::from(start.offset) <= prefix).saturating_sub(1);
        while first > 0 && !follows_terminator(first) {
            first -= 1;
        }
        let mut reader =
            PhraseReader::new(text, self.starts.get(first).map_or(TextSize::new(0), |start| start.offset));
        let (mut parsed, changed_to) = (Vec::new(), text.len() - suffix);
        while reader.read_batch(changed_to, &mut parsed) {
            poll();
            let offset = usize::from(reader.offset());
            if offset >= changed_to
                && let old_offset = self.text.len() - (text.len() - offset)
                && let Ok(next) = self.starts.binary_search_by_key(&old_offset, |start| start.offset.into())
                && follows_terminator(next)
            {
                return (first..next, parsed);
            }
        }
        (first..self.phrases.len(), parsed)
    }

    fn reindex(&mut self, capacity: usize) {
        let mut index = Index::with_capacity(capacity);
        self.phrases.iter().enumerate().for_each(|(at, entry)| index.add(at, &entry.checked.exports));
        self.index = Arc::new(index);
    }

    /// Whether checking `entry` as the next phrase would give what it gave.
    fn is_still_right(&self, entry: &Entry) -> bool {
        let is_bulky = entry.is_crowded_out || entry.checked.bulk > 0;
        (!is_bulky || entry.is_crowded_out == (self.bulk > MAX_BULK))
            && entry.checked.reads.iter().all(|read| self.final_scope().still_answers(read))
    }
}

/// Whether no later phrase could tell the two apart.
fn looks_the_same(old: &Checked, new: &Checked) -> bool {
    let [old_exports, new_exports] = [old, new].map(|it| it.exports.iter().map(|it| (it.key, &it.meaning)));
    old.bulk == new.bulk && old_exports.eq(new_exports)
}
