//! Runs code blocks by their tags. The blocks of one page share a folder, which starts with a copy of `examples`.
//!
//! | Tag | Means |
//! |---|---|
//! | `hop`, `tinybang`, `mlart` | checks without errors |
//! | … `error=CODE`, `warning=CODE`, `hint=CODE` | gets that diagnostic, when it is checked or else when it is run |
//! | … `fails=CODE` | gets that error when it is run or exported, and not before |
//! | … `file=NAME` | is saved under that name; also for `json` |
//! | `output`, `types` | is what `hop run` or `hop type` prints for the last program |
//! | `console` | holds `$ ` lines, each followed by all that it prints |
//! | `sh`, `lua`, `elisp`, `toml` | is run by `.ci/run`, in its steps `manual` and `editors` |
//! | `json` | parses |
//! | `text` | is not code |
//! | any other | is refused |

use hop_harness::in_repository;

use crate::{
    LANGUAGES, assert_none,
    blocks::{Block, blocks},
    pages, read,
    support::Folder,
};

#[test]
fn the_code_in_the_manual_does_what_it_says() {
    let written = pages().into_iter().filter(|page| !page.starts_with("docs/diagnostics/"));
    assert_none(&written.flat_map(|page| problems(&page, &read(&page))).collect::<Vec<_>>());
}

#[test]
fn the_examples_of_each_diagnostic_raise_it_and_mend_it() {
    let pages = LANGUAGES.map(|language| language.info());
    assert_none(&pages.iter().flat_map(|info| problems(info.name, info.explanations)).collect::<Vec<_>>());
}

#[test]
fn a_block_that_lies_is_caught() {
    for page in [
        "```hop\nx = y;;\n```",
        "```hop error=syntax\nx = y;;\n```",
        "```hop\n1;;\n```\n```output\n2\n```",
        "```hop\nx = 1;;\n```\n```types\nx :: String\n```",
        "```console\n$ hop --version\nhop\n```",
        "## unused-local\n```hop warning=unused-local\nlet a = 1 in 2\n```\n```hop\nlet b = 1 in 2\n```",
        "```json\n{\n```",
        "```\nx\n```",
    ] {
        assert_eq!(problems("page", page).len(), 1, "{page}");
    }
}

fn problems(name: &str, text: &str) -> Vec<String> {
    let mut page = Page { folder: Folder::with(&[]), program: String::new(), raised: None };
    page.folder.run(&format!("cp -R '{}' .", in_repository("examples").display()));
    let problem =
        |block: &Block<'_>| Some(format!("{name}:{}: {}", block.line, page.try_block(block).err()?));
    blocks(text).iter().filter_map(problem).collect()
}

struct Page {
    folder: Folder,
    /// The file of the last program.
    program: String,
    /// The last diagnostic that an example was to raise, and the command that raised it.
    raised: Option<(String, &'static str)>,
}

impl Page {
    fn try_block(&mut self, block: &Block<'_>) -> Result<(), String> {
        if let Some(name) = block.tag("file") {
            self.folder.write(name, &block.text);
        }
        if let Some(language) = LANGUAGES.iter().find(|language| language.info().id == block.kind()) {
            self.program =
                block.tag("file").map_or(format!("example.{}", language.info().extension), Into::into);
            self.folder.write(&self.program, &block.text);
            return match block.diagnostic() {
                Some((severity, code)) => self.try_wrong_program(block, severity, code),
                None => self.try_sound_program(block),
            };
        }
        match block.kind() {
            "output" => same(&block.text, &self.folder.run(&format!("hop run {}", self.program)).stdout),
            "types" => same(&block.text, &self.folder.run(&format!("hop type {}", self.program)).stdout),
            "console" => self.try_console(&block.text),
            // A file is judged by the program that imports it, and may be broken on purpose.
            "json" if block.tag("file").is_some() => Ok(()),
            "json" => serde_json::from_str::<serde_json::Value>(&block.text)
                .map(drop)
                .map_err(|error| error.to_string()),
            "sh" | "lua" | "elisp" | "toml" | "text" => Ok(()),
            kind => Err(format!("nothing runs a block tagged `{kind}`")),
        }
    }

    fn output_of(&self, command: &str) -> String {
        self.folder.run(&format!("hop {command} {} 2>&1", self.program)).stdout
    }

    fn try_wrong_program(&mut self, block: &Block<'_>, severity: &str, code: &str) -> Result<(), String> {
        let raises = |command: &&str| self.output_of(command).contains(&format!("{severity}[{code}]"));
        // Export comes before run, since it refuses an endless value that a run would go on printing.
        let command = ["check", "export", "run", "run --unchecked"].into_iter().find(raises);
        let command =
            command.ok_or_else(|| format!("no {severity} `{code}` in:\n{}", self.output_of("check")))?;
        if block.tag("fails").is_some() && command == "check" {
            return Err(format!("`{code}` is found before it runs"));
        }
        self.raised = Some((code.into(), command));
        Ok(())
    }

    /// Under the heading of a code, it is also the mended example, and must not get that code.
    fn try_sound_program(&self, block: &Block<'_>) -> Result<(), String> {
        let checked = self.folder.run(&format!("hop check {}", self.program));
        if checked.status != 0 {
            return Err(checked.stdout + &checked.stderr);
        }
        match self.raised.as_ref().filter(|(code, _)| code == block.heading) {
            Some((code, command)) if self.output_of(command).contains(&format!("[{code}]")) => {
                Err(self.output_of(command))
            }
            _ => Ok(()),
        }
    }

    fn try_console(&self, text: &str) -> Result<(), String> {
        let (mut transcript, mut status) = (String::new(), 0);
        for line in text.lines().filter_map(|line| line.strip_prefix("$ ")) {
            // The status is carried over for `echo $?`.
            let ran = self.folder.run(&format!("exec 2>&1; (exit {status}); {line}"));
            transcript += format!("$ {line}\n{}", ran.stdout).trim_end();
            transcript.push('\n');
            status = ran.status;
        }
        same(text, &transcript)
    }
}

/// White space at the ends of lines is invisible on a page, so it does not count.
fn same(said: &str, printed: &str) -> Result<(), String> {
    if said.trim_end().lines().map(str::trim_end).eq(printed.trim_end().lines().map(str::trim_end)) {
        Ok(())
    } else {
        Err(format!("the page says\n{said}but hop prints\n{printed}"))
    }
}
