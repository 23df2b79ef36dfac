//! Random programs. They use few labels, so that patterns often match, and often only partly.

use fastrand::Rng;
use hop_harness::Case;

const LABELS: [&str; 3] = ["a", "b", "c"];

pub(crate) struct Generator {
    pub random: Rng,
    scope: Vec<String>,
    names: usize,
}

impl Generator {
    pub(crate) fn new(case: &Case) -> Self {
        Self { random: case.rng.clone(), scope: Vec::new(), names: 0 }
    }

    /// A program with no syntax errors and no unknown names. Its types are left to chance.
    pub(crate) fn program(&mut self) -> String {
        let statements: String = (0..self.random.usize(1..5)).map(|_| self.statement(3).0).collect();
        format!("@\n{statements}{}", self.expression(2))
    }

    /// A statement, and an expression that reads what it defines or stores. A name that it defines stays in
    /// scope until [`Self::retract`].
    pub(crate) fn statement(&mut self, depth: usize) -> (String, String) {
        let (value, name, label) = (self.expression(depth), self.variable(), self.label());
        let value = match self.random.u8(..10) {
            0 if !self.scope.is_empty() => return (format!("{name} := {value} in\n"), format!("!{name}")),
            1 if !self.scope.is_empty() => {
                return (format!("{name}.{label} = {value} in\n"), format!("{name}.{label}"));
            }
            2 => format!("ref {value} & '{label} ref {name}"),
            _ => value,
        };
        let name = self.fresh();
        (format!("let {name} = {value} in\n"), name)
    }

    pub(crate) fn retract(&mut self, statement: &str) {
        if statement.starts_with("let") {
            self.scope.pop();
        }
    }

    fn fresh(&mut self) -> String {
        self.names += 1;
        self.scope.push(format!("v{}", self.names));
        format!("v{}", self.names)
    }

    fn label(&mut self) -> &'static str {
        LABELS[self.random.usize(..LABELS.len())]
    }

    /// The latest names are the likeliest.
    fn variable(&mut self) -> String {
        let reach = if self.random.bool() { 2 } else { self.scope.len() };
        let recent = &self.scope[self.scope.len().saturating_sub(reach)..];
        self.random.choice(recent).cloned().unwrap_or_else(|| "0".into())
    }

    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.scope.len();
        let text = write(self);
        self.scope.truncate(outer);
        text
    }

    fn expression(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.random.u8(..8) {
                0 => "()".into(),
                1 => self.random.u8(..3).to_string(),
                2 => format!("('{} 1)", self.label()),
                _ => self.variable(),
            };
        };
        let text = match self.random.u8(..26) {
            0 | 1 => format!("'{} {}", self.label(), self.operand(depth)),
            3..=5 => format!("{} & {}", self.operand(depth), self.operand(depth)),
            6..=8 => {
                let condition = if self.random.bool() { "1 < 2" } else { "2 < 1" };
                format!("if {condition} then {} else {}", self.operand(depth), self.operand(depth))
            }
            9 => self.clauses(depth),
            10..=12 => format!("({}) {}", self.clauses(depth), self.operand(depth)),
            13 => format!("{} {}", self.variable(), self.operand(depth)),
            14 => format!("{} '{} {}", self.variable(), self.label(), self.operand(depth)),
            15 => format!("{} {} 1", self.operand(depth), if self.random.bool() { "+" } else { "==" }),
            16 => format!("ref {}", self.operand(depth)),
            17 => format!("!{}", self.operand(depth)),
            2 | 18 => format!("{}.{}", self.operand(depth), self.label()),
            19 => self.scoped(|this| this.statement(depth).0 + &this.operand(depth)),
            20 => format!("seal ({})", self.methods(depth)),
            21 => format!("{} and {}", self.operand(depth), self.operand(depth)),
            22 | 23 => {
                let label = self.label();
                format!("'{label} {} & '{label} {}", self.operand(depth), self.operand(depth))
            }
            _ => self.recursion(depth),
        };
        format!("({text})")
    }

    fn operand(&mut self, depth: usize) -> String {
        let depth = self.random.usize(depth / 2..=depth);
        self.expression(depth)
    }

    fn clauses(&mut self, depth: usize) -> String {
        let clause = |this: &mut Self| format!("({} -> {})", this.pattern(2), this.operand(depth));
        (0..self.random.usize(1..4)).map(|_| self.scoped(clause)).collect::<Vec<_>>().join(" & ")
    }

    fn methods(&mut self, depth: usize) -> String {
        let method = |this: &mut Self| {
            format!(
                "('{} {} & 'self {} -> {})",
                this.label(),
                this.pattern(0),
                this.fresh(),
                this.operand(depth)
            )
        };
        format!("{} & {} & {}", self.scoped(method), self.scoped(method), self.operand(depth))
    }

    /// Applies a step to a value a few times, which makes recursive types and contours with loops.
    fn recursion(&mut self, depth: usize) -> String {
        let (start, count) = (self.operand(depth), self.random.u8(..4));
        self.scoped(|this| {
            let (value, step) = (this.fresh(), this.expression(depth));
            format!(
                "fix (go -> n -> {value} -> if n == 0 then {value} else go (n - 1) {step}) {count} {start}"
            )
        })
    }

    fn pattern(&mut self, depth: usize) -> String {
        match self.random.u8(if depth == 0 { 0..5 } else { 0..14 }) {
            0..=2 => self.fresh(),
            3 => "int".into(),
            4 => "()".into(),
            5 => format!("ref {}", self.fresh()),
            6..=10 => format!("'{} {}", self.label(), self.pattern(depth - 1)),
            _ => format!("({} & {})", self.pattern(depth - 1), self.pattern(depth - 1)),
        }
    }
}
