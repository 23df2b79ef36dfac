//! Each HOP program in `examples/` checks without a warning and gives what its snapshot holds. So do the types of the tour.

use std::{fmt::Write, fs};

use hop_base::language::{Checking, Task, TypeView};
use hop_language::HOP;

use crate::{complaints, in_repository, perform, project};

#[test]
fn the_examples_check_and_run() {
    let read = |name: &str| fs::read_to_string(in_repository("examples").join(name)).unwrap();
    let service = read("service.json");
    let names = fs::read_dir(in_repository("examples")).unwrap().map(|entry| entry.unwrap().file_name());
    for name in names.filter_map(|name| name.into_string().ok()).filter(|name| name.ends_with(".hop")) {
        let (db, file) = project(&[(&name, &read(&name)), ("service.json", &service)]);
        assert_eq!(complaints(&db, file), [""; 0], "{name}");
        let task = if name == "environments.hop" { Task::Export } else { Task::Run };
        let mut report = perform(&db, file, task).unwrap();
        if name == "tour.hop" {
            for (index, definition) in HOP.definitions(&db, file).iter().enumerate() {
                let shown = HOP.type_of(&db, file, index, TypeView::Readable).unwrap();
                _ = writeln!(report, "{} :: {shown}", definition.name);
            }
        }
        insta::assert_snapshot!(name.trim_end_matches(".hop"), report, &name);
    }
}
