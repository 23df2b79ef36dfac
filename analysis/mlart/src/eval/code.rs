//! The machine's instructions, and the tables that they index.

use std::rc::Rc;

use hop_base::{Name, Span};
use rustc_hash::FxHashMap;

use super::Value;
use crate::{
    body::Operator,
    builtins::{BuiltinType, EXCEPTIONS},
    scope::{Constructor, Hiding},
    types::{Head, Id, Scheme},
};

/// The slots of a frame. Its operands follow its variables.
pub(super) const CLOSURE: u32 = 0;
pub(super) const ARGUMENT: u32 = 1;
pub(super) const FIRST_VARIABLE: u32 = 2;

/// A jump counts from the instruction after it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Constant(u32),
    Load(u32),
    Store(u32),
    Captured(u32),
    Global(u32),
    SetGlobal(u32),
    Pop,
    /// Takes `captures` values.
    Closure {
        function: u32,
        captures: u32,
    },
    /// Turns a closure into another of its `let rec`.
    Sibling(u32),
    Call,
    TailCall,
    /// Makes the current call give `()`, whatever it comes to. Any number of them wait as one call.
    DiscardResult,
    Return,
    Jump(i32),
    JumpUnless(i32),
    Tuple(u32),
    List(u32),
    Tagged(u32),
    /// Takes a record and a value for each label of an entry of [`Program::extensions`].
    Extend(u32),
    Field(Name),
    Binary(Operator),
    Concat(u32),
    Negate,
    Deref,
    /// Takes a value, and for each Skolem type of the site the types that its case bound.
    Dynamic(u32),
    /// Takes the top value if the rule matches it, and else jumps.
    Match {
        rule: u32,
        otherwise: i32,
    },
    NoMatch,
    /// Until `EndTry`, an exception jumps there, with itself on top.
    Try(i32),
    EndTry,
    Reraise,
    /// The loop of `map`: starts on the next element, or at the end jumps with the results.
    MapNext {
        done: i32,
    },
    /// Keeps a result.
    MapKeep,
    /// What did not check, in a program that is run unchecked.
    Wrong,
}

#[derive(Default)]
pub(super) struct Function {
    pub(super) code: Vec<Op>,
    /// One for each instruction, except in what is built in.
    pub(super) spans: Vec<Span>,
    pub(super) slots: u32,
}

pub(super) enum Test {
    Any,
    Wrong,
    Bind(u32),
    Equal(Value),
    Tag(u32, Option<Box<Test>>),
    Tuple(Vec<Test>),
    List(Vec<Test>, Option<Box<Test>>),
    Record(Vec<(Name, Test)>),
    /// The scheme's parameters are the rule's prefix, and then `own` universal variables.
    Dynamic {
        scheme: Scheme,
        own: usize,
        inner: Box<Test>,
    },
}

pub(super) struct Rule {
    pub(super) test: Test,
    /// Whether each variable is universal.
    pub(super) prefix: Vec<bool>,
    /// Where a match leaves a tuple of the types that the prefix's variables stand for.
    pub(super) types_slot: u32,
    /// A function in the case makes a dynamic of those types, perhaps after the case has ended.
    pub(super) is_captured: bool,
}

/// A `dynamic e`.
pub(super) struct Site {
    pub(super) scheme: Rc<Scheme>,
    /// The id of each Skolem type in the scheme, and its position in its prefix.
    pub(super) skolems: Vec<(u32, u32)>,
}

pub(super) struct Tag {
    pub(super) name: Name,
    /// The type that it makes.
    pub(super) owner: Head,
    pub(super) is_abstract: bool,
}

#[derive(Default)]
pub(super) struct Program {
    pub(super) functions: Vec<Function>,
    pub(super) constants: Vec<Value>,
    /// Labels in the order of evaluation.
    pub(super) extensions: Vec<Vec<Name>>,
    pub(super) rules: Vec<Rule>,
    pub(super) sites: Vec<Site>,
    /// The built-in exceptions come first.
    pub(super) tags: Vec<Tag>,
    tag_numbers: FxHashMap<(u32, Name), u32>,
    pub(super) globals: FxHashMap<(usize, Name), u32>,
}

/// `map f` is a closure of this function, which has `f` as its capture.
pub(super) const MAP: u32 = 0;
/// Its results so far, the latest first.
pub(super) const MAP_RESULTS: u32 = FIRST_VARIABLE;

/// A call that returns to this function gives `()` instead.
pub(super) const DISCARD: u32 = 1;

/// Adds to a table, and gives the index.
pub(super) fn add<T>(table: &mut Vec<T>, item: T) -> u32 {
    table.push(item);
    table.len() as u32 - 1
}

impl Program {
    pub(super) fn new() -> Self {
        let mut program = Self::default();
        let nil = add(&mut program.constants, Value::Nil);
        let code = vec![
            Op::Constant(nil),
            Op::Store(MAP_RESULTS),
            Op::MapNext { done: 3 },
            Op::Call,
            Op::MapKeep,
            Op::Jump(-4),
            Op::Return,
        ];
        program.functions.push(Function { code, spans: Vec::new(), slots: MAP_RESULTS + 1 });
        let code = vec![Op::Constant(add(&mut program.constants, Value::Unit)), Op::Return];
        program.functions.push(Function { code, ..Function::default() });
        for (name, _) in EXCEPTIONS {
            let (name, owner) = (Name::new(name), Head::Data(BuiltinType::Exn.data()));
            program.tag_numbers.insert(
                (Id::BUILT_IN, name),
                add(&mut program.tags, Tag { name, owner, is_abstract: false }),
            );
        }
        program
    }

    pub(super) fn tag(&mut self, constructor: &Constructor) -> u32 {
        *self.tag_numbers.entry((constructor.phrase, constructor.name)).or_insert_with(|| {
            let is_abstract = constructor.hiding == Some(Hiding::Exist);
            add(&mut self.tags, Tag { name: constructor.name, owner: constructor.result(), is_abstract })
        })
    }

    pub(super) fn global(&mut self, phrase: usize, name: Name) -> u32 {
        let next = self.globals.len() as u32;
        *self.globals.entry((phrase, name)).or_insert(next)
    }
}
