//! Bytes to text, and back to the same bytes.

use encoding_rs::WINDOWS_1252;

const BOM: char = '\u{feff}';
const BINARY: &str = "it is a binary file, not the text of a program";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Encoding {
    form: Form,
    has_bom: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Form {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
    /// Every byte has a character, so text in another code page is also written back unharmed.
    Windows1252,
}

/// The text without its byte-order mark, or why there is none.
pub(super) fn decode(bytes: &[u8]) -> Result<(String, Encoding), String> {
    // The mark of UTF-32 starts with that of UTF-16.
    for form in [Form::Utf8, Form::Utf32Le, Form::Utf32Be, Form::Utf16Le, Form::Utf16Be] {
        if let Some(rest) = bytes.strip_prefix(&form.encode(&BOM.to_string())[..]) {
            return match form.decode(rest) {
                Some(text) if text.contains('\0') => Err(BINARY.to_owned()),
                Some(text) => Ok((text, Encoding { form, has_bom: true })),
                None => Err(format!(
                    "its byte-order mark says {}, but what follows is damaged or in another \
                     encoding; save it again as UTF-8",
                    form.name()
                )),
            };
        }
    }
    let forms = if bytes.contains(&0) {
        [Form::Utf16Le, Form::Utf16Be]
    } else {
        [Form::Utf8, Form::Windows1252]
    };
    let guess = |form: Form| {
        let text = form.decode(bytes).filter(|text| form.is_plausible(text))?;
        Some((text, Encoding { form, has_bom: false }))
    };
    forms.into_iter().find_map(guess).ok_or_else(|| BINARY.to_owned())
}

pub(super) fn is_binary(bytes: &[u8]) -> bool {
    decode(bytes).is_err_and(|why| why == BINARY)
}

impl Encoding {
    /// Bytes that [`decode`] reads as `text` again, or why there are none.
    pub(super) fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        let mut bytes = if self.has_bom { self.form.encode(&BOM.to_string()) } else { Vec::new() };
        bytes.extend(self.form.encode(text));
        match decode(&bytes) {
            Ok((read, _)) if read == text => Ok(bytes),
            _ => Err(format!(
                "the new text can't be saved as {}; save the file as UTF-8 first",
                self.form.name()
            )),
        }
    }
}

impl Form {
    fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le | Self::Utf16Be => "UTF-16",
            Self::Utf32Le | Self::Utf32Be => "UTF-32",
            Self::Windows1252 => "Windows-1252",
        }
    }

    fn decode(self, bytes: &[u8]) -> Option<String> {
        let encoding = match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Utf16Le => encoding_rs::UTF_16LE,
            Self::Utf16Be => encoding_rs::UTF_16BE,
            Self::Windows1252 => WINDOWS_1252,
            Self::Utf32Le => return decode_utf32(bytes, u32::from_le_bytes),
            Self::Utf32Be => return decode_utf32(bytes, u32::from_be_bytes),
        };
        Some(encoding.decode_without_bom_handling_and_without_replacement(bytes)?.into_owned())
    }

    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.as_bytes().to_vec(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf32Le => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            Self::Utf32Be => text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            Self::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
        }
    }

    /// Whether a file without a byte-order mark, read in this form, looks like text. Almost any
    /// bytes decode as UTF-16 or Windows-1252.
    fn is_plausible(self, text: &str) -> bool {
        if self == Self::Utf8 {
            return true;
        }
        let count = |test: fn(&char) -> bool| text.chars().filter(test).count();
        let length = count(|_| true);
        let controls = count(|character| {
            character.is_ascii_control() && !"\t\n\r\u{c}\u{1a}".contains(*character)
        });
        let has_enough_ascii = self == Self::Windows1252 || count(char::is_ascii) * 4 >= length;
        !text.contains('\0') && controls * 25 <= length && has_enough_ascii
    }
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect()
}
