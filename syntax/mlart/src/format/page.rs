//! Lays out a flat stream of text, breaks and groups. It is ours, and no library's, because a comment must be
//! able to ask for the start of a line without knowing whether it is at one.

pub(super) const WIDTH: usize = 100;
/// Deep nesting stops moving right here, so that the output stays linear in the input.
const MAX_INDENT: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Piece<'a> {
    Text(&'a str),
    /// A comment after a space. It never makes a group break.
    Remark(&'a str),
    Space,
    /// A space, or a new line if its group does not fit on one.
    Line,
    /// A new line, unless this one is empty. It breaks every group around it.
    Break,
    /// A `Break` that leaves an empty line.
    Gap,
    /// Starts a group whose new lines are indented by this much more than those around it.
    Nest(usize),
    /// Starts a group whose new lines are indented by this much more than its own start.
    Align(usize),
    End,
}

/// For each start of a group, its width on one line with what follows it up to the next chance to break.
fn widths(pieces: &[Piece<'_>]) -> Vec<usize> {
    let mut widths = vec![0; pieces.len()];
    let (mut position, mut open, mut closed) = (0, Vec::new(), Vec::new());
    for (at, piece) in pieces.iter().chain([&Piece::Break]).enumerate() {
        if matches!(piece, Piece::Line | Piece::Break | Piece::Gap) {
            closed.drain(..).for_each(|(group, start): (usize, usize)| widths[group] = position - start);
        }
        match piece {
            Piece::Text(text) => position += text.chars().count(),
            Piece::Remark(_) => {}
            Piece::Space | Piece::Line => position += 1,
            Piece::Break | Piece::Gap => position += WIDTH + 1,
            Piece::Nest(_) | Piece::Align(_) => open.push((at, position)),
            Piece::End => closed.extend(open.pop()),
        }
    }
    widths
}

pub(super) fn lay_out(pieces: &[Piece<'_>]) -> String {
    let (mut text, mut column) = (String::new(), 0);
    // The indent of each open group, and whether it is broken.
    let mut groups = vec![(0, true)];
    // Spaces are written only when text follows them.
    let mut spaces = 0;
    for (piece, width) in pieces.iter().zip(widths(pieces)) {
        let (indent, is_broken) = groups.last().copied().unwrap_or_default();
        // Comments can push a group past the margin after the one around it was found to fit. It then stays whole.
        let is_too_wide = is_broken && column + spaces + width > WIDTH;
        let is_remark = matches!(piece, Piece::Remark(_));
        match *piece {
            Piece::Text(piece) | Piece::Remark(piece) => {
                spaces = spaces.max(usize::from(column > 0 && is_remark));
                text.extend(std::iter::repeat_n(' ', spaces));
                text.push_str(piece);
                column = match piece.rsplit_once('\n') {
                    Some((_, last)) => last.chars().count(),
                    None => column + spaces + piece.chars().count(),
                };
                spaces = 0;
            }
            Piece::Space if column == 0 => {}
            Piece::Space => spaces = 1,
            Piece::Line if !is_broken && column > 0 => spaces = 1,
            Piece::Line | Piece::Break | Piece::Gap => {
                text.push_str(if column > 0 { "\n" } else { "" });
                if *piece == Piece::Gap && !text.is_empty() && !text.ends_with("\n\n") {
                    text.push('\n');
                }
                (column, spaces) = (0, indent.min(MAX_INDENT));
            }
            Piece::Nest(more) => groups.push((indent + more, is_too_wide)),
            Piece::Align(more) => groups.push((column + spaces + more, is_too_wide)),
            Piece::End => _ = groups.pop(),
        }
    }
    text
}
