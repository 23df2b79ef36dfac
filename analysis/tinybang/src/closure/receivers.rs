//! Keeps apart the sends to different sealed objects, which all pass the same calls within `seal`.
//!
//! A contour loses its origins in a loop, and a `self` is sealed afresh on each send. So, in a list of objects
//! or in a chain of sends, one object's methods can meet another's `self`. Adding the receiver prevents that.

use super::{Precision, SiteId, Solver, contours::Contour};
use crate::program::FunctionId;

/// What tells one instance of a body from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Context {
    pub(super) contour: Contour,
    /// Where the object that was last sent a message was first sealed.
    receiver: Contour,
    /// The seal is making `self`, so a seal made here is of the same object.
    is_sealing: bool,
}

impl Context {
    pub(super) const TOP: Self =
        Self { contour: Contour::EMPTY, receiver: Contour::EMPTY, is_sealing: false };
}

impl Solver<'_> {
    /// The context in which `site` runs a closure of `function` that was made in `origin`.
    pub(super) fn callee_context(&mut self, site: SiteId, function: FunctionId, origin: Context) -> Context {
        let (program, site) = (self.program, self.found.sites[site]);
        let caller = self.found.frames[site.frame].context;
        let contour = self.contours.enter(caller.contour, (site.clause, function), origin.contour);
        self.extra_steps += self.contours.take_steps();
        if self.found.precision != Precision::ByReceiver {
            Context { contour, ..Context::TOP }
        } else if program.is_seal(function) {
            let receiver = if origin.is_sealing {
                origin.receiver
            } else {
                self.contours.without_origins(origin.contour)
            };
            Context { contour, receiver, is_sealing: true }
        } else {
            let owner = program.owner(site.clause);
            let is_delivery =
                program.is_seal(owner) && program.functions[owner].result() == Some(site.clause);
            Context { contour, receiver: caller.receiver, is_sealing: caller.is_sealing && !is_delivery }
        }
    }
}
