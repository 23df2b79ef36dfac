//! The strongly connected components of a graph, by Tarjan's algorithm without recursion.

const UNSEEN: usize = 0;
const FINISHED: usize = usize::MAX;

/// Groups the nodes below `count` that reach each other. A group comes after all those that it reaches.
pub fn components<I: Iterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> I,
) -> Vec<Vec<usize>> {
    // For a node in `open`: the lowest place there, from 1, that it is known to reach.
    let mut lowest = vec![UNSEEN; count];
    let (mut groups, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..count {
        let mut entering = Some(root).filter(|&root| lowest[root] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), successors(node).peekable()));
            }
            let Some((node, place, rest)) = path.last_mut() else { break };
            if let Some(next) = rest.next_if(|&next| lowest[next] != UNSEEN) {
                lowest[*node] = lowest[*node].min(lowest[next]);
            } else if let Some(&next) = rest.peek() {
                entering = Some(next);
            } else {
                if lowest[*node] == *place {
                    let mut group = open.split_off(*place - 1);
                    group.iter().for_each(|&member| lowest[member] = FINISHED);
                    group.sort_unstable();
                    groups.push(group);
                }
                path.pop();
            }
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    #[test]
    fn cycles_are_grouped_after_what_they_reach() {
        let edges: [&[usize]; 6] = [&[1], &[4, 2], &[0, 3], &[3], &[3], &[0]];
        let groups = super::components(edges.len(), |node| edges[node].iter().copied());
        assert_eq!(groups, [vec![3], vec![4], vec![0, 1, 2], vec![5]]);
    }
}
