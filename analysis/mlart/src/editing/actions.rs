//! Rewrites: annotate a definition, add missing cases, extract and inline. Each is tried on a copy of the file,
//! and offered only if that checks as well as the file does.

use hop_base::{
    Edit, Fix, Span, TextRange, TextSize,
    language::{Action, ActionKind},
};
use hop_syntax_mlart::Kind;

use super::{Document, mention_at};
use crate::{
    body::{Binding, Body, Case, Expr, ExprId, Group, Pattern, Target},
    display,
    infer::Inference,
    scope::{Key, Meaning},
    types::Head,
};

/// A title, and edits in order, in the positions of the file.
type Rewrite = (String, Vec<(TextRange, String)>);

/// One phrase, and the selection in it.
struct Selection<'a> {
    document: Document<'a>,
    phrase: usize,
    range: TextRange,
    body: Body,
    inference: Inference<'a>,
}

impl Document<'_> {
    pub(super) fn actions(self, range: TextRange) -> Option<Vec<Action>> {
        let (phrase, range) =
            self.locate(range).filter(|(at, _)| !self.analysis.phrases[*at].checked.has_error())?;
        let (body, inference) = self.typed(phrase);
        let mut selection =
            Selection { document: self, phrase, range: self.trimmed(phrase, range), body, inference };
        let rewrites = [
            (ActionKind::QuickFix, selection.missing_cases()),
            (ActionKind::Rewrite, selection.annotation()),
            (ActionKind::Extract, selection.extraction()),
            (ActionKind::Inline, selection.inlining()),
        ];
        let offer = |(kind, rewrite): (ActionKind, Option<Rewrite>)| {
            let (title, edits) =
                rewrite.filter(|(_, edits)| self.try_out(edits, |after| after.errors() <= self.errors()))?;
            let edits =
                edits.into_iter().map(|(range, text)| Edit { span: Span { file: self.file, range }, text });
            Some(Action { kind, fix: Fix { title, edits: edits.collect() } })
        };
        Some(rewrites.into_iter().filter_map(offer).collect())
    }
}

