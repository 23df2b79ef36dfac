//! Turns the checker's remedies into edits.

use hop_base::{Db, Edit, Fix, Name, Span, TextRange, TextSize};
use hop_queries::{is_json, typing::Owner};
use hop_syntax::{quote_label, quote_string};
use hop_terms::{Expr, Step};
use hop_types::{Part, Place, Remedy};

fn insertion(span: Span, offset: TextSize, text: impl Into<String>) -> Edit {
    Edit { span: Span { range: TextRange::empty(offset), ..span }, text: text.into() }
}

fn quoted(names: impl Iterator<Item = Name>) -> String {
    names.map(|name| format!("`{}`", quote_label(name.as_str()))).collect::<Vec<_>>().join(", ")
}

pub(super) fn fix(db: &dyn Db, remedy: &Remedy) -> Option<Fix> {
    let locate = |place: Place| Owner::span(db, place);
    let text = |span: Span| &span.file.text(db)[span.range];
    let (title, edits) = match remedy {
        Remedy::Respell(place, name) => {
            let span = locate(*place);
            let new = if is_json(db, span.file) {
                quote_string(name.as_str())
            } else {
                quote_label(name.as_str()).to_string()
            };
            (format!("Change `{}` to `{new}`", text(span)), vec![Edit { span, text: new }])
        }
        Remedy::MakeExtension(place) => {
            let span = Some(locate(*place)).filter(|span| !is_json(db, span.file))?;
            let plus =
                if text(span).strip_prefix('{')?.starts_with(char::is_whitespace) { "+" } else { "+ " };
            (
                "Make it an extension: `{+ …}`".into(),
                vec![insertion(span, span.range.start() + TextSize::of('{'), plus)],
            )
        }
        Remedy::Escape(name, mentions) => {
            let escape = |&(place, count): &(Place, usize)| Edit {
                span: locate(place),
                text: format!("{}{name}", "^".repeat(count)),
            };
            let edits: Vec<_> = mentions.iter().map(escape).collect();
            (format!("Write `{}`", edits.first()?.text), edits)
        }
        Remedy::Close(place) => {
            let span = locate(*place);
            let before = span.file.text(db)[..span.range.start().into()].trim_end();
            let edits = if is_call(db, *place)
                || before.ends_with(['=', '(', ',', '+', '*', ';'])
                || before.is_empty()
            {
                vec![insertion(span, span.range.end(), " !")]
            } else {
                vec![insertion(span, span.range.start(), "("), insertion(span, span.range.end(), " !)")]
            };
            ("Close the call with `!`".into(), edits)
        }
        Remedy::AddFields { record, fields, are_cases } => {
            let span = Some(locate(*record)).filter(|span| !is_json(db, span.file) && !fields.is_empty())?;
            let noun = format!(
                "{}{}",
                if *are_cases { "case" } else { "field" },
                if fields.len() > 1 { "s" } else { "" }
            );
            (
                format!("Add the {noun} {}", quoted(fields.iter().map(|&(name, _)| name))),
                vec![more_fields(db, *record, span, fields)?],
            )
        }
        Remedy::AddBinds(call, names) => {
            let (span, binds) =
                (locate(*call), names.iter().map(|name| format!("({} = ?) ", quote_label(name.as_str()))));
            let close = text(span).strip_suffix('!')?;
            let gap = if close.ends_with(char::is_whitespace) { "" } else { " " };
            let edit = insertion(
                span,
                span.range.start() + TextSize::of(close),
                format!("{gap}{}", binds.collect::<String>()),
            );
            (format!("Bind {}", quoted(names.iter().copied())), vec![edit])
        }
    };
    edits.iter().all(|edit| !edit.span.file.is_embedded(db)).then_some(Fix { title, edits })
}

fn expr(db: &dyn Db, place: Place) -> Option<&Expr> {
    let (Owner::Def(def), Part::Expr(id)) = (Owner::of(db, place.item), place.part) else { return None };
    Some(&def.body(db).as_ref()?[id])
}

fn is_call(db: &dyn Db, place: Place) -> bool {
    matches!(expr(db, place), Some(Expr::Steps { steps, .. }) if matches!(steps.last(), Some(Step::Bind { .. })))
}

fn more_fields(db: &dyn Db, record: Place, span: Span, fields: &[(Name, usize)]) -> Option<Edit> {
    let (Expr::Record(present) | Expr::Extension(present)) = expr(db, record)? else { return None };
    let source = span.file.text(db);
    let field = |&(name, count): &(Name, usize)| {
        let parameters: String =
            (1..=count).map(|index| if count == 1 { " _x".into() } else { format!(" _x{index}") }).collect();
        format!("{}{parameters} = ?", quote_label(name.as_str()))
    };
    let fields = fields.iter().map(field);
    let Some(last) = present.last() else {
        let close = span.range.end().checked_sub(TextSize::of('}'))?;
        let gap = if source[..close.into()].ends_with('+') { " " } else { "" };
        return Some(insertion(span, close, format!("{gap}{}", fields.collect::<Vec<_>>().join(", "))));
    };
    let label = Owner::span(db, Place { part: Part::Label(last.label), ..record }).range.start();
    let indent = source[..label.into()].rsplit(['\n', '\r']).next().filter(|line| line.trim().is_empty());
    let separator = indent.map_or(", ".into(), |indent| format!(",\n{indent}"));
    // The last value's own range leaves out its parentheses, so the new fields go after the last token.
    let tokens = hop_syntax::tokens(&source[span.range]);
    let is_content = |range: &TextRange| {
        !matches!(source[span.range][*range].trim(), "" | ",")
            && !source[span.range][*range].starts_with("--")
            && !source[span.range][*range].starts_with("{-")
    };
    let ends: Vec<_> = tokens.into_iter().map(|token| token.range).filter(is_content).collect();
    let end = span.range.start() + ends.iter().nth_back(1)?.end();
    Some(insertion(span, end, fields.map(|field| format!("{separator}{field}")).collect::<String>()))
}
