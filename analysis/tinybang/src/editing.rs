//! The facts from which the editor's features are built, a file for each.

mod comments;
mod completion;
mod hints;
mod hover;
mod label_classes;
mod labels;
mod outline;
mod references;
mod rename;
mod signature;

use hop_base::{
    Db, Edit, File, Position, Span, TextRange, TextSize,
    language::{
        Call, CallHelp, Completions, Description, Editing, Entity, Fold, Highlight, Hint, NameKind, Symbol,
    },
};
use hop_syntax_tinybang::SyntaxKind;

use crate::{
    TinyBang,
    program::{Binding, BindingKind, Label, Mention, Op, Program},
    queries,
};

impl Editing for TinyBang {
    fn describe(&self, db: &dyn Db, span: Span) -> Option<Description> {
        hover::describe(db, span)
    }

    fn origins(&self, db: &dyn Db, at: Position, _workspace: &[File]) -> Vec<Span> {
        references::origins(db, at)
    }

    fn entity(&self, db: &dyn Db, at: Position, _workspace: &[File]) -> Option<Entity> {
        references::entity(db, at)
    }

    fn rename(
        &self,
        db: &dyn Db,
        at: Position,
        name: &str,
        _workspace: &[File],
    ) -> Result<Vec<Edit>, String> {
        rename::rename(db, at, name)
    }

    fn completions(&self, db: &dyn Db, at: Position) -> Option<Completions> {
        completion::complete(db, at)
    }

    fn call_at(&self, db: &dyn Db, at: Position) -> Option<CallHelp> {
        signature::call_at(db, at)
    }

    fn symbols(&self, db: &dyn Db, file: File) -> Vec<Symbol> {
        outline::symbols(queries::program(db, file))
    }

    fn calls(&self, db: &dyn Db, file: File) -> Vec<Call> {
        outline::calls(queries::program(db, file), file)
    }

    fn highlights(&self, db: &dyn Db, span: Span) -> Vec<Highlight> {
        outline::highlights(db, span)
    }

    fn hints(&self, db: &dyn Db, span: Span) -> Vec<Hint> {
        hints::hints(db, span)
    }

    fn folds(&self, db: &dyn Db, file: File) -> Vec<Fold> {
        use SyntaxKind::*;
        hop_syntax_core::folds(&queries::parse(db, file).root(), |kind| {
            matches!(kind, Let | Assign | If | Parens)
        })
    }

    fn enclosing_ranges(&self, db: &dyn Db, at: Position) -> Vec<TextRange> {
        hop_syntax_core::enclosing_ranges::<SyntaxKind>(&queries::parse(db, at.file).root(), at.offset)
    }
}

/// The name or label at `offset`. The mark of a label counts as part of it.
fn mention_at(program: &Program, offset: TextSize) -> Option<Mention> {
    let longest_mark = TextSize::of('’');
    let near = program.mentions_in(TextRange::at(offset, longest_mark)).iter();
    near.copied()
        .rfind(|mention| !mention.range.is_empty() && program.whole_range(mention).contains_inclusive(offset))
}

fn kind_of_binding(program: &Program, binding: &Binding) -> NameKind {
    match binding.kind {
        BindingKind::Parameter => NameKind::Parameter,
        _ if matches!(program.op(binding.var), Op::Function(_)) => NameKind::Function,
        _ => NameKind::Value,
    }
}

/// The language has one kind of label, but by custom a variant has a capital.
fn kind_of_label(program: &Program, label: Label) -> NameKind {
    if program.label(label).starts_with(char::is_uppercase) { NameKind::Case } else { NameKind::Field }
}
