//! Builds the graph of a written type, and checks its sorts. Inference keeps them, so it need not know them.

use hop_base::{TextRange, counted, with_stack};
use hop_syntax_mlart::{Kind, Part, Terms};

use super::{
    Lowerer, Usage, name_of,
    type_variables::{Power, Sort, SortKind, Unbound, Variables},
};
use crate::{
    body::{Target, Written, WrittenId},
    problem::{Problem, Wanted},
    scope::{Key, Meaning},
    types::{Edge, Head, Origin, TOP_LEVEL, Ty},
};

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

    pub(super) fn plain_type(&mut self, part: Part<'_>, variables: &mut Variables) -> Ty {
        self.type_(part, &None, variables)
    }

    pub(super) fn node(
        &mut self,
        head: Head,
        children: impl IntoIterator<Item = Ty>,
        power: &Power,
        range: TextRange,
    ) -> Ty {
        let ty = self.written.add(head, children, TOP_LEVEL, Origin::at(range));
        if power.is_some() { self.written.mark_as_template(ty) } else { ty }
    }

    /// What takes the place of a wrong part.
    pub(super) fn stand_in(&mut self, range: TextRange) -> Ty {
        self.written.variable(TOP_LEVEL, Origin::at(range))
    }

    fn ill_sorted(&mut self, range: TextRange, message: &str) -> Ty {
        self.report(Problem::error("ill-sorted", range, message));
        self.stand_in(range)
    }

    fn type_(&mut self, part: Part<'_>, power: &Power, variables: &mut Variables) -> Ty {
        let (range, first) = (part.range(), part.terms().next());
        with_stack(|| match (part.kind(), first) {
            (Kind::TypeVariable, _) => {
                self.variable(part, Sort { kind: SortKind::Type, power: power.clone() }, variables)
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
            self.unknown(token, Wanted::Type);
            return self.stand_in(range);
        };
        self.mention(name, token.range(), Target::Type(source), Usage::Refers);
        if arity != arguments.len() {
            let (wanted, given) = (counted(arity, "argument"), arguments.len());
            let message = format!("the type `{name}` takes {wanted}, but is given {given}");
            self.report(Problem::error("type-arity", token.range(), message));
            return self.stand_in(range);
        }
        self.node(Head::Data(data), arguments, power, range)
    }

    fn record_type(&mut self, part: Part<'_>, variables: &mut Variables) -> Ty {
        let mut fields = Vec::new();
        for field in part.children_of(Kind::Field) {
            let (Some(token), Some(ty)) = (field.child(Kind::Label), field.terms().next()) else { continue };
            let label = self.label(token, Usage::Refers);
            let to = self.field_type(ty, &None, variables);
            fields.push(Edge { to, label: Some(label.name), origin: Origin::at(label.range) });
        }
        fields.sort_by_key(|field| field.label);
        fields.dedup_by(|second, first| {
            let repeated = first.label.filter(|_| first.label == second.label);
            let duplicate =
                |label| Problem::duplicate(label, "given", second.origin.range, first.origin.range);
            self.body.problems.extend(repeated.map(duplicate));
            repeated.is_some()
        });
        let power = Some(fields.iter().filter_map(|field| field.label).collect());
        let template = match part.terms().find(|term| term.kind() != Kind::Field) {
            Some(template) => self.field_type(template, &power, variables),
            None => self.stand_in(part.range()),
        };
        let row = self.written.row(&fields, template, TOP_LEVEL, Origin::at(part.range()));
        self.node(Head::Record, [row], &None, part.range())
    }

    fn field_type(&mut self, part: Part<'_>, power: &Power, variables: &mut Variables) -> Ty {
        let sort = |kind| Sort { kind, power: power.clone() };
        match (part.kind(), part.children().next(), part.terms().last()) {
            (Kind::TypeVariable, ..) => self.variable(part, sort(SortKind::Field), variables),
            (Kind::Presence, Some(flag), Some(ty)) => {
                let flag = match flag.text() {
                    "pre" => self.node(Head::Present, [], power, part.range()),
                    "abs" => self.node(Head::Absent, [], power, part.range()),
                    _ => self.variable(flag, sort(SortKind::Flag), variables),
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
        let node = self.stand_in(token.range());
        let ty = self.with_recursive_variable(token, node, variables, |this, variables| {
            this.plain_type(inside, variables)
        });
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
    several.into_iter().flat_map(Terms::terms).chain(several.is_none().then_some(part))
}
