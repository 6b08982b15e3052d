//! The ways to store samples in blocks of one size.

use anyhow::{Result, ensure};
use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_ADPCM_IMA_QT, CODEC_ID_PCM_ALAW, CODEC_ID_PCM_MULAW,
};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

use super::Format;
use super::bytes::Order;
use super::contain::contain;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Linear(Linear),
    ALaw,
    MuLaw,
    /// Apple's IMA ADPCM.
    Ima4,
}

/// Samples that are plain numbers.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Linear {
    number: Number,
    bytes: usize,
    order: Order,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Number {
    /// Narrower samples fill the upper bits.
    Signed,
    Unsigned,
    /// Signed, in the lower 24 bits: ALSA's `S24_LE`.
    Low24,
    Float,
}

pub(super) enum Decoder {
    Linear(Linear),
    Coded(Box<dyn AudioDecoder>),
}

impl Encoding {
    pub(super) fn linear(number: Number, bytes: u64, order: Order) -> Result<Self> {
        let exists =
            if number == Number::Float { matches!(bytes, 4 | 8) } else { (1..=8).contains(&bytes) };
        ensure!(exists, "samples of {bytes} bytes cannot be read");
        Ok(Self::Linear(Linear { number, bytes: bytes as usize, order }))
    }

    /// The bytes of one channel's block, and the frames that it holds.
    pub(super) fn block(self) -> (u64, u64) {
        match self {
            Self::Linear(linear) => (linear.bytes as u64, 1),
            Self::ALaw | Self::MuLaw => (1, 1),
            Self::Ima4 => (34, 64),
        }
    }

    pub(super) fn decoder(self, format: Format, most_frames: u64) -> Result<Decoder> {
        let codec = match self {
            Self::Linear(linear) => return Ok(Decoder::Linear(linear)),
            Self::ALaw => CODEC_ID_PCM_ALAW,
            Self::MuLaw => CODEC_ID_PCM_MULAW,
            Self::Ima4 => CODEC_ID_ADPCM_IMA_QT,
        };
        let mut parameters = AudioCodecParameters::new();
        parameters
            .for_codec(codec)
            .with_sample_rate(format.sample_rate)
            .with_channels(Channels::Discrete(format.channels as u16))
            .with_frames_per_block(self.block().1)
            .with_max_frames_per_packet(most_frames);
        let codecs = symphonia::default::get_codecs();
        Ok(Decoder::Coded(codecs.make_audio_decoder(&parameters, &Default::default())?))
    }
}

impl Decoder {
    /// Replaces `samples` with those of some whole blocks, which hold so many `frames`.
    pub(super) fn decode(
        &mut self,
        bytes: &[u8],
        frames: u64,
        samples: &mut Vec<f32>,
    ) -> Result<()> {
        samples.clear();
        match self {
            Self::Linear(linear) => {
                samples.extend(bytes.chunks_exact(linear.bytes).map(|bytes| linear.sample(bytes)));
                Ok(())
            }
            Self::Coded(_) if frames == 0 => Ok(()),
            Self::Coded(decoder) => contain(|| {
                let packet = Packet::new(0, Timestamp::ZERO, Duration::new(frames), bytes);
                decoder.decode(&packet)?.copy_to_vec_interleaved(samples);
                Ok(())
            }),
        }
    }
}

impl Linear {
    fn sample(self, bytes: &[u8]) -> f32 {
        const SIGN: u64 = 1 << 63;
        let bits = self.order.number(bytes);
        let unused = 64 - 8 * self.bytes;
        let scaled = |upper_bits: u64| upper_bits as i64 as f32 / SIGN as f32;
        match (self.number, self.bytes) {
            (Number::Signed, _) => scaled(bits << unused),
            (Number::Unsigned, _) => scaled((bits << unused) ^ SIGN),
            (Number::Low24, _) => scaled(bits << 40),
            (Number::Float, 4) => f32::from_bits(bits as u32),
            (Number::Float, _) => f64::from_bits(bits) as f32,
        }
    }
}
