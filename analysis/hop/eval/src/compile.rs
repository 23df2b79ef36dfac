//! Compiles the definitions that some terms reach.
//!
//! Data that is written out in full is built in the heap here, once, and reaches the code as a constant.

mod block;
mod cases;
mod delay;
mod evaluate;
mod terms;

use hop_terms::{Global, GlobalId, Program};
use rustc_hash::FxHashMap;

use crate::{
    builtins::{BUILTINS, SEQ},
    code::{APPLICATION, Action, Address, Block, BlockId, Code, Gap, Instruction, Operand, Site, Slot},
    heap::{Heap, Kind},
    store::{Data, Store},
    value::Value,
};

/// Where a value is to be found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Atom {
    Slot(Slot),
    Constant(Value),
}

/// Adds to `store` what it lacks, and gives the values of the terms, unevaluated.
pub(crate) fn compile(
    program: &Program,
    terms: &[GlobalId],
    is_library: &dyn Fn(GlobalId) -> bool,
    store: &mut Store,
) -> Vec<Value> {
    let Store { code, data: Data { heap, constants, definitions } } = store;
    let mut compiler = Compiler {
        program,
        is_library,
        code,
        heap,
        constants,
        constant_indices: FxHashMap::default(),
        definitions,
        uncompiled: Vec::new(),
    };
    if compiler.code.blocks.is_empty() {
        compiler.fixed_code();
    }
    let values = terms.iter().map(|&term| compiler.global(term)).collect();
    while let Some((global, block)) = compiler.uncompiled.pop() {
        match &program.globals[global].body {
            Some(body) => block::compile_definition(&mut compiler, global, body, block),
            None => compiler.builtin(&program.globals[global], block),
        }
    }
    values
}

struct Compiler<'a> {
    program: &'a Program,
    is_library: &'a dyn Fn(GlobalId) -> bool,
    code: &'a mut Code,
    heap: &'a mut Heap,
    constants: &'a mut Vec<Value>,
    constant_indices: FxHashMap<Value, usize>,
    definitions: &'a mut FxHashMap<GlobalId, Value>,
    uncompiled: Vec<(GlobalId, BlockId)>,
}

impl Compiler<'_> {
    /// The closure or thunk of a definition. Its code is compiled later.
    fn global(&mut self, id: GlobalId) -> Value {
        if let Some(&value) = self.definitions.get(&id) {
            return value;
        }
        let global = &self.program.globals[id];
        let parameters = match &global.body {
            Some(body) => terms::positional_parameters(body, body.root).0.len(),
            None if is_seq(global) => 2,
            None => builtin_index(global).map_or(0, |index| BUILTINS[index].arity),
        };
        let block = self.add_block(Block { parameters: parameters as u32, ..Block::default() });
        let value = match parameters {
            0 => self.heap.allocate(Kind::THUNK, block, &[Value::ABSENT]),
            _ => self.heap.allocate(Kind::FUNCTION, block, &[]),
        };
        self.definitions.insert(id, value);
        self.uncompiled.push((id, block));
        value
    }

    /// Lays down [`HALT`](crate::code::HALT) and [`APPLICATION`].
    fn fixed_code(&mut self) {
        self.add_block(Block { captures: 2, ..Block::default() });
        self.emit(Instruction::Halt, Site { block: APPLICATION, top: 0, location: None });
        let steps = self.steps(&[(Action::Apply, Atom::Slot(1))]);
        self.write_block(APPLICATION, [Instruction::TailApply { function: Operand::slot(0), steps }]);
    }

    fn builtin(&mut self, global: &Global, block: BlockId) {
        let force = |slot| Instruction::Force(Operand::slot(slot as Slot));
        match builtin_index(global) {
            Some(index) => {
                self.write_block(
                    block,
                    (0..BUILTINS[index].arity).map(force).chain([Instruction::Builtin(index)]),
                );
            }
            None if is_seq(global) => {
                self.write_block(block, [force(0), Instruction::Return(Operand::slot(1))])
            }
            None => self.write_block(block, [Instruction::Fail(Gap::Broken)]),
        }
    }

    fn write_block(&mut self, block: BlockId, instructions: impl IntoIterator<Item = Instruction>) {
        let top = self.start_block(block);
        for instruction in instructions {
            self.emit(instruction, Site { block, top, location: None });
        }
    }

    fn add_block(&mut self, block: Block) -> BlockId {
        self.code.blocks.push(block);
        self.code.blocks.len() as BlockId - 1
    }

    /// Makes the next instruction a block's first, and gives its first free slot.
    fn start_block(&mut self, block: BlockId) -> Slot {
        let block = &mut self.code.blocks[block as usize];
        block.entry = self.code.instructions.len() as Address;
        block.captures + block.parameters
    }

    fn emit(&mut self, instruction: Instruction, site: Site) -> usize {
        let written = match &instruction {
            Instruction::Call { arguments, .. } | Instruction::TailCall { arguments, .. } => {
                arguments.len().max(1)
            }
            _ => 1,
        };
        self.code.largest_frame = self.code.largest_frame.max(site.top as usize + written);
        self.code.instructions.push(instruction);
        self.code.sites.push(site);
        self.code.sites.len() - 1
    }

    fn operand(&mut self, atom: Atom) -> Operand {
        match atom {
            Atom::Slot(slot) => Operand::slot(slot),
            Atom::Constant(value) => {
                Operand::constant(*self.constant_indices.entry(value).or_insert_with(|| {
                    self.constants.push(value);
                    self.constants.len() - 1
                }))
            }
        }
    }

    fn operands(&mut self, atoms: &[Atom]) -> Box<[Operand]> {
        atoms.iter().map(|&atom| self.operand(atom)).collect()
    }

    fn steps(&mut self, steps: &[(Action, Atom)]) -> Box<[(Action, Operand)]> {
        steps.iter().map(|&(action, atom)| (action, self.operand(atom))).collect()
    }
}

fn builtin_index(global: &Global) -> Option<usize> {
    let name = global.name?.as_str();
    BUILTINS.iter().position(|builtin| builtin.name == name)
}

fn is_seq(global: &Global) -> bool {
    global.body.is_none() && global.name.is_some_and(|name| name.as_str() == SEQ)
}
