//! Transcoding a program's input to its run-time encoding.

use super::Trap;
use crate::source::{Decoder, Encoding};

/// A streaming transcoder.
pub struct Recoder {
    target: Encoding,
    state: State,
    /// An incomplete byte order mark or character, which the next chunk may complete.
    pending: Vec<u8>,
}

enum State {
    AtStart,
    /// The input starts with a byte order mark.
    Decoding(Decoder),
    /// The input has been valid UTF-8 so far.
    Utf8,
    /// The input is assumed to be in the target encoding.
    Verbatim,
}

impl Recoder {
    pub fn new(target: Encoding) -> Recoder {
        Recoder { target, state: State::AtStart, pending: Vec::new() }
    }

    /// An empty `chunk` signals the end of the input.
    pub fn recode(&mut self, chunk: &[u8]) -> Recoded {
        const BYTE_ORDER_MARKS: [&[u8]; 3] = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];
        let (mut bytes, has_more_input) = (std::mem::take(&mut self.pending), !chunk.is_empty());
        bytes.extend(chunk);
        if let State::AtStart = self.state {
            self.state = match Encoding::from_bom(&bytes) {
                Some(declared) if declared == Encoding::UTF_8 && !self.target.is_code_page() => {
                    bytes.drain(..BYTE_ORDER_MARKS[0].len());
                    State::Verbatim
                }
                Some(declared) => State::Decoding(declared.decoder()),
                None if has_more_input && BYTE_ORDER_MARKS.iter().any(|mark| mark.starts_with(&bytes)) => {
                    self.pending = bytes;
                    return Recoded::default();
                }
                None if self.target.is_code_page() => State::Utf8,
                None => State::Verbatim,
            };
        }
        match &mut self.state {
            State::Decoding(decoder) => {
                Recoded::encode(decoder.decode(&bytes, false).trim_start_matches('\u{feff}'), self.target)
            }
            State::Utf8 => match str::from_utf8(&bytes) {
                Ok(text) => Recoded::encode(text, self.target),
                Err(error) if error.error_len().is_none() && has_more_input => {
                    self.pending = bytes.split_off(error.valid_up_to());
                    Recoded::encode(&String::from_utf8_lossy(&bytes), self.target)
                }
                _ => {
                    self.state = State::Verbatim;
                    Recoded { bytes, errors: Vec::new() }
                }
            },
            State::AtStart | State::Verbatim => Recoded { bytes, errors: Vec::new() },
        }
    }
}

/// A chunk of the input in the program's encoding.
#[derive(Default)]
pub struct Recoded {
    pub bytes: Vec<u8>,
    /// For each character that could not be converted: the index of its placeholder, and the trap for reading it.
    pub errors: Vec<(usize, Trap)>,
}

impl Recoded {
    fn encode(text: &str, target: Encoding) -> Recoded {
        if target.can_encode(text) && !text.contains(char::REPLACEMENT_CHARACTER) {
            return Recoded { bytes: target.encode(text), errors: Vec::new() };
        }
        let mut recoded = Recoded::default();
        for (character, substring) in text.chars().zip(text.split_inclusive(|_| true)) {
            let error = match character {
                char::REPLACEMENT_CHARACTER => Some(Trap::MalformedInput),
                _ if target.can_encode(substring) => None,
                _ => Some(Trap::UnencodableInput { character, encoding: target.name() }),
            };
            recoded.errors.extend(error.map(|trap| (recoded.bytes.len(), trap)));
            recoded.bytes.extend(target.encode(substring));
        }
        recoded
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunk_size_does_not_affect_the_result() {
        let page: Encoding = "cp1251".parse().unwrap();
        let utf16: Vec<u8> = "\u{feff}я да\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for input in ["я да\n".as_bytes(), "\u{feff}я да\n".as_bytes(), &utf16, b"\xff \xe4\xe0\n"] {
            for size in 1..5 {
                let mut recoder = Recoder::new(page);
                let recoded: Vec<u8> = input
                    .chunks(size)
                    .chain([&[][..]])
                    .flat_map(|chunk| recoder.recode(chunk).bytes)
                    .collect();
                assert_eq!(recoded, b"\xff \xe4\xe0\n");
            }
        }
    }
}
