//! What the user should know about a set that loaded.

use std::fmt;

use crate::{Decibels, Degrees, Metres};

/// A repair or a warning. It displays as a sentence or two in plain words.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// Responses were computed from spectra.
    FromSpectra,
    /// The spectra's phase had the opposite sign, and was turned round.
    PhaseReversed,
    /// Directions were worked out from where the listener stood and faced.
    ListenerMoved,
    /// This many measurements had no usable position, and were left out.
    NoPosition(usize),
    /// This many measurements had no distance, and were taken to be at that of the others.
    NoDistance(usize),
    /// The set had no believable distance, and was given this one.
    DistanceAssumed(Metres),
    /// Of several distances, one was kept.
    SeveralDistances {
        /// The nearest in the file.
        nearest: Metres,
        /// The farthest in the file.
        farthest: Metres,
        /// The distance of the set.
        kept: Metres,
        /// How many measurements were left out.
        dropped: usize,
    },
    /// This many measurements were silent, or far from the level of the rest, and were left out.
    Faulty(usize),
    /// This many measurements repeated a direction, and were left out.
    Duplicates(usize),
    /// The samples were of no ordinary size, and were given this gain.
    Rescaled(Decibels),
    /// The delays were in seconds rather than samples.
    DelaysInSeconds,
    /// Up to this many seconds of silence were cut from the start of the responses.
    LateStart(f64),
    /// The responses held only silence or noise after this many seconds, and were cut there.
    Shortened(f64),
    /// The responses hold a room's reverberation, and last this many seconds.
    Room(f64),
    /// The room's reverberation was faded out after this many seconds.
    RoomShortened(f64),
    /// The azimuths ran the wrong way, and were mirrored.
    Mirrored,
    /// The first channel was the right ear, as the file said, and the channels were exchanged.
    ChannelsExchanged,
    /// The file calls its first channel the right ear, but it is the left.
    EarsMislabelled,
    /// The ears had opposite polarity, and the right one was inverted.
    OppositePolarity,
    /// The ears' time differences are missing, or do not follow the directions.
    DoubtfulTiming,
    /// Some directions are this far from any that was measured.
    Gaps(Degrees),
    /// Only the horizontal plane was measured.
    HorizontalOnly,
    /// The set holds nothing above this many hertz.
    NarrowBand(f64),
    /// Angles that were labelled as degrees were read as radians.
    AnglesInRadians,
    /// The responses began at the end of their buffer, and were rotated by this many seconds.
    OnsetsWrapped(f64),
    /// A side was missing, and was given this many mirror images of the other side's measurements.
    SideMirrored(usize),
    /// In this share of the measurements the time between the ears does not fit the direction.
    StrayTiming(f64),
    /// A source at the side reaches the ears this many seconds apart, which is true of no head.
    UnlikelyHead(f64),
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sentence = match *self {
            Self::FromSpectra => "The file holds spectra; they were turned into responses.",
            Self::PhaseReversed => {
                "The spectra's phase had the opposite sign, so the far ear came first; it was repaired."
            }
            Self::ListenerMoved => {
                "The listener was moved or turned; directions are taken as seen from the head."
            }
            Self::NoPosition(count) => &left_out(count, "with no usable position"),
            Self::NoDistance(count) => &format!(
                "The distance is missing from {}; that of the others is used.",
                measurements(count)
            ),
            Self::DistanceAssumed(Metres(distance)) => {
                &format!("The file gives no believable distance; {distance} m is assumed.")
            }
            Self::SeveralDistances { nearest, farthest, kept, dropped } => &format!(
                "The file holds several distances, from {:.2} to {:.2} m. The set is used at \
                 {:.2} m, with {} left out.",
                nearest.0,
                farthest.0,
                kept.0,
                measurements(dropped)
            ),
            Self::Faulty(count) => {
                &left_out(count, "with a silent ear or a level far from the rest")
            }
            Self::Duplicates(count) => &left_out(count, "of a duplicate direction"),
            Self::Rescaled(Decibels(gain)) => {
                &format!("The samples were of no ordinary size; they were scaled by {gain:+.0} dB.")
            }
            Self::DelaysInSeconds => {
                "The delays were in seconds, not samples; they were converted."
            }
            Self::LateStart(seconds) => &format!(
                "Up to {:.0} ms of silence was cut from the start of the responses.",
                seconds * 1e3
            ),
            Self::Shortened(seconds) => &format!(
                "The responses hold no room; the silence or noise after {:.0} ms was cut.",
                seconds * 1e3
            ),
            Self::Room(seconds) => &format!(
                "These are room responses, {seconds:.2} s long. FIR mode plays their tails; \
                 IIR and EQ modes drop them."
            ),
            Self::RoomShortened(seconds) => {
                &format!("The tails are too long; they were faded out at {seconds} s.")
            }
            Self::Mirrored => {
                "The azimuths were mirrored: sources on the left reached the right ear first. \
                 Left and right were repaired."
            }
            Self::ChannelsExchanged => {
                "The file stores the right ear first; the channels were exchanged."
            }
            Self::EarsMislabelled => {
                "The file labels the ears the wrong way round; the first channel is the left ear."
            }
            Self::OppositePolarity => "The ears had opposite polarity; the right one was inverted.",
            Self::DoubtfulTiming => {
                "The time differences between the ears are missing or do not follow the \
                 directions; sources may be hard to place."
            }
            Self::Gaps(Degrees(angle)) => &format!(
                "Some directions are about {angle:.0}° from the nearest measurement; they are \
                 filled in, and are less exact."
            ),
            Self::HorizontalOnly => {
                "Only the horizontal plane was measured; elevation will hardly be heard."
            }
            Self::NarrowBand(hz) => &format!(
                "The bandwidth is only {:.1} kHz; the set says nothing about higher frequencies.",
                hz / 1e3
            ),
            Self::AnglesInRadians => {
                "The angles are labelled as degrees, but are radians; they were converted."
            }
            Self::OnsetsWrapped(seconds) => &format!(
                "The start of some responses had wrapped round to their end; all were rotated \
                 back by {:.1} ms.",
                seconds * 1e3
            ),
            Self::SideMirrored(count) => &format!(
                "One side is missing, wholly or in part; it was filled with the mirror image of \
                 {} from the other.",
                measurements(count)
            ),
            Self::StrayTiming(share) => &format!(
                "In {:.0} % of the measurements the time difference between the ears does not fit \
                 the direction; sources may be heard in the wrong place. Check the file's positions.",
                share * 100.0
            ),
            Self::UnlikelyHead(seconds) => &format!(
                "A source at the side reaches the ears {:.0} µs apart, where a head gives about \
                 700 µs. Check the file's sample rate and delays.",
                seconds * 1e6
            ),
        };
        f.write_str(sentence)
    }
}

fn measurements(count: usize) -> String {
    format!("{count} measurement{}", if count == 1 { "" } else { "s" })
}

fn left_out(count: usize, which: &str) -> String {
    let verb = if count == 1 { "was" } else { "were" };
    format!("{} {which} {verb} left out.", measurements(count))
}
