//! Weak variables: those that a phrase did not generalise, and that a later one may settle.

use rustc_hash::FxHashMap;

use super::{GENERIC, Head, Id, Origin, Scheme, Store, TOP_LEVEL, Ty, store::Node};

/// The nodes that stand for weak variables in one store.
#[derive(Default)]
pub(crate) struct Weaks {
    nodes: FxHashMap<Id, Ty>,
    /// Those that nothing had settled when they came in.
    unsettled: Vec<(Id, Ty)>,
    /// The names of those that are still variables, once [`Self::close`] has run.
    names: FxHashMap<Ty, Id>,
    made: u32,
}

impl Weaks {
    /// Gives a node to each weak variable of the import that starts at `root`. If one has been settled,
    /// `settled` imports what it is, at the top level; it is told the origin of the use.
    pub(crate) fn resolve<'a>(
        &mut self,
        store: &mut Store<'a>,
        root: Ty,
        mut settled: impl FnMut(&mut Store<'a>, Id, Origin) -> Option<Ty>,
    ) {
        let mut ty = root;
        while (ty.0 as usize) < store.len() {
            if let Node { head: Head::Weak(id), origin, .. } = *store.node(ty) {
                let head = match self.nodes.get(&id).copied().or_else(|| settled(store, id, origin)) {
                    Some(known) => Head::Link(known),
                    None => {
                        self.unsettled.push((id, ty));
                        Head::Variable
                    }
                };
                self.nodes.entry(id).or_insert(ty);
                store.set_head(ty, head);
                store.node_mut(ty).level = TOP_LEVEL;
            }
            ty.0 += 1;
        }
    }

    /// Ends inference, and tells which weak variables it settled, and as what.
    pub(crate) fn close(&mut self, store: &mut Store<'_>) -> Vec<(Id, Ty)> {
        let mut settled = std::mem::take(&mut self.unsettled);
        settled.retain(|&(id, ty)| {
            let ty = store.find(ty);
            store.node(ty).head != Head::Variable || *self.names.entry(ty).or_insert(id) != id
        });
        settled
    }

    /// Freezes a type of `phrase`, naming the weak variables that are new.
    pub(crate) fn export(&mut self, store: &mut Store<'_>, root: Ty, phrase: u32) -> (Scheme, Box<[Origin]>) {
        store.export(root, |ty, node| {
            (node.level != GENERIC).then(|| {
                Head::Weak(*self.names.entry(ty).or_insert_with(|| {
                    self.made += 1;
                    Id { phrase, index: self.made }
                }))
            })
        })
    }

    /// Freezes `root` for a message. A variable shows as weak only if it is known to be: one that merely has the
    /// top level may yet be settled by its own phrase.
    pub(crate) fn snapshot(&self, store: &mut Store<'_>, root: Ty) -> Scheme {
        let known: FxHashMap<_, _> = self.nodes.iter().map(|(id, ty)| (store.find(*ty), *id)).collect();
        store.export(root, |ty, _| known.get(&ty).map(|id| Head::Weak(*id))).0
    }

    /// Applies to a closed store what later phrases made of its weak variables.
    pub(crate) fn settle<'a>(
        &mut self,
        store: &mut Store<'a>,
        mut settled: impl FnMut(&mut Store<'a>, Id, Origin) -> Option<Ty>,
    ) {
        self.nodes = self.names.iter().map(|(ty, id)| (*id, *ty)).collect();
        for (ty, id) in std::mem::take(&mut self.names) {
            if let Some(root) = settled(store, id, Origin::default()) {
                self.resolve(store, root, &mut settled);
                store.set_head(ty, Head::Link(root));
            }
        }
    }
}
