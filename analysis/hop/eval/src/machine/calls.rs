//! What a call or a bind does to each kind of value. Every rule follows from the translation to λN.

use super::{Continuation, Machine, execute::find_arm};
use crate::{
    code::{APPLICATION, Action, Address, Arm, BlockId},
    failure::Result,
    heap::Kind,
    value::{Label, Value},
};

pub(super) enum Next {
    /// Enter this block, whose frame is filled in.
    Block(BlockId),
    /// Go on with this value.
    Value(Value),
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn take_step(
        &mut self,
        function: Value,
        action: Action,
        operand: Value,
        site: Address,
        base: usize,
    ) -> Result<Next> {
        match action {
            Action::Apply => self.call(function, None, Some(operand), site, base),
            Action::Close => self.call(function, Some(operand), None, site, base),
            Action::Bind => self.bind(function, operand, site).map(Next::Value),
        }
    }

    /// Binds the fields of `named` and a positional argument in an evaluated value, and closes it.
    #[inline(always)]
    fn call(
        &mut self,
        mut callee: Value,
        mut named: Option<Value>,
        positional: Option<Value>,
        site: Address,
        base: usize,
    ) -> Result<Next> {
        if self.heap.kind(callee) == Kind::BOUND {
            let earlier = self.heap.part(callee, 1);
            named = Some(named.map_or(earlier, |later| self.heap.overlay(later, earlier)));
            callee = self.heap.part(callee, 0);
        }
        let header = self.heap.header(callee);
        match header.kind() {
            Kind::NAMED => return Ok(self.call_named(callee, named, site, base)),
            Kind::VARIANT | Kind::MESSAGE => return self.deliver(callee, named, site).map(Next::Value),
            _ => {}
        }
        let argument = positional.unwrap_or_else(|| self.heap.allocate(Kind::MISSING, site, &[]));
        Ok(Next::Value(match header.kind() {
            Kind::FUNCTION => return Ok(self.call_function(callee, header.info(), argument, base)),
            Kind::PARTIAL => {
                self.push_step(Action::Apply, argument, site);
                for index in (1..header.length()).rev() {
                    self.push_step(Action::Apply, self.heap.part(callee, index), site);
                }
                self.heap.part(callee, 0)
            }
            Kind::RECORD
                if argument.is_tag()
                    && let Some(field) = self.heap.field(callee, argument.to_label()) =>
            {
                field
            }
            Kind::RECORD => {
                self.push_step(Action::Close, callee, site);
                argument
            }
            Kind::EXTENSION => {
                self.push_step(Action::Bind, callee, site);
                argument
            }
            Kind::CONCATENATION | Kind::MERGING => {
                self.push_step(Action::Apply, argument, site);
                self.start_merge(callee)?
            }
            Kind::COMPOSITION => {
                let inner =
                    self.heap.allocate(Kind::THUNK, APPLICATION, &[self.heap.part(callee, 1), argument]);
                self.push_step(Action::Apply, inner, site);
                self.heap.part(callee, 0)
            }
            _ => return Err(self.not_callable(callee, named, positional, site)),
        }))
    }

    /// Takes as many further arguments as are waiting.
    #[inline(always)]
    fn call_function(&mut self, function: Value, id: BlockId, first: Value, base: usize) -> Next {
        let block = &self.code.blocks[id as usize];
        let start = base + block.captures as usize;
        self.stack[start] = first;
        for given in 1..block.parameters as usize {
            let Some(&Continuation::Step { action: Action::Apply, value, .. }) = self.continuations.last()
            else {
                let parts = (0..given + 1)
                    .map(|index| if index == 0 { function } else { self.stack[start + index - 1] });
                return Next::Value(self.heap.allocate_from(Kind::PARTIAL, 0, parts));
            };
            self.continuations.pop();
            self.stack[start + given] = value;
        }
        self.unpack(function, block.captures as usize, base);
        Next::Block(id)
    }

    fn call_named(&mut self, function: Value, named: Option<Value>, site: Address, base: usize) -> Next {
        let id = self.heap.header(function).info();
        let block = &self.code.blocks[id as usize];
        self.unpack(function, block.captures as usize, base);
        for (slot, &label) in (base + block.captures as usize..).zip(&block.labels) {
            let argument = named.and_then(|fields| self.heap.field(fields, label));
            self.stack[slot] =
                argument.unwrap_or_else(|| self.heap.allocate(Kind::MISSING, site, &[Value::tag(label)]));
        }
        Next::Block(id)
    }

    /// Gives the field that a variant chooses, with the variant's steps waiting for it.
    #[inline(always)]
    fn deliver(&mut self, variant: Value, named: Option<Value>, site: Address) -> Result<Value> {
        let header = self.heap.header(variant);
        let Some(chosen) = named.and_then(|fields| self.heap.field(fields, Label(header.info()))) else {
            return Err(self.unhandled(variant, named, site));
        };
        let steps = self.heap.payloads(variant).rev();
        self.continuations.extend(steps.map(|(action, value)| Continuation::Step { action, value, site }));
        Ok(chosen)
    }

    /// Binds the fields of an extension in an evaluated value, and leaves it open.
    fn bind(&mut self, value: Value, fields: Value, site: Address) -> Result<Value> {
        let header = self.heap.header(value);
        Ok(match header.kind() {
            // `{+}` is the identity, even on what is no function.
            _ if self.heap.parts(fields).is_empty() => value,
            kind if kind.is_constant() => {
                return Err(self.not_callable(value, Some(fields), None, site));
            }
            Kind::BOUND => {
                let all = self.heap.overlay(fields, self.heap.part(value, 1));
                self.heap.allocate(Kind::BOUND, 0, &[self.heap.part(value, 0), all])
            }
            Kind::VARIANT | Kind::MESSAGE if self.heap.field(fields, Label(header.info())).is_none() => value,
            Kind::NAMED | Kind::VARIANT | Kind::MESSAGE => {
                self.heap.allocate(Kind::BOUND, 0, &[value, fields])
            }
            // The rest have only a positional parameter.
            _ => value,
        })
    }

    /// Makes the record of a case after all, for a subject that no arm takes directly, and leaves it waiting.
    pub(super) fn push_cases(&mut self, subject: Value, mut arms: &[Arm], site: Address, base: usize) {
        let header = self.heap.header(subject);
        if matches!(header.kind(), Kind::VARIANT | Kind::MESSAGE)
            && let Some(arm) = find_arm(arms, Label(header.info()))
        {
            arms = std::slice::from_ref(arm);
        }
        let shape = self.heap.shape(&arms.iter().map(|arm| arm.label).collect::<Vec<_>>());
        let fields: Vec<_> = arms.iter().map(|arm| self.close_over_arm(arm.block, base)).collect();
        let record = self.heap.record(Kind::RECORD, shape, fields.into_iter());
        self.push_step(Action::Close, record, site);
    }

    /// A thunk or function that restores what an arm needs of the frame, and runs it.
    fn close_over_arm(&mut self, id: BlockId, base: usize) -> Value {
        let block = &self.code.blocks[id as usize];
        let mut frame = vec![Value::ABSENT; block.captures.max(1) as usize];
        let needed = self.needs.at(self.code, block.entry).slots.iter();
        for &slot in needed.take_while(|&&slot| slot < block.captures as usize) {
            frame[slot] = self.stack[base + slot];
        }
        self.heap.allocate(if block.parameters == 0 { Kind::THUNK } else { Kind::FUNCTION }, id, &frame)
    }
}
