//! Turns a file's bytes into text, and back into bytes of the same encoding.

use hop_base::{Contents, Fault, TextRange, TextSize};

const MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Units {
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    units: Units,
    has_mark: bool,
}

impl Encoding {
    pub(crate) fn detect(bytes: &[u8]) -> Self {
        let (units, has_mark) = match bytes {
            [0xef, 0xbb, 0xbf, ..] => (Units::Utf8, true),
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => (Units::Utf32, true),
            [0xff, 0xfe, ..] => (Units::Utf16Le, true),
            [0xfe, 0xff, ..] => (Units::Utf16Be, true),
            _ => (unmarked_units(bytes), false),
        };
        Self { units, has_mark }
    }

    pub(crate) fn is_utf8(self) -> bool {
        self.units == Units::Utf8
    }

    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let marked = if self.has_mark { format!("{MARK}{text}") } else { text.to_owned() };
        match self.units {
            Units::Utf16Le => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Units::Utf16Be => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Units::Utf8 | Units::Utf32 => marked.into_bytes(),
        }
    }
}

/// Source text in UTF-8 has no zero bytes, while in UTF-16 each space and line end has one, always on the same side.
fn unmarked_units(bytes: &[u8]) -> Units {
    const SAMPLE_BYTES: usize = 1024;
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let count = |is_ascii: fn(&[u8]) -> bool| sample.chunks_exact(2).filter(|pair| is_ascii(pair)).count();
    let little = count(|pair| pair[0] != 0 && pair[0].is_ascii() && pair[1] == 0);
    let big = count(|pair| pair[1] != 0 && pair[1].is_ascii() && pair[0] == 0);
    match sample {
        [1..=127, 0, 0, 0, 1..=127, 0, 0, 0, ..] | [0, 0, 0, 1..=127, 0, 0, 0, 1..=127, ..] => Units::Utf32,
        // A few zero bytes, or some on both sides, are damage and not an encoding.
        _ if little.max(big) * 10 <= sample.len() => Units::Utf8,
        _ if little > big * 4 => Units::Utf16Le,
        _ if big > little * 4 => Units::Utf16Be,
        _ => Units::Utf8,
    }
}

/// A code page is never guessed, since a wrong guess would change strings without a word.
pub(crate) fn decode(bytes: &[u8]) -> Contents {
    let decoder = match Encoding::detect(bytes).units {
        Units::Utf8 => encoding_rs::UTF_8,
        Units::Utf16Le => encoding_rs::UTF_16LE,
        Units::Utf16Be => encoding_rs::UTF_16BE,
        Units::Utf32 => {
            return Contents::fault(Fault::Unreadable("it is in UTF-32; save it as UTF-8".into()));
        }
    };
    let (text, is_damaged) = decoder.decode_with_bom_removal(bytes);
    let fault = is_damaged.then(|| first_fault(decoder, bytes));
    Contents { text: text.as_ref().into(), fault }
}

fn first_fault(decoder: &'static encoding_rs::Encoding, bytes: &[u8]) -> Fault {
    // The decoder stops when it is out of room, and UTF-16 grows by less than this.
    let mut sound = String::with_capacity(bytes.len() * 2 + 8);
    let (result, read) =
        decoder.new_decoder_with_bom_removal().decode_to_string_without_replacement(bytes, &mut sound, true);
    let message = match result {
        encoding_rs::DecoderResult::Malformed(length, after) if decoder == encoding_rs::UTF_8 => {
            let byte = [bytes[read - usize::from(length + after)]];
            let (western, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&byte);
            format!(
                "this file is not in UTF-8: the byte 0x{:02X} here would be `{western}` in Windows-1252\n\
                 it was probably saved in a legacy code page; save it again with the encoding UTF-8",
                byte[0]
            )
        }
        _ => "this file is in UTF-16, but half a character is missing here\nsave it again with the encoding UTF-8"
            .into(),
    };
    Fault::Encoding {
        range: TextRange::at(TextSize::of(&sound), TextSize::of(char::REPLACEMENT_CHARACTER)),
        message,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_comes_back_as_it_was() {
        let text = "größe = \"🦀\";;\r\n";
        for units in [Units::Utf8, Units::Utf16Le, Units::Utf16Be] {
            for has_mark in [false, true] {
                let encoding = Encoding { units, has_mark };
                let bytes = encoding.encode(text);
                assert_eq!(Encoding::detect(&bytes), encoding);
                assert_eq!(decode(&bytes), Contents::text(text));
            }
        }
    }

    #[test]
    fn a_fault_lies_on_the_first_bad_byte_and_not_on_a_written_replacement_character() {
        let contents = decode(b"\xef\xbb\xbf\xef\xbf\xbd caf\xe9 \xff");
        let Some(Fault::Encoding { range, message }) = contents.fault else { panic!("no fault") };
        assert_eq!(range, TextRange::new(7.into(), 10.into()));
        assert_eq!(&contents.text[range], "\u{fffd}");
        assert!(message.contains("0xE9") && message.contains('é'), "{message}");
    }

    #[test]
    fn utf16_that_is_cut_short_is_a_fault() {
        let Some(Fault::Encoding { range, .. }) = decode(b"\xff\xfea\0b").fault else { panic!("no fault") };
        assert_eq!(range.start(), 1.into());
    }
}
