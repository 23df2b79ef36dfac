//! Places the problems of phrases in their file, and adds what only the whole file can tell.

use hop_base::{Diagnostic, Related, nearest};
use rustc_hash::FxHashSet;

use crate::{
    analysis::Analysis,
    problem::{Problem, Unknown},
    scope::Key,
    types::Origin,
};

/// Each suggestion searches every name in scope, so only the first unknown names get one.
const SUGGESTIONS: usize = 20;
/// How far back the trail of a type is followed, and how many of the uses on the way are shown.
const TRAIL_FOLLOWED: usize = 64;
const TRAIL_SHOWN: usize = 3;

impl Analysis {
    /// Of the phrases from `first` on.
    pub(crate) fn diagnostics(&self, first: usize) -> Vec<Diagnostic> {
        let (mut diagnostics, mut suggestions) = (Vec::new(), 0);
        for (phrase, entry) in self.phrases.iter().enumerate().skip(first) {
            for problem in &entry.checked.problems {
                let unknown = problem.unknown.as_ref().filter(|_| suggestions < SUGGESTIONS);
                suggestions += usize::from(unknown.is_some());
                let suggested = unknown.and_then(|unknown| self.with_suggestion(phrase, problem, unknown));
                diagnostics.push(self.place(phrase, suggested.as_ref().unwrap_or(problem)));
            }
        }
        diagnostics
            .extend(self.open_dynamics(first).iter().map(|(phrase, problem)| self.place(*phrase, problem)));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.range.start());
        diagnostics
    }

    pub(crate) fn error_count(&self) -> usize {
        let problems = self.phrases.iter().flat_map(|entry| &entry.checked.problems);
        problems.filter(|problem| problem.is_error()).count() + self.open_dynamics(0).len()
    }

    /// The dynamics, in the phrases from `first` on, whose types the file has not settled.
    fn open_dynamics(&self, first: usize) -> Vec<(usize, Problem)> {
        let (mut problems, mut excused) = (Vec::new(), None);
        for (phrase, entry) in self.phrases.iter().enumerate().skip(first) {
            for dynamic in &entry.checked.open_dynamics {
                let (scheme, reads) = self.settle(&dynamic.scheme);
                let excused = excused.get_or_insert_with(|| self.read_by_wrong_phrases());
                if scheme.has_weak() && !reads.list.iter().any(|read| excused.contains(&read.key)) {
                    problems.push((phrase, dynamic.problem(&scheme)));
                    // One annotation would mend every dynamic that waits for these variables.
                    excused
                        .extend(reads.list.iter().filter(|read| read.meaning.is_none()).map(|read| read.key));
                }
            }
        }
        problems
    }

    /// A wrong phrase settles nothing, but it might have once it is mended.
    fn read_by_wrong_phrases(&self) -> FxHashSet<Key> {
        let wrong = self.phrases.iter().filter(|entry| entry.checked.has_error());
        wrong.flat_map(|entry| &entry.checked.reads).map(|read| read.key).collect()
    }

    fn with_suggestion(&self, phrase: usize, problem: &Problem, unknown: &Unknown) -> Option<Problem> {
        let name = unknown.name;
        let is_of_its_kind = |key: &Key| unknown.wanted.admits(*key);
        let candidates = self.scope(phrase).keys().filter(is_of_its_kind).filter_map(Key::name);
        let later =
            [Key::Value(name), Key::Constructor(name), Key::Type(name)].into_iter().filter(is_of_its_kind);
        if later.filter_map(|key| self.final_scope().place(key)).any(|place| place.phrase as usize > phrase) {
            return Some(
                problem.clone().advise("A later phrase defines it. A phrase sees only those before it."),
            );
        }
        let meant =
            nearest(name.as_str(), candidates.chain(unknown.nearby.iter().copied()).map(|it| it.as_str()))?;
        let text = if unknown.is_pun { format!("{name} = {meant}") } else { meant.into() };
        let problem = problem.clone().advise(format!("Did you mean `{meant}`?"));
        let range = problem.range;
        Some(problem.repair(format!("Change to `{meant}`"), range, text))
    }

    fn place(&self, phrase: usize, problem: &Problem) -> Diagnostic {
        let span = self.span(phrase, problem.range);
        let mut diagnostic = Diagnostic::new(problem.severity, problem.code, span, problem.message.clone());
        for (origin, message) in &problem.causes {
            diagnostic
                .related
                .extend(self.trail(phrase, *origin, message).into_iter().filter(|it| it.span != span));
        }
        problem.repairs.iter().fold(diagnostic, |diagnostic, repair| {
            diagnostic.with_fix(&repair.title, self.span(phrase, repair.range), &repair.text)
        })
    }

    /// Where a type came from, and then the uses that brought it to `phrase`.
    fn trail(&self, phrase: usize, origin: Origin, message: &str) -> Vec<Related> {
        let steps =
            std::iter::successors(Some((phrase, origin)), |&(phrase, origin)| self.step_back(phrase, origin));
        let mut steps: Vec<_> = steps.take(TRAIL_FOLLOWED).collect();
        let Some((phrase, source)) = steps.pop() else { return Vec::new() };
        let mut trail = vec![Related { span: self.span(phrase, source.range), message: message.into() }];
        for &(phrase, origin) in steps.iter().take(TRAIL_SHOWN).rev() {
            let read = origin.through.and_then(|it| self.phrases[phrase].checked.reads.get(it.read as usize));
            let message = match read.and_then(|read| read.key.name()) {
                Some(name) => format!("… by way of `{name}`"),
                None => "… by way of this, whose type was settled there".into(),
            };
            trail.push(Related { span: self.span(phrase, origin.range), message });
        }
        trail
    }
}
