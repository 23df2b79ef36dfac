//! Lowers the types of signatures and aliases.

use hop_base::{Name, TextRange, with_stack};
use hop_syntax::{
    SyntaxKind as K, is_type_name,
    view::{Element, Parts},
};
use la_arena::Arena;

use super::name_of;
use crate::{
    Alias, Clause, FieldType, LabelId, Parameters, Problem, Relation, Type, TypeId, TypeMap, WrittenType,
    repeats::{Repeat, repeats},
};

/// Lowers the type of a `Signature` or an `Alias`.
pub(super) fn lower(item: Element, problems: &mut Vec<Problem>) -> (WrittenType, TypeMap) {
    let mut lowering =
        TypeLowering { types: Arena::new(), labels: Arena::new(), map: TypeMap::default(), problems };
    let root = lowering.last_type(item);
    (WrittenType { types: lowering.types, labels: lowering.labels, root }, lowering.map)
}

pub(super) fn lower_alias(item: Element, problems: &mut Vec<Problem>) -> (Alias, TypeMap) {
    let parameters: Vec<_> =
        item.children_of(K::Binder).skip(1).map(|name| (name_of(name), name.range())).collect();
    report_repeated_names(&parameters, problems);
    let (body, map) = lower(item, problems);
    (Alias { parameters: parameters.into_iter().map(|(name, _)| name).collect(), body }, map)
}

fn report_repeated_names(names: &[(Name, TextRange)], problems: &mut Vec<Problem>) {
    problems.extend(repeats(names.iter().copied()).into_iter().map(Repeat::duplicate_name));
}

struct TypeLowering<'a> {
    types: Arena<Type>,
    labels: Arena<Name>,
    map: TypeMap,
    problems: &'a mut Vec<Problem>,
}

impl TypeLowering<'_> {
    fn add(&mut self, written: Type, range: TextRange) -> TypeId {
        let id = self.types.alloc(written);
        self.map.types.insert(id, range);
        id
    }

    fn label(&mut self, token: Element) -> LabelId {
        let id = self.labels.alloc(name_of(token));
        self.map.labels.insert(id, token.range());
        id
    }

    fn last_type(&mut self, node: Element) -> TypeId {
        match node.types().last() {
            Some(written) => self.lower(written),
            None => self.add(Type::Missing, TextRange::empty(node.range().end())),
        }
    }

    fn lower(&mut self, node: Element) -> TypeId {
        with_stack(|| {
            let written = match node.kind() {
                K::ParenthesizedType => return self.last_type(node),
                K::ArrowType => return self.arrows(node),
                K::BinaryType if node.child(K::Bar).is_some() => Type::Union(self.all(node.types())),
                K::BinaryType if node.child(K::Ampersand).is_some() => {
                    Type::Intersection(self.all(node.types()))
                }
                K::BinaryType => return self.concatenations(node),
                K::Name if is_type_name(node.text()) => {
                    Type::Named { module: None, name: name_of(node), arguments: Box::default() }
                }
                K::Name => Type::Variable(name_of(node)),
                K::NamedType => self.named(node).unwrap_or(Type::Missing),
                K::RecordType => Type::Record(self.fields(node)),
                K::ExtensionType => Type::Extension(self.fields(node)),
                K::VariantType => node.child(K::Label).map_or(Type::Missing, |label| Type::Variant {
                    label: self.label(label),
                    payloads: node.types().map(|payload| self.parameters(payload)).collect(),
                }),
                K::WhereType => Type::Where { body: self.last_type(node), clauses: self.clauses(node) },
                _ => Type::Missing,
            };
            self.add(written, node.range())
        })
    }

    fn all<'a>(&mut self, nodes: impl Iterator<Item = Element<'a>>) -> Box<[TypeId]> {
        nodes.map(|node| self.lower(node)).collect()
    }

    fn named(&mut self, node: Element) -> Option<Type> {
        let mut parts = node.types();
        let name = name_of(parts.next().filter(|name| name.kind() == K::Name)?);
        Some(Type::Named { module: node.child(K::Qualifier).map(name_of), name, arguments: self.all(parts) })
    }

    fn arrows(&mut self, node: Element) -> TypeId {
        let children: Vec<_> = node.children().filter(|child| child.kind() != K::Error).collect();
        let before_arrow =
            children.windows(2).filter(|pair| matches!(pair[1].kind(), K::Arrow | K::FatArrow));
        let calls: Vec<_> =
            before_arrow.map(|pair| (pair[0], pair[1].kind(), self.parameters(pair[0]))).collect();
        let mut result = self.last_type(node);
        for (written, arrow, parameters) in calls.into_iter().rev() {
            let function = match arrow {
                K::FatArrow if parameters.positional.is_none() => {
                    Type::Binding { names: parameters.named, result }
                }
                _ => Type::Function { parameters, result },
            };
            result = self.add(function, TextRange::new(written.range().start(), node.range().end()));
        }
        result
    }

    fn concatenations(&mut self, node: Element) -> TypeId {
        let (mut left, mut is_under) = (None, false);
        for child in node.children() {
            if !child.kind().is_type() {
                is_under = child.kind() == K::GreaterGreater;
                continue;
            }
            let right = self.lower(child);
            let range = TextRange::new(node.range().start(), child.range().end());
            let join = if is_under { Type::Under } else { Type::Concatenation };
            left = Some(left.map_or(right, |left| self.add(join(left, right), range)));
        }
        left.unwrap_or_else(|| self.add(Type::Missing, node.range()))
    }

    fn parameters(&mut self, node: Element) -> Parameters {
        if node.kind() != K::ParameterTypes {
            return Parameters { positional: Some(self.lower(node)), named: Box::default() };
        }
        Parameters {
            positional: node.types().next().map(|first| self.lower(first)),
            named: self.fields(node),
        }
    }

    fn fields(&mut self, node: Element) -> Box<[FieldType]> {
        let field = |field: Element| {
            let label = self.label(field.child(K::Label)?);
            Some(FieldType {
                label,
                is_optional: field.child(K::Hole).is_some(),
                value: self.last_type(field),
            })
        };
        let fields: Box<[FieldType]> = node.children_of(K::FieldType).filter_map(field).collect();
        let labels = fields.iter().map(|field| (self.labels[field.label], self.map.labels[field.label]));
        self.problems.extend(repeats(labels).into_iter().map(Repeat::duplicate_label));
        fields
    }

    fn clauses(&mut self, node: Element) -> Box<[Clause]> {
        let mut defined = Vec::new();
        let clause = |clause: Element| {
            let name = clause.child(K::Name)?;
            let relation = if is_type_name(name.text()) {
                defined.push((name_of(name), name.range()));
                Relation::Equal
            } else if clause.child(K::Above).is_some() {
                Relation::Above
            } else {
                Relation::Below
            };
            Some(Clause { subject: self.lower(name), relation, value: self.last_type(clause) })
        };
        let clauses = node.children_of(K::WhereClause).filter_map(clause).collect();
        report_repeated_names(&defined, self.problems);
        clauses
    }
}
