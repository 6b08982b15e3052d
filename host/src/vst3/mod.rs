//! Hosting the VST3, through its C interfaces.

#![allow(unsafe_code, non_snake_case)]

mod controller;
mod handler;
mod module;
mod processor;
mod queues;
mod stream;
mod track;

use anyhow::{Result, ensure};
use vst3::Steinberg::{kResultOk, tresult};
use vst3::{Class, ComPtr, ComWrapper, Interface};

pub(crate) use self::controller::instantiate;
pub(crate) use self::module::Module;

fn check(result: tresult, function: &str) -> Result<()> {
    ensure!(result == kResultOk, "{function} answered {result}");
    Ok(())
}

/// One of the interfaces that `object`'s class lists, for as long as `object` lives.
fn lend<I: Interface>(object: &ComWrapper<impl Class>) -> *mut I {
    object.to_com_ptr().as_ref().map_or(std::ptr::null_mut(), ComPtr::as_ptr)
}

fn text_of(letters: &[u16]) -> String {
    String::from_utf16_lossy(letters.split(|&letter| letter == 0).next().unwrap_or_default())
}

/// As much of `text` as fits, with zeros after it.
fn letters_of(text: &str) -> [u16; 128] {
    let mut letters = [0; 128];
    letters[..127].iter_mut().zip(text.encode_utf16()).for_each(|(to, letter)| *to = letter);
    letters
}
