//! Walks the chunks of WAV, W64, AIFF and CAF, and finds where their audio really ends.

use std::io::{self, Read, Seek};

use super::bytes::{Order, read_at};

/// Stands for a size that is given elsewhere, or that a program writing to a pipe did not know.
pub(super) const NO_SIZE: u32 = u32::MAX;
/// What SoX and arecord write instead: a little less than 2 GiB.
const PIPE_SIZES: [std::ops::RangeInclusive<u64>; 2] =
    [0x7eff_f000..=0x7f00_1000, 0x7fff_e000..=0x8000_0000];
/// What taggers add after the audio, whether or not its size is right.
const TAGS: [&[u8]; 5] = [b"ID3", b"id3 ", b"TAG", b"APET", b"LIST"];
/// Far more chunks than any writer puts before the audio.
const MOST_CHUNKS: usize = 10_000;
/// Up to this many stray bytes after the audio are padding.
const PADDING_BYTES: u64 = 16;

/// How a container heads its chunks: with an id, and then a size.
#[derive(Clone, Copy)]
pub(super) struct Framing {
    pub(super) order: Order,
    pub(super) id_bytes: usize,
    pub(super) size_bytes: usize,
    /// Whether the size counts the head too.
    pub(super) counts_head: bool,
    /// Contents are padded to a multiple of this.
    pub(super) alignment: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Chunk {
    pub(super) id: [u8; 4],
    /// Where its contents start.
    pub(super) start: u64,
    pub(super) size: u64,
}

/// Where the audio lies.
pub(super) struct Extent {
    pub(super) start: u64,
    pub(super) size: u64,
    /// Why that is not as the header says.
    pub(super) warning: Option<&'static str>,
}

impl Framing {
    /// That of RIFF and IFF.
    pub(super) const fn short(order: Order) -> Self {
        Self { order, id_bytes: 4, size_bytes: 4, counts_head: false, alignment: 2 }
    }

    /// The first chunk with this `id`, from the one at `at` on.
    pub(super) fn find(
        self,
        file: &mut (impl Read + Seek),
        length: u64,
        mut at: u64,
        id: &[u8; 4],
    ) -> io::Result<Option<Chunk>> {
        for _ in 0..MOST_CHUNKS {
            match self.chunk_at(file, length, at)? {
                Some(chunk) if &chunk.id != id => at = self.after(file, length, chunk)?,
                found => return Ok(found),
            }
        }
        Ok(None)
    }

    /// The extent of the chunk of audio, whose size a crash or a pipe may have left wrong.
    pub(super) fn extent(
        self,
        file: &mut (impl Read + Seek),
        length: u64,
        mut audio: Chunk,
    ) -> io::Result<Extent> {
        let Chunk { start, size, .. } = audio;
        let rest = length - start;
        let is_unknown = size == NO_SIZE.into()
            || size >> 62 > 0
            || PIPE_SIZES.iter().any(|sizes| sizes.contains(&size));
        if self.size_bytes == 4 {
            // A writer that knows no RF64 lets the size wrap round at 4 GiB.
            audio.size += rest.saturating_sub(size) >> 32 << 32;
        }
        let end = self.after(file, length, audio)?;
        let next = self.chunk_at(file, length, end)?;
        let (size, warning) = match next {
            _ if is_unknown && size > rest => (rest, Some(NO_LENGTH)),
            Some(next) if matches!(&next.id, b"RIFF" | b"FORM") => (audio.size, Some(JOINED)),
            Some(next) if next.is_believable(length) => (audio.size, None),
            _ if size == 0 && rest > 0 => (rest, Some(NO_LENGTH)),
            _ if length.saturating_sub(end) > PADDING_BYTES => (rest, Some(STALE_LENGTH)),
            _ => (audio.size, None),
        };
        Ok(Extent { start, size, warning })
    }

    fn chunk_at(
        self,
        file: &mut (impl Read + Seek),
        length: u64,
        at: u64,
    ) -> io::Result<Option<Chunk>> {
        let head_bytes = self.id_bytes + self.size_bytes;
        let start = at.saturating_add(head_bytes as u64);
        if start > length {
            return Ok(None);
        }
        let head @ [a, b, c, d, ..] = read_at::<24>(file, at)?;
        let size = self.order.number(&head[self.id_bytes..head_bytes]);
        let size = size.saturating_sub(if self.counts_head { head_bytes as u64 } else { 0 });
        Ok(Some(Chunk { id: [a, b, c, d], start, size }))
    }

    /// Where the next chunk starts: after the padding, unless the writer forgot that.
    fn after(self, file: &mut (impl Read + Seek), length: u64, chunk: Chunk) -> io::Result<u64> {
        let end = chunk.start.saturating_add(chunk.size);
        let is_padded = end < length && !read_at::<1>(file, end)?[0].is_ascii_alphanumeric();
        Ok(if is_padded { chunk.start + chunk.size.next_multiple_of(self.alignment) } else { end })
    }
}

impl Chunk {
    /// Whether this is a chunk or a tag, rather than samples that were read as one.
    fn is_believable(self, length: u64) -> bool {
        let is_name = self.id.iter().all(|letter| (b' '..=b'~').contains(letter));
        is_name && self.size <= length - self.start
            || TAGS.iter().any(|tag| self.id.starts_with(tag))
    }
}

const NO_LENGTH: &str =
    "The header gives no length, so the file was read to its end. It may be cut off.";
const STALE_LENGTH: &str =
    "The audio goes on past the length in the header, so the file was read to its end.";
const JOINED: &str = "Another file is joined on to this one's end; only the first was played.";
