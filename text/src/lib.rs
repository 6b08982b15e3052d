//! Text and numbers as people, editors and spreadsheets write them.

mod decode;
mod number;
mod unit;

pub use decode::decode;
pub use number::{number, split_number};
pub use unit::{Dimension, split_side};
