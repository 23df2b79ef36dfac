//! Builds the graph of a written type, and checks its sorts. Inference keeps them, so it need not know them.

use std::rc::Rc;

use hop_base::{Name, TextRange, with_stack};
use hop_syntax_mlart::{Kind, Part};
use rustc_hash::FxHashMap;

use super::{Lowerer, name_of};
use crate::{
    body::{Quantified, Target, Written, WrittenId},
    problem::Problem,
    scope::{Key, Meaning},
    types::{Edge, Head, Origin, Ty},
};

/// What a variable stands for, and for a row the labels that come before it.
#[derive(Clone, PartialEq, Eq)]
struct Sort {
    kind: &'static str,
    power: Power,
}

type Power = Option<Rc<[Name]>>;

impl std::fmt::Display for Sort {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let kind = self.kind;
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
    /// The type after the `:` of a group.
    pub(super) fn annotation(&mut self, group: Part<'_>) -> WrittenId {
        self.written_type(group.terms().nth(1).unwrap_or(group), &mut Variables::new(Unbound::Fresh))
    }

    pub(super) fn written_type(&mut self, part: Part<'_>, variables: &mut Variables) -> WrittenId {
        let root = self.plain_type(part, variables);
        let written = self.freeze(root);
        self.body.annotations.push(written);
        WrittenId(self.body.annotations.len() as u32 - 1)
    }

    pub(super) fn freeze(&mut self, root: Ty) -> Written {
        // The only plain variables are those that stand in for a wrong part, and nothing is given for them.
        let (scheme, origins) = self.written.export(root, |_, _| Some(Head::Parameter(u32::MAX)));
        Written { scheme, origins }
    }

    pub(super) fn bind_type_variable(&mut self, variables: &mut Variables, token: Part<'_>) {
        let (name, binder) = (name_of(token), token.range());
        let node = self.written.add(Head::Parameter(variables.order.len() as u32), [], 0, Origin::at(binder));
        variables.order.push((name, binder));
        self.mention(name, binder, Target::TypeVariable(binder), true);
        if let Some(first) = variables.by_name.insert(name, Variable { node, binder, sort: None }) {
            let problem = Problem::error("duplicate-name", binder, format!("`{name}` is bound twice"));
            self.report(problem.see(first.binder, "it is first bound here"));
        }
    }

    pub(super) fn plain_type(&mut self, part: Part<'_>, variables: &mut Variables) -> Ty {
        self.type_(part, &None, variables)
    }

    fn node(
        &mut self,
        head: Head,
        children: impl IntoIterator<Item = Ty>,
        power: &Power,
        range: TextRange,
    ) -> Ty {
        let ty = self.written.add(head, children, 0, Origin::at(range));
        if power.is_some() { self.written.as_template(ty) } else { ty }
    }

    fn stand_in(&mut self, range: TextRange) -> Ty {
        self.written.variable(0, Origin::at(range))
    }

    fn ill_sorted(&mut self, range: TextRange, message: &str) -> Ty {
        self.report(Problem::error("ill-sorted", range, message));
        self.stand_in(range)
    }

    fn type_(&mut self, part: Part<'_>, power: &Power, variables: &mut Variables) -> Ty {
        let (range, first) = (part.range(), part.terms().next());
        with_stack(|| match (part.kind(), first) {
            (Kind::TypeVariable, _) => {
                self.variable(part, Sort { kind: "type", power: power.clone() }, variables)
            }
            (Kind::TypeName, _) => self.named(part, Vec::new(), power, range),
            (Kind::Group, Some(inner)) => self.type_(inner, power, variables),
            (Kind::Chain, _) => self.type_chain(part, power, variables),
            (Kind::TypeApply, Some(first)) => {
                let mut arguments: Vec<_> =
                    type_arguments(first).map(|it| self.type_(it, power, variables)).collect();
                for name in part.terms().skip(1) {
                    arguments = vec![self.named(name, arguments, power, first.range().cover(name.range()))];
                }
                arguments[0]
            }
            (Kind::List, Some(inner)) if power.is_some() => {
                let inner = self.type_(inner, &None, variables);
                self.node(Head::Every, [inner], power, range)
            }
            (Kind::List, _) => self.ill_sorted(
                range,
                "`[ ]` may stand only in the template of a record\nThe type of a list is written `t list`.",
            ),
            (Kind::Record | Kind::RecType, _) if power.is_some() => self.ill_sorted(
                range,
                "a record or `rec` type cannot stand directly in a template\nPut it between `[` and `]`.",
            ),
            (Kind::Record, _) => self.record_type(part, variables),
            (Kind::RecType, _) => self.recursive_type(part, variables),
            _ => self.stand_in(range),
        })
    }

    fn type_chain(&mut self, part: Part<'_>, power: &Power, variables: &mut Variables) -> Ty {
        let mut operands: Vec<_> =
            part.terms().map(|it| (self.type_(it, power, variables), it.range())).collect();
        let (Some(_), Some(&(last, end))) = (part.child(Kind::Arrow), operands.last()) else {
            return self.node(Head::Tuple, operands.into_iter().map(|(ty, _)| ty), power, part.range());
        };
        operands.pop();
        let arrow = |result, (ty, range): (Ty, TextRange)| {
            self.node(Head::Arrow, [ty, result], power, range.cover(end))
        };
        operands.into_iter().rev().fold(last, arrow)
    }

