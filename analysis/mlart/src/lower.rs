//! Turns a phrase's tree into a [`Body`]. Only scope tells a constructor from a variable, so it is resolved here.

mod binding;
mod declaration;
mod expression;
mod pattern;
mod recursion;
mod type_variables;
mod unused;
mod written;

use std::ops::Range;

use hop_base::{Name, TextRange};
use hop_syntax_core::normalized;
use hop_syntax_mlart::{Kind, Part, Phrase, Terms, is_constructor_name, string_value};
use rustc_hash::FxHashMap;

use crate::{
    body::{Binder, Body, Constant, Label, Local, LocalId, Mention, Source, Target, Top},
    problem::{Problem, Unknown, Wanted},
    scope::{Key, Scope},
    types::Store,
};

struct Lowerer<'a> {
    body: Body,
    scope: Scope<'a>,
    /// The phrase, as in an [`Id`](crate::types::Id).
    phrase: u32,
    declared: FxHashMap<Key, u32>,
    /// The variables in scope, innermost last, each with the one of its name that it hides.
    visible: Vec<(LocalId, Option<LocalId>)>,
    by_name: FxHashMap<Name, LocalId>,
    /// The last application outside every function, since the innermost operand began.
    application: Option<TextRange>,
    /// The kind of the innermost expression that is being lowered.
    enclosing: Kind,
    /// Where written types are built.
    written: Store<'static>,
    /// The prefix of the case whose pattern is being read.
    prefix: Option<type_variables::Variables>,
    enclosing_prefixes: Vec<(Name, TextRange)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    /// It binds a name, or supplies a field.
    Defines,
    Refers,
}

pub(crate) fn lower(syntax: &Phrase, scope: Scope<'_>, phrase: u32) -> Body {
    let mut lowerer = Lowerer {
        body: Body::default(),
        scope,
        phrase,
        declared: FxHashMap::default(),
        visible: Vec::new(),
        by_name: FxHashMap::default(),
        application: None,
        enclosing: Kind::Phrase,
        written: Store::unbounded(),
        prefix: None,
        enclosing_prefixes: Vec::new(),
    };
    for part in syntax.root().terms() {
        match part.kind() {
            Kind::TypeGroup => lowerer.type_group(part),
            Kind::ExceptionDeclaration => lowerer.exception(part),
            Kind::LetGroup => lowerer.body.top = Some(Top::Let(lowerer.group(part, Binder::Top))),
            _ => lowerer.body.top = Some(Top::Expr(lowerer.operand(|lowerer| lowerer.expr(part)))),
        }
    }
    lowerer.body.hides_declared = lowerer.body.top.is_some();
    lowerer.body
}

fn name_of(token: Part<'_>) -> Name {
    Name::new(&normalized(token.text()))
}

