//! Breaks a long type into lines, as code would be.

const WIDTH: usize = 88;
/// Past this indentation a line is left long.
const MAX_INDENT: usize = 16;

/// Lines after the first are indented.
pub(crate) fn wrap(text: &str) -> String {
    let mut out = String::new();
    lay_out(text, 2, &mut out);
    out
}

fn lay_out(text: &str, indent: usize, out: &mut String) {
    if indent + text.chars().count() <= WIDTH || indent > MAX_INDENT {
        return out.push_str(text);
    }
    let new_line = |out: &mut String, indent| out.push_str(&format!("\n{:indent$}", ""));
    for separator in [" where ", ", ", " -> ", " | ", " & "] {
        let pieces = split_outside_parens(text, separator);
        if pieces.len() == 1 {
            continue;
        }
        for (index, piece) in pieces.iter().enumerate() {
            match separator {
                _ if index == 0 => {}
                // What these introduce indents its own insides, so it starts on the same line.
                " where " | " -> " => out.push_str(separator),
                ", " => {
                    out.push(',');
                    new_line(out, indent);
                }
                _ => {
                    new_line(out, indent);
                    out.push_str(separator.trim_start());
                }
            }
            lay_out(
                piece,
                if separator == " where " || separator == " -> " { indent } else { indent + 2 },
                out,
            );
        }
        return;
    }
    let Some((head, inside)) = text.strip_suffix(')').and_then(|text| text.split_once('(')) else {
        return out.push_str(text);
    };
    out.push_str(head);
    out.push('(');
    if !head.is_empty() {
        new_line(out, indent);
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
