//! How to name each node of a type, as in "the field `x` of its result".

use std::collections::VecDeque;

use hop_base::Name;
use rustc_hash::FxHashMap;

use crate::{
    explain::{quoted, quoted_label},
    head::{Head, Kind, Slot, Var},
    shape::{Node, Shape},
};

/// What lies more "of"s deep is called by the place around it.
const DEEPEST: usize = 4;

#[derive(Clone)]
struct Way {
    words: String,
    depth: usize,
    /// How many arguments a curried function has had, if this is its result.
    arguments: usize,
}

/// Each node is named by the shortest way to it.
pub(super) fn places(shape: &Shape) -> FxHashMap<Var, String> {
    let mut places = FxHashMap::default();
    let mut pending = VecDeque::from([(shape.root, Way { words: "it".into(), depth: 0, arguments: 0 })]);
    while let Some((node, way)) = pending.pop_front() {
        let node = shape.meaning(node);
        if places.contains_key(&node) {
            continue;
        }
        let Node { head, slots, .. } = shape.node(node);
        pending.extend(slots.iter().map(|slot| (slot.to, way.through(*head, slot))));
        if head.kind == Kind::Variable {
            let bounds = shape.bounds_of(node);
            pending.extend(bounds.upper.into_iter().chain(bounds.lower).map(|bound| (bound, way.same())));
        }
        places.insert(node, way.words);
    }
    places
}

impl Way {
    fn same(&self) -> Self {
        Self { arguments: 0, ..self.clone() }
    }

    fn through(&self, head: Head, slot: &Slot) -> Self {
        let is_list = head.label.map(Name::as_str) == Some("cons");
        let (part, arguments) = match (head.kind, slot.step, slot.name) {
            (Kind::Rec | Kind::Ext, _, Some(name)) => (format!("field {}", quoted(name)), 0),
            (Kind::Fun | Kind::Binding, 0, Some(name)) => (format!("parameter {}", quoted(name)), 0),
            (Kind::Fun, 0, None) => (format!("argument {}", self.arguments + 1), 0),
            (Kind::Fun | Kind::Binding, ..) => ("result".into(), self.arguments + 1),
            (Kind::Tag, 0, _) if is_list => ("elements".into(), 0),
            (Kind::Tag, ..) if !is_list => (format!("{} payload", quoted_label(head)), 0),
            _ => return self.same(),
        };
        let (words, depth) = match self.depth {
            0 => (format!("its {part}"), 1),
            // The later arguments and the result of a curried function are its own.
            _ if self.arguments > 0 && head.kind == Kind::Fun => {
                (self.words.replacen("result", &part, 1), self.depth)
            }
            DEEPEST => return self.same(),
            _ => (format!("the {part} of {}", self.words), self.depth + 1),
        };
        Self { words, depth, arguments }
    }
}
