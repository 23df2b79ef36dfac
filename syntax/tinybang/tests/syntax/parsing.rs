//! Trees, and one error for each slip.

use hop_syntax_core::{Kind, SyntaxElement};
use hop_syntax_tinybang::{SyntaxKind, SyntaxNode, parse};

/// The text with brackets around each node that has several children.
fn grouped(node: &SyntaxNode) -> String {
    let children = node.children_with_tokens().filter(|child| !child.kind().is_trivia());
    let parts: Vec<_> = children
        .map(|child| match child {
            SyntaxElement::Node(node) => grouped(&node),
            SyntaxElement::Token(token) => token.text().to_owned(),
        })
        .collect();
    if parts.len() == 1 || node.kind() == SyntaxKind::Leaf {
        parts.concat()
    } else {
        format!("[{}]", parts.join(" "))
    }
}

#[test]
fn operators_bind_in_order() {
    for (text, expected) in [
        ("o 'a 1 'b 2", "[o ['a 1] ['b 2]]"),
        ("a & b c + d < e and f", "[[[[a & [b c]] + d] < e] and f]"),
        ("n & int -> n - 1 - 2", "[[n & int] -> [n - 1 - 2]]"),
        ("'k ref !o.p.q r", "[['k [ref [! [o . p . q]]]] r]"),
        ("(v) -> (v)", "[[( v )] -> [( v )]]"),
        ("o.p = 1 in c := 2 in ()", "[[[o . p] = 1 in] [c := 2 in] ()]"),
        ("if a then 1 else if b then 2 else 3", "[if a then 1 else if b then 2 else 3]"),
        ("‘on `off ’1 größe # note", "[‘on [`off [’1 größe]]]"),
    ] {
        let parsed = parse(text);
        assert_eq!((grouped(&parsed.root()), parsed.errors), (expected.to_owned(), Vec::new()));
    }
}

#[test]
fn a_slip_gets_one_error_and_spares_the_next_statement() {
    for (slip, place, words) in [
        ("let a = 1", "1", "expected `in`"),
        ("let a = 1 + in", "in", "expected an expression"),
        ("let a = (1 + 2 in", "(", "has no `)`"),
        ("let a = (1)) + 2 in", ")", "closes nothing"),
        ("let f n = n in", "n", "`let f = x -> body in`"),
        ("let rec f = n -> n in", "rec", "never recursive"),
        ("let then = 1 in", "then", "cannot be a name"),
        ("let a := 1 in", ":=", "expected `=`"),
        ("a = 1 in", "a", "expected `let`"),
        ("let a = if b then 1 in", "if", "has no `else`"),
        ("let a = if b 1 else 2 in", "if", "has no `then`"),
        ("let a = if b = 1 then 1 else 2 in", "=", "`==`"),
        ("let a = if o.b = 1 then 1 else 2 in", "=", "`==`"),
        ("let a = 1 < 2 < 3 in", "<", "do not chain"),
        ("let a = 'p 1 & 'q n -> n in", "'q", "needs parentheses"),
        ("let a = 1 + if b then 1 else 2 in", "if", "needs parentheses"),
        ("let a = m n -> m in", "n", "one pattern"),
        ("let a = 'p 0 -> 1 in", "0", "one integer"),
        ("let a = ref 'p v -> v in", "'p", "what a cell holds"),
        ("let a = 'Off in", "'Off", "needs a payload"),
        ("let a = o. in", ".", "name of a field"),
        ("o.p := 1 in", ":=", "assigned with `=`"),
        ("let c = ref 1 in c = 2 in", "=", "assigned with `:=`"),
        ("let f = (_ -> c = (!c) + 1 in !c) in", "=", "assigned with `:=`"),
        ("let a = b = 1 in", "=", "`==`"),
        ("let a = (b = 1) in", "=", "`==`"),
        ("let a = b && c in", "&&", "with `and`"),
        ("let a = b || c in", "||", "no `||`"),
        ("let a = /* why */ 1 in", "/*", "a comment starts"),
        ("let a = -1 in", "-", "negative"),
        ("let a = 2 * 3 in", "*", "no `*`"),
        ("let a = “two words” in", "“two words”", "no strings"),
        ("let a = {p = 1; q = 2} in", "{", "joined with `&`"),
        ("let a = 1\u{200b} in", "\u{200b}", "U+200B"),
        ("let a = 9223372036854775808 in", "9223372036854775808", "too large"),
        ("let f = n ->\n  let m = n\n  m in", "in", "expected an expression"),
    ] {
        let text = format!("{slip}\nlet next = 2 in\nnext");
        let parsed = parse(&text);
        let root = parsed.root::<SyntaxKind>();
        let [error] = parsed.errors.as_slice() else { panic!("{slip}: {:#?}", parsed.errors) };
        assert!(&text[error.range] == place && error.message.contains(words), "{slip}: {error:?}");
        assert!(root.children().any(|child| child.text() == "let next = 2 in"), "{slip}");
        assert_eq!(root.text(), text.as_str());
    }
}
