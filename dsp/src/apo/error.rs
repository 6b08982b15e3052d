//! Why a file is no headphone EQ.

use std::fmt;

/// What is wrong with a headphone EQ file, and on which line.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct HeadphoneEqError {
    pub(super) line: Option<usize>,
    pub(super) fault: Fault,
}

impl fmt::Display for HeadphoneEqError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.fault),
            None => self.fault.fmt(f),
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(super) enum Fault {
    #[error(
        "there is no Preamp or Filter line; a parametric EQ file has lines such as \
         \"Filter 1: ON PK Fc 105 Hz Gain -3 dB Q 0.7\""
    )]
    NoFilters,
    #[error("{0}")]
    File(String),
    #[error(
        "this looks like a filter, but is not in a form that can be read; write it like \
         \"Filter 1: ON PK Fc 105 Hz Gain -3 dB Q 0.7\", or put # before it"
    )]
    Unread,
    #[error("the mark before this line may or may not switch it off; remove it, or write #")]
    Marked,
    #[error("a comment starts here and is never closed")]
    OpenComment,
    #[error("the preset uses Peace's \"{0}\", which is no EQ; switch it off and save again")]
    Effect(&'static str),
    #[error("this is a web page; download the plain text file that it shows")]
    WebPage,
    #[error("this is a graphic EQ; use the parametric file, which AutoEq names ParametricEQ.txt")]
    Graphic,
    #[error("the {0} command cannot be followed; only Preamp, Filter and Channel can")]
    Command(String),
    #[error("the file has filters for several devices; keep only those for your headphones")]
    Devices,
    #[error("unknown channel \"{0}\"; the channels are L, R and all")]
    Channel(String),
    #[error(
        "unknown filter type \"{0}\"; the types are PK, LS, LSC, HS, HSC, LP, LPQ, LP1, HP, HPQ, \
         HP1, BP, NO and AP"
    )]
    Type(String),
    #[error("a filter's line must begin like \"Filter 1: ON PK\"")]
    Opening,
    #[error("\"{0}\" is out of place")]
    Unexpected(String),
    #[error("\"{0}\" is not a number")]
    Number(String),
    #[error("{0} is missing")]
    Missing(&'static str),
    #[error("{0} is given twice")]
    Repeated(&'static str),
    #[error("{name} is {value}, but must be from {min} to {max}")]
    Range { name: &'static str, value: f64, min: f64, max: f64 },
    #[error("Fc {0} may be in hertz or in thousands of hertz; write it without the separator")]
    Ambiguous(String),
    #[error("the slope is too steep for a shelf of this gain")]
    Slope,
    #[error("an ear can have at most {0} filters")]
    TooMany(usize),
    #[error("the filters add up to a boost of {0:.0} dB, which could harm ears and headphones")]
    Boost(f64),
}

impl Fault {
    pub(super) fn on(self, line: usize) -> HeadphoneEqError {
        HeadphoneEqError { line: Some(line), fault: self }
    }

    pub(super) fn of_file(self) -> HeadphoneEqError {
        HeadphoneEqError { line: None, fault: self }
    }
}

/// Passes a value that lies within its limits.
pub(super) fn within(name: &'static str, value: f64, [min, max]: [f64; 2]) -> Result<f64, Fault> {
    if (min..=max).contains(&value) {
        return Ok(value);
    }
    Err(Fault::Range { name, value, min, max })
}
