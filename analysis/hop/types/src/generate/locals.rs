//! Local definitions. Each gets a scheme, with the outer variables that it mentions as extra parameters.
//!
//! Levels, as in Simple-sub, would lose polymorphism at a match on an outer parameter.

use std::{cell::Cell as Flag, mem, rc::Rc};

use hop_base::{Exhausted, components};
use hop_terms::{BinderId, Body, Expr, ExprId, LevelId};
use rustc_hash::FxHashMap;

use super::{Cell, Frame, Generator};
use crate::{
    Part, Scheme,
    head::Var,
    scheme::{Twins, build},
    settle::{Purpose, settle},
    solver::NONE,
    survey::{Port, Survey},
    tree::descendants,
};

#[derive(Clone)]
pub(super) enum Binding {
    Cell(Cell),
    Local(Rc<Local>),
}

pub(super) struct Local {
    scheme: Scheme,
    /// What goes into the scheme's roots after the first.
    outer: Vec<Cell>,
    group: Rc<[BinderId]>,
    /// What it asks of the outer variables has been asked.
    is_used: Flag<bool>,
}

impl<'a> Generator<'a, '_> {
    pub(super) fn define_locals(
        &mut self,
        frame: &mut Frame<'a, '_>,
        level: LevelId,
    ) -> Result<(), Exhausted> {
        for group in groups(frame.body, level) {
            if self.options.is_inspecting && self.depth == 0 {
                self.locals_in_place(frame, &group)?;
            }
            let (schemes, outer) = self.generalise(frame, &group)?;
            for (&binder, scheme) in group.iter().zip(schemes) {
                let local = Rc::new(Local {
                    scheme,
                    outer: outer.clone(),
                    group: group.clone(),
                    is_used: false.into(),
                });
                frame.bindings.insert(binder, Binding::Local(local.clone()));
                // If its type owes nothing to the outer variables, asking once is enough. That keeps a long
                // chain of `let`s linear.
                if !outer.is_empty() && local.scheme.is_ground(local.scheme.roots[0]) {
                    self.use_if_unused(frame, binder)?;
                    let scheme = local.scheme.part(&local.scheme.roots[..1]);
                    let alone =
                        Local { scheme, outer: Vec::new(), group: group.clone(), is_used: true.into() };
                    frame.bindings.insert(binder, Binding::Local(Rc::new(alone)));
                }
            }
        }
        Ok(())
    }

    /// An unused definition counts as used once, so that what it asks of outer variables is checked.
    pub(super) fn use_if_unused(
        &mut self,
        frame: &mut Frame<'a, '_>,
        binder: BinderId,
    ) -> Result<(), Exhausted> {
        if let (Some(Binding::Local(local)), Some(value)) =
            (frame.bindings.get(binder), frame.body[binder].value)
            && !local.is_used.get()
            && !local.outer.is_empty()
        {
            self.local(frame, value, binder)?;
        }
        Ok(())
    }

    fn generalise(
        &mut self,
        frame: &mut Frame<'a, '_>,
        group: &[BinderId],
    ) -> Result<(Vec<Scheme>, Vec<Cell>), Exhausted> {
        let enclosing = mem::replace(&mut self.solver, self.options.solver());
        let enclosing_outer = mem::take(&mut self.outer);
        self.depth += 1;
        let vars = self.locals_in_place(frame, group)?;
        let parameters = self.outer.values().map(|&var| Port::taking(var));
        let mut ports: Vec<_> = vars.iter().map(|&var| Port::giving(var)).chain(parameters).collect();
        let (mut survey, _) = settle(&mut self.solver, &ports, Purpose::Scheme, self.budget)?;
        self.collect_clashes();
        let ports = &mut ports[vars.len() - 1..];
        let mut schemes = Vec::with_capacity(vars.len());
        for &var in &vars {
            ports[0] = Port::giving(var);
            if vars.len() > 1 {
                survey = Survey::new(&self.solver, ports, |_| false, self.budget)?;
            }
            schemes.push(build(&self.solver, ports, &survey, Twins::Without, self.budget)?);
        }
        self.depth -= 1;
        self.solver = enclosing;
        Ok((schemes, mem::replace(&mut self.outer, enclosing_outer).into_keys().collect()))
    }

    /// Solves a group in the current solver, and leaves its binders monomorphic.
    fn locals_in_place(
        &mut self,
        frame: &mut Frame<'a, '_>,
        group: &[BinderId],
    ) -> Result<Vec<Var>, Exhausted> {
        self.solver.site = NONE;
        let vars: Vec<_> = group.iter().map(|_| self.solver.fresh()).collect();
        for (&binder, &var) in group.iter().zip(&vars) {
            frame.bindings.insert(binder, Binding::Cell(self.cell(var)));
            self.note(frame, Part::Binder(binder), var);
        }
        for (&binder, &var) in group.iter().zip(&vars) {
            if let Some(value) = frame.body[binder].value {
                let value = self.expr(frame, value)?;
                self.solver.flow(value, var);
            }
        }
        Ok(vars)
    }

    /// The variable of a binder that the expression `id` mentions.
    pub(super) fn local(
        &mut self,
        frame: &mut Frame<'a, '_>,
        id: ExprId,
        binder: BinderId,
    ) -> Result<Var, Exhausted> {
        let local = match frame.bindings.get(binder) {
            Some(Binding::Cell(cell)) => return Ok(self.var_of(*cell)),
            Some(Binding::Local(local)) => local.clone(),
            None => return Ok(self.solver.fresh()),
        };
        local.is_used.set(true);
        let path = frame.path_through(id);
        if self.is_inlined(path)
            && let Some(index) = local.group.iter().position(|&member| member == binder)
        {
            let saved: Vec<_> =
                local.group.iter().filter_map(|&it| Some((it, frame.bindings.remove(it)?))).collect();
            let enclosing = mem::replace(&mut frame.path, path);
            let var = self.locals_in_place(frame, &local.group)?[index];
            frame.path = enclosing;
            frame.bindings.extend(saved);
            return Ok(var);
        }
        let offset = self.instantiate(frame, id, None, &local.scheme)?;
        for (&cell, &root) in local.outer.iter().zip(&local.scheme.roots[1..]) {
            let var = self.var_of(cell);
            self.solver.flow(var, offset + root);
        }
        Ok(offset + local.scheme.roots[0])
    }
}

/// The mutually recursive groups of one `let`, each after those that it mentions.
fn groups(body: &Body, level: LevelId) -> Vec<Rc<[BinderId]>> {
    let binders = &body[level].binders;
    if binders.len() == 1 {
        return vec![Rc::from(&binders[..])];
    }
    let numbers: FxHashMap<BinderId, u32> = binders.iter().copied().zip(0..).collect();
    let mentions = |number: u32, out: &mut Vec<u32>| {
        for id in body[binders[number as usize]].value.into_iter().flat_map(|value| descendants(body, value))
        {
            if let Expr::Local(binder) = body[id] {
                out.extend(numbers.get(&binder));
            }
        }
    };
    let mut groups = Vec::new();
    components(binders.len(), 0..binders.len() as u32, mentions, |members| {
        groups.push(members.iter().map(|&number| binders[number as usize]).collect());
    });
    groups
}
