//! The values that a parameter can take.

/// One of a parameter's choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The name that the command line takes.
    pub id: &'static str,
    /// The name that hosts show.
    pub label: &'static str,
}

/// The plain values that a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// From the first value to the second, in even steps.
    Linear(f32, f32),
    /// From the first value to the second, in even ratios.
    Logarithmic(f32, f32),
    /// 0 for off, 1 for on.
    Switch,
    /// The index of one of these.
    Choice(&'static [Choice]),
}

impl Scale {
    /// The least and the greatest plain value.
    pub const fn bounds(self) -> (f32, f32) {
        match self {
            Self::Linear(min, max) | Self::Logarithmic(min, max) => (min, max),
            Self::Switch => (0.0, 1.0),
            Self::Choice(choices) => (0.0, (choices.len() - 1) as f32),
        }
    }

    /// What there is to choose from: nothing, if the values are continuous.
    pub const fn choices(self) -> &'static [Choice] {
        match self {
            Self::Linear(..) | Self::Logarithmic(..) => &[],
            Self::Switch => &[Choice { id: "off", label: "Off" }, Choice { id: "on", label: "On" }],
            Self::Choice(choices) => choices,
        }
    }
}
