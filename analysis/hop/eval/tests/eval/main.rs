//! The evaluator, on texts that are linked with a small library of their own.

mod errors;
mod export;
mod meaning;
mod reference;
mod scale;
mod store;

use std::io::{self, Write};

use hop_base::language::Interrupt;
use hop_eval::{Evaluator, Failure, Halt};
use hop_terms::{GlobalId, Program, link_texts};

const LIBRARY: &str = "error :: String -> a;; seq :: a -> b -> b;; show :: a -> String;;";

fn evaluator<'a>(program: &'a Program, interrupt: &'a Interrupt, is_stressed: bool) -> Evaluator<'a> {
    Evaluator { program, is_library: &|_| false, interrupt, is_stressed }
}

fn failure(halt: Halt) -> Failure {
    let Halt::Failed(failure) = halt else { panic!("it did not fail: {halt:?}") };
    failure
}

fn print_terms(program: &Program, terms: &[GlobalId], is_stressed: bool) -> Result<String, Failure> {
    let mut out = Vec::new();
    evaluator(program, &Interrupt::default(), is_stressed).print(terms, &mut out).map_err(failure)?;
    Ok(String::from_utf8(out).unwrap().trim_end().into())
}

fn run(text: &str, is_stressed: bool) -> Result<String, Failure> {
    let (program, terms) = link_texts(&[LIBRARY, text]);
    print_terms(&program, &terms, is_stressed)
}

/// A small program prints this, however often garbage is collected.
#[track_caller]
fn prints(text: &str, expected: &str) {
    for is_stressed in [false, true] {
        assert_eq!(run(text, is_stressed).unwrap(), expected, "{text}");
    }
}

/// Raises an interrupt when it is first written to.
struct Trigger(Interrupt);

impl Write for Trigger {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.raise();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
