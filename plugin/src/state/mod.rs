//! What a project stores besides the parameters.
//!
//! Each part is a field of its own, so that damage to one costs none of the others.

mod editor;
mod headphones;
mod monitor;
mod motion;
mod reader;
mod reference;

use std::collections::BTreeMap;

use serde::Serialize;

pub(crate) use self::editor::{Aids, EditorState, Files, Freedom, Slot, Snapshot};
pub(crate) use self::headphones::Headphones;
pub(crate) use self::monitor::Switches;
use self::motion::SavedMotion;
use self::reader::Reader;
pub(crate) use self::reference::{Digest, Embedded, FileReference, HrtfChoice, SetReference};
use crate::tracking::TrackerSettings;

type Fields = BTreeMap<String, String>;

/// Grows when an older Pinna would misread a field. Each version has a frozen fixture in the tests.
const FORMAT: u32 = 2;

/// The saved part of a session.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Saved {
    pub(crate) hrtf: SetReference,
    pub(crate) embed: bool,
    /// The file that `hrtf` refers to, once it has been fetched for embedding.
    pub(crate) embedded: Option<Embedded>,
    /// The embedded set that was last left. It may be the only copy, and a snapshot may return to it.
    set_aside: Option<(SetReference, Embedded)>,
    pub(crate) headphones: Option<Headphones>,
    pub(crate) tracker: TrackerSettings,
    pub(crate) motion: SavedMotion,
    pub(crate) switches: Switches,
    /// An [`EditorState`], left as it was written until the editor changes it.
    pub(crate) editor: String,
    /// Fields of a newer Pinna that this one cannot read, which the next save passes on.
    unknown: Fields,
}

impl Saved {
    /// Changes the HRTF set.
    pub(crate) fn refer_to(&mut self, hrtf: SetReference) {
        if hrtf != self.hrtf {
            let returning = self.set_aside.take_if(|(set, _)| *set == hrtf);
            let left = std::mem::replace(&mut self.hrtf, hrtf);
            if let Some(embedded) = self.embedded.take() {
                self.set_aside = Some((left, embedded));
            }
            self.embedded = returning.map(|(_, embedded)| embedded);
        }
    }

    pub(crate) fn files(&self) -> Files {
        Files { hrtf: self.hrtf.clone(), headphones: self.headphones.clone() }
    }

    pub(crate) fn to_fields(&self) -> Fields {
        let mut fields = self.unknown.clone();
        fields.entry("format".into()).or_insert(json(&FORMAT));
        put(&mut fields, "hrtf", &self.hrtf);
        put(&mut fields, "embed", &self.embed);
        put(&mut fields, "headphones", &self.headphones);
        put(&mut fields, "tracker", &self.tracker);
        put(&mut fields, "motion", &self.motion);
        put(&mut fields, "monitor", &self.switches);
        fields.insert("editor".into(), self.editor.clone());
        if let Some(embedded) = self.embedded.as_ref().filter(|_| self.embed) {
            fields.insert("hrtf_file".into(), embedded.base64().to_owned());
        }
        fields
    }

    /// Reads all that can be read, and says what could not.
    pub(crate) fn from_fields(fields: &Fields) -> (Self, Option<String>) {
        let mut reader = Reader::new(fields);
        let hrtf = reader.take("hrtf", "choice of head");
        let embedded = reader.take_embedded(&hrtf);
        let embed = reader.take("embed", "embed switch");
        let headphones = reader.take("headphones", "headphone EQ");
        let tracker: TrackerSettings = reader.take("tracker", "tracker settings");
        let tracker = if reader.format() < 2 { tracker.upgraded() } else { tracker };
        let motion = reader.take("motion", "drawn path");
        let switches = reader.take("monitor", "monitor's switches");
        let editor = reader.take_editor();
        let warning = reader.warning();
        let saved = Self {
            hrtf,
            embed,
            embedded,
            set_aside: None,
            headphones,
            tracker,
            motion,
            switches,
            editor,
            unknown: reader.rest(),
        };
        (saved, warning)
    }
}

/// A field that could not be read stays as it was, until the user sets something in its place.
fn put<T: Serialize + Default + PartialEq>(fields: &mut Fields, key: &str, value: &T) {
    if *value != T::default() || !fields.contains_key(key) {
        fields.insert(key.to_owned(), json(value));
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the saved types have only text for keys and paths")
}
