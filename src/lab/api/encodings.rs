//! The encodings in which the page reads and saves files. They include every one that detection can return.

use serde_json::{Map, Value, json};

use crate::source::Encoding;

/// The encodings that a browser's `TextDecoder` supports.
#[rustfmt::skip]
const WEB_ENCODINGS: &[&str] = &[
    "UTF-8", "UTF-16LE", "UTF-16BE", "windows-874", "windows-1250", "windows-1251", "windows-1252", "windows-1253",
    "windows-1254", "windows-1255", "windows-1256", "windows-1257", "windows-1258", "GBK", "Big5", "Shift_JIS", "EUC-JP",
    "EUC-KR", "ISO-8859-2", "ISO-8859-3", "ISO-8859-4", "ISO-8859-5", "ISO-8859-6", "ISO-8859-7", "ISO-8859-8",
    "ISO-8859-10", "ISO-8859-13", "ISO-8859-14", "ISO-8859-15", "ISO-8859-16", "KOI8-R", "KOI8-U", "macintosh",
    "x-mac-cyrillic", "IBM866",
];

const DOS_CODE_PAGES: &[u16] =
    &[437, 720, 737, 775, 850, 852, 855, 857, 858, 860, 861, 862, 863, 864, 865, 869];

/// Maps each encoding's name to null, or for a DOS code page to the character of each byte.
pub fn list_encodings() -> Map<String, Value> {
    let web_encodings = WEB_ENCODINGS.iter().map(|&name| (name.to_owned(), Value::Null));
    let dos_code_pages = DOS_CODE_PAGES.iter().filter_map(|number| {
        let encoding: Encoding = format!("cp{number}").parse().ok()?;
        let byte_table = (0..=u8::MAX).map(|byte| json!(encoding.character(byte))).collect();
        Some((encoding.name().to_owned(), byte_table))
    });
    web_encodings.chain(dos_code_pages).collect()
}
