//! Where things are in an editor of the default size, in points.

pub(crate) const DEFAULT_SIZE: [u32; 2] = [1120, 700];
pub(crate) const TOP_VIEW: [i32; 2] = [300, 300];
pub(crate) const AUDITION: [i32; 2] = [972, 28];
pub(crate) const EQ_MODE: [i32; 2] = [892, 28];
pub(crate) const CORNER: [i32; 2] = [1112, 692];
/// The number that can be typed into.
pub(crate) const AZIMUTH: [i32; 2] = [64, 655];
/// A † setting's choice, Reference: Raw.
pub(crate) const SETTING: [i32; 2] = [1058, 604];
