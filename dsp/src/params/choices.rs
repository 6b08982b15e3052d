//! The parameters that pick one of a few things. Their order is stored in users' projects.

use super::scale::Choice;
use super::value::Value;

macro_rules! choices {
    ($(
        $(#[doc = $doc:literal])+
        $name:ident { $($(#[doc = $variant_doc:literal])+ $variant:ident = $id:literal, $label:literal;)+ }
    )+) => {$(
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[doc = $variant_doc])+ $variant,)+
        }

        impl $name {
            /// Every choice, in the order that hosts list them.
            pub const ALL: &[Self] = &[$(Self::$variant),+];
            pub(super) const CHOICES: &[Choice] = &[$(Choice { id: $id, label: $label }),+];

            /// The name that the command line takes.
            pub fn id(self) -> &'static str {
                Self::CHOICES[self as usize].id
            }
        }

        impl Value for $name {
            fn from_plain(index: f32) -> Self {
                Self::ALL[index as usize]
            }

            fn to_plain(self) -> f32 {
                f32::from(self as u8)
            }
        }
    )+};
}

choices! {
    /// How a direction's curves become a filter.
    Mode {
        /// Convolution.
        Fir = "fir", "FIR";
        /// A low-order recursive filter, split at 9 kHz.
        Iir = "iir", "IIR";
        /// A graphic equaliser.
        Eq = "eq", "EQ";
    }

    /// What is placed around the head.
    Input {
        /// The average of both inputs.
        Mono = "mono", "Mono";
        /// The left input alone.
        Left = "left", "Left";
        /// The right input alone.
        Right = "right", "Right";
        /// Each input as a source of its own.
        Stereo = "stereo", "Stereo";
    }

    /// What is equalised flat.
    Reference {
        /// The mean over all directions.
        Diffuse = "diffuse", "Diffuse";
        /// Straight ahead.
        Front = "front", "Front";
        /// A pair of speakers at ±30°.
        Stereo = "stereo", "Stereo";
        /// Nothing.
        Raw = "raw", "Raw";
    }

    /// The bands of [`Mode::Eq`].
    EqBands {
        /// Third octaves.
        ThirdOctave = "third-octave", "Third Octave";
        /// Zwicker's critical bands.
        Bark = "bark", "Bark";
        /// Glasberg and Moore's equivalent rectangular bandwidths.
        Erb = "erb", "ERB";
    }

    /// Which confusion the enhancement works against.
    EnhanceAxis {
        /// Front taken for back.
        FrontBack = "front-back", "Front-Back";
        /// Above taken for below.
        UpDown = "up-down", "Up-Down";
        /// Both at once.
        Both = "both", "Both";
    }

    /// What the enhancement does to the bass.
    EnhanceBass {
        /// What the paper does, which thins it in front.
        Paper = "paper", "Paper";
        /// Nothing: it fades out from 600 down to 250 Hz.
        Kept = "kept", "Kept";
    }

    /// How the differences between the ears follow the distance.
    NearField {
        /// They do not.
        Off = "off", "Off";
        /// By the lengths of the two paths.
        Interaural = "interaural", "Interaural";
        /// By those, and by the direction in which each ear sees the source.
        Parallax = "parallax", "Parallax";
        /// As they do on a rigid sphere.
        Diffraction = "diffraction", "Diffraction";
    }

    /// Whose head shapes the delay and the shadow.
    HeadShape {
        /// The head that the set was measured on.
        Measured = "measured", "Measured";
        /// The listener's, as a sphere.
        Sphere = "sphere", "Sphere";
        /// The listener's, as an upright prolate spheroid.
        Spheroid = "spheroid", "Spheroid";
    }

    /// What the sound is played over.
    Output {
        /// Headphones.
        Headphones = "headphones", "Headphones";
        /// Two loudspeakers, with their crosstalk cancelled.
        Speakers = "speakers", "Speakers";
    }

    /// Which three parameters place the source.
    Coordinates {
        /// Azimuth, Elevation and Distance.
        Polar = "polar", "Polar";
        /// Right, Front and Up.
        Cartesian = "cartesian", "Cartesian";
    }

    /// A movement about the placed position.
    Motion {
        /// None.
        Off = "off", "Off";
        /// Once around the head.
        Orbit = "orbit", "Orbit";
        /// To the left, to the right and back.
        Swing = "swing", "Swing";
        /// A figure of eight that crosses itself at the placed position.
        Eight = "eight", "Eight";
        /// Three times around the head, outward and back in.
        Spiral = "spiral", "Spiral";
        /// A straight line from right to left.
        FlyBy = "fly-by", "Fly-By";
        /// A random drift that never repeats.
        Wander = "wander", "Wander";
        /// A path of the user's own.
        Path = "path", "Path";
    }

    /// The length of a motion's cycle.
    MotionSync {
        /// A time in seconds.
        Free = "free", "Free";
        /// Endless, so that only the phase moves the source.
        Manual = "manual", "Manual";
        /// A quarter note.
        Quarter = "1/4", "1/4";
        /// A half note.
        Half = "1/2", "1/2";
        /// A bar.
        OneBar = "1-bar", "1 Bar";
        /// Two bars.
        TwoBars = "2-bars", "2 Bars";
        /// Four bars.
        FourBars = "4-bars", "4 Bars";
        /// Eight bars.
        EightBars = "8-bars", "8 Bars";
        /// Sixteen bars.
        SixteenBars = "16-bars", "16 Bars";
        /// Thirty-two bars.
        ThirtyTwoBars = "32-bars", "32 Bars";
    }

    /// What an engine is there for.
    Role {
        /// It places a sound.
        Source = "source", "Source";
        /// It fits a finished mix to the listener's headphones or loudspeakers.
        Monitor = "monitor", "Monitor";
    }
}
