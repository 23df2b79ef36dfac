//! Runs programs.

use hop_base::{
    Db, File, TextRange,
    language::{Job, Repl, Running, Supported, Task},
};

impl Running for crate::Hop {
    fn runnables(&self, _db: &dyn Db, _file: File) -> Vec<TextRange> {
        Vec::new()
    }

    fn prepare(&self, _db: &dyn Db, _file: File, _task: Task) -> Supported<Job> {
        Err("the evaluator is not built yet".into())
    }

    fn repl(&self) -> Box<dyn Repl> {
        unimplemented!("the REPL is not built yet")
    }
}
