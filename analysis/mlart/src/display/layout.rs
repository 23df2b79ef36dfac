//! Breaks a long type into lines, for the editor.

const WIDTH: usize = 80;

/// `prefix` and then a type, with each `where` on a line of its own, and each field too in a record that is too long.
pub(crate) fn wrapped(prefix: &str, ty: &str) -> String {
    let mut text = prefix.to_owned();
    if prefix.len() + ty.len() <= WIDTH {
        return text + ty;
    }
    // For each record that is open here, whether it is broken.
    let mut records: Vec<bool> = Vec::new();
    let mut margin = 0;
    for (at, c) in ty.char_indices() {
        let rest = &ty[at..];
        let new_line = |text: &mut String, records: &[bool], margin: usize| {
            text.push('\n');
            text.push_str(&"  ".repeat(margin + records.iter().filter(|is_broken| **is_broken).count()));
        };
        match c {
            ' ' if records.is_empty() && (rest.starts_with(" where ") || rest.starts_with(" and ")) => {
                margin = 1;
                new_line(&mut text, &records, margin);
            }
            ' ' if text.ends_with(';') && records.last() == Some(&true) => {
                new_line(&mut text, &records, margin)
            }
            '{' => {
                text.push(c);
                let column = text.len() - text.rfind('\n').map_or(0, |end| end + 1);
                let record = &rest[..record_length(rest)];
                records.push(column + record.len() > WIDTH && record.len() > WIDTH / 3);
                if records.last() == Some(&true) {
                    new_line(&mut text, &records, margin);
                }
            }
            '}' => {
                if records.pop() == Some(true) {
                    new_line(&mut text, &records, margin);
                }
                text.push(c);
            }
            _ => text.push(c),
        }
    }
    text
}

fn record_length(text: &str) -> usize {
    let mut depth = 0;
    let closes = |c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    };
    text.find(closes).unwrap_or(text.len())
}
