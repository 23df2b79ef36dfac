//! Matches a name against the letters that a user has typed so far.

/// How a name holds what is typed, in any case. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Whole,
    Prefix,
    Part,
    /// The letters are there in order, with others between them.
    Scattered,
}

impl Fit {
    pub fn of(name: &str, typed: &str) -> Option<Self> {
        if typed.is_empty() {
            return Some(Self::Prefix);
        }
        // Most names fail here, before anything is allocated.
        let mut letters = lowered(name);
        if !lowered(typed).all(|wanted| letters.any(|letter| letter == wanted)) {
            return None;
        }
        let [name, typed] = [name, typed].map(|text| lowered(text).collect::<String>());
        Some(match name.find(&typed) {
            Some(0) if name == typed => Self::Whole,
            Some(0) => Self::Prefix,
            Some(_) => Self::Part,
            None => Self::Scattered,
        })
    }
}

fn lowered(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
}

#[cfg(test)]
mod tests {
    use super::Fit::{self, *};

    #[test]
    fn a_name_fits_by_its_letters_in_any_case() {
        let fits = ["ÉTÉ", "étés", "société", "écrite_é", "tété_", "éé"].map(|name| Fit::of(name, "Été"));
        assert_eq!(fits, [Some(Whole), Some(Prefix), Some(Part), Some(Scattered), Some(Part), None]);
    }
}
