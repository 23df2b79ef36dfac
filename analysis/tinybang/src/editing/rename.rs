//! Renames a name or a label. The renamed text is analysed, and refused if anything else changed its meaning.

use std::sync::Arc;

use hop_base::{Db, Edit, Position, Span};
use hop_syntax_tinybang::{SyntaxKind, lex, parse, word};

use super::{label_classes::class, mention_at, references::mentions_of_name};
use crate::{
    closure,
    lower::lower,
    program::{Label, Mention, Program},
    queries,
};

pub(super) fn rename(db: &dyn Db, at: Position, name: &str) -> Result<Vec<Edit>, String> {
    let program = queries::program(db, at.file);
    let mention = mention_at(program, at.offset).ok_or("there is no name or label here")?;
    let (name, mentions) = match mention.meaning.label() {
        Some(label) => (word(name), rename_label(db, at, mention, label, &word(name))?),
        None => (name.into(), rename_name(db, at, mention, name)?),
    };
    let edit = |mention: &Mention| Edit {
        span: Span { file: at.file, range: mention.range },
        text: name.to_string(),
    };
    Ok(mentions.iter().map(edit).collect())
}

fn is_token(text: &str, kind: SyntaxKind) -> bool {
    matches!(lex(text).as_slice(), [only] if only.kind == kind)
}

/// Only words change, so each clause of the new program has the number that it had in the old.
fn renamed(db: &dyn Db, at: Position, mentions: &[Mention], name: &str) -> Result<Program, String> {
    let (old, mut text, mut copied) = (at.file.text(db), String::new(), 0);
    for mention in mentions {
        text.extend([&old[copied..mention.range.start().into()], name]);
        copied = mention.range.end().into();
    }
    text += &old[copied..];
    let program = lower(&parse(&text), &|| db.check_cancelled());
    let is_alike = program.clauses.len() == queries::program(db, at.file).clauses.len();
    is_alike.then_some(program).ok_or_else(|| "mend the syntax errors first".into())
}

fn rename_name(db: &dyn Db, at: Position, mention: Mention, name: &str) -> Result<Vec<Mention>, String> {
    let program = queries::program(db, at.file);
    let binder = mention.binder().ok_or("this name is not defined")?;
    if !is_token(name, SyntaxKind::Name) {
        return Err(format!("`{name}` is not a name: it must be letters, digits and `_`, and no keyword"));
    }
    let mentions = mentions_of_name(program, binder);
    let after = renamed(db, at, &mentions, name)?;
    match program.mentions.iter().zip(&after.mentions).find(|(old, new)| old.binder() != new.binder()) {
        Some((old, _)) if old.binder() == Some(binder) => {
            Err(format!("another `{name}` would capture one of its uses"))
        }
        Some(_) => Err(format!("it would capture a use of another `{name}`")),
        None => Ok(mentions),
    }
}

fn rename_label(
    db: &dyn Db,
    at: Position,
    mention: Mention,
    label: Label,
    name: &str,
) -> Result<Vec<Mention>, String> {
    let solution = queries::solution(db, at.file);
    let program = &*solution.program;
    if name.is_empty() || !is_token(&format!("'{name}"), SyntaxKind::Label) {
        return Err(format!("`{name}` is not a label: it must be letters, digits and `_`"));
    } else if !solution.is_finished {
        return Err("the program is too complex to tell where this label flows".into());
    }
    let before = class(solution, label, mention.var);
    if before.is_built_in {
        return Err(format!("`'{}` is tied to a comparison, an `if` or an `and` here", program.label(label)));
    }
    let follows_dot = |mention: &Mention| program.whole_range(mention) == mention.range;
    if !is_token(name, SyntaxKind::Name) && before.mentions.iter().any(follows_dot) {
        return Err(format!("`{name}` cannot follow a dot, as this label does"));
    }
    let after = closure::solve(&Arc::new(renamed(db, at, &before.mentions, name)?), &|| db.check_cancelled());
    let new_label = after.program.label_mention(mention.var).and_then(|new| new.meaning.label());
    let merged = new_label.map(|label| class(&after, label, mention.var));
    if merged.is_none_or(|merged| merged.is_built_in || merged.mentions.len() > before.mentions.len()) {
        return Err(format!(
            "it would collide with another `'{name}` that reaches the same values or patterns"
        ));
    }
    Ok(before.mentions)
}
