//! Formatting, as small edits, so that the cursor, marks and folds stay where they are.

use hop_base::{Diagnostic, Edit, File, Span, TextRange, TextSize};

use crate::{Analysis, line_index};

/// The edits, or the syntax error that prevents them.
pub fn format(analysis: Analysis<'_>, file: File) -> Result<Vec<Edit>, Box<Diagnostic>> {
    let lines = line_index(analysis.db, file);
    let formatted = analysis.language.format(analysis.db, file)?;
    let changes = differences(lines.text(), &formatted, lines.line_end());
    Ok(changes
        .into_iter()
        .map(|(range, text)| Edit { span: Span { file, range }, text: text.into() })
        .collect())
}

/// A formatter changes little but white space, so the texts are walked in step, a gap and a character at a
/// time. From a character that differs, one edit reaches to the end.
fn differences<'a>(whole: &str, mut new: &'a str, line_end: &str) -> Vec<(TextRange, &'a str)> {
    let mut old = whole;
    let mut changes = Vec::new();
    loop {
        let (old_rest, new_rest) = (old.trim_ascii_start(), new.trim_ascii_start());
        let shared = old_rest.chars().next().filter(|&next| new_rest.starts_with(next));
        let (old_gap, new_gap) = match shared {
            Some(_) => (&old[..old.len() - old_rest.len()], &new[..new.len() - new_rest.len()]),
            None => (old, new),
        };
        let is_same =
            old_gap.is_empty() && new_gap.is_empty() || old_gap.split(line_end).eq(new_gap.split('\n'));
        if !is_same {
            changes.push((
                TextRange::at(TextSize::of(whole) - TextSize::of(old), TextSize::of(old_gap)),
                new_gap,
            ));
        }
        let Some(shared) = shared else { return changes };
        (old, new) = (&old_rest[shared.len_utf8()..], &new_rest[shared.len_utf8()..]);
    }
}

#[cfg(test)]
mod tests {
    use super::differences;

    #[test]
    fn only_what_differs_is_replaced() {
        let changes = |old, new| -> Vec<_> {
            differences(old, new, "\r\n").iter().map(|(range, text)| format!("{range:?} {text:?}")).collect()
        };
        assert_eq!(changes("é=1\r\n  b", "é = 1\n  b\n"), [r#"2..2 " ""#, r#"3..3 " ""#, r#"9..9 "\n""#]);
        assert_eq!(changes("a b c", "a, b c"), [r#"1..5 ", b c""#]);
        assert_eq!(changes("a\r\n", "a\n"), [""; 0]);
    }
}