impl Selection<'_> {
    fn source(&self, range: TextRange) -> &str {
        self.document.source(self.phrase, range)
    }

    fn edit(&self, range: TextRange, text: impl Into<String>) -> (TextRange, String) {
        (self.document.absolute(self.phrase, range), text.into().replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// The white space that starts the line of `offset`.
    fn indent(&self, offset: TextSize) -> &str {
        let before = &self.document.text[..(self.document.analysis.start(self.phrase) + offset).into()];
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// The binding that defines the name at the cursor and nothing else, with its group.
    fn binding(&self) -> Option<(&Group, &Binding)> {
        let Target::Local(local) = mention_at(&self.body, self.range.start())?.target else { return None };
        let mut bindings =
            self.body.groups().flat_map(|group| group.bindings.iter().map(move |it| (group, it)));
        bindings
            .find(|(_, binding)| matches!(self.body[binding.pattern], Pattern::Bind(bound) if bound == local))
    }

    /// The parameters of `f x y = e`, if the binding has that form, and the text after its `=`.
    fn sides(&self, binding: &Binding) -> Option<(Option<TextRange>, TextRange)> {
        let root = self.document.analysis.phrases[self.phrase].syntax.root();
        let mut terms =
            root.path_to(binding.range).filter(|part| part.kind() == Kind::Binding).last()?.terms();
        let parameters = terms.next()?.terms().skip(1).map(|part| part.range()).reduce(TextRange::cover);
        Some((
            parameters.filter(|_| self.body.range(binding.value.expr) == binding.range),
            terms.next()?.range(),
        ))
    }

    fn annotation(&mut self) -> Option<Rewrite> {
        let (_, binding) = self.binding()?;
        let ((parameters, value), name) = (self.sides(binding)?, self.body.pattern_range(binding.pattern));
        let ty = Some(self.inference.pattern_types[binding.pattern.0 as usize])
            .filter(|_| name.contains_range(self.range))?;
        let scheme =
            Some(self.inference.store.snapshot(ty)).filter(|scheme| !scheme.heads().any(Head::is_opaque))?;
        let head = format!("({} : {})", self.source(name), display::exact(&scheme));
        let edits = match parameters {
            None => vec![self.edit(name, head)],
            Some(parameters) => {
                let equals = self.source(TextRange::new(parameters.end(), value.start())).rfind('=')?;
                let equals = TextRange::at(parameters.end() + TextSize::new(equals as u32), TextSize::new(1));
                vec![self.edit(name, format!("{head} = fun")), self.edit(equals, "->")]
            }
        };
        Some((format!("Annotate `{}` with its type", self.source(name)), edits))
    }

    fn missing_cases(&mut self) -> Option<Rewrite> {
        let matchings = self.body.exprs.iter().filter_map(|(expr, range)| match expr {
            Expr::Match(_, cases) | Expr::Function(cases) if range.contains_range(self.range) => {
                Some((*range, cases))
            }
            _ => None,
        });
        let (range, cases) = matchings.min_by_key(|(range, _)| range.len())?;
        let first = cases.first()?.pattern;
        let Head::Data(data) = self.inference.store.head(self.inference.pattern_types[first.0 as usize])
        else {
            return None;
        };
        let scope = self.document.analysis.scope(self.phrase);
        let meaning = |key| self.body.visible(scope, key);
        let Meaning::Type { constructors, .. } = meaning(Key::Type(data.name))? else { return None };
        let covered = |case: &Case| match self.body[case.pattern] {
            Pattern::Construct { constructor, .. } => Some(self.body.constructor(constructor)?.name),
            _ => None,
        };
        let covered: rustc_hash::FxHashSet<_> = cases.iter().map(covered).collect::<Option<_>>()?;
        let (last, indent) =
            (cases.last()?, self.indent(self.body.pattern_range(cases.last()?.pattern).start()));
        let is_on_one_line = !self.source(range).contains(['\n', '\r']);
        let mut added = String::new();
        for name in constructors.iter().filter(|name| !covered.contains(name)) {
            let argument =
                if meaning(Key::Constructor(*name))?.constructor()?.takes_argument { " _" } else { "" };
            added += &if is_on_one_line { " ".into() } else { format!("\n{indent}") };
            added += &format!("| {name}{argument} -> failwith \"{name}\"");
        }
        // A matching at the end of the last case would take the new cases for its own.
        let inside = self.body.range(last.body);
        let ends_in_cases = self.body.exprs.iter().any(|(expr, it)| {
            matches!(expr, Expr::Match(..) | Expr::Function(_) | Expr::Try(..))
                && inside.contains_range(*it)
                && it.end() == range.end()
        });
        let (open, close) = if ends_in_cases { ("(", ")") } else { ("", "") };
        let edits = [(inside.start(), open.to_owned()), (range.end(), format!("{close}{added}"))];
        let edits = edits
            .into_iter()
            .filter(|(_, text)| !text.is_empty())
            .map(|(at, text)| self.edit(TextRange::empty(at), text));
        (!added.is_empty()).then(|| ("Add the missing cases".into(), edits.collect()))
    }

    /// Makes the selected expression a top-level function of the variables that it uses. It is called where the
    /// expression stood, so effects keep their order.
    fn extraction(&self) -> Option<Rewrite> {
        let (at, (expr, _)) =
            self.body.exprs.iter().enumerate().find(|(_, (_, range))| *range == self.range)?;
        let is_definition = self
            .body
            .groups()
            .flat_map(|it| &it.bindings)
            .any(|it| it.range == self.body.range(ExprId(at as u32)));
        if is_definition || matches!(expr, Expr::Local(_) | Expr::Global(_) | Expr::Missing) {
            return None;
        }
        let mut parameters: Vec<&str> = Vec::new();
        for mention in self.body.mentions.iter().filter(|mention| self.range.contains_range(mention.range)) {
            if matches!(mention.target, Target::Local(local) if !self.range.contains_range(self.body[local].range))
                && !parameters.contains(&mention.name.as_str())
            {
                parameters.push(mention.name.as_str());
            }
        }
        let names =
            (1..).map(|number| if number == 1 { "extracted".into() } else { format!("extracted{number}") });
        let name = names.into_iter().find(|name: &String| !self.document.text.contains(name))?;
        let is_value = matches!(expr, Expr::Constant(_) | Expr::Fun(..) | Expr::Function(_));
        let call = match &parameters[..] {
            [] if is_value => name,
            [] => format!("{name} ()"),
            _ => format!("{name} {}", parameters.join(" ")),
        };
        let root = self.document.analysis.phrases[self.phrase].syntax.root();
        let parent = root.path_to(self.range).filter(|part| part.range() != self.range).last()?.kind();
        let is_argument =
            matches!(parent, Kind::Apply | Kind::Access | Kind::Deref | Kind::Dynamic) && call.contains(' ');
        let definition = format!("let {call} = {};;\n", self.source(self.range));
        let replacement = if is_argument { format!("({call})") } else { call };
        // The new definition goes above the phrase's own comment, after the line on which the last phrase ended.
        let first = root.children().next()?.range().start();
        let gap = self.source(TextRange::up_to(first));
        let line = gap
            .find('\n')
            .filter(|end| self.phrase > 0 && !gap[..*end].contains("(*"))
            .map(|end| end + gap[end..].len() - gap[end..].trim_start().len());
        let start = line.map_or(first, |line| TextSize::new(line as u32));
        let edits = match start == self.range.start() {
            true => vec![self.edit(self.range, definition + &replacement)],
            false => vec![self.edit(TextRange::empty(start), definition), self.edit(self.range, replacement)],
        };
        Some(("Extract to a definition".into(), edits))
    }

    /// Puts a value in the place of each use of its name. Only a value can be copied without copying an effect.
    fn inlining(&self) -> Option<Rewrite> {
        let (document, (group, binding)) = (
            self.document,
            self.binding().filter(|(group, _)| !group.is_recursive && group.bindings.len() == 1)?,
        );
        let expr = &self.body[binding.value.expr];
        let is_atom = matches!(expr, Expr::Local(_) | Expr::Global(_) | Expr::Constant(_));
        let (parameters, value) =
            self.sides(binding).filter(|_| is_atom || matches!(expr, Expr::Fun(..) | Expr::Function(_)))?;
        let text = match (parameters, self.source(value)) {
            (Some(parameters), value) => format!("(fun {} -> {value})", self.source(parameters)),
            (None, value) if is_atom && !value.starts_with('-') => value.into(),
            (None, value) => format!("({value})"),
        };
        let defined = mention_at(&self.body, self.body.pattern_range(binding.pattern).start())?;
        let uses: Vec<_> = document
            .occurrences(self.phrase, &self.body, defined)
            .into_iter()
            .filter(|(_, it)| !it.is_definition)
            .collect();
        let is_free = |it: &&crate::body::Mention| {
            let definition = document.definition_of(self.phrase, &self.body, **it);
            let is_inside = definition
                .is_some_and(|it| it.phrase == self.phrase && binding.range.contains_range(it.range));
            binding.range.contains_range(it.range) && it.target != Target::Label && !is_inside
        };
        let free: Vec<_> = self.body.mentions.iter().filter(is_free).collect();
        if uses.is_empty()
            || !uses
                .iter()
                .all(|&(phrase, used)| document.sees_alike(self.phrase, &self.body, &free, phrase, used))
        {
            return None;
        }
        let mut edits = vec![self.edit(self.extent(group)?, "")];
        edits.extend(uses.iter().map(|&(phrase, used)| {
            let (_, text) = self
                .edit(used.range, if used.is_pun { format!("{} = {text}", used.name) } else { text.clone() });
            (document.absolute(phrase, used.range), text)
        }));
        Some((format!("Inline `{}`", defined.name), edits))
    }

    /// What goes when a group is removed: up to what follows its `in`, or through its `;;` and line end.
    fn extent(&self, group: &Group) -> Option<TextRange> {
        let root = self.document.analysis.phrases[self.phrase].syntax.root();
        let parent = root.path_to(group.range).filter(|part| part.range() != group.range).last()?;
        if parent.kind() == Kind::Block {
            let next = parent.terms().find(|term| term.range().start() >= group.range.end())?;
            // Without its first `let`, `if a then let x = 1 in b; c` would leave `c` outside the branch.
            let owner =
                root.path_to(parent.range()).filter(|part| part.range() != parent.range()).last()?.kind();
            let keeps_its_extent = parent.range().start() < group.range.start()
                || !matches!(owner, Kind::If | Kind::Chain | Kind::Negate);
            return keeps_its_extent.then(|| TextRange::new(group.range.start(), next.range().start()));
        }
        let rest = &self.document.text[self.document.absolute(self.phrase, root.range()).end().into()..];
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or_default();
        Some(TextRange::new(
            root.children().next()?.range().start(),
            root.range().end() + TextSize::of(line_end),
        ))
    }
}

impl Document<'_> {
    /// Whether the `free` mentions of `home` would mean the same at `used`, a mention of `phrase`.
    fn sees_alike(
        self,
        home: usize,
        home_body: &Body,
        free: &[&crate::body::Mention],
        phrase: usize,
        used: crate::body::Mention,
    ) -> bool {
        let body = self.analysis.body(phrase);
        free.iter().all(|mention| {
            let mut locals = std::iter::successors(used.scope, |id| body[*id].previous);
            let local = locals.find(|id| body[*id].name == mention.name);
            let key = match mention.target {
                Target::Local(original) => return phrase == home && local == Some(original),
                Target::Value(_) if local.is_some() => return false,
                Target::Value(_) => Key::Value(mention.name),
                Target::Constructor(_) => Key::Constructor(mention.name),
                _ => Key::Type(mention.name),
            };
            let is_declared = |body: &Body| body.declared.iter().any(|it| it.key == key);
            phrase == home
                || (!is_declared(&body)
                    && !is_declared(home_body)
                    && self.analysis.scope(phrase).place(key) == self.analysis.scope(home).place(key))
        })
    }
}
