//! The grammar of blocks, conditionals and functions. Any text gives a tree that prints back as that text.

mod operands;
mod patterns;
mod recovery;

use hop_syntax_core::{Marker, Parse, Parser, SyntaxError, TextRange, Token};

use crate::{
    SyntaxKind::{self, *},
    lex,
};

/// How many tokens are searched for the word that tells what a `=` was meant for.
const LOOKAHEAD: usize = 16;

pub fn parse(text: &str) -> Parse {
    let tokens = lex(text);
    let plain = Grammar::new(text, &tokens).root();
    if plain.errors.is_empty() {
        return plain;
    }
    // Layout means nothing in a correct program, but it tells where a broken one lost an `in` or a `)`.
    let by_layout = Grammar { trusts_layout: true, ..Grammar::new(text, &tokens) }.root();
    if (1..=plain.errors.len()).contains(&by_layout.errors.len()) { by_layout } else { plain }
}

struct Grammar<'a> {
    p: Parser<'a, SyntaxKind>,
    /// For each token, whether a pattern and then `->` may start there.
    starts_function: Vec<bool>,
    /// Whether a `let` in the first column ends whatever is open.
    trusts_layout: bool,
    errors: Vec<SyntaxError>,
    depth: u32,
    /// The current outermost statement was refused for its depth, so it gets no other error.
    is_too_deep: bool,
    open_parens: usize,
    open_ifs: usize,
    /// A statement within the innermost parentheses is waiting for its `in`.
    awaits_in: bool,
    /// An error up to this token would be an echo of the last one.
    quiet_until: Option<usize>,
}

impl<'a> Grammar<'a> {
    fn new(text: &'a str, tokens: &'a [Token<SyntaxKind>]) -> Self {
        Self {
            p: Parser::new(text, tokens),
            starts_function: patterns::function_starts(tokens),
            trusts_layout: false,
            errors: Vec::new(),
            depth: 0,
            is_too_deep: false,
            open_parens: 0,
            open_ifs: 0,
            awaits_in: false,
            quiet_until: None,
        }
    }

    fn root(mut self) -> Parse {
        while !self.p.at(Eof) {
            while self.step() {
                self.is_too_deep = false;
            }
            if !self.p.at(Eof) {
                self.unexpected("the end of the program");
                self.p.skip_until(|p| p.at(LetKw));
            }
        }
        self.errors.sort_by_key(|error| error.range.start());
        Parse { errors: self.errors, ..self.p.finish_root(Root) }
    }

    fn expression(&mut self) {
        self.nested(|g| {
            let block = g.p.start();
            let mut has_statements = false;
            loop {
                if g.at_margin() {
                    g.missing("an expression");
                    break;
                }
                if !g.step() {
                    break;
                }
                has_statements = true;
            }
            if has_statements {
                g.p.finish(block, Block);
            }
        });
    }

    /// Parses a statement and answers true, or the expression that ends a block.
    fn step(&mut self) -> bool {
        let start = self.p.start();
        match self.p.current() {
            LetKw => self.binding(start),
            Name if self.p.nth(1) == Equals && self.indentation().is_some() && self.open_ifs == 0 => {
                self.error(
                    "expected `let` before this name\nto store in a cell write `:=`, and to compare `==`",
                );
                self.p.bump();
                self.p.bump();
                self.statement_value(start, Let, self.p.previous_range());
            }
            Name if self.p.nth(1) == Equals && !self.awaits_in && self.has_spare_in() => {
                self.leaf();
                self.error("a cell is assigned with `:=`\nto define a name, write `let` before it");
                self.p.bump();
                self.statement_value(start, Assign, self.p.previous_range());
            }
            IfKw => {
                self.conditional(start);
                return false;
            }
            _ if self.at_function() => {
                self.function();
                return false;
            }
            _ => return self.assignment_or_operators(start),
        }
        true
    }

    /// Whether an `in` comes soon that nothing from here on opens, so that a `=` here was meant to store.
    fn has_spare_in(&self) -> bool {
        let mut parens = 0_usize;
        for token in self.p.ahead().take(LOOKAHEAD) {
            match token.kind {
                Open => parens += 1,
                Close if parens > 0 => parens -= 1,
                _ if parens > 0 => {}
                InKw => return true,
                Close | LetKw | ColonEquals | ThenKw | ElseKw => break,
                _ => {}
            }
        }
        false
    }

    fn binding(&mut self, start: Marker) {
        let keyword = self.p.range();
        self.p.bump();
        if self.p.current_text() == "rec" && self.p.nth(1) == Name {
            self.error("`let` is never recursive\npass the function to itself, or to a fixpoint combinator");
            self.skip_token();
        }
        if !self.p.at(Name) && self.p.nth(1) == Equals {
            self.error(format!("`{}` cannot be a name", self.p.current_text()));
            self.skip_token();
        } else if !self.p.eat(Name) {
            self.unexpected("a name");
        } else if self.p.at(Name) {
            self.error("expected `=`\na function is defined as `let f = x -> body in`");
        }
        self.expect_equals();
        self.statement_value(start, Let, keyword);
    }

    fn assignment_or_operators(&mut self, start: Marker) -> bool {
        let is_name = self.p.at(Name) && self.p.nth(1) == ColonEquals;
        let is_field = self.operators() == Field;
        match self.p.current() {
            ColonEquals if is_name => {}
            Equals if is_field => {}
            ColonEquals if is_field => self.error("a field is assigned with `=`, as in `o.x = 1 in`"),
            ColonEquals => self.error("only a name can stand before `:=`\nis an `in` missing before it?"),
            _ => return false,
        }
        let sign = self.p.range();
        self.p.bump();
        self.statement_value(start, Assign, sign);
        true
    }

    fn statement_value(&mut self, start: Marker, kind: SyntaxKind, opener: TextRange) {
        let outer = std::mem::replace(&mut self.awaits_in, true);
        self.expression();
        self.awaits_in = outer;
        self.close(InKw, "in", opener);
        self.p.finish(start, kind);
    }

    fn conditional(&mut self, start: Marker) {
        while self.p.at(IfKw) {
            let keyword = self.p.range();
            self.p.bump();
            self.open_ifs += 1;
            self.expression();
            if self.close(ThenKw, "then", keyword) {
                self.expression();
            } else {
                self.missing("an expression");
            }
            let has_else = self.close(ElseKw, "else", keyword);
            self.open_ifs -= 1;
            if !has_else {
                self.missing("an expression");
                return self.p.finish(start, If);
            }
        }
        self.expression();
        self.p.finish(start, If);
    }

    fn at_function(&self) -> bool {
        self.starts_function.get(self.p.position()).is_some_and(|starts| *starts)
    }

    fn function(&mut self) {
        let start = self.p.start();
        self.pattern();
        if !self.p.at(Arrow) {
            self.error("expected `->`: a function takes one pattern\nwrite `x -> y -> body`, or `'a x & 'b y -> body`");
            self.p.skip_until(|p| p.at(Arrow));
        }
        self.p.bump();
        self.expression();
        self.p.finish(start, Function);
    }
}
