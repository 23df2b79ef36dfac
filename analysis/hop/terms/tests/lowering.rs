//! What terms and types lower to, and what lowering reports.

use hop_terms::*;

fn show(body: &Body, id: ExprId) -> String {
    let of = |id: &ExprId| show(body, *id);
    let names = |level: &LevelId| {
        let binder = |id: &BinderId| match body[*id].value {
            Some(value) => format!("{}={}", body[*id].name, of(&value)),
            None => body[*id].name.to_string(),
        };
        body[*level].binders.iter().map(binder).collect::<Vec<_>>().join(",")
    };
    let steps = |steps: &[Step]| -> String {
        let step = |step: &Step| match step {
            Step::Apply(argument) => format!(" {}", of(argument)),
            Step::Bind { label, value } => format!(" {}={}", body[*label], of(value)),
            Step::Close => " !".into(),
        };
        steps.iter().map(step).collect()
    };
    match &body[id] {
        Expr::Local(binder) => format!("{}{}", body[*binder].name, body[*binder].level.into_raw()),
        Expr::Global(reference) => body[*reference].name.to_string(),
        Expr::Int(value) => value.to_string(),
        Expr::Lambda { level, body } => format!("(\\{} {})", names(level), of(body)),
        Expr::Quote { level, body } => format!("('{} {})", names(level), of(body)),
        Expr::Let { level, body } => format!("(let {} {})", names(level), of(body)),
        Expr::If { condition, then, otherwise } => {
            format!("(if {} {} {})", of(condition), of(then), of(otherwise))
        }
        Expr::Binary { operator, left, right } => format!("({operator:?} {} {})", of(left), of(right)),
        Expr::Negate(operand) => format!("(- {})", of(operand)),
        Expr::Steps { head, steps: list } => format!("({}{})", of(head), steps(list)),
        Expr::Variant { label, steps: list } => format!("[{}{}]", body[*label], steps(list)),
        Expr::Select { record, label } => format!("{}.{}", of(record), body[*label]),
        Expr::Record(fields) | Expr::Extension(fields) => {
            fields.iter().map(|field| format!("<{} {}>", body[field.label], of(&field.value))).collect()
        }
        other => format!("{other:?}"),
    }
}

#[track_caller]
fn lowers(text: &str, expected: &str) {
    let ItemKind::Value { body, .. } = &lower_text(text)[0].1.kind else { panic!("not a term") };
    assert_eq!(show(body, body.root), expected);
}

#[track_caller]
fn reports(text: &str, expected: &[(&str, &str)]) {
    let items = lower_text(text);
    let problems = items
        .iter()
        .flat_map(|(start, item)| item.problems.iter().map(move |p| (p.code, &text[p.range + start])));
    assert_eq!(problems.collect::<Vec<_>>(), expected);
}

#[test]
fn operators_bind_by_precedence_and_to_the_left() {
    lowers("a - b - c * -d e", "(Subtract (Subtract a b) (Multiply c (- (d e))))");
    lowers("a || b && c < d << e ++ f", "(Or a (And b (Less c (Concatenate d (Append e f)))))");
    lowers("1 + if a then 2 else if b then 3 else 4 + 5", "(Add 1 (if a 2 (if b 3 (Add 4 5))))");
    lowers("f r.a.\"b c\" (in = 1) ! [k 2]", "(f r.a.b c in=1 ! [k 2])");
    lowers("-9223372036854775808", "-9223372036854775808");
    lowers("f ? x ?y", "(f Hole(None) x Hole(Some(\"y\")))");
}

#[test]
fn names_follow_the_scope_stack() {
    lowers("\\n n -> n ^n ^^n", "(\\n (\\n (n1 n0 n)))");
    lowers("f top@(n, m) (n) = top@n n m", "(\\n,m (\\n (n0 n1 m0)))");
    lowers("λn → '(n ^n (\\k -> k n g) ^g)", "(\\n ('n,g (n1 n0 (\\k (k2 n1 g1)) g)))");
    lowers("\\all@(*) -> '(all@n)", "(\\n (' n0))");
    lowers("let a = b, b k = a in let a = ^a in a", "(let a=b0,b=(\\k a0) (let a=a0 a2))");
    lowers("\\e\u{301} λόγος -> é λόγος", "(\\é (\\λόγος (é0 λόγος1)))");
}

#[test]
fn a_broken_item_keeps_what_parsed() {
    lowers("v = ((build 2).", "(Missing (build 2))");
    lowers("f r = {a = r., b = 1 +, c = 2", "(\\r <a (Missing r0)><b (Add 1 Missing)><c 2>)");
}

#[test]
fn slips_are_reported_once() {
    reports("{a = 1, \"a\" = 2}", &[("duplicate-label", "\"a\"")]);
    reports("\\(k k) -> k;; let j = 1, j = 2 in j", &[("duplicate-name", "k"), ("duplicate-name", "j")]);
    reports("(f (k = 1)) (k = 2) ! (k = 3)", &[("duplicate-bind", "k")]);
    reports("\\k -> ^^k;; \\top@(k) -> tpo@k", &[("unknown-level", "^^k"), ("unknown-level", "tpo")]);
    reports("f k _j = let m = 1 in 2", &[("unused-parameter", "k"), ("unused-local", "m")]);
    reports("f k = (1 +", &[("syntax", "+")]);
    reports("f :: {k: a, k: a};; type T a a = a", &[("duplicate-label", "k"), ("duplicate-name", "a")]);
}

#[test]
fn arrows_nest_to_the_right_and_take_both_kinds_of_parameter() {
    let items = lower_text("f :: (Int, k: m.T a) -> (j?: a) => [c () a] where a <: Int");
    let ItemKind::Signature { written, .. } = &items[0].1.kind else { panic!("not a signature") };
    let Type::Where { body, clauses } = &written.types[written.root] else { panic!("no `where`") };
    assert_eq!(clauses[0].relation, Relation::Below);
    let Type::Function { parameters, result } = &written.types[*body] else { panic!("no function") };
    assert!(parameters.positional.is_some());
    let named = &written.types[parameters.named[0].value];
    assert!(matches!(named, Type::Named { module: Some(_), arguments, .. } if arguments.len() == 1));
    let Type::Binding { names, result } = &written.types[*result] else { panic!("no `=>`") };
    assert!(names[0].is_optional);
    assert!(matches!(&written.types[*result], Type::Variant { payloads, .. } if payloads.len() == 2));
}
