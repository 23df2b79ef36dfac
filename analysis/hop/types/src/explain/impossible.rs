//! Parameters with two uses that no one value can serve. ML rejects them, and here nobody could call them.

use hop_base::Severity;

use super::{finding::Party, reader::Reader, related, words::describe_use};
use crate::{
    Part, Problem, Scheme,
    generate::Site,
    head::{Head, Kind, Slot, positional},
    solver::Solver,
    survey::{Survey, Walker},
};

/// Beside the bits of the base types.
const VARIANTS: u32 = 1 << 3;
const FUNCTIONS: u32 = 1 << 4;
const MOST_USES: usize = 200;

pub(crate) struct Impossible {
    parameter: Option<Site>,
    uses: [Party; 2],
}

/// The kinds of value that a use might accept, as a bit set.
pub(crate) fn accepted_kinds(head: Head, slots: &[Slot]) -> u32 {
    let is_positional = positional(slots).is_some();
    let has_names = slots.iter().any(|slot| slot.name.is_some());
    match head.kind {
        Kind::Switch if is_positional => head.count | VARIANTS | FUNCTIONS,
        Kind::Switch => head.count | if has_names { VARIANTS } else { 0 },
        Kind::Call if has_names => VARIANTS | FUNCTIONS,
        Kind::Bind => VARIANTS | FUNCTIONS,
        Kind::Call | Kind::Select | Kind::Fields | Kind::Exts => FUNCTIONS,
        _ => u32::MAX,
    }
}

fn exclude_each_other((a, first): (Head, &[Slot]), (b, second): (Head, &[Slot])) -> bool {
    let kinds = [accepted_kinds(a, first), accepted_kinds(b, second)];
    let share_no_case = || {
        a.kind == Kind::Switch
            && b.kind == a.kind
            && first.iter().all(|case| second.iter().all(|it| it.name != case.name))
    };
    !kinds.contains(&0) && (kinds[0] & kinds[1] == 0 || kinds[0] & kinds[1] == VARIANTS && share_no_case())
}

impl Impossible {
    pub(crate) fn is_in(scheme: &Scheme) -> bool {
        let kinds = |state| {
            scheme.heads(state).fold(u32::MAX, |all, (head, slots)| all & accepted_kinds(head, slots))
        };
        scheme.states().any(|state| !scheme.gives(state) && kinds(state) == 0)
    }

    pub(crate) fn all(solver: &Solver, survey: &Survey, sites: &[Site]) -> Vec<Self> {
        let (mut walker, mut found) = (Walker::default(), Vec::new());
        let site = |id: u32| sites.get(id as usize).copied();
        for &input in &survey.inputs {
            let mut uses = walker.uses(solver, input);
            uses.sort_unstable();
            uses.truncate(MOST_USES);
            let mut pairs =
                uses.iter().enumerate().flat_map(|(index, &b)| uses[..index].iter().map(move |&a| [a, b]));
            // Two uses from one scheme have had their warning there.
            let is_news = |a, b| {
                solver.site_of(a) != solver.site_of(b)
                    || site(solver.site_of(a)).is_some_and(|it| it.instance.is_none())
            };
            if let Some(pair) =
                pairs.find(|&[a, b]| is_news(a, b) && exclude_each_other(solver.get(a), solver.get(b)))
            {
                let uses = pair.map(|usage| Party::new(solver, sites, usage));
                found.push(Self { parameter: site(solver.site_of_var(input)), uses });
            }
        }
        found
    }

    pub(super) fn problem(&self, reader: &Reader<'_>) -> Option<Problem> {
        let parameter = self.parameter.and_then(Site::written);
        let subject = parameter.and_then(|place| match place.part {
            Part::Binder(binder) => Some(reader.world.body(place.item)?[binder].name.to_string()),
            _ => reader.text(place),
        });
        let [first, second] = self.uses.each_ref().map(|usage| describe_use(usage.head, &usage.slots));
        let subject = subject.map_or("a parameter".into(), |text| format!("`{text}`"));
        let message =
            format!("{subject} is used as {first} and as {second}, so no value can be passed for it");
        let place = parameter.or(self.uses[1].site.map(|site| site.place))?;
        let related = self.uses.iter().filter_map(|usage| related::usage(reader, usage, Kind::Tag)).collect();
        Some(Problem {
            severity: Severity::Warning,
            related,
            ..Problem::error("impossible-parameter", place, message)
        })
    }
}
