//! The reference reducer: λN's rules, by need, with environments in place of substitution.

use std::rc::Rc;

use hop_base::with_stack;
use hop_calculus::{
    Computed, Constant, Label, Node, NodeId, Term, Variable, operate, translate_global, truth_label,
};
use hop_terms::{GlobalId, Name, Program};
use rustc_hash::FxHashMap;

/// Sharing lets a string double at each step.
const LONGEST_STRING: usize = 1 << 16;

/// Why a term has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The calculus's ε, which no checked program reaches.
    Epsilon,
    /// `error`, a hole, an overflow or a division by zero.
    Failed,
    /// The value needs itself.
    Loops,
    /// The reducer gave up: it ran out of steps, or met a built-in other than `error` and `seq`.
    Unknown,
}

pub(crate) type Thunk = usize;

/// What one variable carries, and the frame around it.
struct Frame {
    variable: Variable,
    names: Binds,
    outer: Option<usize>,
}

pub(crate) type Binds = Vec<(Label, Thunk)>;

/// A part of a term, with the values of its free variables.
#[derive(Clone)]
pub(crate) struct Closure {
    pub(crate) term: Rc<Term>,
    pub(crate) node: NodeId,
    frame: Option<usize>,
}

impl Closure {
    pub(crate) fn at(&self, node: NodeId) -> Self {
        Self { node, ..self.clone() }
    }
}

#[derive(Clone)]
pub(crate) enum Value {
    Constant(Constant),
    /// Something that takes binds, and those that it has taken.
    Function(Function, Binds),
}

#[derive(Clone)]
pub(crate) enum Function {
    Lambda(Closure),
    /// `λx. x_label`, from a comparison.
    Tag(Name),
    /// With the arguments that it has been given.
    BuiltIn(Name, Vec<Thunk>),
    /// Does nothing but remember the calls made on it, for an observer to read.
    Probe(Vec<Binds>),
}

enum State {
    Waiting(Closure),
    Done(Result<Value, Halt>),
}

