//! Turns the checker's remedies into edits.

use hop_base::{Db, Edit, Fix, Name, Span, TextRange, TextSize};
use hop_queries::{is_json, typing::Owner};
use hop_syntax::{SyntaxKind, quote_label, quote_string, tokens};
use hop_syntax_core::Kind;
use hop_terms::{Expr, Step};
use hop_types::{Part, Place, Remedy};

fn insertion(span: Span, offset: TextSize, text: impl Into<String>) -> Edit {
    Edit { span: Span { range: TextRange::empty(offset), ..span }, text: text.into() }
}

fn quoted(names: impl Iterator<Item = Name>) -> String {
    names.map(|name| format!("`{}`", quote_label(name.as_str()))).collect::<Vec<_>>().join(", ")
}

fn text(db: &dyn Db, span: Span) -> &str {
    &span.file.text(db)[span.range]
}

pub(super) fn fix(db: &dyn Db, remedy: &Remedy) -> Option<Fix> {
    let fix = match remedy {
        Remedy::Respell(place, name) => respell(db, Owner::span(db, *place), *name),
        Remedy::MakeExtension(place) => make_extension(db, Owner::span(db, *place))?,
        Remedy::Escape(name, mentions) => escape(db, *name, mentions)?,
        Remedy::Close(place) => close(db, *place),
        Remedy::AddFields { record, fields, are_cases } => {
            let noun = if *are_cases { "case" } else { "field" };
            let plural = if fields.len() > 1 { "s" } else { "" };
            let title = format!("Add the {noun}{plural} {}", quoted(fields.iter().map(|&(name, _)| name)));
            Fix { title, edits: vec![more_fields(db, *record, fields)?] }
        }
        Remedy::AddBinds(call, names) => add_binds(db, Owner::span(db, *call), names)?,
    };
    fix.edits.iter().all(|edit| !edit.span.file.is_embedded(db)).then_some(fix)
}

fn respell(db: &dyn Db, span: Span, name: Name) -> Fix {
    let new = if is_json(db, span.file) {
        quote_string(name.as_str())
    } else {
        quote_label(name.as_str()).to_string()
    };
    Fix { title: format!("Change `{}` to `{new}`", text(db, span)), edits: vec![Edit { span, text: new }] }
}

fn make_extension(db: &dyn Db, record: Span) -> Option<Fix> {
    let inside = text(db, record).strip_prefix('{').filter(|_| !is_json(db, record.file))?;
    let plus = if inside.starts_with(char::is_whitespace) { "+" } else { "+ " };
    let edit = insertion(record, record.range.start() + TextSize::of('{'), plus);
    Some(Fix { title: "Make it an extension: `{+ …}`".into(), edits: vec![edit] })
}

fn escape(db: &dyn Db, name: Name, mentions: &[(Place, usize)]) -> Option<Fix> {
    let edit = |&(place, count): &(Place, usize)| Edit {
        span: Owner::span(db, place),
        text: format!("{}{name}", "^".repeat(count)),
    };
    let edits: Vec<_> = mentions.iter().map(edit).collect();
    Some(Fix { title: format!("Write `{}`", edits.first()?.text), edits })
}

fn close(db: &dyn Db, place: Place) -> Fix {
    let span = Owner::span(db, place);
    let before = span.file.text(db)[..span.range.start().into()].trim_end();
    // After an argument, a `!` would close the call around it.
    let is_no_argument = before.is_empty() || before.ends_with(['=', '(', ',', '+', '*', ';']);
    let edits = if is_open_call(db, place) || is_no_argument {
        vec![insertion(span, span.range.end(), " !")]
    } else {
        vec![insertion(span, span.range.start(), "("), insertion(span, span.range.end(), " !)")]
    };
    Fix { title: "Close the call with `!`".into(), edits }
}

fn add_binds(db: &dyn Db, call: Span, names: &[Name]) -> Option<Fix> {
    let open = text(db, call).strip_suffix('!')?;
    let gap = if open.ends_with(char::is_whitespace) { "" } else { " " };
    let binds: String = names.iter().map(|name| format!("({} = ?) ", quote_label(name.as_str()))).collect();
    let edit = insertion(call, call.range.start() + TextSize::of(open), format!("{gap}{binds}"));
    Some(Fix { title: format!("Bind {}", quoted(names.iter().copied())), edits: vec![edit] })
}

fn expr(db: &dyn Db, place: Place) -> Option<&Expr> {
    let (Owner::Def(def), Part::Expr(id)) = (Owner::of(db, place.item), place.part) else { return None };
    Some(&def.body(db).as_ref()?[id])
}

fn is_open_call(db: &dyn Db, place: Place) -> bool {
    matches!(expr(db, place), Some(Expr::Steps { steps, .. }) if matches!(steps.last(), Some(Step::Bind { .. })))
}

fn more_fields(db: &dyn Db, record: Place, fields: &[(Name, usize)]) -> Option<Edit> {
    let span = Some(Owner::span(db, record)).filter(|span| !is_json(db, span.file) && !fields.is_empty())?;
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
    let content =
        tokens(text(db, span)).filter(|token| !token.kind.is_trivia() && token.kind != SyntaxKind::Comma);
    let end = span.range.start() + content.collect::<Vec<_>>().iter().nth_back(1)?.range.end();
    Some(insertion(span, end, fields.map(|field| format!("{separator}{field}")).collect::<String>()))
}
