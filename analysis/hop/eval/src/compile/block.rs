//! Compiles one definition, a block at a time: slots, scope, and the queue of nested blocks.

use hop_base::Name;
use hop_terms::{BinderId, Body, Expr, ExprId, GlobalId, LabelId, LevelId, Operator, Target};
use rustc_hash::FxHashMap;

use super::{
    Atom, Compiler,
    terms::{find_tests, mentioned, positional_parameters},
};
use crate::{
    code::{Action, Block, BlockId, Instruction, Site, Slot},
    failure::Location,
    heap::Kind,
    value::{Label, Value},
};

/// What a block does with its term.
#[derive(Clone, Copy)]
pub(super) enum Job {
    /// Evaluates it.
    Term,
    /// Takes the parameters of its plain lambdas.
    Function,
    /// Takes the named parameters of a lambda or a quote, and evaluates `inner`.
    Named { level: LevelId, inner: ExprId },
    /// Takes the record that a quote is evaluated in.
    Quote { level: LevelId, inner: ExprId },
    /// Takes the left operand of `&&` or `||`. The term is the right one.
    Connective(Operator),
}

struct Pending {
    block: BlockId,
    term: ExprId,
    job: Job,
    /// Its free names, as its own frame sees them.
    scope: Vec<(BinderId, Atom)>,
}

pub(super) struct BlockCompiler<'a, 'p> {
    pub(super) compiler: &'a mut Compiler<'p>,
    pub(super) body: &'a Body,
    global: GlobalId,
    pub(super) is_library: bool,
    pub(super) is_test: Vec<bool>,
    /// A block is compiled after the one around it, so a name that has an entry is bound outside the term in hand.
    pub(super) scope: FxHashMap<BinderId, Atom>,
    pending: Vec<Pending>,
    block: BlockId,
    pub(super) top: Slot,
}

pub(super) fn compile_definition(compiler: &mut Compiler, global: GlobalId, body: &Body, block: BlockId) {
    let is_function = compiler.code.blocks[block as usize].parameters > 0;
    let job = if is_function { Job::Function } else { Job::Term };
    let (name, is_library) = (compiler.program.globals[global].name, (compiler.is_library)(global));
    let mut this = BlockCompiler {
        compiler,
        body,
        global,
        is_library,
        is_test: find_tests(body),
        scope: FxHashMap::default(),
        pending: vec![Pending { block, term: body.root, job, scope: Vec::new() }],
        block,
        top: 0,
    };
    this.describe(block, body.root, name);
    while let Some(pending) = this.pending.pop() {
        this.compile(pending);
    }
}

impl BlockCompiler<'_, '_> {
    fn compile(&mut self, Pending { block, term, job, scope }: Pending) {
        self.scope.extend(scope);
        self.block = block;
        self.top = self.compiler.start_block(block);
        let first = self.compiler.code.blocks[block as usize].captures;
        match job {
            Job::Term => self.tail(term),
            Job::Function => {
                let inner = self.bind_parameters(term, first);
                self.tail(inner);
            }
            Job::Named { level, inner } => {
                self.scope.extend(self.used_binders(level).into_iter().zip((first..).map(Atom::Slot)));
                self.tail(inner);
            }
            Job::Quote { level, inner } => {
                let named = self.closure(term, Job::Named { level, inner }, None);
                self.tail_apply(term, Atom::Slot(first), &[(Action::Apply, named)]);
            }
            Job::Connective(operator) => self.connective(operator, Atom::Slot(first), term),
        }
    }

    /// Finds the positional parameters of a term in the slots from `first`, and gives what is left of it.
    pub(super) fn bind_parameters(&mut self, term: ExprId, first: Slot) -> ExprId {
        let (parameters, inner) = positional_parameters(self.body, term);
        let slots = parameters.into_iter().zip(first..);
        self.scope.extend(slots.filter_map(|(binder, slot)| Some((binder?, Atom::Slot(slot)))));
        inner
    }

    fn used_binders(&self, level: LevelId) -> Vec<BinderId> {
        self.body[level].binders.iter().copied().filter(|&binder| self.body[binder].is_used).collect()
    }

