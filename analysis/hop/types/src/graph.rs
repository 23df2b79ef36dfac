//! Small helpers for graphs whose nodes are numbers.

use hop_base::components;

/// What `key` is paired with in a sorted table.
pub(crate) fn entries(table: &[(u32, u32)], key: u32) -> impl Iterator<Item = u32> {
    let start = table.partition_point(|&(own, _)| own < key);
    table[start..].iter().take_while(move |&&(own, _)| own == key).map(|&(_, item)| item)
}

/// As [`components`], for just those that hold a cycle.
pub(crate) fn cycles(
    count: usize,
    starts: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32, &mut Vec<u32>),
    mut each: impl FnMut(&[u32]),
) {
    let mut next = Vec::new();
    components(count, starts, &successors, |members| {
        next.clear();
        successors(members[0], &mut next);
        if members.len() > 1 || next.contains(&members[0]) {
            each(members);
        }
    });
}
