//! JSON's numbers, which must come out of HOP as they went in.

use hop_base::TextRange;

use crate::{Expr, Problem};

/// Seventeen digits are what programs print to name a float exactly.
const FLOAT_DIGITS: usize = 17;

/// A message cuts a longer number short.
const DIGITS_SHOWN: usize = 60;

pub(super) fn is_number(word: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    [whole, fraction, exponent].into_iter().all(is_digits) && (whole == "0" || !whole.starts_with('0'))
}

/// The value of a word of which [`is_number`] holds.
pub(super) fn number(word: &str, range: TextRange, problems: &mut Vec<Problem>) -> Expr {
    let shown = &word[..word.len().min(DIGITS_SHOWN)];
    let mut refuse = |reason: String| {
        problems.push(Problem::error(
            "inexact-number",
            range,
            reason + "\nTo keep it, write it as a string.",
        ));
        Expr::Missing
    };
    if !word.contains(['.', 'e', 'E']) {
        return word
            .parse()
            .map_or_else(|_| refuse(format!("the integer `{shown}` does not fit in 64 bits")), Expr::Int);
    }
    let (value, digits) = (word.parse().unwrap_or(f64::INFINITY), significant_digits(word));
    if !value.is_finite() || value == 0.0 && digits > 0 {
        return refuse(format!("the number `{shown}` is out of the range of a Float"));
    }
    if digits > FLOAT_DIGITS {
        let message = format!("`{shown}` has more digits than a Float holds, so it becomes `{value:?}`");
        problems.push(Problem::warning("inexact-number", range, message));
    }
    Expr::Float(value.to_bits())
}

fn significant_digits(number: &str) -> usize {
    let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    mantissa.trim_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count()
}