    /// Queues a block, and gives what it captures.
    pub(super) fn nest(&mut self, term: ExprId, job: Job, name: Option<Name>) -> (BlockId, Vec<Atom>) {
        let (mut captures, mut scope) = (Vec::new(), Vec::new());
        for binder in mentioned(self.body, term, |binder| self.scope.contains_key(&binder)) {
            let mut atom = self.scope[&binder];
            if let Atom::Slot(_) = atom {
                captures.push(atom);
                atom = Atom::Slot(captures.len() as Slot - 1);
            }
            scope.push((binder, atom));
        }
        let mut block = Block { captures: captures.len() as u32, ..Block::default() };
        block.parameters = match job {
            Job::Term => 0,
            Job::Function => positional_parameters(self.body, term).0.len() as u32,
            Job::Quote { .. } | Job::Connective(_) => 1,
            Job::Named { level, .. } => {
                let names = self.used_binders(level).into_iter().map(|binder| self.body[binder].name);
                block.labels = names.map(|name| self.compiler.code.labels.intern(name)).collect();
                block.labels.len() as u32
            }
        };
        let block = self.compiler.add_block(block);
        self.describe(block, term, name);
        self.pending.push(Pending { block, term, job, scope });
        (block, captures)
    }

    fn describe(&mut self, block: BlockId, term: ExprId, name: Option<Name>) {
        let location = self.location(term);
        let block = &mut self.compiler.code.blocks[block as usize];
        block.location = location;
        // A message names nothing of the library's.
        block.name = name.filter(|_| location.is_some());
    }

    /// Makes a thunk or a function.
    pub(super) fn closure(&mut self, term: ExprId, job: Job, name: Option<Name>) -> Atom {
        let (block, mut captures) = self.nest(term, job, name);
        match job {
            // A thunk is made anew even if it captures nothing: a shared one would hold on to its value.
            Job::Term => {
                captures.resize(captures.len().max(1), Atom::Constant(Value::ABSENT));
                self.fresh_object(term, Kind::THUNK, block, &captures)
            }
            Job::Named { .. } => self.object(term, Kind::NAMED, block, &captures),
            _ => self.object(term, Kind::FUNCTION, block, &captures),
        }
    }

    /// The value of a literal or a name, which takes no instruction.
    pub(super) fn atom(&mut self, term: ExprId) -> Option<Atom> {
        let heap = &mut self.compiler.heap;
        Some(Atom::Constant(match self.body[term] {
            Expr::Int(int) => heap.int(int),
            Expr::Float(bits) => heap.float(f64::from_bits(bits)),
            Expr::String(ref text) => heap.string(text.clone()),
            Expr::Local(binder) => return self.scope.get(&binder).copied(),
            _ => self.compiler.global(self.definition(term)?),
        }))
    }

    pub(super) fn is_atom(&self, term: ExprId) -> bool {
        matches!(self.body[term], Expr::Int(_) | Expr::Float(_) | Expr::String(_) | Expr::Local(_))
            || self.definition(term).is_some()
    }

    /// The definition that a term names, as `f` or as `m.f`.
    pub(super) fn definition(&self, term: ExprId) -> Option<GlobalId> {
        let target = |term| match self.body[term] {
            Expr::Global(reference) => self.compiler.program.globals[self.global].targets.get(reference),
            _ => None,
        };
        match (&self.body[term], target(term)) {
            (_, Some(&Target::Global(global))) => Some(global),
            (&Expr::Select { record, .. }, _) if let Some(&Target::Member(global)) = target(record) => {
                Some(global)
            }
            _ => None,
        }
    }

    pub(super) fn label(&mut self, label: LabelId) -> Label {
        self.compiler.code.labels.intern(self.body[label])
    }

    fn location(&self, expr: ExprId) -> Option<Location> {
        (!self.is_library).then_some(Location { global: self.global, expr })
    }

    pub(super) fn emit(&mut self, term: ExprId, instruction: Instruction) -> usize {
        self.compiler
            .emit(instruction, Site { block: self.block, top: self.top, location: self.location(term) })
    }

    /// Emits an instruction that writes to the next free slot.
    pub(super) fn produce(&mut self, term: ExprId, instruction: impl FnOnce(Slot) -> Instruction) -> Atom {
        self.emit(term, instruction(self.top));
        self.top += 1;
        Atom::Slot(self.top - 1)
    }
}
