//! The table of parameters, and the types that are made from it.

use pinna_hrtf::{Decibels, Degrees, Metres};

use super::choices::{
    Coordinates, EnhanceAxis, EnhanceBass, EqBands, HeadShape, Input, Mode, Motion, MotionSync,
    NearField, Output, Reference, Role,
};
use super::scale::Scale::{self, Choice, Linear, Logarithmic, Switch};
use super::value::Value;

/// When a change takes effect.
#[derive(PartialEq)]
enum TakesEffect {
    Live,
    Rebuild,
}

macro_rules! effect_doc {
    (Live) => {
        "`Engine::set_params` changes it while playing."
    };
    (Rebuild) => {
        "It is one of the [`Params::settings`], so a change needs a new model."
    };
}

macro_rules! parameters {
    ($(
        $variant:ident($id:literal, $name:literal, $effect:ident)
        $field:ident: $type:ty = $default:expr, $scale:expr, $unit:literal,
        $help:literal;
    )+) => {
        /// Names one parameter.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Param {
            $(#[doc = $help] $variant,)+
        }

        impl Param {
            /// Every parameter, in the order that hosts list them.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The plugin's parameter id and, with dashes, the program's flag.
            pub const fn id(self) -> &'static str {
                match self { $(Self::$variant => $id),+ }
            }

            /// The name that hosts show.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }

            /// What the parameter does to the sound.
            pub const fn help(self) -> &'static str {
                match self { $(Self::$variant => $help),+ }
            }

            /// The unit of its plain values, if they have one.
            pub const fn unit(self) -> &'static str {
                match self { $(Self::$variant => $unit),+ }
            }

            /// The plain values that it takes.
            #[inline]
            pub const fn scale(self) -> Scale {
                match self { $(Self::$variant => $scale),+ }
            }

            /// Its plain value in a new instance.
            #[inline]
            pub fn default(self) -> f32 {
                match self { $(Self::$variant => Value::to_plain($default)),+ }
            }

            /// Whether it is one of the [`Params::settings`], which need a new model and cannot be automated.
            pub fn rebuilds(self) -> bool {
                match self { $(Self::$variant => TakesEffect::$effect == TakesEffect::Rebuild),+ }
            }
        }

        /// A value for every parameter.
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct Params {
            $(#[doc = $help] #[doc = ""] #[doc = effect_doc!($effect)] pub $field: $type,)+
        }

        impl Default for Params {
            fn default() -> Self {
                Self { $($field: $default),+ }
            }
        }

        impl Params {
            /// Each parameter at the nearest that it can take to `value` of it.
            #[inline]
            pub fn from_fn(value: impl Fn(Param) -> f32) -> Self {
                Self { $($field: Value::from_plain(Param::$variant.sanitise(value(Param::$variant)))),+ }
            }

            /// One parameter's plain value.
            #[inline]
            pub fn get(&self, param: Param) -> f32 {
                match param { $(Param::$variant => self.$field.to_plain()),+ }
            }

            /// Sets one parameter to the nearest value that it can take.
            #[inline]
            pub fn set(&mut self, param: Param, value: f32) {
                match param {
                    $(Param::$variant => self.$field = Value::from_plain(Param::$variant.sanitise(value))),+
                }
            }

            /// These values with each brought into its range.
            pub(crate) fn sanitised(&self) -> Self {
                Self { $($field: Value::from_plain(Param::$variant.sanitise(self.$field.to_plain()))),+ }
            }
        }
    };
}

