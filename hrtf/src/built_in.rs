//! The heads that come with Pinna. `assets/heads/README.md` has their credits and licences.

use crate::{Error, HrirSet, Metres, sofa};

static KU100: &[u8] = include_bytes!("../../assets/heads/ku100.sofa");
static KEMAR: &[u8] = include_bytes!("../../assets/heads/kemar.sofa");
static AVERAGE: &[u8] = include_bytes!("../../assets/heads/average.sofa");

/// Where the KU 100 was measured from, according to its paper. Our copy is mislabelled as 1 m.
const KU100_DISTANCE: Metres = Metres(3.25);

/// A set that is compiled in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BuiltIn {
    /// The Neumann KU 100, measured at TH Köln.
    #[default]
    Ku100,
    /// The KEMAR with normal pinnae, measured at MIT.
    Kemar,
    /// The mean of those two and of two people, made symmetric. It suits more strangers' ears.
    Average,
}

impl BuiltIn {
    /// Every built-in set, the default first.
    pub const ALL: &[Self] = &[Self::Ku100, Self::Kemar, Self::Average];

    /// What the set is called on the command line and in saved projects.
    pub const fn id(self) -> &'static str {
        match self {
            Self::Ku100 => "ku100",
            Self::Kemar => "kemar",
            Self::Average => "average",
        }
    }

    /// The set with this id, in any letter case.
    pub fn from_id(id: &str) -> Option<Self> {
        let mut all = Self::ALL.iter().copied();
        all.find(|set| set.id().eq_ignore_ascii_case(id))
    }

    /// The name to show.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ku100 => "Neumann KU 100",
            Self::Kemar => "MIT KEMAR",
            Self::Average => "Average of four heads",
        }
    }

    /// Who measured the set, and its licence.
    pub const fn credit(self) -> &'static str {
        match self {
            Self::Ku100 => "Benjamin Bernschütz, TH Köln; CC BY-SA 3.0",
            Self::Kemar => "Bill Gardner and Keith Martin; © 1994 MIT Media Laboratory",
            Self::Average => {
                "Benjamin Bernschütz, TH Köln; Bill Gardner and Keith Martin, MIT Media Laboratory; \
                 and the SONICOM project, Imperial College London; CC BY-SA 3.0"
            }
        }
    }

    /// Reads the set, as a user's file is read.
    pub fn load(self) -> Result<HrirSet, Error> {
        match self {
            Self::Ku100 => sofa::read(KU100).map(|set| HrirSet { distance: KU100_DISTANCE, ..set }),
            Self::Kemar => sofa::read(KEMAR),
            Self::Average => sofa::read(AVERAGE),
        }
    }
}
