//! The variables of written types: what binds them, and the one sort that each must keep.

use std::{fmt, rc::Rc};

use hop_base::{Name, TextRange};
use hop_syntax_mlart::Part;
use rustc_hash::FxHashMap;

use super::{Lowerer, Usage, name_of};
use crate::{
    body::{Quantified, Target},
    problem::Problem,
    types::{Head, Ty},
};

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Sort {
    pub(super) kind: SortKind,
    pub(super) power: Power,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SortKind {
    Type,
    Flag,
    Field,
}

/// `None` outside a template. In one, everything is a row, which stands for all labels but these.
pub(super) type Power = Option<Rc<[Name]>>;

const ONE_TYPE: Sort = Sort { kind: SortKind::Type, power: None };

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            SortKind::Type => "type",
            SortKind::Flag => "presence flag",
            SortKind::Field => "field",
        };
        match self.power.as_deref() {
            None => write!(f, "one {kind}"),
            Some([]) => write!(f, "a row of {kind}s for all labels"),
            Some(labels) => {
                let labels: Vec<_> = labels.iter().map(|label| format!("`{label}`")).collect();
                write!(f, "a row of {kind}s for all labels but {}", labels.join(", "))
            }
        }
    }
}

struct Variable {
    node: Ty,
    binder: TextRange,
    /// With the use that decided it.
    sort: Option<(Sort, TextRange)>,
}

/// What to make of a variable that nothing has bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unbound {
    Fresh,
    /// Fresh, unless the prefix of an enclosing case has that name.
    Universal,
    NotInPrefix,
    NotAParameter,
}

/// The type variables of an annotation, a prefix or a declaration. They are a scheme's parameters, in order.
pub(super) struct Variables {
    by_name: FxHashMap<Name, Variable>,
    order: Vec<(Name, TextRange)>,
    pub(super) unbound: Unbound,
}

impl Variables {
    pub(super) fn new(unbound: Unbound) -> Self {
        Self { by_name: FxHashMap::default(), order: Vec::new(), unbound }
    }

    pub(super) fn universals(&self) -> Vec<Quantified> {
        self.order.iter().map(|&(name, range)| Quantified { name, range, is_universal: true }).collect()
    }

    /// Each variable that a type has used, with its first use.
    pub(super) fn used(&self) -> impl Iterator<Item = (Name, TextRange)> {
        self.order.iter().filter_map(|(name, _)| Some((*name, self.by_name.get(name)?.sort.as_ref()?.1)))
    }
}

impl Lowerer<'_> {
    pub(super) fn bind_type_variable(&mut self, variables: &mut Variables, token: Part<'_>) {
        let (name, binder) = (name_of(token), token.range());
        let node = self.node(Head::Parameter(variables.order.len() as u32), [], &None, binder);
        variables.order.push((name, binder));
        self.mention(name, binder, Target::TypeVariable(binder), Usage::Defines);
        if let Some(first) = variables.by_name.insert(name, Variable { node, binder, sort: None }) {
            self.report(Problem::duplicate(name, "bound", binder, first.binder));
        }
    }

    pub(super) fn variable(&mut self, token: Part<'_>, sort: Sort, variables: &mut Variables) -> Ty {
        let (name, range) = (name_of(token), token.range());
        match variables.by_name.get(&name) {
            Some(known) => self.mention(name, range, Target::TypeVariable(known.binder), Usage::Refers),
            None => {
                self.check_unbound(name, range, variables.unbound);
                self.bind_type_variable(variables, token);
            }
        }
        let Some(variable) = variables.by_name.get_mut(&name) else { return self.stand_in(range) };
        let (known, first) = variable.sort.get_or_insert_with(|| (sort.clone(), range));
        if *known == sort {
            return variable.node;
        }
        let message = format!("`{name}` stands for {sort} here, but for {known} elsewhere");
        let mut problem =
            Problem::error("ill-sorted", range, message).see(*first, format!("here it is {known}"));
        if *known == ONE_TYPE && sort.kind == SortKind::Type {
            let bracketed = format!("[{name}]");
            problem = problem.advise(format!("Write `{bracketed}` for the same type at every label."));
            problem = problem.repair(format!("Write `{bracketed}`"), range, bracketed);
        }
        self.report(problem);
        self.stand_in(range)
    }

    fn check_unbound(&mut self, name: Name, range: TextRange, unbound: Unbound) {
        let error = |message| Problem::error("unknown-type-variable", range, message);
        let enclosing = self.enclosing_prefixes.iter().rfind(|(bound, _)| *bound == name);
        self.report(match (unbound, enclosing) {
            (Unbound::Fresh, _) | (Unbound::Universal, None) => return,
            (Unbound::NotAParameter, _) => error(format!("`{name}` is not a parameter of this declaration")),
            (_, Some(&(_, binder))) => error(format!("`{name}` belongs to an enclosing case"))
                .advise("Two matchings cannot share a type variable: match both dynamics in one pattern.")
                .see(binder, "it is bound here"),
            (Unbound::NotInPrefix, None) => error(format!("the prefix of this case does not bind `{name}`"))
                .advise(format!("Add `exists {name}.` or `forall {name}.` to it.")),
        });
    }

    /// Runs `inside` with `token` standing for `node`, as in `rec 'a in …`.
    pub(super) fn with_recursive_variable(
        &mut self,
        token: Part<'_>,
        node: Ty,
        variables: &mut Variables,
        inside: impl FnOnce(&mut Self, &mut Variables) -> Ty,
    ) -> Ty {
        let (name, binder) = (name_of(token), token.range());
        self.mention(name, binder, Target::TypeVariable(binder), Usage::Defines);
        let hidden =
            variables.by_name.insert(name, Variable { node, binder, sort: Some((ONE_TYPE, binder)) });
        let ty = inside(self, variables);
        match hidden {
            Some(hidden) => variables.by_name.insert(name, hidden),
            None => variables.by_name.remove(&name),
        };
        ty
    }
}
