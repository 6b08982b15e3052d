//! Decodes one track's packets: Opus with `ropus`, and all else with Symphonia.

use anyhow::{Context, Result, ensure};
use ropus::{Channels, DecodeMode};
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_AC3, CODEC_ID_DCA, CODEC_ID_EAC3, CODEC_ID_MP3, CODEC_ID_OPUS,
};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::packet::Packet;

use super::identify::{UNKNOWN, unread};
use super::{Format, check};

/// Opus is always decoded at this rate, whatever it was made from.
const OPUS_RATE: u32 = 48_000;

pub(super) enum Codec {
    Symphonia(Box<dyn AudioDecoder>),
    Opus(Box<ropus::Decoder>),
}

impl Codec {
    /// The decoder, and the format that it gives, but for the length.
    pub(super) fn new(parameters: &AudioCodecParameters) -> Result<(Self, Format)> {
        if parameters.codec == CODEC_ID_OPUS {
            return Self::opus(parameters);
        }
        if parameters.channels.as_ref().is_some_and(|channels| channels.count() > 2) {
            check(format(parameters)?)?;
        }
        if parameters.codec == CODEC_ID_MP3 && parameters.channels.is_none() {
            return Err(unread("MP3 inside an MP4 file"));
        }
        let codecs = symphonia::default::get_codecs();
        let decoder = codecs.make_audio_decoder(parameters, &Default::default()).map_err(|_| {
            unread(match parameters.codec {
                CODEC_ID_AAC => "HE-AAC, surround AAC or another kind than AAC-LC",
                CODEC_ID_AC3 | CODEC_ID_EAC3 => "Dolby Digital (AC-3)",
                CODEC_ID_DCA => "DTS",
                _ => "audio in an uncommon codec, such as AMR",
            })
        })?;
        let format = format(decoder.codec_params())?;
        Ok((Self::Symphonia(decoder), format))
    }

    fn opus(parameters: &AudioCodecParameters) -> Result<(Self, Format)> {
        // RFC 7845, 5.1 lays out the header, of which the channels, gain and mapping matter.
        let head = parameters.extra_data.as_deref().and_then(|head| head.strip_prefix(b"OpusHead"));
        let (channels, gain) = match head {
            Some(&[1, channels, _, _, _, _, _, _, low, high, ..]) => {
                (channels.into(), i16::from_le_bytes([low, high]))
            }
            // MP4 has a version of 0, and the other order of bytes.
            Some(&[0, channels, _, _, _, _, _, _, high, low, ..]) => {
                (channels.into(), i16::from_le_bytes([low, high]))
            }
            _ => (format(parameters)?.channels, 0),
        };
        let format = Format { sample_rate: OPUS_RATE, channels, frames: None };
        check(format)?;
        if matches!(head.and_then(|head| head.get(10..12)), Some([1..=255, 2..=255])) {
            return Err(unread("Opus in several streams"));
        }
        let mut decoder = ropus::Decoder::new(
            OPUS_RATE,
            if channels == 1 { Channels::Mono } else { Channels::Stereo },
        )?;
        decoder.set_gain(gain.into())?;
        Ok((Self::Opus(Box::new(decoder)), format))
    }

    /// Replaces `samples` with a packet's, which must be in this `format`.
    pub(super) fn decode(
        &mut self,
        packet: &Packet,
        format: Format,
        samples: &mut Vec<f32>,
    ) -> Result<()> {
        match self {
            Self::Symphonia(decoder) => {
                let audio = decoder.decode(packet)?;
                ensure!(
                    (audio.spec().rate(), audio.num_planes())
                        == (format.sample_rate, format.channels),
                    CHANGES
                );
                audio.copy_to_vec_interleaved(samples);
            }
            Self::Opus(decoder) => {
                samples.resize(decoder.max_frame_samples_per_channel() * format.channels, 0.0);
                let frames = decoder.decode_float(&packet.data, samples, DecodeMode::Normal)?;
                samples.truncate(
                    frames.saturating_sub(packet.trim_end.get() as usize) * format.channels,
                );
            }
        }
        Ok(())
    }
}

pub(super) const CHANGES: &str =
    "the sample rate or the number of channels changes within the file";

fn format(parameters: &AudioCodecParameters) -> Result<Format> {
    Ok(Format {
        sample_rate: parameters.sample_rate.context(UNKNOWN)?,
        channels: parameters.channels.as_ref().context(UNKNOWN)?.count(),
        frames: None,
    })
}
