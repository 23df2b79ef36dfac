//! Lowers patterns.

use hop_base::{TextRange, with_stack};
use hop_syntax_mlart::{Kind, Part, Terms};

use super::{
    Lowerer, Usage, end_of, parenthesised,
    type_variables::{Unbound, Variables},
};
use crate::{
    body::{Binder, Pattern, PatternId},
    problem::Wanted,
};

impl Lowerer<'_> {
    fn add_pattern(&mut self, pattern: Pattern, range: TextRange) -> PatternId {
        self.body.patterns.push((pattern, range));
        PatternId(self.body.patterns.len() as u32 - 1)
    }

    pub(super) fn pattern_or_missing(
        &mut self,
        part: Option<Part<'_>>,
        parent: Part<'_>,
        binder: Binder,
    ) -> PatternId {
        match part {
            Some(part) => self.pattern(part, binder),
            None => self.add_pattern(Pattern::Broken(Vec::new()), end_of(parent)),
        }
    }

    pub(super) fn pattern(&mut self, part: Part<'_>, binder: Binder) -> PatternId {
        if let Some(inner) = parenthesised(part) {
            return with_stack(|| self.pattern(inner, binder));
        }
        let pattern = match self.constant(part) {
            Some(constant) => Pattern::Constant(constant),
            None => with_stack(|| self.shape(part, binder)),
        };
        self.add_pattern(pattern, part.range())
    }

    fn patterns<'p>(&mut self, parts: impl Iterator<Item = Part<'p>>, binder: Binder) -> Vec<PatternId> {
        parts.map(|part| self.pattern(part, binder)).collect()
    }

    fn shape(&mut self, part: Part<'_>, binder: Binder) -> Pattern {
        let mut terms = part.terms();
        match part.kind() {
            Kind::Underscore => Pattern::Wildcard,
            Kind::Name | Kind::Label if self.constructor(part).is_none() => {
                Pattern::Bind(self.local(part, binder))
            }
            Kind::Name | Kind::Label => self.constructed(part, terms, binder),
            Kind::Apply => match terms.next() {
                Some(head) => self.constructed(head, terms, binder),
                None => Pattern::Broken(Vec::new()),
            },
            Kind::Group => {
                Pattern::Annotated(self.pattern_or_missing(terms.next(), part, binder), self.annotation(part))
            }
            Kind::List => Pattern::List(self.patterns(terms, binder), None),
            Kind::Chain if part.child(Kind::Comma).is_some() => Pattern::Tuple(self.patterns(terms, binder)),
            Kind::Chain => {
                let mut elements = self.patterns(terms, binder);
                let tail = elements.pop();
                Pattern::List(elements, tail)
            }
            Kind::Record => {
                let field = |field: Part<'_>| {
                    let token = field.child(Kind::Label)?;
                    let label = self.label(token, Usage::Refers);
                    Some((label, self.pattern(field.terms().next().unwrap_or(token), binder)))
                };
                Pattern::Record(terms.filter_map(field).collect())
            }
            Kind::Dynamic => self.dynamic_pattern(terms.next().unwrap_or(part), binder),
            _ => Pattern::Broken(Vec::new()),
        }
    }

    fn constructed<'p>(
        &mut self,
        head: Part<'_>,
        arguments: impl Iterator<Item = Part<'p>> + Clone,
        binder: Binder,
    ) -> Pattern {
        match self.constructor(head) {
            Some(constructor) if self.use_constructor(constructor, head, arguments.clone().count()) => {
                let argument = self.patterns(arguments, binder).pop();
                return Pattern::Construct { constructor, name: head.range(), argument };
            }
            Some(_) => {}
            None => self.unknown(head, Wanted::Constructor),
        }
        Pattern::Broken(self.patterns(arguments, binder))
    }

    fn dynamic_pattern(&mut self, group: Part<'_>, binder: Binder) -> Pattern {
        let mut terms = group.terms();
        let pattern = self.pattern_or_missing(terms.next(), group, binder);
        let Some(ty) = terms.next() else { return Pattern::Broken(vec![pattern]) };
        let prefix = self.prefix.take();
        let has_prefix = prefix.is_some();
        let mut variables = prefix.unwrap_or_else(|| Variables::new(Unbound::Universal));
        let problems = self.body.problems.len();
        let written = self.written_type(ty, &mut variables);
        let own = if has_prefix { Vec::new() } else { variables.universals() };
        self.prefix = Some(variables).filter(|_| has_prefix);
        if self.body.problems.len() > problems {
            return Pattern::Broken(vec![pattern]);
        }
        Pattern::Dynamic { pattern, written, own }
    }
}
