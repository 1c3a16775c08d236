//! Decoding the bytes of a file into a [`Source`].

use std::io::Read;
use std::path::Path;

use super::{Encoding, Source};
use crate::limits::SOURCE_BYTES;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Why a file could not be loaded as a [`Source`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SourceError {
    /// Opening or reading the file failed.
    #[error("cannot read {0}: {1}")]
    Unreadable(String, std::io::Error),
    /// The file exceeds the size limit.
    #[error("{0} is larger than {limit} MiB, the size limit of a source file", limit = SOURCE_BYTES >> 20)]
    TooLarge(String),
    /// The file is malformed in the specified encoding.
    #[error("{0} is not valid {1}; name another --encoding, or none to have it guessed")]
    WrongEncoding(String, &'static str),
}

/// How a source was stored, including what decoding stripped from its text.
#[derive(Clone, Debug, Default)]
pub(super) struct FileFormat {
    encoding: Encoding,
    is_guessed: bool,
    /// Whether malformed bytes were replaced by U+FFFD.
    is_malformed: bool,
    /// Whether encoding the text reproduces different bytes than the file's.
    is_lossy: bool,
    /// The byte order mark, if any.
    prefix: &'static str,
    /// The trailing Ctrl-Z with the whitespace after it, if any.
    suffix: String,
}

impl Source {
    /// Reads and decodes a file, as [`Source::read`] does.
    pub fn open(path: &Path, encoding: Option<Encoding>) -> Result<Source, SourceError> {
        let name = path.display().to_string();
        match std::fs::File::open(path) {
            Ok(file) => Source::read(name, file, encoding),
            Err(error) => Err(SourceError::Unreadable(name, error)),
        }
    }

    /// Decodes all of `reader`. A byte order mark overrides `encoding`. With neither, the text is UTF-8 if it is
    /// valid as such, and otherwise its code page is guessed.
    pub fn read(name: String, reader: impl Read, encoding: Option<Encoding>) -> Result<Source, SourceError> {
        let mut bytes = Vec::new();
        if let Err(error) = reader.take(SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes) {
            return Err(SourceError::Unreadable(name, error));
        }
        if bytes.len() > SOURCE_BYTES {
            return Err(SourceError::TooLarge(name));
        }
        let specified = encoding;
        let declared = Encoding::from_bom(&bytes).or(specified);
        let encoding = declared.unwrap_or_else(|| Encoding::guess(&bytes));
        let (mut text, is_malformed) = match encoding.decode_strictly(&bytes) {
            Some(text) => (text, false),
            None if specified == Some(encoding) => {
                return Err(SourceError::WrongEncoding(name, encoding.name()));
            }
            None => (encoding.decode(&bytes), true),
        };
        let is_lossy =
            if encoding.is_code_page() { encoding.encode(&text) != bytes } else { text.as_bytes() != bytes };
        let suffix = text.split_off(strip_eof_marker(&text).len());
        let prefix = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
        text.drain(..prefix.len());
        let is_guessed = declared.is_none() && encoding != Encoding::UTF_8;
        let format = FileFormat { encoding, is_guessed, is_malformed, is_lossy, prefix, suffix };
        Ok(Source { format, ..Source::new(name, text) })
    }

    /// Treats the text as stored in `code_page`, or in UTF-8 if `code_page` cannot encode it.
    pub(crate) fn with_code_page(mut self, code_page: Option<Encoding>) -> Source {
        self.format.encoding =
            code_page.filter(|page| page.is_code_page() && page.can_encode(&self.text)).unwrap_or_default();
        self
    }

    /// The encoding of the file.
    pub(crate) fn encoding(&self) -> Encoding {
        self.format.encoding
    }

    /// The code page, if it was guessed.
    pub(crate) fn guessed_encoding(&self) -> Option<Encoding> {
        self.format.is_guessed.then_some(self.format.encoding)
    }

    /// Returns a note for the user if the text may differ from what the file's author wrote.
    pub(crate) fn describe_decoding(&self) -> Option<String> {
        let name = self.format.encoding.name();
        if self.text.contains('\0') {
            Some("this file has NUL bytes; UTF-16 without a byte order mark needs --encoding utf-16le or utf-16be".into())
        } else if self.format.is_guessed {
            Some(format!("this file is not UTF-8, and was read as {name}; --encoding overrules that"))
        } else {
            self.format
                .is_malformed
                .then(|| format!("this file has malformed {name}, which was read as U+FFFD"))
        }
    }

    /// Encodes `text` in the format of the file. Returns `None` if that would also change unedited bytes.
    pub(crate) fn encode_edited(&self, text: &str) -> Option<Vec<u8>> {
        let FileFormat { encoding, prefix, suffix, is_lossy, .. } = &self.format;
        (!is_lossy).then(|| encoding.encode(&[prefix, text, suffix].concat()))
    }
}

/// Strips the Ctrl-Z with which DOS editors terminate a file.
pub(crate) fn strip_eof_marker(text: &str) -> &str {
    let trimmed = text.trim_end();
    if trimmed.ends_with('\x1a') { trimmed.trim_end_matches('\x1a') } else { text }
}

/// Whether `path` has `extension`, ignoring case.
pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|actual| actual.eq_ignore_ascii_case(extension))
}