pub(crate) struct Machine<'a> {
    program: &'a Program,
    globals: FxHashMap<GlobalId, Thunk>,
    thunks: Vec<State>,
    frames: Vec<Frame>,
    pub(crate) fuel: u32,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        Self { program, globals: FxHashMap::default(), thunks: Vec::new(), frames: Vec::new(), fuel: 0 }
    }

    fn thunk(&mut self, state: State) -> Thunk {
        self.thunks.push(state);
        self.thunks.len() - 1
    }

    pub(crate) fn probe(&mut self) -> Thunk {
        self.thunk(State::Done(Ok(Value::Function(Function::Probe(Vec::new()), Vec::new()))))
    }

    pub(crate) fn global(&mut self, id: GlobalId) -> Thunk {
        if let Some(&thunk) = self.globals.get(&id) {
            return thunk;
        }
        let global = &self.program.globals[id];
        let thunk = self.thunk(match translate_global(global) {
            Some(term) => State::Waiting(Closure { node: term.root, term: term.into(), frame: None }),
            None => {
                let built_in = |name| Value::Function(Function::BuiltIn(name, Vec::new()), Vec::new());
                State::Done(global.name.map(built_in).ok_or(Halt::Epsilon))
            }
        });
        self.globals.insert(id, thunk);
        thunk
    }

    pub(crate) fn force(&mut self, thunk: Thunk) -> Result<Value, Halt> {
        let result = match std::mem::replace(&mut self.thunks[thunk], State::Done(Err(Halt::Loops))) {
            State::Waiting(closure) => self.reduce(&closure),
            State::Done(result) => result,
        };
        self.thunks[thunk] = State::Done(result.clone());
        result
    }

    /// Reduces until an abstraction or a constant is outermost.
    pub(crate) fn reduce(&mut self, closure: &Closure) -> Result<Value, Halt> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Halt::Unknown)?;
        with_stack(|| match closure.term[closure.node] {
            Node::Variable(variable, label) => {
                let mut frames = std::iter::successors(closure.frame, |&frame| self.frames[frame].outer);
                let frame = frames.find(|&frame| self.frames[frame].variable == variable);
                let names = &self.frames[frame.expect("a translation is closed")].names;
                self.force(carried(names, label)?)
            }
            Node::Lambda { .. } => Ok(Value::Function(Function::Lambda(closure.clone()), Vec::new())),
            Node::Bind { function, label, value } => {
                let function = self.reduce(&closure.at(function))?;
                bind(function, label, self.thunk(State::Waiting(closure.at(value))))
            }
            Node::Close(function) => self.reduce(&closure.at(function)).and_then(|value| self.close(value)),
            Node::Error | Node::Global { id: None, .. } => Err(Halt::Epsilon),
            Node::Constant(ref constant) => Ok(Value::Constant(constant.clone())),
            Node::Operation { operator, left, right } => {
                let (left, right) = (self.operand(&closure.at(left))?, self.operand(&closure.at(right))?);
                match operate(operator, &left, &right) {
                    Computed::Constant(Constant::String(s)) if s.len() > LONGEST_STRING => Err(Halt::Unknown),
                    Computed::Constant(constant) => Ok(Value::Constant(constant)),
                    Computed::Truth(holds) => {
                        Ok(Value::Function(Function::Tag(truth_label(holds)), Vec::new()))
                    }
                    Computed::Undefined => Err(Halt::Failed),
                    Computed::Misfit => Err(Halt::Epsilon),
                }
            }
            Node::Let { variable, ref definitions, body } => {
                let inside = Closure { frame: Some(self.frames.len()), ..closure.at(body) };
                let names =
                    definitions.iter().map(|&(l, value)| (l, self.thunk(State::Waiting(inside.at(value)))));
                let names = names.collect();
                self.frames.push(Frame { variable, names, outer: closure.frame });
                self.reduce(&inside)
            }
            Node::Global { id: Some(id), .. } => {
                let thunk = self.global(id);
                self.force(thunk)
            }
            Node::Hole => Err(Halt::Failed),
        })
    }

    fn operand(&mut self, closure: &Closure) -> Result<Constant, Halt> {
        match self.reduce(closure)? {
            Value::Constant(constant) => Ok(constant),
            Value::Function(..) => Err(Halt::Epsilon),
        }
    }

    pub(crate) fn close(&mut self, value: Value) -> Result<Value, Halt> {
        let Value::Function(function, names) = value else { return Err(Halt::Epsilon) };
        let function = match function {
            Function::Lambda(closure) => {
                let Node::Lambda { variable, body, .. } = closure.term[closure.node] else { unreachable!() };
                self.frames.push(Frame { variable, names, outer: closure.frame });
                return self.reduce(&Closure { frame: Some(self.frames.len() - 1), ..closure.at(body) });
            }
            Function::Tag(label) => return self.force(carried(&names, Label::Named(label))?),
            Function::BuiltIn(name, mut arguments) => {
                arguments.push(carried(&names, Label::Invisible)?);
                match (name.as_str(), &arguments[..]) {
                    ("error", &[message]) => {
                        let is_text = matches!(self.force(message)?, Value::Constant(Constant::String(_)));
                        return Err(if is_text { Halt::Failed } else { Halt::Epsilon });
                    }
                    ("seq", &[first, second]) => return self.force(first).and_then(|_| self.force(second)),
                    ("seq", _) => Function::BuiltIn(name, arguments),
                    _ => return Err(Halt::Unknown),
                }
            }
            Function::Probe(mut calls) => {
                calls.push(names);
                Function::Probe(calls)
            }
        };
        Ok(Value::Function(function, Vec::new()))
    }
}

pub(crate) fn bind(value: Value, label: Label, thunk: Thunk) -> Result<Value, Halt> {
    let Value::Function(function, mut names) = value else { return Err(Halt::Epsilon) };
    // The first bind has replaced every `x_l`, so a second finds none.
    if carried(&names, label).is_err() {
        names.push((label, thunk));
    }
    Ok(Value::Function(function, names))
}

pub(crate) fn carried(names: &Binds, label: Label) -> Result<Thunk, Halt> {
    names.iter().find(|(name, _)| *name == label).map(|&(_, thunk)| thunk).ok_or(Halt::Epsilon)
}
