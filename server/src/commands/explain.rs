//! `hop explain`.

use std::io::{self, Write};

use hop_base::Language;

use super::outcome::{Outcome, did_you_mean};
use crate::{
    explanations::{explanation, sections},
    languages::LANGUAGES,
    terminal::{BOLD, Styled},
};

pub(super) fn explain(chosen: Option<&'static dyn Language>, code: Option<&str>) -> Outcome {
    let languages = chosen.as_ref().map_or(LANGUAGES, std::slice::from_ref);
    let mut stream = Styled::stdout();
    match code {
        Some(code) => print_pages(&mut stream, languages, &bare(code))?,
        None => print_codes(&mut stream, languages)?,
    }
    Ok(stream.out.flush()?)
}

/// A code may be pasted with what stands around it: `error[mismatch]:`.
fn bare(code: &str) -> String {
    code.split(['[', ']']).nth(1).unwrap_or(code).to_lowercase()
}

fn print_codes(stream: &mut Styled, languages: &[&dyn Language]) -> io::Result<()> {
    for language in languages {
        writeln!(stream.out, "{}", stream.paint(BOLD, language.info().name))?;
        let mut codes: Vec<_> = sections(*language).map(|(code, _)| code).collect();
        codes.sort_unstable();
        for code in codes {
            writeln!(stream.out, "  {code}")?;
        }
    }
    Ok(())
}

fn print_pages(stream: &mut Styled, languages: &[&dyn Language], code: &str) -> Outcome {
    // Each text once, with the names of the languages that share it.
    let mut pages: Vec<(&str, Vec<&str>)> = Vec::new();
    for language in languages {
        let Some(page) = explanation(*language, code) else { continue };
        match pages.iter_mut().find(|(other, _)| *other == page) {
            Some((_, names)) => names.push(language.info().name),
            None => pages.push((page, vec![language.info().name])),
        }
    }
    if pages.is_empty() {
        let codes = languages.iter().flat_map(|language| sections(*language)).map(|(code, _)| code);
        let advice = did_you_mean(code, codes);
        return Err(
            format!("no diagnostic has the code `{code}`{advice}\n`hop explain` lists them all").into()
        );
    }
    for (index, (page, names)) in pages.iter().enumerate() {
        let title = stream.paint(BOLD, &format!("{code} ({})", names.join(", ")));
        writeln!(stream.out, "{}{title}\n", if index == 0 { "" } else { "\n" })?;
        print_markdown(stream, page)?;
    }
    Ok(())
}

/// Code blocks lose their fences and are indented.
fn print_markdown(stream: &mut Styled, page: &str) -> io::Result<()> {
    let mut indent = "";
    for line in page.lines() {
        if let Some(tags) = line.strip_prefix("```") {
            indent = if indent.is_empty() { "    " } else { "" };
            if let Some(caption) = caption(tags) {
                writeln!(stream.out, "  {}", stream.paint(BOLD, &caption))?;
            }
        } else {
            writeln!(stream.out, "{}", format!("{indent}{line}").trim_end())?;
        }
    }
    Ok(())
}

/// What to call a code block, by the words after its opening fence.
fn caption(tags: &str) -> Option<String> {
    let value = |key: &str| tags.split(' ').find_map(|tag| tag.strip_prefix(key));
    match (value("file="), ["error=", "warning=", "hint=", "fails="].into_iter().find_map(value)) {
        (Some(name), Some(_)) => Some(format!("Wrong, in {name}:")),
        (Some(name), None) => Some(format!("{name}:")),
        (None, Some(_)) => Some("Wrong:".into()),
        (None, None) => crate::languages::for_id(tags).map(|_| "Mended:".into()),
    }
}
