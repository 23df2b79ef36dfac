//! Strongly connected components, without recursion.

const UNSEEN: u32 = u32::MAX;
const DONE: u32 = u32::MAX - 1;

/// Calls `each` with the components that `starts` reach, every one after those that it points to.
///
/// Nodes are numbers below `count`, and `successors` appends those of a node to its second argument.
pub fn components(
    count: usize,
    starts: impl IntoIterator<Item = u32>,
    mut successors: impl FnMut(u32, &mut Vec<u32>),
    mut each: impl FnMut(&[u32]),
) {
    struct Frame {
        position: u32,
        lowest: u32,
        /// Where the node's unvisited successors start in `edges`.
        edges: usize,
    }
    let mut positions = vec![UNSEEN; count];
    let (mut open, mut edges, mut frames) = (Vec::new(), Vec::new(), Vec::<Frame>::new());
    for start in starts {
        edges.push(start);
        while !edges.is_empty() || !frames.is_empty() {
            let has_edge = edges.len() > frames.last().map_or(0, |frame| frame.edges);
            let reached = if has_edge && let Some(node) = edges.pop() {
                if positions[node as usize] == UNSEEN {
                    let position = open.len() as u32;
                    positions[node as usize] = position;
                    open.push(node);
                    frames.push(Frame { position, lowest: position, edges: edges.len() });
                    successors(node, &mut edges);
                    continue;
                }
                positions[node as usize]
            } else if let Some(frame) = frames.pop() {
                if frame.lowest == frame.position {
                    let members = &open[frame.position as usize..];
                    members.iter().for_each(|&member| positions[member as usize] = DONE);
                    each(members);
                    open.truncate(frame.position as usize);
                }
                frame.lowest
            } else {
                DONE
            };
            if let Some(frame) = frames.last_mut() {
                frame.lowest = frame.lowest.min(reached);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn components_come_after_what_they_point_to() {
        let graph: [&[u32]; 5] = [&[1, 3], &[2], &[1, 4], &[4, 0], &[]];
        let mut found = Vec::new();
        super::components(
            5,
            0..5,
            |node, out| out.extend(graph[node as usize]),
            |members| {
                let mut members = members.to_vec();
                members.sort_unstable();
                found.push(members);
            },
        );
        assert_eq!(found, [vec![4], vec![1, 2], vec![0, 3]]);
    }
}
