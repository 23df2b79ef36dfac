//! The exact view.

use hop_base::language::TypeView;

#[test]
fn the_exact_view_writes_each_value_and_use() {
    super::shows(
        TypeView::Exact,
        r"count t = {tip = 1, fork l r = count l + count r} t;; -- A -> Int where A = [fork A A] | [tip]
        corner p = {across = p.x, down = p.y};; -- ([x] -> a) & ([y] -> b) -> {across: a, down: b}
        toggle s = {on = [off], off = [on]} s;; -- ((off: [on], on: [off]) -> a) -> a
        preset f = f (gain = 3);; -- ((gain: Int) => a) -> a
        ignore _ = 0;; -- Any -> Int
        itself x = x x;; -- a -> b where a <: a -> b
        layered base = base << {+ x = 1} << {+ y = 2};; -- a -> a << {+ x: Int, y: Int}",
    );
}
