//! Breaks a long type into lines, as code would be.

const WIDTH: usize = 88;
/// Past this indentation a line is left long.
const MAX_INDENT: usize = 16;

/// Lines after the first are indented.
pub(crate) fn wrap(text: &str) -> String {
    let mut out = String::new();
    match text.split_once(" where ").filter(|_| !fits(text, 0)) {
        Some((head, definitions)) => {
            lay_out(head, 2, &mut out);
            out.push_str(" where");
            for (index, definition) in definitions.split(", ").enumerate() {
                out.push_str(if index == 0 { "\n  " } else { ",\n  " });
                lay_out(definition, 4, &mut out);
            }
        }
        None => lay_out(text, 2, &mut out),
    }
    out
}

fn fits(text: &str, indent: usize) -> bool {
    indent + text.chars().count() <= WIDTH
}

/// `indent` is that of any line that this starts.
fn lay_out(text: &str, indent: usize, out: &mut String) {
    if fits(text, indent - 2) || indent > MAX_INDENT {
        return out.push_str(text);
    }
    let new_line = |out: &mut String| out.push_str(&format!("\n{:indent$}", ""));
    for separator in [" -> ", " | ", " & "] {
        let pieces = split_outside_parens(text, separator);
        if pieces.len() == 1 {
            continue;
        }
        for (index, piece) in pieces.iter().enumerate() {
            if index > 0 {
                new_line(out);
                out.push_str(separator.trim_start());
            }
            lay_out(piece, indent + 2, out);
        }
        return;
    }
    let Some((head, inside)) = text.strip_suffix(')').and_then(|text| text.split_once('(')) else {
        return out.push_str(text);
    };
    out.extend([head, "("]);
    if !head.is_empty() {
        new_line(out);
    }
    lay_out(inside, indent, out);
    out.push(')');
}

fn split_outside_parens<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
    for (index, character) in text.char_indices() {
        depth += i32::from(character == '(') - i32::from(character == ')');
        if depth == 0 && index >= start && text[index..].starts_with(separator) {
            pieces.push(&text[start..index]);
            start = index + separator.len();
        }
    }
    pieces.push(&text[start..]);
    pieces
}
