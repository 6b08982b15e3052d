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

pub(crate) fn run_events() {}
