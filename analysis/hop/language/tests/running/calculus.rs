//! The views of a file through the λN calculus.

use hop_base::language::{Checking, Task, TypeView};
use hop_language::HOP;

use crate::fixture;

#[test]
fn the_views_reach_imports_and_the_prelude() {
    let fixture = fixture(
        "import \"unit.hop\" as unit;; size = stringLength (id unit.name);; lost = nowhere;; unit.name;; 1\n\
         == unit.hop\nname = \"m\";;",
    );
    let translation = HOP.translate(&fixture.db, fixture.file, None).unwrap();
    assert_eq!(Vec::from_iter(translation.lines().skip(1).take(2)), ["lost = ε", "unit(ι = λx. x_name)!"]);
    assert_eq!(fixture.type_of("size", TypeView::Core), "Int");
    insta::assert_snapshot!(fixture.run(Task::Reduce { steps: 5 }).success(), @r#"
                    unit.name
    → unfold        "m"
    -- normal form after 1 step

                    1
    -- normal form after 0 steps
    "#);
}