parameters! {
    Azimuth("azimuth", "Azimuth", Live)
    azimuth: Degrees = Degrees(0.0), Linear(-180.0, 180.0), "°",
    "Moves the source around the head: 0° is ahead, and positive angles are to the left.";

    Elevation("elevation", "Elevation", Live)
    elevation: Degrees = Degrees(0.0), Linear(-90.0, 90.0), "°",
    "Moves the source above or below the ears.";

    Distance("distance", "Distance", Live)
    distance: Metres = Metres(1.0), Logarithmic(0.15, 50.0), "m",
    "Moves the source toward or away from the centre of the head.";

    Mode("mode", "Mode", Live)
    mode: Mode = Mode::Fir, Choice(Mode::CHOICES), "",
    "The rendering method. FIR follows the head most closely, IIR is a low-order model of it, and EQ keeps only band levels.";

    Gain("gain", "Gain", Live)
    gain: Decibels = Decibels(0.0), Linear(-36.0, 12.0), "dB",
    "The output level.";

    Bypass("bypass", "Bypass", Live)
    bypass: bool = false, Switch, "",
    "Fades to the dry input, which stays in time with the processed sound.";

    Input("input", "Input", Live)
    input: Input = Input::Mono, Choice(Input::CHOICES), "",
    "What is placed: the average of both inputs, one of them, or each as a source of its own.";

    Width("width", "Width", Live)
    width: Degrees = Degrees(60.0), Linear(0.0, 180.0), "°",
    "The angle between the two sources of a stereo input.";

    Reference("reference", "Reference", Rebuild)
    reference: Reference = Reference::Diffuse, Choice(Reference::CHOICES), "",
    "What is equalised flat: the mean over all directions, the front, a pair of speakers at ±30°, or nothing. Front and Stereo leave a sharp peak in other directions.";

    EqBands("eq_bands", "EQ Bands", Rebuild)
    eq_bands: EqBands = EqBands::ThirdOctave, Choice(EqBands::CHOICES), "",
    "The bands of the EQ mode. Narrower bands keep more of the head's detail.";

    Enhance("enhance", "Enhance", Live)
    enhance_percent: f32 = 0.0_f32, Linear(0.0, 100.0), "%",
    "Exaggerates the tone that tells a direction from its mirror image, at the same loudness.";

    EnhanceAxis("enhance_axis", "Enhance Axis", Rebuild)
    enhance_axis: EnhanceAxis = EnhanceAxis::FrontBack, Choice(EnhanceAxis::CHOICES), "",
    "Which mirror image Enhance works against.";

    Clarity("clarity", "Clarity", Live)
    clarity_percent: f32 = 0.0_f32, Linear(0.0, 100.0), "%",
    "Fades out the colouring that both ears share, and keeps their differences in time and level. That colouring is what tells front from back, so Clarity takes them to near chance, and undoes Enhance.";

    NearField("near_field", "Near Field", Live)
    near_field: NearField = NearField::Diffraction, Choice(NearField::CHOICES), "",
    "How the difference between the ears grows as the source comes close.";

    DistanceGain("distance_gain", "Distance Gain", Live)
    distance_gain_percent: f32 = 100.0_f32, Linear(0.0, 100.0), "%",
    "How much the level follows the distance. At 100 % it falls 6 dB with each doubling from 1 m.";

    Air("air", "Air", Live)
    air: bool = true, Switch, "",
    "Dulls a distant source, as air does.";

    Doppler("doppler", "Doppler", Live)
    doppler: bool = false, Switch, "",
    "Delays the sound by its travel time beyond 1 m, which bends the pitch of a passing source.";

    Head("head", "Head", Rebuild)
    head: HeadShape = HeadShape::Measured, Choice(HeadShape::CHOICES), "",
    "Whose head shapes the delay and shadow between the ears: the measured one, or yours as a sphere or spheroid.";

    HeadWidth("head_width", "Head Width", Rebuild)
    head_width_cm: f32 = 14.5_f32, Linear(11.0, 19.0), "cm",
    "Your head from side to side, just in front of the ears. A wider head has a longer delay between them.";

    HeadDepth("head_depth", "Head Depth", Rebuild)
    head_depth_cm: f32 = 20.0_f32, Linear(15.0, 24.0), "cm",
    "Your head from the brow to the back. A deeper head has a slightly longer delay between the ears.";

    HeadHeight("head_height", "Head Height", Rebuild)
    head_height_cm: f32 = 21.5_f32, Linear(17.0, 28.0), "cm",
    "Your head from chin to crown. On the spheroid it moves the far ear's notches with elevation.";

    EarDown("ear_down", "Ear Down", Rebuild)
    ear_down_cm: f32 = 1.5_f32, Linear(-1.0, 4.0), "cm",
    "How far your ear canals sit below the centre of your head. It shifts the delay of sources above and below.";

    EarBack("ear_back", "Ear Back", Rebuild)
    ear_back_cm: f32 = 0.5_f32, Linear(-2.0, 2.0), "cm",
    "How far your ear canals sit behind the centre of your head. It shifts the delay of sources ahead and behind.";

    HeadTilt("head_tilt", "Head Tilt", Rebuild)
    head_tilt: Degrees = Degrees(0.0), Linear(-20.0, 20.0), "°",
    "How far the spheroid leans from upright, which turns its shadow with it.";

    Room("room", "Room", Live)
    room_percent: f32 = 0.0_f32, Linear(0.0, 100.0), "%",
    "The level of reflections and reverberation, which take the sound out of the head. The direct sound stays as it is.";

    RoomSize("room_size", "Room Size", Live)
    room_size: Metres = Metres(6.0), Logarithmic(2.0, 30.0), "m",
    "The length of the room. In a larger one the reflections come later and are weaker.";

    RoomDecay("room_decay", "Room Decay", Live)
    room_decay_s: f32 = 0.4_f32, Logarithmic(0.1, 4.0), "s",
    "The time in which the reverberation falls by 60 dB at 1 kHz.";

    Output("output", "Output", Rebuild)
    output: Output = Output::Headphones, Choice(Output::CHOICES), "",
    "What you listen on. For two loudspeakers, the sound of each is cancelled at the opposite ear.";

    SpeakerAngle("speaker_angle", "Speaker Angle", Rebuild)
    speaker_angle: Degrees = Degrees(30.0), Linear(10.0, 45.0), "°",
    "Half the angle between the loudspeakers, seen from your seat.";

    Coordinates("coordinates", "Coordinates", Live)
    coordinates: Coordinates = Coordinates::Polar, Choice(Coordinates::CHOICES), "",
    "Which parameters place the source: Azimuth, Elevation and Distance, or Right, Front and Up, in which a straight ramp is a straight flight.";

    Right("right", "Right", Live)
    right_percent: f32 = 0.0_f32, Linear(-100.0, 100.0), "%",
    "Moves the source to the right or left, by a share of Span.";

    Front("front", "Front", Live)
    front_percent: f32 = 25.0_f32, Linear(-100.0, 100.0), "%",
    "Moves the source ahead or behind, by a share of Span.";

    Up("up", "Up", Live)
    up_percent: f32 = 0.0_f32, Linear(-100.0, 100.0), "%",
    "Moves the source up or down, by a share of Span.";

    Span("span", "Span", Live)
    span: Metres = Metres(4.0), Logarithmic(1.0, 50.0), "m",
    "How far Right, Front and Up reach at 100 %, and an eight, a spiral or a fly-by at full depth.";

    Motion("motion", "Motion", Live)
    motion: Motion = Motion::Off, Choice(Motion::CHOICES), "",
    "A movement about the placed position, which follows the song's position.";

    MotionSync("motion_sync", "Motion Sync", Live)
    motion_sync: MotionSync = MotionSync::TwoBars, Choice(MotionSync::CHOICES), "",
    "The length of a cycle. Free takes it from Motion Time. Manual stands still, so that Motion Phase alone drives the motion.";

    MotionTime("motion_time", "Motion Time", Live)
    motion_time_s: f32 = 4.0_f32, Logarithmic(0.25, 120.0), "s",
    "The length of a cycle that is free of the tempo.";

    MotionDepth("motion_depth", "Motion Depth", Live)
    motion_depth_percent: f32 = 50.0_f32, Linear(0.0, 100.0), "%",
    "The size of the shape. At 50 % a path is as it was drawn.";

    MotionPhase("motion_phase", "Motion Phase", Live)
    motion_phase_percent: f32 = 0.0_f32, Linear(0.0, 100.0), "%",
    "Moves the source on along its shape, by a share of the cycle.";

    MotionTilt("motion_tilt", "Motion Tilt", Live)
    motion_tilt: Degrees = Degrees(0.0), Linear(-90.0, 90.0), "°",
    "Rolls the shape about the front-back axis. Positive angles raise its left side.";

    MotionReverse("motion_reverse", "Motion Reverse", Live)
    motion_reverse: bool = false, Switch, "",
    "Runs the shape backwards.";

    HeadLocked("head_locked", "Head Locked", Live)
    head_locked: bool = false, Switch, "",
    "Makes this source ignore the head tracker, so that it turns with your head.";

    Binaural("binaural", "Binaural", Live)
    binaural_percent: f32 = 100.0_f32, Linear(0.0, 100.0), "%",
    "How much of the head is heard. At 0 % it is a plain pan of the same loudness, flat and with no delay between the ears, which is safe in mono.";

    EnhanceBass("enhance_bass", "Enhance Bass", Rebuild)
    enhance_bass: EnhanceBass = EnhanceBass::Paper, Choice(EnhanceBass::CHOICES), "",
    "Whether Enhance thins the bass in front, as its paper does, or leaves it alone.";

    Role("role", "Role", Rebuild)
    role: Role = Role::Source, Choice(Role::CHOICES), "",
    "A source places its track. A monitor goes on the master bus and places nothing: it fits the whole mix to your headphones or loudspeakers.";

    Print("print", "Print", Live)
    print: bool = false, Switch, "",
    "Whether what a monitor does goes into an offline bounce. Leave it off for a mix that others will hear.";
}

impl Param {
    /// The parameter with this id.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|param| param.id() == id)
    }

    /// The nearest value that the parameter can take. Azimuth wraps, and NaN becomes the default.
    #[inline]
    pub fn sanitise(self, value: f32) -> f32 {
        let value = if self == Self::Azimuth { Degrees(value).wrapped().0 } else { value };
        if value.is_nan() {
            return self.default();
        }
        let (min, max) = self.scale().bounds();
        match self.scale() {
            Scale::Linear(..) | Scale::Logarithmic(..) => value.clamp(min, max),
            // `round` would be a call to the C library, for each choice of each track in an editor.
            Scale::Switch | Scale::Choice(_) => f32::from((value.clamp(min, max) + 0.5) as u8),
        }
    }
}
