//! Why a set cannot be used.

/// Why a set cannot be used, in words for the user. The caller adds the file's name.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The file is something else, which the text describes.
    #[error("not a SOFA file: {0}")]
    NotSofa(&'static str),
    /// The file ends before its header says that it does.
    #[error(
        "the file is cut off after {actual} of its {expected} bytes; download or copy it again"
    )]
    CutOff {
        /// Its length in bytes.
        actual: u64,
        /// The length that its header gives.
        expected: u64,
    },
    /// The file's structure is broken.
    #[error("the file is damaged or cut off ({0}); download or export it again")]
    Damaged(String),
    /// The file is sound, but holds something else, which the text describes.
    #[error(
        "the file holds {0}; Pinna needs responses at two ears from several directions \
         (SOFA's SimpleFreeFieldHRIR, SimpleFreeFieldHRTF, GeneralFIR, MultiSpeakerBRIR or \
         SingleRoomMIMOSRIR)"
    )]
    NoHrtfSet(String),
    /// The set is past one of the limits.
    #[error("the set is too large: it has {actual} {unit}, and the limit is {limit}")]
    TooLarge {
        /// What was counted.
        unit: &'static str,
        /// How many there are.
        actual: u64,
        /// How many there may be.
        limit: u64,
    },
    /// The set's contents make no sense, in the way that the text describes.
    #[error("{0}")]
    Invalid(String),
}
