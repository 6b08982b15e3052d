//! Fields of binary headers.

use std::io::{self, Read, Seek, SeekFrom};

/// The order of a number's bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Little,
    Big,
}

impl Order {
    /// The unsigned number that up to eight bytes hold.
    pub(super) fn number(self, bytes: &[u8]) -> u64 {
        let push = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        match self {
            Self::Little => bytes.iter().rev().fold(0, push),
            Self::Big => bytes.iter().fold(0, push),
        }
    }
}

/// Reads at a position, with zeros for whatever lies past the end.
pub(super) fn read_at<const N: usize>(
    file: &mut (impl Read + Seek),
    at: u64,
) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    file.seek(SeekFrom::Start(at))?;
    file.chain(io::repeat(0)).read_exact(&mut bytes)?;
    Ok(bytes)
}
