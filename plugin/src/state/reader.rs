//! Takes a project's fields apart, and notes those that cannot be read.

use serde::de::{DeserializeOwned, IgnoredAny};

use super::{Embedded, FORMAT, Fields, SetReference};

pub(super) struct Reader {
    fields: Fields,
    format: u32,
    unread: Vec<&'static str>,
}

impl Reader {
    pub(super) fn new(fields: &Fields) -> Self {
        let mut reader = Self { fields: fields.clone(), format: 0, unread: Vec::new() };
        reader.format = reader.take("format", "format number");
        if reader.is_newer() {
            reader.fields.insert("format".into(), fields["format"].clone());
        }
        reader
    }

    pub(super) fn format(&self) -> u32 {
        self.format
    }

    /// In a project of a newer Pinna, what cannot be read is not damaged, and is left in `fields`.
    fn is_newer(&self) -> bool {
        self.format > FORMAT
    }

    pub(super) fn take<T: DeserializeOwned + Default>(
        &mut self,
        key: &str,
        in_words: &'static str,
    ) -> T {
        self.take_with(key, in_words, |text| serde_json::from_str(text).ok()).unwrap_or_default()
    }

    /// A damaged copy is dropped, so that the next save embeds a good one if it can.
    pub(super) fn take_embedded(&mut self, hrtf: &SetReference) -> Option<Embedded> {
        self.take_with("hrtf_file", "embedded head", |text| {
            let embedded = Embedded::from_base64(text.to_owned());
            match (hrtf, embedded.content()?) {
                (SetReference::File(file), content) if file.matches(&content) => Some(embedded),
                _ => None,
            }
        })
    }

    pub(super) fn take_editor(&mut self) -> String {
        let checked = |text: &str| {
            let is_whole = text.is_empty() || serde_json::from_str::<IgnoredAny>(text).is_ok();
            is_whole.then(|| text.to_owned())
        };
        self.take_with("editor", "snapshots and window size", checked).unwrap_or_default()
    }

    fn take_with<T>(
        &mut self,
        key: &str,
        in_words: &'static str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let value = read(self.fields.get(key)?);
        if value.is_none() {
            self.unread.push(in_words);
        }
        if value.is_some() || !self.is_newer() {
            self.fields.remove(key);
        }
        value
    }

    pub(super) fn warning(&self) -> Option<String> {
        const NEWER: &str = "A newer Pinna saved this project, so it may not sound the same here.";
        let parts = self.unread.join(", ");
        match (self.is_newer(), parts.is_empty()) {
            (false, true) => None,
            (false, false) => {
                Some(format!("Part of the project is damaged and was reset: {parts}."))
            }
            (true, true) => Some(NEWER.to_owned()),
            (true, false) => Some(format!("{NEWER} These parts are kept but not used: {parts}.")),
        }
    }

    /// The fields that were not taken.
    pub(super) fn rest(self) -> Fields {
        self.fields
    }
}
