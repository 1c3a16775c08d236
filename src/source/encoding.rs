//! Text encodings: those of `encoding_rs`, and the DOS code pages.

use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EncoderResult, GB18030, GBK, UTF_8};
use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

/// A text encoding, parsed from a name such as `utf-16le`, `gbk`, `windows-1251` or `cp850`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Family);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    /// An encoding of the WHATWG Encoding Standard.
    Web(&'static encoding_rs::Encoding),
    /// A DOS code page number.
    Dos(u16),
}

/// The Windows code page numbers of encodings that have no `cpNNN` label.
#[rustfmt::skip]
const WINDOWS_CODE_PAGES: &[(u16, &str)] = &[
    (874, "windows-874"), (932, "shift_jis"), (936, "gbk"), (949, "euc-kr"), (950, "big5"), (1200, "utf-16le"),
    (1201, "utf-16be"), (10000, "macintosh"), (20866, "koi8-r"), (21866, "koi8-u"), (54936, "gb18030"), (65001, "utf-8"),
];

const ALIASES: [(&str, &str); 4] =
    [("utf16", "utf-16le"), ("utf16le", "utf-16le"), ("utf16be", "utf-16be"), ("macroman", "macintosh")];

const DOS_CODE_PAGES: [&str; 16] = [
    "cp437", "cp720", "cp737", "cp775", "cp850", "cp852", "cp855", "cp857", "cp858", "cp860", "cp861",
    "cp862", "cp863", "cp864", "cp865", "cp869",
];

impl FromStr for Encoding {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Encoding, Self::Err> {
        let by_label = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::from_web)
        };
        let by_number = |number: u16| match WINDOWS_CODE_PAGES.iter().find(|&&(known, _)| known == number) {
            Some((_, label)) => by_label(label),
            None => by_label(&format!("cp{number}"))
                .or(DECODING_TABLE_CP_MAP.contains_key(&number).then_some(Encoding(Family::Dos(number)))),
        };
        let lower = name.trim().to_ascii_lowercase();
        let prefixes = ["cp", "ibm", "windows", "win", "dos", "oem", "ms", ""];
        let number = prefixes
            .iter()
            .find_map(|prefix| lower.strip_prefix(prefix)?.trim_start_matches(['-', '_']).parse().ok());
        by_label(ALIASES.iter().find(|&&(alias, _)| alias == lower).map_or(name, |&(_, label)| label))
            .or_else(|| by_number(number?))
            .ok_or("not a known encoding; try utf-8, utf-16le, gbk, windows-1252 or cp850")
    }
}

impl Default for Encoding {
    fn default() -> Encoding {
        Encoding::UTF_8
    }
}

impl Encoding {
    pub(crate) const UTF_8: Encoding = Encoding::from_web(UTF_8);

    const fn from_web(encoding: &'static encoding_rs::Encoding) -> Encoding {
        Encoding(Family::Web(encoding))
    }

    /// The encoding that a byte order mark at the start of `bytes` declares.
    pub(crate) fn from_bom(bytes: &[u8]) -> Option<Encoding> {
        encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| Encoding::from_web(encoding))
    }

    /// Returns UTF-8 if `bytes` are valid UTF-8, and otherwise the code page that chardetng guesses.
    pub(crate) fn guess(bytes: &[u8]) -> Encoding {
        // The detector would agree, but validation is far faster.
        if str::from_utf8(bytes).is_ok() {
            return Encoding::UTF_8;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        Encoding::from_web(detector.guess(None, Utf8Detection::Deny))
    }

    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            Family::Web(encoding) => encoding.name(),
            Family::Dos(number) => {
                DOS_CODE_PAGES.iter().find(|name| name[2..].parse() == Ok(number)).unwrap_or(&"DOS")
            }
        }
    }

    /// Whether this is a legacy superset of ASCII, as opposed to a Unicode encoding.
    pub(crate) fn is_code_page(self) -> bool {
        match self.0 {
            Family::Web(encoding) => encoding.is_ascii_compatible() && encoding != UTF_8,
            Family::Dos(_) => true,
        }
    }

    /// The run-time encoding of a program whose source is in this encoding.
    pub(crate) fn for_program(self) -> Encoding {
        if self.is_code_page() { self } else { Encoding::UTF_8 }
    }

    /// Decodes `bytes`, replacing malformed sequences by U+FFFD.
    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        self.decoder().decode(bytes, true)
    }

    /// Decodes `bytes`, or returns `None` if they are malformed.
    pub(crate) fn decode_strictly(self, bytes: &[u8]) -> Option<String> {
        match self.0 {
            Family::Web(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
            }
            Family::Dos(number) => DECODING_TABLE_CP_MAP[&number].decode_string_checked(bytes),
        }
    }

    /// Decodes `bytes`. If they are malformed, those that are not UTF-8 become `\xNN` escapes.
    pub(crate) fn decode_with_escapes(self, bytes: &[u8]) -> String {
        self.decode_strictly(bytes).unwrap_or_else(|| {
            bytes
                .utf8_chunks()
                .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
                .collect()
        })
    }

    pub(crate) fn decoder(self) -> Decoder {
        match self.0 {
            Family::Web(encoding) => Decoder::Web(encoding.new_decoder_without_bom_handling()),
            Family::Dos(number) => Decoder::Dos(number),
        }
    }

    /// Encodes `text` in this code page, with `?` for an unmappable character. Any other encoding yields UTF-8.
    pub(crate) fn encode(self, mut text: &str) -> Vec<u8> {
        let mut encoder = match self.0 {
            Family::Dos(number) => return oem_cp::encode_string_lossy(text, ENCODING_TABLE_CP_MAP[&number]),
            _ if !self.is_code_page() || text.is_ascii() => return text.as_bytes().to_vec(),
            // The GBK decoder accepts all of GB18030, so the encoder must too.
            Family::Web(encoding) if encoding == GBK => GB18030.new_encoder(),
            Family::Web(encoding) => encoding.new_encoder(),
        };
        // No character takes more than twice its bytes in UTF-8.
        let mut bytes = Vec::with_capacity(2 * text.len() + 4);
        while let (EncoderResult::Unmappable(_), read) =
            encoder.encode_from_utf8_to_vec_without_replacement(text, &mut bytes, true)
        {
            bytes.push(b'?');
            text = &text[read..];
        }
        bytes
    }

    /// Whether every character of `text` is mappable.
    pub(crate) fn can_encode(self, text: &str) -> bool {
        self.decode(&self.encode(text)) == text
    }

    /// The character that `byte` encodes on its own, if any.
    pub(crate) fn character(self, byte: u8) -> Option<char> {
        self.for_program().decode_strictly(&[byte])?.chars().next()
    }
}

/// A streaming decoder. A chunk may end in the middle of a character.
pub(crate) enum Decoder {
    Web(encoding_rs::Decoder),
    Dos(u16),
}

impl Decoder {
    /// No chunk may follow the one for which `is_last` is set.
    pub fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        match self {
            Decoder::Web(decoder) => {
                let mut text =
                    String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
                _ = decoder.decode_to_string(bytes, &mut text, is_last);
                text
            }
            Decoder::Dos(number) => DECODING_TABLE_CP_MAP[number].decode_string_lossy(bytes),
        }
    }
}
