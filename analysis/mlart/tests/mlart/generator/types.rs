//! The types that the generator aims at, and their written form.

use Type::{Abstract, Applied, Arrow, Named, Pair, Record};

use super::{Generator, LABELS};

#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Named(&'static str),
    /// Of a prefix, or hidden by a package.
    Abstract(String),
    Applied(Box<Type>, &'static str),
    Pair(Box<Type>, Box<Type>),
    Arrow(Box<Type>, Box<Type>),
    Record(Vec<(&'static str, Type)>),
}

pub(super) fn applied(ty: &Type, name: &'static str) -> Type {
    Applied(Box::new(ty.clone()), name)
}

pub(super) fn arrow(from: &Type, to: &Type) -> Type {
    Arrow(Box::new(from.clone()), Box::new(to.clone()))
}

impl Generator<'_> {
    pub(super) fn ty(&mut self, depth: u32) -> Type {
        match self.rng.u8(..if depth == 0 { 5 } else { 15 }) {
            0 | 1 => Named("int"),
            2 => Named("string"),
            3 => Named("dyn"),
            4 => self.rng.choice(&self.scope).map_or(Named("bool"), |(_, ty)| ty.clone()),
            5 => Named("same"),
            6..=10 => applied(
                &self.ty(depth - 1),
                self.rng.choice(["list", "list", "ref", "ref", "maybe", "pack", "thing"]).unwrap(),
            ),
            11 => Pair(Box::new(self.ty(depth - 1)), Box::new(self.ty(depth - 1))),
            12 => arrow(&self.ty(depth - 1), &self.ty(depth - 1)),
            _ => {
                let labels: Vec<_> = LABELS.into_iter().filter(|_| self.rng.bool()).collect();
                Record(labels.into_iter().map(|label| (label, self.ty(depth - 1))).collect())
            }
        }
    }

    /// A type for a dynamic pattern. `prefix` gains the variables that it needs.
    pub(super) fn written(&mut self, ty: &Type, prefix: &mut String) -> String {
        let mut variable = |this: &mut Self| {
            let name = this.name("'v");
            *prefix += &format!("{} {name}. ", if this.rng.u8(..6) == 0 { "forall" } else { "exists" });
            name
        };
        match ty {
            Named(name) => (*name).into(),
            Abstract(name) => name.clone(),
            Applied(inner, "thing") => {
                let (flags, types) = (variable(self), variable(self));
                format!("{{get : pre.{}; {flags}.{types}}} thing", self.written(inner, prefix))
            }
            Applied(inner, name) => format!("{} {name}", self.written(inner, prefix)),
            Pair(a, b) => format!("({} * {})", self.written(a, prefix), self.written(b, prefix)),
            Arrow(a, b) => format!("({} -> {})", self.written(a, prefix), self.written(b, prefix)),
            Record(fields) => {
                let rest = variable(self);
                let fields: String = fields
                    .iter()
                    .map(|(label, ty)| format!("{label} : pre.{}; ", self.written(ty, prefix)))
                    .collect();
                format!("{{{fields}{rest}}}")
            }
        }
    }
}
