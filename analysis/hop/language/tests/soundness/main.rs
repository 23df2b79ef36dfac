//! The checker on random programs, seen as the command line sees it and judged by the reference reducer.

mod checker;
mod edits;
mod overlays;
mod programs;
mod signatures;