    fn named(&mut self, token: Part<'_>, arguments: Vec<Ty>, power: &Power, range: TextRange) -> Ty {
        let name = name_of(token);
        let source = self.source(Key::Type(name));
        let meaning = source.and_then(|source| self.body.meaning(source)).map(|meaning| &**meaning);
        let (Some(source), Some(&Meaning::Type { data, arity, .. })) = (source, meaning) else {
            self.unknown(token, "type");
            return self.stand_in(range);
        };
        self.mention(name, token.range(), Target::Type(source), false);
        if arity != arguments.len() {
            let (plural, given) = (if arity == 1 { "" } else { "s" }, arguments.len());
            let message = format!("the type `{name}` takes {arity} argument{plural}, but is given {given}");
            self.report(Problem::error("type-arity", token.range(), message));
            return self.stand_in(range);
        }
        self.node(Head::Data(data), arguments, power, range)
    }

    fn variable(&mut self, token: Part<'_>, sort: Sort, variables: &mut Variables) -> Ty {
        let (name, range) = (name_of(token), token.range());
        match variables.by_name.get(&name) {
            Some(known) => self.mention(name, range, Target::TypeVariable(known.binder), false),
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
        if (known.kind, &known.power, sort.kind) == ("type", &None, "type") {
            let bracketed = format!("[{name}]");
            problem = problem.advise(format!("Write `{bracketed}` for the same type at every label."));
            problem = problem.repair(format!("Write `{bracketed}`"), [(range, bracketed)]);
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

    fn record_type(&mut self, part: Part<'_>, variables: &mut Variables) -> Ty {
        let mut fields = Vec::new();
        for field in part.all(Kind::Field) {
            let (Some(token), Some(ty)) = (field.child(Kind::Label), field.terms().next()) else { continue };
            let label = self.label(token, false);
            let to = self.field_type(ty, &None, variables);
            fields.push(Edge { to, label: Some(label.name), origin: Origin::at(label.range) });
        }
        fields.sort_by_key(|field| field.label);
        fields.dedup_by(|second, first| {
            let repeated = first.label.filter(|_| first.label == second.label);
            self.body.problems.extend(repeated.map(|label| {
                Problem::error(
                    "duplicate-name",
                    second.origin.range,
                    format!("the label `{label}` is given twice"),
                )
                .see(first.origin.range, "it is first given here")
            }));
            repeated.is_some()
        });
        let power = Some(fields.iter().filter_map(|field| field.label).collect());
        let template = match part.terms().find(|term| term.kind() != Kind::Field) {
            Some(template) => self.field_type(template, &power, variables),
            None => self.stand_in(part.range()),
        };
        let row = self.written.row(&fields, template, 0, Origin::at(part.range()));
        self.node(Head::Record, [row], &None, part.range())
    }

    fn field_type(&mut self, part: Part<'_>, power: &Power, variables: &mut Variables) -> Ty {
        let sort = |kind| Sort { kind, power: power.clone() };
        match (part.kind(), part.children().next(), part.terms().last()) {
            (Kind::TypeVariable, ..) => self.variable(part, sort("field"), variables),
            (Kind::Presence, Some(flag), Some(ty)) => {
                let flag = match flag.text() {
                    "pre" => self.node(Head::Present, [], power, part.range()),
                    "abs" => self.node(Head::Absent, [], power, part.range()),
                    _ => self.variable(flag, sort("presence flag"), variables),
                };
                let ty = self.type_(ty, power, variables);
                self.node(Head::Field, [flag, ty], power, part.range())
            }
            _ => self.stand_in(part.range()),
        }
    }

    fn recursive_type(&mut self, part: Part<'_>, variables: &mut Variables) -> Ty {
        let mut terms = part.terms();
        let (Some(token), Some(mut inside)) = (terms.next(), terms.next()) else {
            return self.stand_in(part.range());
        };
        while let (Kind::Group, Some(inner)) = (inside.kind(), inside.terms().next()) {
            inside = inner;
        }
        if matches!(inside.kind(), Kind::TypeVariable | Kind::RecType) {
            return self.ill_sorted(
                inside.range(),
                "the body of a `rec` type can be neither a variable nor a `rec`",
            );
        }
        let (name, binder) = (name_of(token), token.range());
        self.mention(name, binder, Target::TypeVariable(binder), true);
        let (node, sort) = (self.stand_in(binder), Some((Sort { kind: "type", power: None }, binder)));
        let hidden = variables.by_name.insert(name, Variable { node, binder, sort });
        let ty = self.type_(inside, &None, variables);
        match hidden {
            Some(hidden) => variables.by_name.insert(name, hidden),
            None => variables.by_name.remove(&name),
        };
        // A syntax error can leave a body that comes to nothing but the variable.
        if self.written.find(ty) != node {
            self.written.set_head(node, Head::Link(ty));
        }
        ty
    }
}

/// The types in `(a, b)`, or else the one type that `part` is.
pub(super) fn type_arguments(part: Part<'_>) -> impl Iterator<Item = Part<'_>> {
    let inner = part.terms().next().filter(|_| part.kind() == Kind::Group);
    let several = inner.filter(|inner| inner.child(Kind::Comma).is_some());
    several.into_iter().flat_map(Part::terms).chain(several.is_none().then_some(part))
}
