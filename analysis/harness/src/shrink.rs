//! Makes a failing program small.

/// Drops lines and words, and cuts down what stands between brackets, for as long as the program still `fails`.
pub fn shrink(program: &str, mut fails: impl FnMut(&str) -> bool) -> String {
    let mut smallest = program.to_owned();
    let mut tried = 0;
    loop {
        // Going on from the last success saves trying again all that failed before it.
        let mut candidates: Vec<_> = smaller(&smallest).into_iter().enumerate().collect();
        let resume = tried.min(candidates.len());
        candidates.rotate_left(resume);
        match candidates.into_iter().find(|(_, candidate)| fails(candidate)) {
            Some(found) => (tried, smallest) = found,
            None => return smallest,
        }
    }
}

fn smaller(program: &str) -> Vec<String> {
    let replace = |start: usize, end: usize, with: &str| [&program[..start], with, &program[end..]].concat();
    let mut candidates = Vec::new();
    let mut start = 0;
    for line in program.split_inclusive('\n') {
        candidates.push(replace(start, start + line.len(), ""));
        start += line.len();
    }
    let (mut open, mut groups) = (Vec::new(), Vec::new());
    for (at, byte) in program.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => groups.extend(open.pop().map(|start| (start, at + 1))),
            _ => {}
        }
    }
    for &(start, end) in groups.iter().rev() {
        candidates.extend(["", "1"].map(|with| replace(start, end, with)));
        let inside = groups.iter().filter(|inner| start < inner.0 && inner.1 < end);
        candidates.extend(inside.rev().take(8).map(|inner| replace(start, end, &program[inner.0..inner.1])));
    }
    let spaces: Vec<_> = program.match_indices([' ', ',', ';', ')', '}', ']']).map(|(at, _)| at).collect();
    let runs = [9, 6, 4, 3, 2]
        .into_iter()
        .flat_map(|width| spaces.windows(width).map(move |run| (run[0], run[width - 1])));
    candidates.extend(runs.map(|(start, end)| replace(start, end, "")));
    candidates
}
