//! Loops and streams run in constant memory.

use hop_base::language::Interrupt;
use hop_terms::{GlobalId, link_texts};

use crate::{Evaluator, Store};

const LIBRARY: &str = "seq :: a -> b -> b;; id x = x;; up n = [cons n (up (n + 1))];;
    skip n l = {cons h t = if n == 0 then h else skip (n - 1) t} l;;
    later n f = if n == 0 then 0 else f (n - 1);;";

/// Keeping two words for each round would take more than [`CONSTANT`].
const ROUNDS: &str = "150000";
const CONSTANT: usize = 250_000;

/// The words that the machine's heap and stacks have grown to, once it has evaluated a text's term.
fn footprint(text: &str) -> usize {
    let (program, terms) = link_texts(&[LIBRARY, &text.replace('N', ROUNDS)]);
    let library_size = link_texts(&[LIBRARY]).0.globals.len();
    let is_library = &|global: GlobalId| (global.into_raw().into_u32() as usize) < library_size;
    let evaluator =
        Evaluator { program: &program, is_library, interrupt: &Interrupt::default(), is_stressed: false };
    let mut words = 0;
    let measured = evaluator.once(&terms, |machine, value| {
        machine.force(value)?;
        words = machine.heap.capacity() + machine.stack.capacity() + 2 * machine.continuations.capacity();
        Ok(())
    });
    measured.unwrap();
    words
}

#[track_caller]
fn is_constant(text: &str) {
    let words = footprint(text);
    assert!(words < CONSTANT, "{words} words for {text}");
}

#[test]
fn a_stream_that_is_still_needed_is_kept() {
    assert!(footprint("all = up 0;; skip N all + skip 0 all") > CONSTANT);
}

#[test]
fn a_consumed_stream_is_freed() {
    is_constant("skip N (up 0)");
    is_constant("all = up 0;; 1 + skip N all");
    is_constant("all = {numbers = up 0};; find n = skip n all.numbers;; find N");
    is_constant("f l = let n = skip N l in n + n;; f (up 0)");
    is_constant("f l k = if skip N l > 0 then k else 0;; f (up 0) 1");
}

#[test]
fn a_loop_builds_no_chain_of_thunks() {
    is_constant("go n total = if n == 0 then total else go (n - 1) (total + n);; go N 0");
    is_constant("go n total = if n == 0 then total else go (n - 1) (id total + id n);; go N (id 0)");
    is_constant(
        "f k = let go n r = if n == 0 then r.a else go (n - 1) (id r << {+ a = r.a + k}) in go N {a = 0};; f 1",
    );
}

#[test]
fn a_chain_of_thunks_is_found_wherever_it_grows() {
    is_constant("base = {a = 0};; go n r = if n == 0 then r.a else go (n - 1) (r << {+ a = n});; go N base");
    is_constant(
        "ping n a = if n == 0 then a else pong (n - 1) (id a + 1);; pong n a = ping n (id a);; ping N 0",
    );
    is_constant("iterate f x = [cons x (iterate f (f x))];; skip N (iterate (\\n -> n + 1) 0)");
    is_constant(
        "go (n r) = if n == 0 then r.a else go (n = n - 1) (r = {a = id r.a + 1}) !;; go (n = N) (r = {a = 0}) !",
    );
}

#[test]
fn a_loop_may_pass_through_thunks_and_the_library() {
    is_constant("go n = if n == 0 then 0 else id (go (n - 1));; go N");
    is_constant("go n = later n go;; go N");
    is_constant("go n = ({true = 0} << {+ false = go (n - 1)}) (n == 0);; go N");
}

#[test]
fn cyclic_garbage_is_freed() {
    is_constant(
        "go n = if n == 0 then 0 else let ring = [cons n [cons n ring]] in go (skip 2 ring - 1);; go N",
    );
}

#[test]
fn a_store_keeps_a_short_stream_and_not_a_large_one() {
    let wide = "x".repeat(4000);
    let text = format!(
        r#"toUpper :: String -> String;; all = up 0;; texts n = let s = toUpper "{wide}" in seq s [cons n [cons s (texts n)]];;
           large = texts 0;; skip 10000 all;; skip 100000 large"#
    );
    let (program, terms) = link_texts(&[LIBRARY, &text]);
    let evaluator = Evaluator {
        program: &program,
        is_library: &|_| false,
        interrupt: &Interrupt::default(),
        is_stressed: false,
    };
    let mut store = Store::default();
    for term in terms {
        evaluator.print_with(&mut store, &[term], &mut Vec::new()).unwrap();
        assert!((30_000..40_000).contains(&store.data.heap.size_with_text()));
    }
}
