//! Text and numbers as people, editors and spreadsheets write them.

mod decode;
mod file;
mod number;
mod unit;

pub use decode::decode;
pub use file::{ReadError, TextFile, check};
pub use number::{number, split_number};
pub use unit::{Dimension, split_side};
