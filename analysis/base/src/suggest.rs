//! Finds the name that a misspelt one was meant to be.

/// The candidate closest to `name`, if one is close enough to be a slip. Ties go to the one
/// that starts most alike, and then to the alphabet.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = name.chars().count();
    // A one-letter name is one slip from every other, so only its case can be wrong.
    let allowed = if length < 2 { 0 } else { (length / 3).clamp(1, 3) };
    let lowered = name.to_lowercase();
    // Each slip adds or drops at most one letter, which rules most candidates out for next to nothing.
    let own = letters(name);
    let has_its_letters =
        |other: u64| (own & !other).count_ones().max((other & !own).count_ones()) as usize <= allowed;
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.chars().count().abs_diff(length) <= allowed)
        .filter(|candidate| !(name.is_ascii() && candidate.is_ascii()) || has_its_letters(letters(candidate)))
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|&(distance, candidate)| {
            let common = name.chars().zip(candidate.chars()).take_while(|(a, b)| a == b).count();
            (distance, std::cmp::Reverse(common), candidate)
        })
        .map(|(_, candidate)| candidate)
}

/// The characters of an ASCII name, as a set of bits that ignores case.
fn letters(name: &str) -> u64 {
    name.bytes().fold(0, |set, byte| set | 1 << (byte.to_ascii_uppercase() % 64))
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_only_what_is_close() {
        assert_eq!(nearest("colur", ["width", "colour"]), Some("colour"));
        assert_eq!(nearest("nmae", ["name", "game"]), Some("name"));
        assert_eq!(nearest("X", ["y", "x"]), Some("x"));
        assert_eq!(nearest("set", ["get", "sets"]), Some("sets"));
        assert_eq!(nearest("x", ["y"]), None);
        assert_eq!(nearest("height", ["width"]), None);
    }
}
