//! The grammar of the command line. Its doc comments are the text of `--help`.

use std::{path::PathBuf, time::Duration};

use clap::{
    Args, Parser, Subcommand, ValueEnum, ValueHint,
    builder::PossibleValuesParser,
    error::{ContextKind, ContextValue},
};

use crate::{
    languages::{self, LANGUAGES},
    limits::Limits,
};

const EPILOGUE: &str = "\
A file's extension gives its language: .hop (HOP), .tb (TinyBang) or .art (ML-ART). `-` is standard input.
Exit status: 0 fine, 1 the program is wrong, 2 the call or a file is unusable.";

#[derive(Parser)]
#[command(name = "hop", version, about, after_help = EPILOGUE)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// The language of standard input, of the REPL, and of files with another extension
    #[arg(long, short, global = true, display_order = 100, value_parser = language_ids())]
    pub(crate) language: Option<String>,
    /// When to colour the output
    #[arg(long, global = true, display_order = 101, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: clap::ColorChoice,
}

impl Arguments {
    /// Ends the process if they are wrong, or ask for help.
    pub(crate) fn read() -> Self {
        Self::try_parse().unwrap_or_else(|mut error| {
            if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
                && languages::for_path(word.as_ref()).is_some()
            {
                let tip = "to run a program, use `hop run FILE`";
                error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
            }
            error.exit()
        })
    }
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Check files and folders, and what they import
    Check {
        /// Folders are searched, honouring .gitignore
        #[arg(default_value = ".", value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[arg(long, default_value = "human", help = "How to print diagnostics")]
        format: Format,
    },
    /// Print the type of each definition
    Type {
        #[command(flatten)]
        source: Source,
        /// Only this definition
        name: Option<String>,
        /// Print the types as they were inferred, with their constraints
        #[arg(long)]
        exact: bool,
        /// Print the types of the λN translation
        #[arg(long, conflicts_with = "exact")]
        core: bool,
    },
    /// Check a program, then run it
    Run {
        #[command(flatten)]
        source: Source,
        /// Run it without checking its types
        #[arg(long)]
        unchecked: bool,
        #[command(flatten)]
        limits: LimitFlags,
    },
    /// Evaluate what you type
    Repl {
        /// A program to load first
        #[arg(value_hint = ValueHint::FilePath)]
        file: Option<PathBuf>,
        #[command(flatten)]
        limits: LimitFlags,
    },
    /// Print the last bare term as JSON
    Export {
        #[command(flatten)]
        source: Source,
        /// Write to this file, which a failure leaves as it was
        #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
        output: Option<PathBuf>,
        #[command(flatten)]
        limits: LimitFlags,
    },
    /// Format files and folders in place
    Fmt {
        /// Folders are searched, honouring .gitignore; `-` is formatted to standard output
        #[arg(default_value = ".", value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Change nothing, and fail if a file is not formatted
        #[arg(long)]
        check: bool,
    },
    /// Explain a diagnostic, or list them all
    Explain {
        /// The word in brackets after `error` or `warning`
        code: Option<String>,
    },
    /// Say whether a new version of a file can replace the old one
    Compat {
        /// The version that others use today
        #[arg(value_hint = ValueHint::FilePath)]
        old: PathBuf,
        /// The version that is to replace it
        #[arg(value_hint = ValueHint::FilePath)]
        new: PathBuf,
    },
    /// Print the translation: λN for HOP, A-normal form for TinyBang
    Translate {
        #[command(flatten)]
        source: Source,
        /// Only this definition
        name: Option<String>,
    },
    /// Reduce each bare term in the λN calculus, step by step
    Reduce {
        #[command(flatten)]
        source: Source,
        /// The most steps to take for each term
        #[arg(long, default_value_t = 1000, value_name = "COUNT")]
        steps: usize,
        #[command(flatten)]
        limits: LimitFlags,
    },
    /// Serve the Language Server Protocol on standard input and output
    Lsp {
        /// Accepted for editors that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
    /// Print a script that completes hop's commands in a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct Source {
    /// A program, or `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// With the source, for people
    Human,
    /// One object a line, for programs
    Json,
}

#[derive(Args)]
pub(crate) struct LimitFlags {
    /// Stop an evaluation that takes more memory than this
    #[arg(long, value_name = "MB", default_value_t = 2048, value_parser = clap::value_parser!(u32).range(1..))]
    memory_limit: u32,
    /// Stop an evaluation that takes longer than this
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl From<LimitFlags> for Limits {
    fn from(flags: LimitFlags) -> Self {
        Self { time: flags.time_limit, megabytes: flags.memory_limit as usize }
    }
}

fn language_ids() -> PossibleValuesParser {
    PossibleValuesParser::new(LANGUAGES.iter().map(|language| language.info().id))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above zero")
}
