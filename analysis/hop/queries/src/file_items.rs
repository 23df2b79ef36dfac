//! A file's lowered items. An edit reparses only the chunks that it touches, and no tree is kept.

use std::{sync::Arc, thread};

use hop_base::{Db, File, STACK_SIZE, TextRange, TextSize, unchanged_ends};
use hop_syntax::{LOOKAHEAD, ParsedItem, parse_items};
use hop_terms::{Item, Lowering, lower_json};

use crate::{Source, is_json, shards::shard_of};

/// Less text than this parses faster than a thread starts.
const PARALLEL_BYTES: usize = 64 << 10;

#[derive(Debug, PartialEq, Eq)]
pub struct Items {
    file: File,
    text: Arc<str>,
    /// Their ranges tile the text.
    entries: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    range: TextRange,
    starts_chunk: bool,
    has_unclosed_comment: bool,
    shard: u8,
    item: Arc<Item>,
}

impl Entry {
    fn new(range: TextRange, item: Item) -> Self {
        Self {
            range,
            starts_chunk: true,
            has_unclosed_comment: false,
            shard: shard_of(&item),
            item: Arc::new(item),
        }
    }
}

/// A JSON file has one item, which is a bare term.
pub fn items(db: &dyn Db, file: File) -> &Items {
    shared_items(db, file)
}

#[salsa::tracked(no_eq)]
pub(crate) fn shared_items(db: &dyn Db, file: File) -> Arc<Items> {
    let text = &file.contents(db).text;
    file.reusing(db, |old: Option<&Items>| {
        let entries = if is_json(db, file) {
            vec![Entry::new(TextRange::up_to(TextSize::of(&**text)), lower_json(text))]
        } else if let Some(old) = old {
            old.edited(text)
        } else {
            lower_span(text, 0, text.len(), &|_| false)
        };
        Items { file, text: text.clone(), entries }
    })
}

impl Items {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Source<'_>> + DoubleEndedIterator + Clone {
        self.entries.iter().map(|entry| self.source(entry))
    }

    pub fn get(&self, index: u32) -> Option<Source<'_>> {
        self.entries.get(index as usize).map(|entry| self.source(entry))
    }

    /// The index of the item whose text holds `offset`.
    pub fn index_at(&self, offset: TextSize) -> u32 {
        let holds_less = |entry: &Entry| entry.range.end() <= offset;
        self.entries.partition_point(holds_less).min(self.entries.len().saturating_sub(1)) as u32
    }

    /// The items that touch `range`, with their indices.
    pub fn touching(&self, range: TextRange) -> impl Iterator<Item = (u32, Source<'_>)> {
        (self.index_at(range.start())..=self.index_at(range.end()))
            .filter_map(|index| Some((index, self.get(index)?)))
    }

    pub(crate) fn with_shards(&self) -> impl Iterator<Item = (u8, &Arc<Item>)> {
        self.entries.iter().map(|entry| (entry.shard, &entry.item))
    }

    /// Each index at which the two have different items, with both. Nothing, if one has more items.
    pub(crate) fn differences<'a>(
        &'a self,
        other: &'a Self,
    ) -> Option<impl Iterator<Item = (u32, &'a Item, &'a Item)>> {
        // Most are shared, and `Arc` compares addresses first.
        let pairs = (0..).zip(self.entries.iter().zip(&other.entries)).filter(|(_, (a, b))| a.item != b.item);
        (self.entries.len() == other.entries.len())
            .then(|| pairs.map(|(index, (a, b))| (index, &*a.item, &*b.item)))
    }

    fn source<'a>(&'a self, entry: &'a Entry) -> Source<'a> {
        Source { file: self.file, extent: entry.range, item: &entry.item }
    }

    /// How many entries an edit leaves as they are, if the first `prefix` bytes are the same.
    fn kept_by(&self, prefix: usize) -> usize {
        let is_untouched = |entry: &Entry| usize::from(entry.range.end()) + LOOKAHEAD <= prefix;
        let touched = self.entries.partition_point(is_untouched);
        // The item before an unclosed comment may end elsewhere once that comment closes.
        let unclosed = self.entries.iter().position(|entry| entry.has_unclosed_comment);
        let changed = unclosed.map_or(touched, |unclosed| touched.min(unclosed.saturating_sub(1)));
        self.entries.iter().take(changed + 1).rposition(|entry| entry.starts_chunk).unwrap_or(0)
    }

    /// The entries of `text`, which takes the place of this one.
    fn edited(&self, text: &str) -> Vec<Entry> {
        let (old, new) = (&*self.text, text);
        let (prefix, suffix) = unchanged_ends(old, new);
        let kept = self.kept_by(prefix);
        let start = self.entries.get(kept).map_or(0, |entry| entry.range.start().into());

        // The old chunk that starts at a new offset, if all the text from there on is as it was.
        let resumes = |offset: usize| {
            let old_offset = old.len() - Some(new.len() - offset).filter(|rest| *rest <= suffix)?;
            let index =
                self.entries.binary_search_by_key(&old_offset, |entry| entry.range.start().into()).ok()?;
            // Only at the very start is `#!` a comment.
            (self.entries[index].starts_chunk && (offset == 0) == (old_offset == 0)).then_some(index)
        };
        let middle = lower_span(text, start, new.len() - suffix, &|offset| resumes(offset).is_some());
        let mut end = middle.last().map_or(TextSize::new(start as u32), |entry| entry.range.end());
        let after = resumes(end.into()).map_or(&[][..], |index| &self.entries[index..]);
        let moved = after.iter().map(|entry| {
            let range = TextRange::at(end, entry.range.len());
            end = range.end();
            Entry { range, ..entry.clone() }
        });
        self.entries[..kept].iter().cloned().chain(middle).chain(moved).collect()
    }
}

