//! What each construct translates to, and how terms print.

use hop_calculus::translate_global;
use insta::assert_snapshot;

fn translated(text: &str) -> String {
    let (program, parts) = crate::link(text);
    let print = |&id| translate_global(&program.globals[id]).unwrap().wrapped("");
    parts.iter().map(print).collect::<Vec<_>>().join("\n")
}

#[test]
fn parameters_are_levels() {
    assert_snapshot!(translated(r"
        \f n -> f n;;
        \(low high) -> high - low;;
        \n (n m) k -> n + ^^n + m + ^^^n;;
        \outer@(n) (*) -> n * outer@n;;
        \n n n n n n -> n + ^n + ^^^^n;;
    "), @r"
    λf. λn. f_ι(ι = n_ι)!
    λx. x_high - x_low
    λn. λx. λk. ((x_n + n_ι) + x_m) + ε
    λouter. λx. x_n * outer_n
    λn. λn'. λn''. λn'''. λn'4. λn'5. (n'5_ι + n'4_ι) + n'_ι
    ");
}

#[test]
fn data_are_functions() {
    assert_snapshot!(translated(r#"
        {port = 80, "a b" = 0.5};;
        {+ twice n = n * 2};;
        \r e -> (r << e).port;;
        [move 1 (dy = "up") !];;
        #[7];;
        \k -> '(n + ^k);;
    "#), @r#"
    λx. x_ι(port = 80)("a b" = 0.5)!
    λx. x_ι(twice = λn. n_ι * 2)
    λr. λe. (λx. r_ι(ι = e_ι(ι = x_ι)!)!)(ι = λx. x_port)!
    λx. x_move(ι = 1)!(dy = "up")!
    λx. x_cons(ι = 7)!(ι = λy. y_nil)!
    λk. λx. x_ι(ι = λy. y_n + k_ι)!
    "#);
}

#[test]
fn sugar_goes_away_and_let_stays() {
    assert_snapshot!(translated(r"
        \p -> if p then 1 else -2;;
        \p q -> p && q;;
        \p q -> p || q;;
        let ping = pong, pong = ? in ping;;
    "), @r"
    λp. (λx. x_ι(true = 1)(false = 0 - 2)!)(ι = p_ι)!
    λp. λq. (λx. x_ι(true = q_ι)(false = λy. y_false)!)(ι = p_ι)!
    λp. λq. (λx. x_ι(true = λy. y_true)(false = q_ι)!)(ι = p_ι)!
    let x_ping = x_pong, x_pong = ? in x_ping
    ");
}

#[test]
fn a_long_term_wraps() {
    assert_snapshot!(translated(r"
        depth tree = {leaf = 0, fork left right = if depth left < depth right then depth right else 1} tree;;
    "), @r"
    λtree.
      (λx.
        x_ι
          (leaf = 0)
          (fork = λleft. λright.
            (λy. y_ι(true = depth(ι = right_ι)!)(false = 1)!)
              (ι = depth(ι = left_ι)! < depth(ι = right_ι)!)!)!)
        (ι = tree_ι)!
    ");
}

#[test]
fn long_chains_print_in_linear_space() {
    let elements = vec!["1"; 20_000];
    for chain in [format!("#[{}]", elements.join(", ")), elements.join(" + ")] {
        assert!(translated(&chain).len() < 20 * chain.len());
    }
}
