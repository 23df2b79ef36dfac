//! Rows: splitting one at some labels, which is all that unification needs of them.

use hop_base::{Name, with_stack};
use smallvec::SmallVec;

use super::{
    Conflict, Edge, Head, Origin, Store, TOP_LEVEL, Ty,
    unify::{First, Outcome},
};

pub(crate) type Fields = SmallVec<[Edge; 4]>;

/// How many fields a [`Head::Bundle`] holds. Without bundles, each extension of a record would copy all its fields.
const BUNDLE: usize = 64;

fn find_field(sorted: &[Edge], label: Option<Name>) -> Option<Edge> {
    Some(sorted[sorted.binary_search_by_key(&label, |field| field.label).ok()?])
}

impl Store<'_> {
    /// The fields at the front of a row, sorted by label, and the rest, which is no `Row`.
    pub(crate) fn fields(&mut self, row: Ty) -> (Fields, Ty) {
        self.front(row, |_| false)
    }

    /// As [`Self::fields`], but a bundle whose fields `stay_bundled` comes as one edge, before all fields.
    fn front(&mut self, row: Ty, stay_bundled: impl Fn(&[Edge]) -> bool) -> (Fields, Ty) {
        let (mut fields, mut rest) = (Fields::new(), self.find(row));
        while self.node(rest).head == Head::Row
            && let Some((last, front)) = self.edges(rest).split_last()
        {
            for edge in front {
                match edge.label {
                    None if !stay_bundled(self.edges(edge.to)) => {
                        fields.extend_from_slice(self.edges(edge.to))
                    }
                    _ => fields.push(*edge),
                }
            }
            rest = self.find(last.to);
        }
        _ = self.spend(fields.len());
        fields.sort_by_key(|field| field.label);
        (fields, rest)
    }

    /// Whether a row shows enough fields to fill a bundle.
    pub(super) fn is_wide(&mut self, mut row: Ty) -> bool {
        let mut count = 0;
        while count < BUNDLE
            && self.node(row).head == Head::Row
            && let Some((last, front)) = self.edges(row).split_last()
        {
            count += if front[0].label.is_none() { BUNDLE } else { front.len() };
            row = self.find(last.to);
        }
        count >= BUNDLE
    }

    /// `front` with as many of its fields as fill bundles put into new ones.
    fn bundled(&mut self, front: Fields, level: u32, origin: Origin) -> Fields {
        let (bundles, fields) = front.split_at(front.partition_point(|edge| edge.label.is_none()));
        if fields.len() < BUNDLE {
            return front;
        }
        let (mut bundled, chunks) = (Fields::from_slice(bundles), fields.chunks_exact(BUNDLE));
        let remainder = chunks.remainder();
        for chunk in chunks {
            let bundle = self.add_with_edges(Head::Bundle, chunk.iter().copied(), level, origin);
            bundled.push(Edge::plain(self.mark_as_template(bundle)));
        }
        bundled.extend_from_slice(remainder);
        bundled
    }

    pub(super) fn equate_rows(&mut self, row: Ty, other: Ty, first: First) -> Outcome {
        let (fields, rest) = self.fields(row);
        let (other_fields, other_rest) = self.split(other, &fields)?;
        for (field, other) in fields.iter().zip(other_fields) {
            self.equate_sides(field.to, other.to, first).map_err(|mut clash| {
                clash.labels.extend(field.label);
                clash
            })?;
        }
        self.equate_sides(rest, other_rest, first)
    }

    /// What `row` is at each of the sorted `labels`, and after them.
    pub(crate) fn split(&mut self, row: Ty, labels: &[Edge]) -> Outcome<(Fields, Ty)> {
        self.spend(labels.len())?;
        let row = self.find(row);
        let node = *self.node(row);
        let all_are = |to| labels.iter().map(|label| Edge { to, ..*label }).collect();
        let Some(&Edge { label: Some(label), origin: asker, .. }) = labels.first() else {
            return Ok((Fields::new(), row));
        };
        match node.head {
            Head::Variable => Ok(self.split_variable(row, labels)),
            Head::Row => with_stack(|| self.split_fields(row, labels)),
            Head::Every => Ok((all_are(self.edges(row)[0].to), row)),
            head if head.is_opaque() => Err(Conflict::Indivisible { row, label, asker }.into()),
            _ if node.edge_count == 0 => Ok((all_are(row), row)),
            head => {
                let mut parts = SmallVec::<[_; 2]>::new();
                for child in self.children(row) {
                    parts.push(with_stack(|| self.split(child, labels))?);
                }
                let field = |(at, label): (usize, &Edge)| {
                    let children = parts.iter().map(|(fields, _)| fields[at].to);
                    Edge { to: self.add(head, children, node.level, node.origin), ..*label }
                };
                let fields = labels.iter().enumerate().map(field).collect();
                let rest = self.add(head, parts.iter().map(|(_, rest)| *rest), node.level, node.origin);
                Ok((fields, self.mark_as_template(rest)))
            }
        }
    }

    fn split_variable(&mut self, variable: Ty, labels: &[Edge]) -> (Fields, Ty) {
        let node = *self.node(variable);
        let mut fresh = || {
            let part = self.variable(node.level, node.origin);
            self.node_mut(part).is_pending = node.is_pending;
            part
        };
        let fields: Fields = labels.iter().map(|label| Edge { to: fresh(), ..*label }).collect();
        let rest = fresh();
        let row = self.row(&fields, rest, node.level, node.origin);
        self.change(variable).head = Head::Link(row);
        (fields, rest)
    }

    fn split_fields(&mut self, row: Ty, labels: &[Edge]) -> Outcome<(Fields, Ty)> {
        let node = *self.node(row);
        let is_not_asked_for = |bundle: &[Edge]| {
            labels.len() < BUNDLE && labels.iter().all(|asked| find_field(bundle, asked.label).is_none())
        };
        let (own, rest) = self.front(row, is_not_asked_for);
        let mut own = own.into_iter().peekable();
        let (mut kept, mut lacking, mut found) = (Fields::new(), Fields::new(), SmallVec::<[_; 4]>::new());
        for label in labels {
            while let Some(field) = own.next_if(|field| field.label < label.label) {
                kept.push(field);
            }
            let field = own.next_if(|field| field.label == label.label);
            match field {
                Some(field) => self.meet(&field, label.origin),
                None => lacking.push(*label),
            }
            found.push(field);
        }
        kept.extend(own);
        let (others, rest) = self.split(rest, &lacking)?;
        let mut others = others.into_iter();
        let fields = found.into_iter().filter_map(|field| field.or_else(|| others.next())).collect();
        let kept = self.bundled(kept, node.level, node.origin);
        Ok((fields, self.row(&kept, rest, node.level, node.origin)))
    }

    /// Notes that the label at `origin` stands for `field`.
    pub(crate) fn meet(&mut self, field: &Edge, origin: Origin) {
        if let Some((watched, meetings)) = &mut self.watched
            && field.label == Some(*watched)
        {
            meetings.push((field.origin, origin));
        }
    }

    /// The field of a record that is exposed at the front of its row, or else the rest of that row.
    fn look_up(&mut self, record: Ty, label: Name) -> Option<Result<Edge, Ty>> {
        let [row] = self.parts(record, Head::Record)?;
        let mut rest = self.find(row);
        while self.node(rest).head == Head::Row {
            self.spend(1).ok()?;
            let (last, front) = self.edges(rest).split_last()?;
            let bundles =
                front.iter().take_while(|edge| edge.label.is_none()).map(|edge| self.edges(edge.to));
            if let Some(field) =
                [front].into_iter().chain(bundles).find_map(|fields| find_field(fields, Some(label)))
            {
                return Some(Ok(field));
            }
            rest = self.find(last.to);
        }
        Some(Err(rest))
    }

    /// The type of a field that a record is known to have. It changes nothing, so the record may be generic.
    pub(crate) fn known_field(&mut self, record: Ty, label: Name, origin: Origin) -> Option<Ty> {
        let field = self.look_up(record, label)?.ok()?;
        self.meet(&field, origin);
        self.type_if_present(field.to)
    }

    /// The `ty` of `pre.ty`.
    fn type_if_present(&mut self, field: Ty) -> Option<Ty> {
        let [flag, ty] = self.parts(field, Head::Field)?;
        (self.head(flag) == Head::Present).then_some(ty)
    }

    /// The type of a field that a record has, or is free to have. This spares a wide record the copy of its
    /// other fields that unification would make; `None` leaves the question to unification.
    pub(crate) fn read_field(&mut self, record: Ty, label: Name, origin: Origin) -> Option<Ty> {
        let Err(rest) = self.look_up(record, label)? else { return self.known_field(record, label, origin) };
        let Head::Variable = self.node(rest).head else { return None };
        let level = self.node(rest).level;
        let (fields, _) = self.split_variable(rest, &[Edge { to: rest, label: Some(label), origin }]);
        let ty = self.variable(level, origin);
        let field = self.present(ty, level, origin);
        self.unify(fields[0].to, field).ok().map(|()| ty)
    }

    /// `pre.ty`
    pub(crate) fn present(&mut self, ty: Ty, level: u32, origin: Origin) -> Ty {
        let flag = self.add(Head::Present, [], TOP_LEVEL, origin);
        self.add(Head::Field, [flag, ty], level, origin)
    }

    /// Every label that is exposed anywhere in a row, once, in order.
    pub(crate) fn exposed(&mut self, row: Ty) -> Fields {
        let mut labels = Fields::new();
        for ty in
            self.reach(row, |node| node.in_template && node.head != Head::Every && !node.head.is_opaque())
        {
            if matches!(self.node(ty).head, Head::Row | Head::Bundle) {
                labels.extend(self.edges(ty).iter().copied().filter(|edge| edge.label.is_some()));
            }
        }
        labels.sort_by_key(|edge| edge.label);
        labels.dedup_by_key(|edge| edge.label);
        labels
    }

    /// The fields of a record type that are known to be present, with their types.
    pub(crate) fn present_fields(&mut self, record: Ty) -> Vec<(Name, Ty)> {
        let Some([row]) = self.parts(record, Head::Record) else { return Vec::new() };
        let labels = self.exposed(row);
        let (fields, _) = self.split(row, &labels).unwrap_or_else(|_| self.fields(row));
        fields.into_iter().filter_map(|field| Some((field.label?, self.type_if_present(field.to)?))).collect()
    }
}
