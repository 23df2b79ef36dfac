//! Unification of cyclic graphs, up to unfolding and the equations of rows.

use hop_base::{Exhausted, Name, with_stack};
use smallvec::SmallVec;

use super::{Head, Origin, Store, Ty, store::Node};

#[derive(Debug)]
pub(crate) struct Clash {
    pub(crate) conflict: Conflict,
    /// The labels on the way to the conflict, innermost first.
    pub(crate) labels: Vec<Name>,
    /// It lies to the left of an odd number of arrows.
    pub(crate) is_contravariant: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Conflict {
    Heads {
        found: Ty,
        expected: Ty,
    },
    Escape {
        skolem: Ty,
        variable: Ty,
    },
    /// An abstract row was asked for a label.
    Indivisible {
        row: Ty,
        label: Name,
        asker: Origin,
    },
    Occurs {
        variable: Ty,
        within: Ty,
    },
    Exhausted,
}

/// Which side the first of two types is on, so that a conflict names them the right way round.
#[derive(Clone, Copy)]
pub(super) enum First {
    Found,
    Expected,
}

pub(super) type Outcome<T = ()> = Result<T, Box<Clash>>;

impl From<Conflict> for Box<Clash> {
    fn from(conflict: Conflict) -> Self {
        Box::new(Clash { conflict, labels: Vec::new(), is_contravariant: false })
    }
}

impl From<Exhausted> for Box<Clash> {
    fn from(_: Exhausted) -> Self {
        Conflict::Exhausted.into()
    }
}

impl Store<'_> {
    /// Makes two types equal, or leaves them as they were.
    pub(crate) fn unify(&mut self, found: Ty, expected: Ty) -> Outcome {
        self.transaction(|store| store.equate(found, expected))
    }

    fn equate(&mut self, found: Ty, expected: Ty) -> Outcome {
        self.spend(1)?;
        let (found, expected) = (self.find(found), self.find(expected));
        if found == expected {
            return Ok(());
        }
        match (self.node(found).head, self.node(expected).head) {
            (Head::Variable, Head::Variable) => self.bind(found.max(expected), found.min(expected)),
            (Head::Variable, _) => self.bind(found, expected),
            (_, Head::Variable) => self.bind(expected, found),
            // One row is split at all the labels of the other, so a wide one should not give the labels.
            (Head::Row, Head::Row) if self.is_wide(found) && !self.is_wide(expected) => {
                with_stack(|| self.equate_rows(expected, found, First::Expected))
            }
            (Head::Row, _) => with_stack(|| self.equate_rows(found, expected, First::Found)),
            (_, Head::Row) => with_stack(|| self.equate_rows(expected, found, First::Expected)),
            (a, b) if a == b && self.edges(found).len() == self.edges(expected).len() => {
                self.equate_alike(found, expected)
            }
            (Head::Every, other) if !other.is_opaque() => {
                with_stack(|| self.distribute(found, expected, First::Found))
            }
            (other, Head::Every) if !other.is_opaque() => {
                with_stack(|| self.distribute(expected, found, First::Expected))
            }
            _ => Err(Conflict::Heads { found, expected }.into()),
        }
    }

    pub(super) fn equate_sides(&mut self, a: Ty, b: Ty, first: First) -> Outcome {
        match first {
            First::Found => self.equate(a, b),
            First::Expected => self.equate(b, a),
        }
    }

    fn equate_alike(&mut self, found: Ty, expected: Ty) -> Outcome {
        let (left, right, head) = (self.edge_range(found), self.edge_range(expected), self.node(found).head);
        if left.is_empty() {
            return Ok(());
        }
        // Merging first is what ends a walk around a cycle. But it could also close one, and no cycle may run
        // through Skolem types and templates alone, so those are merged last.
        let merges_first = Self::guards_cycles(self.node(found));
        if merges_first {
            self.merge(found, expected);
        }
        for (position, (a, b)) in left.zip(right).enumerate() {
            with_stack(|| self.equate(self.edges[a].to, self.edges[b].to)).map_err(|mut clash| {
                clash.is_contravariant ^= head == Head::Arrow && position == 0;
                clash
            })?;
        }
        // One `[t]` serves as the row after any labels, so it is left apart.
        if !merges_first && head != Head::Every {
            let (found, expected) = (self.find(found), self.find(expected));
            self.merge(found, expected);
        }
        Ok(())
    }

    fn guards_cycles(node: &Node) -> bool {
        !node.in_template && !node.head.is_opaque()
    }

    fn merge(&mut self, a: Ty, b: Ty) {
        if a == b {
            return;
        }
        // The older node stays, as the earlier cause; but of two records, one that shows its labels.
        let (mut kept, mut lost) = (a.min(b), a.max(b));
        if self.node(kept).head == Head::Record {
            let [kept_row, lost_row] = [kept, lost].map(|record| self.head(self.edges(record)[0].to));
            if kept_row != Head::Row && lost_row == Head::Row {
                (kept, lost) = (lost, kept);
            }
        }
        let (level, is_pending) = (self.node(lost).level, self.node(lost).is_pending);
        self.change(lost).head = Head::Link(kept);
        let node = self.change(kept);
        node.level = node.level.min(level);
        node.is_pending |= is_pending;
    }

    /// `[a] = f(r…)` holds when `a = f(b…)` and each `[b] = r`.
    fn distribute(&mut self, every: Ty, template: Ty, first: First) -> Outcome {
        let (node, inner) = (*self.node(template), self.edges(every)[0].to);
        let (level, rows) = (self.node(every).level, self.children(template));
        let parts: SmallVec<[Ty; 4]> = rows.iter().map(|_| self.variable(level, node.origin)).collect();
        let plain = self.add(node.head, parts.iter().copied(), level, node.origin);
        self.equate_sides(inner, plain, first)?;
        for (part, row) in parts.into_iter().zip(rows) {
            let every = self.add(Head::Every, [part], level, node.origin);
            self.mark_as_template(every);
            self.equate_sides(every, row, first)?;
        }
        Ok(())
    }

    fn bind(&mut self, variable: Ty, ty: Ty) -> Outcome {
        let may_loop = |node: &_| !Self::guards_cycles(node);
        if may_loop(self.node(ty)) && self.reach(ty, may_loop).contains(&variable) {
            return Err(Conflict::Occurs { variable, within: ty }.into());
        }
        let node = *self.node(variable);
        if let Err(skolem) = self.lower(ty, node.level, node.is_pending) {
            return Err(Conflict::Escape { skolem, variable }.into());
        }
        self.change(variable).head = Head::Link(ty);
        Ok(())
    }
}
