//! Views: the type of a selection, and other forms of the definition under the cursor.

use hop_base::{
    File, Span, TextRange, TextSize,
    language::{Definition, Supported, TypeView},
};

use crate::Analysis;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    TypeOfSelection,
    /// Of the whole file, when the cursor is in no definition.
    Translation,
    Type(TypeView),
}

pub fn view(analysis: Analysis<'_>, span: Span, view: View) -> Supported<String> {
    let Analysis { db, language } = analysis;
    let definition = || definition_at(analysis, span.file, span.range.start());
    match view {
        View::TypeOfSelection => {
            let description =
                language.describe(db, Span { range: trimmed(span.file.text(db), span.range), ..span });
            Ok(description.ok_or("no expression is selected")?.headline)
        }
        View::Translation => language.translate(db, span.file, definition().map(|(index, _)| index)),
        View::Type(view) => {
            let (index, definition) = definition().ok_or("the cursor is in no definition")?;
            Ok(format!("{} :: {}", definition.name, language.type_of(db, span.file, index, view)?))
        }
    }
}

pub(crate) fn definition_at(
    analysis: Analysis<'_>,
    file: File,
    offset: TextSize,
) -> Option<(usize, Definition)> {
    let definitions = analysis.language.definitions(analysis.db, file);
    definitions.into_iter().enumerate().rfind(|(_, definition)| definition.range.contains_inclusive(offset))
}

/// A space that the mouse caught should not widen the selection to the expression around it.
fn trimmed(text: &str, range: TextRange) -> TextRange {
    let selected = text[range].trim_start();
    TextRange::at(range.end() - TextSize::of(selected), TextSize::of(selected.trim_end()))
}
