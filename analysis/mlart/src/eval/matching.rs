//! Matches a value against a pattern.

use hop_base::with_stack;

use super::{
    Value,
    code::{Program, Rule, Test},
    dynamics::{Counters, Unifier},
    fault::Fault,
};

/// Binds the pattern's variables in `slots` as it goes.
pub(super) fn matches(
    program: &Program,
    rule: u32,
    value: &Value,
    slots: &mut [Value],
    counters: &mut Counters,
) -> Result<bool, Fault> {
    let rule = &program.rules[rule as usize];
    let mut attempt = Attempt { program, rule, slots, unifier: None };
    let is_match = attempt.test(&rule.test, value)?;
    if is_match && !rule.prefix.is_empty() {
        let types = attempt.unifier().solution(rule, counters);
        attempt.slots[rule.types_slot as usize] = types;
    }
    Ok(is_match)
}

struct Attempt<'a> {
    program: &'a Program,
    rule: &'a Rule,
    slots: &'a mut [Value],
    /// All the dynamic patterns of a case share it.
    unifier: Option<Box<Unifier>>,
}

impl Attempt<'_> {
    fn unifier(&mut self) -> &mut Unifier {
        self.unifier.get_or_insert_with(|| Box::new(Unifier::new(&self.rule.prefix)))
    }

    fn all<'v>(
        &mut self,
        tests: &[Test],
        mut values: impl Iterator<Item = &'v Value>,
    ) -> Result<bool, Fault> {
        for test in tests {
            if !values.next().map_or(Ok(false), |value| self.inner(test, value))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn inner(&mut self, test: &Test, value: &Value) -> Result<bool, Fault> {
        with_stack(|| self.test(test, value))
    }

    fn test(&mut self, test: &Test, value: &Value) -> Result<bool, Fault> {
        let owner = |tag: &u32| self.program.tags[*tag as usize].owner;
        Ok(match (test, value) {
            (Test::Any, _) | (Test::Equal(Value::Unit), Value::Unit) => true,
            (Test::Bind(slot), _) => {
                self.slots[*slot as usize] = value.clone();
                true
            }
            (Test::Equal(Value::Int(a)), Value::Int(b)) => a == b,
            (Test::Equal(Value::Bool(a)), Value::Bool(b)) => a == b,
            (Test::Equal(Value::String(a)), Value::String(b)) => a == b,
            (Test::Tag(a, Some(inner)), Value::Tagged(b, argument)) if a == b => {
                self.inner(inner, &argument.0[0])?
            }
            (Test::Tag(a, _), Value::Tag(b) | Value::Tagged(b, _)) if owner(a) == owner(b) => a == b,
            (Test::Tuple(tests), Value::Tuple(values)) if tests.len() == values.0.len() => {
                self.all(tests, values.0.iter())?
            }
            (Test::List(tests, tail), Value::Nil | Value::Cons(_)) => {
                let rest = tests
                    .iter()
                    .fold(value, |rest, _| if let Value::Cons(pair) = rest { &pair.0[1] } else { rest });
                self.all(tests, value.elements())?
                    && tail.as_ref().map_or(Ok(matches!(rest, Value::Nil)), |tail| self.inner(tail, rest))?
            }
            (Test::Record(fields), Value::Record(_)) => {
                for (label, test) in fields {
                    if !self.inner(test, value.field(*label).ok_or_else(|| Fault::lacks(*label))?)? {
                        return Ok(false);
                    }
                }
                true
            }
            (Test::Dynamic { scheme, own, inner }, Value::Dynamic(dynamic)) => {
                let [value, Value::Type(ty)] = &dynamic.0[..] else { return Ok(false) };
                self.unifier().fits(ty, scheme, *own)? && self.inner(inner, value)?
            }
            _ => return Err(Fault::needs("a value that the patterns could match")),
        })
    }
}