/// What stands in `( )` or `begin end`, if `part` is that and has no annotation.
fn parenthesised(part: Part<'_>) -> Option<Part<'_>> {
    let mut terms = (part.kind() == Kind::Group).then(|| part.terms())?;
    terms.next().filter(|_| terms.next().is_none())
}

/// An empty range at the end of `part`, for a piece of it that a syntax error left out.
fn end_of(part: Part<'_>) -> TextRange {
    TextRange::empty(part.range().end())
}

impl Lowerer<'_> {
    fn report(&mut self, problem: Problem) {
        self.body.problems.push(problem);
    }

    fn mention(&mut self, name: Name, range: TextRange, target: Target, usage: Usage) {
        let scope = self.visible.last().map(|(local, _)| *local);
        // Only the two halves of a pun have one range.
        let mut is_pun = false;
        if let Some(label) = self.body.mentions.last_mut().filter(|last| last.range == range) {
            (label.is_pun, is_pun) = (true, true);
        }
        self.body.mentions.push(Mention {
            name,
            range,
            target,
            is_definition: usage == Usage::Defines,
            is_pun,
            scope,
        });
    }

    fn label(&mut self, token: Part<'_>, usage: Usage) -> Label {
        let label = Label { name: name_of(token), range: token.range() };
        self.mention(label.name, label.range, Target::Label, usage);
        label
    }

    fn source(&mut self, key: Key) -> Option<Source> {
        let declared = self.declared.get(&key).map(|at| Source::Declared(*at));
        declared.or_else(|| self.body.reads.ask(self.scope, key).map(|(read, _)| Source::Read(read)))
    }

    /// The constructor that a token names, if one is in scope.
    fn constructor(&mut self, token: Part<'_>) -> Option<Source> {
        let may_be_one =
            matches!(token.kind(), Kind::Name | Kind::Label) && is_constructor_name(token.text());
        may_be_one.then(|| self.source(Key::Constructor(name_of(token))))?
    }

    /// Notes a use of a constructor, and tells whether it has the arguments that it was declared with.
    fn use_constructor(&mut self, source: Source, token: Part<'_>, arguments: usize) -> bool {
        let name = name_of(token);
        self.mention(name, token.range(), Target::Constructor(source), Usage::Refers);
        let wanted = usize::from(self.body.constructor(source).is_some_and(|it| it.takes_argument));
        let message = match (wanted, arguments) {
            _ if wanted == arguments => return true,
            (0, _) => format!("the constructor `{name}` takes no argument"),
            (_, 0) => format!(
                "the constructor `{name}` needs an argument\nIt is not a function, and cannot stand alone."
            ),
            _ => format!(
                "the constructor `{name}` takes one argument, not {arguments}\nPass a tuple: `{name} (a, b)`."
            ),
        };
        self.report(Problem::error("constructor-arity", token.range(), message));
        false
    }

    /// Reports a name that is not in scope.
    fn unknown(&mut self, token: Part<'_>, wanted: Wanted) {
        /// How many of the phrase's own names may be what was meant.
        const NEARBY: usize = 200;
        let name = name_of(token);
        let target = if wanted == Wanted::Type { Target::UnknownType } else { Target::UnknownValue };
        self.mention(name, token.range(), target, Usage::Refers);
        let locals = self
            .visible
            .iter()
            .rev()
            .filter(|_| wanted == Wanted::Name)
            .map(|(local, _)| self.body[*local].name);
        let declared = self.declared.keys().filter(|key| wanted.admits(**key));
        let nearby = locals.chain(declared.filter_map(|key| key.name())).take(NEARBY).collect();
        let mut problem = Problem::error(
            "unknown-name",
            token.range(),
            format!("the {} `{name}` is not defined", wanted.noun()),
        );
        problem.unknown = Some(Unknown { name, wanted, is_pun: token.kind() == Kind::Label, nearby });
        self.report(problem);
    }

    /// A variable that is not yet in scope.
    fn local(&mut self, token: Part<'_>, binder: Binder) -> LocalId {
        let (id, name, range) = (LocalId(self.body.locals.len() as u32), name_of(token), token.range());
        self.body.locals.push(Local { name, range, binder, previous: None, is_used: false });
        self.mention(name, range, Target::Local(id), Usage::Defines);
        id
    }

    /// Runs `step`, and tells which variables it made.
    fn making_locals<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> (T, Range<u32>) {
        let first = self.body.locals.len() as u32;
        (step(self), first..self.body.locals.len() as u32)
    }

    /// Brings variables into scope, all at once.
    fn reveal(&mut self, locals: Range<u32>) {
        let mut seen = FxHashMap::default();
        for id in locals.map(LocalId) {
            let Local { name, range, .. } = self.body[id];
            if let Some(first) = seen.insert(name, range) {
                self.report(Problem::duplicate(name, "bound", range, first));
            }
            self.body.locals[id.0 as usize].previous = self.visible.last().map(|(local, _)| *local);
            self.visible.push((id, self.by_name.insert(name, id)));
        }
    }

    /// Runs `step`, and ends the scope of the variables that it revealed.
    fn scoped<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.visible.len();
        let result = step(self);
        for (local, hidden) in self.visible.drain(outer..).rev() {
            let name = self.body[local].name;
            match hidden {
                Some(hidden) => self.by_name.insert(name, hidden),
                None => self.by_name.remove(&name),
            };
        }
        result
    }

    /// The constant that a part is, if it is one.
    fn constant(&mut self, part: Part<'_>) -> Option<Constant> {
        Some(match part.kind() {
            Kind::True => Constant::Bool(true),
            Kind::False => Constant::Bool(false),
            Kind::String => Constant::String(string_value(part.text()).unwrap_or_default()),
            Kind::Group if part.terms().next().is_none() => Constant::Unit,
            Kind::Integer => self.integer(part.text(), part.range()),
            Kind::Negate => self.integer(&format!("-{}", part.child(Kind::Integer)?.text()), part.range()),
            _ => return None,
        })
    }

    fn integer(&mut self, digits: &str, range: TextRange) -> Constant {
        Constant::Int(digits.parse().unwrap_or_else(|_| {
            self.report(Problem::error("integer-range", range, "this integer does not fit in 64 bits"));
            0
        }))
    }
}
