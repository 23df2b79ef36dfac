//! The types of the record primitives: reading a field, and extension.

use hop_base::TextRange;

use super::{Checker, LabelUse, mismatch::Subject, through};
use crate::{
    body::{Expr, ExprId, Label, LocalId, Source},
    types::{Edge, GENERIC, Head, Origin, Ty},
};

/// A field is read from a named record with this many nodes in its type without an instance of the rest.
const WIDE: usize = 200;
/// At least: the field, its flag and its type.
const NODES_IN_A_FIELD: usize = 3;

impl Checker<'_, '_> {
    pub(super) fn access(&mut self, record: ExprId, mut labels: &[Label]) -> Ty {
        let shortcut = labels.first().and_then(|first| self.field_of_wide_record(record, *first));
        labels = &labels[usize::from(shortcut.is_some())..];
        let ty = shortcut.unwrap_or_else(|| self.infer(record));
        labels.iter().fold(ty, |record, label| self.field(record, *label))
    }

    fn field_of_wide_record(&mut self, record: ExprId, label: Label) -> Option<Ty> {
        let field = match self.body[record] {
            Expr::Local(local) => self.field_of_wide_local(local, label)?,
            Expr::Global(read) => self.field_of_wide_global(read, self.body.range(record), label)?,
            _ => return None,
        };
        self.out.label_uses.push(LabelUse { label, field, record: None });
        Some(field)
    }

    fn field_of_wide_local(&mut self, local: LocalId, label: Label) -> Option<Ty> {
        let (record, store) = (self.out.type_of_local(local), &mut self.out.store);
        let [row] = store.parts(record, Head::Record)?;
        let (record, row) = (store.find(record), store.find(row));
        if store.node(record).level != GENERIC || store.edges(row).len() * NODES_IN_A_FIELD <= WIDE {
            return None;
        }
        let ty = store.known_field(record, label.name, Origin::at(label.range))?;
        store.spend(0).ok()?;
        Some(store.instantiate(ty, self.level))
    }

    fn field_of_wide_global(&mut self, read: u32, range: TextRange, label: Label) -> Option<Ty> {
        let scheme = self.body.meaning(Source::Read(read))?.scheme().filter(|it| it.len() > WIDE)?;
        let (node, label_part) = scheme.present_field(label.name)?;
        let (store, origin_of) = (&mut self.out.store, through(range, read));
        store.spend(0).ok()?;
        let (field, parts) = scheme.part(node);
        let ty = store.import(&field, &[], self.level, |at| origin_of(parts[at]));
        let edge = Edge { to: ty, label: Some(label.name), origin: origin_of(label_part) };
        store.meet(&edge, Origin::at(label.range));
        self.resolve_weaks(ty);
        Some(ty)
    }

    /// The type of the field `label`, which `record` must have.
    pub(super) fn field(&mut self, record: Ty, label: Label) -> Ty {
        let origin = Origin::at(label.range);
        let field = self.out.store.read_field(record, label.name, origin).unwrap_or_else(|| {
            let (ty, rest) = (self.fresh(label.range), self.fresh(label.range));
            let to = self.out.store.present(ty, self.level, origin);
            let wanted = self.record(&[Edge { to, label: Some(label.name), origin }], rest, label.range);
            self.unify(record, wanted, label.range, Subject::Record(label));
            ty
        });
        self.out.label_uses.push(LabelUse { label, field, record: Some(record) });
        field
    }

    fn record(&mut self, fields: &[Edge], rest: Ty, range: TextRange) -> Ty {
        let row = self.out.store.row(fields, rest, self.level, Origin::at(range));
        self.node(Head::Record, [row], range)
    }

    pub(super) fn extend(
        &mut self,
        base: Option<ExprId>,
        fields: &[(Label, ExprId)],
        range: TextRange,
        expected: Ty,
    ) -> Ty {
        let base = base.map(|base| (base, self.infer(base)));
        let mut edges = Vec::with_capacity(fields.len());
        for &(label, value) in fields {
            let (field, origin) = (self.infer(value), Origin::at(label.range));
            self.out.label_uses.push(LabelUse { label, field, record: Some(expected) });
            edges.push(Edge {
                to: self.out.store.present(field, self.level, origin),
                label: Some(label.name),
                origin,
            });
        }
        // The last of a repeated label overrides the others.
        edges.reverse();
        edges.sort_by_key(|edge| edge.label);
        edges.dedup_by(|overridden, kept| {
            overridden.label == kept.label && {
                self.out.store.meet(kept, overridden.origin);
                true
            }
        });
        let mut rest = self.fresh(range);
        if let Some((base, ty)) = base {
            let before: Vec<_> = edges.iter().map(|edge| Edge { to: self.fresh(range), ..*edge }).collect();
            let wanted = self.record(&before, rest, range);
            self.unify(ty, wanted, self.body.range(base), Subject::Extended);
        } else {
            let absent = self.node(Head::Absent, [], range);
            rest = self.node(Head::Field, [absent, rest], range);
            self.out.store.mark_as_template(rest);
        }
        self.record(&edges, rest, range)
    }
}
