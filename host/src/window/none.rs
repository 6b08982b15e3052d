//! On this system the host opens no windows.

use std::ffi::c_void;

use anyhow::{Result, bail};

use super::Size;

/// There is none.
pub enum Window {}

impl Window {
    pub(crate) fn new(_: Size) -> Result<Self> {
        bail!("this host opens no windows on this system")
    }

    pub(crate) fn handle(&self) -> *mut c_void {
        match *self {}
    }

    pub(crate) fn resize(&self, _: Size) -> Result<()> {
        match *self {}
    }
}

/// What the other systems' windows offer, so that their users compile here.
#[allow(missing_docs)]
impl Window {
    pub fn move_to(&self, _: [i32; 2]) -> Result<()> {
        match *self {}
    }

    pub fn set_visible(&self, _: bool) -> Result<()> {
        match *self {}
    }

    pub fn editor(&self) -> Result<usize> {
        match *self {}
    }

    pub fn editor_size(&self) -> Result<Size> {
        match *self {}
    }

    pub fn take_keys(&self) -> Result<String> {
        match *self {}
    }
}

pub(crate) fn prepare() {}

pub(crate) fn run_events() {}
