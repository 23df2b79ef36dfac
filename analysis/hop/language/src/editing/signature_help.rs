//! Signature help: the call around the cursor, with the parameter that is being given.

use hop_base::{Db, Position, language::CallHelp};

use super::{
    open_call::{OpenCall, Parameter, open_calls},
    site::Site,
};

pub(super) fn help(db: &dyn Db, at: Position) -> Option<CallHelp> {
    let (site, offset) = Site::at(db, at).filter(|(site, _)| !site.is_json())?;
    let call = open_calls(site.term()?, offset).find(|call| !call.parameters.is_empty())?;
    let (active, parameters) =
        (active(&call), call.parameters.iter().map(|parameter| parameter.range).collect());
    Some(CallHelp { label: call.label, parameters, active, doc: call.doc })
}

fn active(call: &OpenCall) -> Option<usize> {
    let first = |is_it: &dyn Fn(&Parameter) -> bool| {
        call.parameters.iter().position(|parameter| parameter.call == call.done && is_it(parameter))
    };
    if call.binding.is_some() {
        return first(&|parameter| parameter.name == call.binding);
    }
    let positional = first(&|parameter| parameter.name.is_none());
    let unbound = first(&|parameter| parameter.name.is_some_and(|name| !call.bound.contains(&name)));
    // The positional argument ends the call, so the binds come before it.
    if call.is_in_argument { positional.or(unbound) } else { unbound.or(positional) }
}
