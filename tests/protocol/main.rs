//! The language server, tested as an editor meets it: a real process, over real standard input and output.

mod actions;
mod completion;
mod diagnostics;
mod editor;
mod files;
mod formatting;
mod hover;
mod languages;
mod navigation;
mod outline;
mod process;
mod rename;
mod running;
mod sessions;
mod survival;
mod sweep;
mod sync;
mod text;
