//! The types of the record primitives: reading a field, and extension.

use hop_base::TextRange;

use super::{Checker, LabelUse, mismatch::Subject, through};
use crate::{
    body::{Expr, ExprId, Label, Source},
    types::{Edge, GENERIC, Head, Origin, Ty},
};

/// A field is read from a named record with this many nodes in its type without an instance of the rest.
const WIDE: usize = 200;

impl Checker<'_, '_> {
    pub(super) fn access(&mut self, record: ExprId, mut labels: &[Label]) -> Ty {
        let shortcut = labels.first().and_then(|first| self.field_of_wide_record(record, *first));
        labels = &labels[usize::from(shortcut.is_some())..];
        let ty = shortcut.unwrap_or_else(|| self.infer(record));
        labels.iter().fold(ty, |record, label| self.field(record, *label))
    }

    fn field_of_wide_record(&mut self, record: ExprId, label: Label) -> Option<Ty> {
        let (origin, range, store) = (Origin::at(label.range), self.body.range(record), &mut self.out.store);
        let field = match self.body[record] {
            Expr::Local(local) => {
                let whole = store.find(self.out.local_types[local.0 as usize]);
                let row = store.children(whole).pop().filter(|_| store.node(whole).level == GENERIC)?;
                let row = Some(store.find(row)).filter(|row| store.edges(*row).len() * 3 > WIDE);
                let ty = row.and_then(|_| store.known_field(whole, label.name, origin))?;
                store.spend(0).ok()?;
                store.instantiate(ty, self.level)
            }
            Expr::Global(read) => {
                let scheme = self.body.meaning(Source::Read(read))?.scheme().filter(|it| it.len() > WIDE)?;
                let (node, label_part) =
                    scheme.present_field(label.name).filter(|_| store.spend(0).is_ok())?;
                let ((part, parts), origin_of) = (scheme.part(node), through(range, read));
                let ty = store.import(&part, &[], self.level, |at| origin_of(parts[at]));
                store.meet(&Edge { to: ty, label: Some(label.name), origin: origin_of(label_part) }, origin);
                self.resolve_weaks(ty);
                ty
            }
            _ => return None,
        };
        self.out.label_uses.push(LabelUse { label, field, record: None });
        Some(field)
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
            self.out.store.as_template(rest);
        }
        self.record(&edges, rest, range)
    }
}
