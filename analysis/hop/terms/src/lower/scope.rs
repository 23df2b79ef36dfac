//! The scope stack. A look-up costs the same however deep the stack is.

use hop_base::{Name, TextRange};
use rustc_hash::FxHashMap;

use crate::{
    Binder, BinderId, Body, BodyMap, Level, LevelId, LevelKind, Problem,
    builder::{Located, index},
    repeats::Repeat,
};

#[derive(Default)]
pub(super) struct Scope {
    levels: Located<Level>,
    pub(super) binders: Located<Binder>,
    stack: Vec<Frame>,
    /// The innermost declaration of each name.
    innermost: FxHashMap<Name, BinderId>,
    /// By binder.
    declarations: Vec<Declaration>,
    /// The depths of the levels that capture every name.
    open: Vec<usize>,
    /// The depths of the levels that have a name.
    named: FxHashMap<Name, Vec<usize>>,
    /// The binders of open and of named levels.
    members: FxHashMap<(LevelId, Name), BinderId>,
}

struct Declaration {
    /// That of its level.
    depth: usize,
    hidden: Option<BinderId>,
}

struct Frame {
    level: LevelId,
    binders: Vec<BinderId>,
}

impl Scope {
    pub(super) fn depth(&self) -> usize {
        self.stack.len()
    }

    /// Hands over the levels and binders, and is ready for another term.
    pub(super) fn finish(&mut self, body: &mut Body, map: &mut BodyMap) {
        (body.levels, map.levels) = self.levels.take();
        (body.binders, map.binders) = self.binders.take();
        self.declarations.clear();
        self.members.clear();
    }

    pub(super) fn push(&mut self, kind: LevelKind, name: Option<Name>, range: TextRange) {
        let level = self.levels.add(Level { kind, name, binders: Box::default() }, range);
        if kind == LevelKind::Open {
            self.open.push(self.stack.len());
        }
        if let Some(name) = name {
            self.named.entry(name).or_default().push(self.stack.len());
        }
        self.stack.push(Frame { level, binders: Vec::new() });
    }

    /// Ends the innermost level, and returns it with its range.
    pub(super) fn pop(&mut self) -> (LevelId, TextRange) {
        let Frame { level, binders } = self.stack.pop().expect("a level was pushed");
        if self.levels[level].kind == LevelKind::Open {
            self.open.pop();
        } else {
            for binder in &binders {
                let name = self.binders[*binder].name;
                match self.declarations[index(*binder)].hidden {
                    Some(hidden) => self.innermost.insert(name, hidden),
                    None => self.innermost.remove(&name),
                };
            }
        }
        if let Some(name) = self.levels[level].name {
            self.named.entry(name).or_default().pop();
        }
        self.levels[level].binders = binders.into();
        (level, self.levels.range(level))
    }

    /// Adds a name to the innermost level.
    pub(super) fn declare(&mut self, name: Name, range: TextRange) -> Result<BinderId, Box<Problem>> {
        let depth = self.stack.len() - 1;
        let hidden = self.innermost.get(&name).copied();
        if let Some(first) = hidden.filter(|hidden| self.declarations[index(*hidden)].depth == depth) {
            return Err(Box::new(Repeat { name, range, first: self.binders.range(first) }.duplicate_name()));
        }
        let binder = self.add_binder(depth, name, range, hidden);
        self.innermost.insert(name, binder);
        Ok(binder)
    }

    fn add_binder(
        &mut self,
        depth: usize,
        name: Name,
        range: TextRange,
        hidden: Option<BinderId>,
    ) -> BinderId {
        let Frame { level, binders } = &mut self.stack[depth];
        let binder = self.binders.add(Binder { name, level: *level, value: None, is_used: false }, range);
        self.declarations.push(Declaration { depth, hidden });
        // Most levels have one binder, and a vector of just that size becomes a box as it is.
        binders.reserve_exact(usize::from(binders.is_empty()));
        binders.push(binder);
        if self.levels[*level].kind == LevelKind::Open || self.levels[*level].name.is_some() {
            self.members.insert((*level, name), binder);
        }
        binder
    }

    /// Finds `name`, written at `range`, in the outermost `visible` levels.
    pub(super) fn find(&mut self, name: Name, range: TextRange, visible: usize) -> Option<BinderId> {
        let with_depth = |binder: BinderId| (binder, self.declarations[index(binder)].depth);
        let declarations = std::iter::successors(self.innermost.get(&name).copied(), |binder| {
            self.declarations[index(*binder)].hidden
        });
        let declared = declarations.map(with_depth).find(|(_, depth)| *depth < visible);
        let open = self.open.iter().rev().copied().find(|depth| *depth < visible);
        match open {
            Some(open) if declared.is_none_or(|(_, depth)| depth < open) => self.member(open, name, range),
            _ => declared.map(|(binder, _)| binder),
        }
    }

    /// Finds `level@name`, where each comes with its range.
    pub(super) fn find_in(
        &mut self,
        (level, level_range): (Name, TextRange),
        (name, range): (Name, TextRange),
    ) -> Result<BinderId, Box<Problem>> {
        let Some(&depth) = self.named.get(&level).and_then(|depths| depths.last()) else {
            let levels = self.named.iter().filter(|(_, depths)| !depths.is_empty()).map(|(name, _)| *name);
            let message = format!("no parameters around this are named `{level}@(…)`");
            let problem = Problem::error("unknown-level", level_range, message);
            return Err(Box::new(problem.suggesting_one_of(levels, level)));
        };
        self.member(depth, name, range).ok_or_else(|| {
            let frame = &self.stack[depth];
            let problem =
                Problem::error("unknown-name", range, format!("`{level}` has no parameter `{name}`"))
                    .with_related(self.levels.range(frame.level), "its parameters are these");
            let names = frame.binders.iter().map(|binder| self.binders[*binder].name);
            Box::new(problem.suggesting_one_of(names, name))
        })
    }

    fn member(&mut self, depth: usize, name: Name, range: TextRange) -> Option<BinderId> {
        let level = self.stack[depth].level;
        let known = self.members.get(&(level, name)).copied();
        let captures = self.levels[level].kind == LevelKind::Open;
        known.or_else(|| captures.then(|| self.add_binder(depth, name, range, None)))
    }
}
