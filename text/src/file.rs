//! Opens a text file, and refuses a huge or binary one before it has cost time or memory.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::decode;

/// This much is read before the file is judged.
const HEAD_BYTES: u64 = 1 << 20;
/// This much shows whether it is text.
const SAMPLE_BYTES: usize = 4096;
/// Of random bytes 11 % are control characters, and of a binary header more.
const MOST_CONTROLS: f64 = 0.03;

/// Formats that are no plain text, however they go on.
const DOCUMENTS: [(&[u8], &str); 4] = [
    (b"PK\x03\x04", SPREADSHEET),
    (b"\xd0\xcf\x11\xe0", SPREADSHEET),
    (b"%PDF-", "a PDF document; copy its text into a plain text file"),
    (b"{\\rtf", "a rich text document; save it as plain text"),
];
const SPREADSHEET: &str = "a spreadsheet, a document or an archive; save it as CSV or plain text";
const AUDIO_MARKS: [&[u8]; 9] =
    [b"RIFF", b"RIFX", b"RF64", b"riff", b"FORM", b"caff", b"fLaC", b"OggS", b"ID3"];

/// Why a file was not read.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// The system could not read it.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It has more than this many bytes.
    #[error("the file is larger than the limit of {} MB", .0 >> 20)]
    TooLarge(u64),
    /// It is this other kind of file.
    #[error("this is {0}")]
    NotText(&'static str),
}

/// A file or a pipe that starts as text, and is not known to be too large.
pub struct TextFile {
    rest: File,
    head: Vec<u8>,
    most_bytes: u64,
}

impl TextFile {
    /// Reads only the start.
    pub fn open(path: &Path, most_bytes: u64) -> Result<Self, ReadError> {
        let mut rest = File::open(path)?;
        let mut head = Vec::new();
        (&mut rest).take(HEAD_BYTES).read_to_end(&mut head)?;
        check(&head, most_bytes)?;
        check_size(rest.metadata()?.len(), most_bytes)?;
        Ok(Self { rest, head, most_bytes })
    }

    /// The whole lines of the first megabyte, by which a reader can turn the file down early.
    pub fn head(&self) -> &[u8] {
        let is_cut = self.head.len() as u64 == HEAD_BYTES;
        let line_end = self.head.iter().rposition(|&byte| byte == b'\n').filter(|_| is_cut);
        line_end.map_or(&self.head, |at| &self.head[..=at])
    }

    /// Reads on to the end.
    pub fn into_bytes(self) -> Result<Vec<u8>, ReadError> {
        let mut bytes = self.head;
        if bytes.len() as u64 == HEAD_BYTES {
            self.rest.take(self.most_bytes).read_to_end(&mut bytes)?;
        }
        check_size(bytes.len() as u64, self.most_bytes)?;
        Ok(bytes)
    }
}

/// Refuses contents that are no text, or more than `most_bytes`.
pub fn check(bytes: &[u8], most_bytes: u64) -> Result<(), ReadError> {
    match other_kind(&bytes[..bytes.len().min(SAMPLE_BYTES)]) {
        Some(kind) => Err(ReadError::NotText(kind)),
        None => check_size(bytes.len() as u64, most_bytes),
    }
}

fn check_size(bytes: u64, most_bytes: u64) -> Result<(), ReadError> {
    if bytes > most_bytes { Err(ReadError::TooLarge(most_bytes)) } else { Ok(()) }
}

fn other_kind(start: &[u8]) -> Option<&'static str> {
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(mark, _)| start.starts_with(mark)) {
        return Some(kind);
    }
    let text = decode(start);
    let controls = text.chars().filter(|letter| letter.is_ascii_control());
    let controls = controls.filter(|letter| !letter.is_ascii_whitespace()).count();
    let is_all_zeros = text.is_empty() && start.len() == SAMPLE_BYTES;
    if !is_all_zeros && controls as f64 <= 1.0 + MOST_CONTROLS * text.chars().count() as f64 {
        None
    } else if AUDIO_MARKS.iter().any(|mark| start.starts_with(mark)) {
        Some("an audio file, not a text file")
    } else if start.starts_with(b"\x89HDF") {
        Some("a SOFA file, not a text file")
    } else {
        Some("a binary file, not a text file")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_passes_in_any_encoding_and_whatever_it_starts_with() {
        let utf_16: Vec<u8> = "time,方位\n0,1".encode_utf16().flat_map(u16::to_be_bytes).collect();
        let padded = [&b"Preamp: 0"[..], &[0; 9000]].concat();
        for bytes in [&b""[..], b"RIFF in A\r\n\t\x0c", b"FORMAT \xb0\x1a", &utf_16, &padded] {
            assert!(check(bytes, 1 << 20).is_ok(), "{}", bytes.escape_ascii());
        }
    }

    #[test]
    fn other_files_are_named() {
        let counting: Vec<u8> = (0..=255).collect();
        for (bytes, words) in [
            (&b"RIFF\x24\x08\0\0WAVEfmt \x10\0\0\0\x01\0\x02\0\x44\xac"[..], "audio"),
            (b"%PDF-1.7", "PDF"),
            (&counting, "binary"),
            (&[0; 5000], "binary"),
            (&vec![b'a'; 2 << 20], "limit of 1 MB"),
        ] {
            let message = check(bytes, 1 << 20).unwrap_err().to_string();
            assert!(message.contains(words), "{message}");
        }
    }
}
