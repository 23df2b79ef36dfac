//! Which uses of a label are one field. Unification tells: it meets two of them whenever a record flows from one
//! to the other, and an instance of a type keeps the origins of its labels.

use hop_base::{Name, TextRange};
use rustc_hash::FxHashMap;

use super::Document;
use crate::{
    body::{Body, Mention, Pattern, Target},
    infer::Inference,
    types::{Origin, Through},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Point {
    Written {
        phrase: usize,
        range: TextRange,
    },
    /// A dynamic meets its patterns only at run time, so any might meet any.
    RunTime,
}

/// Sets of points, as a union-find forest.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<Point, Point>,
    /// Where each label of an earlier phrase's scheme was written.
    sources: FxHashMap<(usize, Through), Point>,
}

impl Classes {
    fn root(&mut self, mut point: Point) -> Point {
        while let Some(&parent) = self.parents.get(&point) {
            let grandparent = self.parents.get(&parent).copied().unwrap_or(parent);
            self.parents.insert(point, grandparent);
            point = grandparent;
        }
        point
    }

    fn join(&mut self, a: Point, b: Point) {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            self.parents.insert(a, b);
        }
    }
}

impl Document<'_> {
    /// The mentions of the same field as `mention`, in order.
    pub(super) fn linked_labels(self, phrase: usize, mention: Mention) -> Vec<(usize, Mention)> {
        let (label, mut classes, mut found) = (mention.name, Classes::default(), Vec::new());
        for at in (0..self.analysis.phrases.len()).filter(|at| *at == phrase || self.may_see(*at, label)) {
            (self.poll)();
            let (body, mut inference) = self.analysis.inferred(at, Some(label), self.poll);
            for (a, b) in inference.store.watched.take().map(|(_, meetings)| meetings).unwrap_or_default() {
                let (a, b) = (self.source_of(at, a, &mut classes), self.source_of(at, b, &mut classes));
                classes.join(a, b);
            }
            for origin in in_dynamics(&body, &mut inference, label) {
                let point = self.source_of(at, origin, &mut classes);
                classes.join(point, Point::RunTime);
            }
            let mentions = body.mentions.iter().filter(|it| it.target == Target::Label && it.name == label);
            found.extend(mentions.map(|mention| (at, *mention)));
        }
        for (at, origin) in self.settled_into_dynamics(label) {
            let point = self.source_of(at, origin, &mut classes);
            classes.join(point, Point::RunTime);
        }
        let class = classes.root(Point::Written { phrase, range: mention.range });
        found.retain(|&(phrase, it)| classes.root(Point::Written { phrase, range: it.range }) == class);
        found.sort_by_key(|(phrase, it)| (*phrase, it.range.start()));
        found
    }

    /// The origins of `label` in what later phrases made of the weak variables of dynamics.
    fn settled_into_dynamics(self, label: Name) -> Vec<(usize, Origin)> {
        let (analysis, mut origins) = (self.analysis, Vec::new());
        for dynamic in analysis.phrases.iter().flat_map(|entry| &entry.checked.open_dynamics) {
            let (_, reads) = analysis.settle(&dynamic.scheme);
            for place in reads.list.iter().filter_map(|read| analysis.final_scope().place(read.key)) {
                let export = analysis.export(place);
                let parts =
                    export.meaning.scheme().into_iter().flat_map(|scheme| scheme.parts_labelled(label));
                origins.extend(parts.map(|part| (place.phrase as usize, export.origins[part])));
            }
        }
        origins
    }

    /// Whether a phrase has the label in its text, or in a type that it reads.
    fn may_see(self, phrase: usize, label: Name) -> bool {
        let entry = &self.analysis.phrases[phrase];
        let source = self.source(phrase, TextRange::up_to(entry.syntax.text_len()));
        let mut schemes = entry.checked.reads.iter().filter_map(|read| read.meaning.as_ref()?.scheme());
        // The text may spell a label that is not ASCII in another normal form.
        !label.as_str().is_ascii()
            || source.contains(label.as_str())
            || schemes.any(|scheme| scheme.parts_labelled(label).next().is_some())
    }

    /// Where the label at `origin` was written, through any number of phrases.
    fn source_of(self, mut phrase: usize, mut origin: Origin, classes: &mut Classes) -> Point {
        let mut passed = Vec::new();
        let source = loop {
            let key = origin.through.map(|through| (phrase, through));
            if let Some(known) = key.and_then(|key| classes.sources.get(&key)) {
                break *known;
            }
            passed.extend(key);
            match self.analysis.step_back(phrase, origin) {
                Some(earlier) => (phrase, origin) = earlier,
                None => break Point::Written { phrase, range: origin.range },
            }
        };
        classes.sources.extend(passed.into_iter().map(|key| (key, source)));
        source
    }
}

/// The origins of `label` in the types of a phrase's dynamics and dynamic patterns.
fn in_dynamics(body: &Body, inference: &mut Inference<'_>, label: Name) -> Vec<Origin> {
    let patterns = body.patterns.iter().filter_map(|(pattern, _)| match pattern {
        Pattern::Dynamic { pattern, .. } => Some(inference.type_of_pattern(*pattern)),
        _ => None,
    });
    let types: Vec<_> = patterns.chain(inference.dynamics.iter().map(|(_, ty)| *ty)).collect();
    let mut origins = Vec::new();
    for ty in types {
        let (scheme, all) = inference.store.export(ty, |_, _| None);
        origins.extend(scheme.parts_labelled(label).map(|part| all[part]));
    }
    origins
}
