//! Each HOP program in `examples/` checks without a warning and gives what its snapshot holds. So do the types of the tour.

use std::{fmt::Write, fs};

use hop_base::language::{Task, TypeView};
use hop_harness::in_repository;

use crate::{assert_clean, fixture};

#[test]
fn the_examples_check_and_run() {
    let read = |name: &str| fs::read_to_string(in_repository("examples").join(name)).unwrap();
    let service = read("service.json");
    let names = fs::read_dir(in_repository("examples")).unwrap().map(|entry| entry.unwrap().file_name());
    for name in names.filter_map(|name| name.into_string().ok()).filter(|name| name.ends_with(".hop")) {
        let fixture = fixture(&format!("{}\n== service.json\n{service}", read(&name)));
        assert_clean(&fixture);
        let task = if name == "environments.hop" { Task::Export } else { Task::Run };
        let mut report = fixture.run(task).success();
        if name == "tour.hop" {
            for (name, shown) in fixture.types(TypeView::Readable) {
                _ = writeln!(report, "{name} :: {shown}");
            }
        }
        insta::assert_snapshot!(name.trim_end_matches(".hop"), report, &name);
    }
}
