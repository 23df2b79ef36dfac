//! Lowers the declarations of types and exceptions.

use std::sync::Arc;

use hop_base::TextRange;
use hop_syntax_mlart::{Kind, Part, Terms};

use super::{
    Lowerer, Usage, name_of,
    type_variables::{Unbound, Variables},
    written::type_arguments,
};
use crate::{
    body::{Source, Target, Written},
    builtins::BuiltinType,
    problem::Problem,
    scope::{Constructor, Export, Hiding, Key, Meaning},
    types::{DataType, Head, Id, Origin, Ty},
};

fn parameters(declaration: Part<'_>) -> impl Iterator<Item = Part<'_>> {
    let first =
        declaration.terms().next().filter(|part| matches!(part.kind(), Kind::Group | Kind::TypeVariable));
    first.into_iter().flat_map(type_arguments)
}

fn hidden_variables(variant: Part<'_>) -> impl Iterator<Item = Part<'_>> {
    let group = variant.child(Kind::Hidden).and_then(|hidden| hidden.child(Kind::Group));
    group.into_iter().flat_map(Terms::terms).flat_map(|it| it.terms().chain(it.is_token().then_some(it)))
}

impl Lowerer<'_> {
    pub(super) fn type_group(&mut self, group: Part<'_>) {
        let declare = |declaration| Some((declaration, self.declare_type(declaration)?));
        let declared: Vec<_> = group.terms().filter_map(declare).collect();
        for (declaration, data) in declared {
            let variants: Vec<_> = declaration.children_of(Kind::Variant).collect();
            let mut variables = Variables::new(Unbound::Fresh);
            if let [only] = variants[..] {
                hidden_variables(only).for_each(|token| self.bind_type_variable(&mut variables, token));
            }
            let hidden_names: Vec<_> = variables.universals().iter().map(|it| it.name).collect();
            let arguments: Vec<_> =
                parameters(declaration).map(|it| self.plain_type(it, &mut variables)).collect();
            for (name, range) in variables.used().filter(|(name, _)| hidden_names.contains(name)) {
                let message =
                    format!("`{name}` cannot be both a parameter and a variable of `Exist` or `All`");
                self.report(Problem::error("duplicate-name", range, message));
            }
            variables.unbound = Unbound::NotAParameter;
            let result = self.node(Head::Data(data), arguments, &None, declaration.range());
            for variant in &variants {
                self.variant(*variant, result, &mut variables, variants.len() == 1);
            }
        }
    }

    pub(super) fn exception(&mut self, declaration: Part<'_>) {
        let result = self.node(Head::Data(BuiltinType::Exn.data()), [], &None, declaration.range());
        for variant in declaration.terms() {
            self.variant(variant, result, &mut Variables::new(Unbound::NotAParameter), false);
        }
    }

    fn declare_type(&mut self, declaration: Part<'_>) -> Option<DataType> {
        let token = declaration.child(Kind::TypeName)?;
        let id = Id { phrase: self.phrase, index: self.body.declared.len() as u32 };
        let data = DataType { name: name_of(token), id };
        let constructors = declaration
            .children_of(Kind::Variant)
            .filter_map(|it| it.child(Kind::Name))
            .map(name_of)
            .collect();
        let meaning = Meaning::Type { data, arity: parameters(declaration).count(), constructors };
        self.declare(Key::Type(data.name), meaning, token, declaration.range(), Box::default());
        Some(data)
    }

    /// Only the one constructor of a type `may_hide` variables.
    fn variant(&mut self, variant: Part<'_>, result: Ty, variables: &mut Variables, may_hide: bool) {
        let Some(token) = variant.child(Kind::Name) else { return };
        let clause = variant.child(Kind::Hidden);
        if let Some(clause) = clause.filter(|_| !may_hide) {
            let message = "`Exist` and `All` belong to the only constructor of a type";
            let advice = "Declare a type of its own for this, and name that type here.";
            self.report(Problem::error("misplaced-quantifier", clause.range(), message).advise(advice));
            variables.unbound = Unbound::Fresh;
        }
        let hiding = clause.filter(|_| may_hide).and_then(|clause| clause.child(Kind::Special));
        let hiding = hiding.map(|word| if word.text() == "All" { Hiding::All } else { Hiding::Exist });
        let argument = variant.terms().skip(1).find(|term| term.kind() != Kind::Hidden);
        let root = argument.map_or(result, |argument| {
            let argument = self.plain_type(argument, variables);
            self.node(Head::Arrow, [argument, result], &None, variant.range())
        });
        let Written { scheme, origins } = self.freeze(root);
        let (name, phrase, takes_argument) = (name_of(token), self.phrase, argument.is_some());
        let hidden = hidden_variables(variant).filter(|_| may_hide).map(name_of).collect();
        let meaning =
            Meaning::Constructor(Constructor { name, phrase, takes_argument, hiding, hidden, scheme });
        self.declare(Key::Constructor(name), meaning, token, token.range().cover(variant.range()), origins);
    }

    fn declare(
        &mut self,
        key: Key,
        meaning: Meaning,
        token: Part<'_>,
        range: TextRange,
        origins: Box<[Origin]>,
    ) {
        let (at, name, name_range) = (self.body.declared.len() as u32, name_of(token), token.range());
        if let Some(first) = self.declared.insert(key, at) {
            self.report(Problem::duplicate(
                name,
                "declared",
                name_range,
                self.body.declared[first as usize].name_range,
            ));
        }
        let target = if key.is_type() { Target::Type } else { Target::Constructor };
        self.mention(name, name_range, target(Source::Declared(at)), Usage::Defines);
        self.body.declared.push(Export { key, meaning: Arc::new(meaning), name_range, range, origins });
    }
}