/// Lowers from `start` until `stop` holds at the start of a chunk, which is expected near `end`.
fn lower_span(text: &str, start: usize, end: usize, stop: &(dyn Fn(usize) -> bool + Sync)) -> Vec<Entry> {
    let Some(middle) = likely_chunk_start(text, start, end) else { return lower_until(text, start, stop) };
    thread::scope(|scope| {
        let helper = thread::Builder::new().stack_size(STACK_SIZE);
        let Ok(helper) = helper.spawn_scoped(scope, || lower_until(text, middle, stop)) else {
            return lower_until(text, start, stop);
        };
        let mut entries = lower_until(text, start, &|offset| offset == middle || stop(offset));
        let second_half = helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        // If the guess lay in a comment, the first half has run past it and done everything.
        if entries.last().is_some_and(|entry| usize::from(entry.range.end()) == middle) {
            entries.extend(second_half);
        }
        entries
    })
}

/// Where a second thread might begin, if the span is worth one.
fn likely_chunk_start(text: &str, start: usize, end: usize) -> Option<usize> {
    if end.saturating_sub(start) < PARALLEL_BYTES {
        return None;
    }
    let middle = text.ceil_char_boundary(start.midpoint(end));
    let mut line_ends = text[middle..].match_indices(";;").map(|(at, _)| &text[middle + at + 2..]);
    let rest = line_ends.find(|rest| rest.starts_with(['\n', '\r']))?;
    Some(text.len() - rest.trim_ascii_start().len())
}

fn lower_until(text: &str, start: usize, stop: &dyn Fn(usize) -> bool) -> Vec<Entry> {
    let (mut lowering, mut entries) = (Lowering::default(), Vec::new());
    let lower = |parsed: ParsedItem| {
        let ParsedItem { range, starts_chunk, has_unclosed_comment, .. } = parsed;
        entries.push(Entry {
            starts_chunk,
            has_unclosed_comment,
            ..Entry::new(range, lowering.item(&parsed))
        });
    };
    parse_items(text, TextSize::new(start as u32), |offset| stop(offset.into()), lower);
    entries
}
