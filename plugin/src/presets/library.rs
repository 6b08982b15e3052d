//! The user's presets: a text file each, in a folder of the data folder.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::{fs, io};

use percent_encoding::percent_decode_str;
use pinna_text::TextFile;

use super::preset::Preset;
use super::text;
use crate::folders;
use crate::instance::Instance;

/// At four bytes a letter, a file's name stays within every system's 255.
const LONGEST_NAME: usize = 60;
const MOST_PRESETS: usize = 2000;
const MOST_BYTES: u64 = 1 << 20;
/// Holds the name of the preset that new tracks start with.
const DEFAULT_FILE: &str = "default-preset.txt";

/// Each error is a sentence for the user.
pub(crate) struct Library {
    data: Option<PathBuf>,
}

/// One file of the folder.
pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) preset: Result<Preset, String>,
    pub(crate) is_default: bool,
    path: PathBuf,
}

impl Library {
    pub(crate) fn new(data: Option<PathBuf>) -> Self {
        Self { data }
    }

    pub(crate) fn folder(&self) -> Result<PathBuf, String> {
        self.in_data("presets")
    }

    /// Every preset by name, the damaged ones too.
    pub(crate) fn list(&self) -> Result<Vec<Entry>, String> {
        // Each new track says so if this cannot be read, and choosing a default mends it.
        let default = self.default_name().unwrap_or_default();
        let entry = |(name, path): (String, PathBuf)| Entry {
            is_default: default.as_ref() == Some(&name),
            preset: load(&path),
            name,
            path,
        };
        Ok(self.files()?.into_iter().map(entry).collect())
    }

    /// Replaces a preset of that name.
    pub(crate) fn save(&self, name: &str, preset: &Preset) -> Result<(), String> {
        let path = self.find(name)?.map_or_else(|| self.path_for(name), Ok)?;
        folders::write_whole(&path, text::write(preset).as_bytes()).map_err(failure(&path))
    }

    /// The file of the preset with this name, in any case, as most file systems see it.
    pub(crate) fn find(&self, name: &str) -> Result<Option<PathBuf>, String> {
        let is_it = |(other, _): &(String, _)| other.to_lowercase() == name.trim().to_lowercase();
        Ok(self.files()?.into_iter().find(is_it).map(|(_, path)| path))
    }

    pub(crate) fn rename(&self, entry: &Entry, name: &str) -> Result<(), String> {
        let path = self.path_for(name)?;
        if self.find(name)?.is_some_and(|other| other != entry.path) {
            return Err(format!("There is a preset called “{}” already.", name.trim()));
        }
        fs::rename(&entry.path, &path).map_err(failure(&entry.path))?;
        if entry.is_default { self.set_default(Some(name.trim())) } else { Ok(()) }
    }

    pub(crate) fn delete(&self, entry: &Entry) -> Result<(), String> {
        fs::remove_file(&entry.path).map_err(failure(&entry.path))?;
        if entry.is_default { self.set_default(None) } else { Ok(()) }
    }

    pub(crate) fn set_default(&self, name: Option<&str>) -> Result<(), String> {
        let path = self.in_data(DEFAULT_FILE)?;
        folders::write_whole(&path, name.unwrap_or_default().as_bytes()).map_err(failure(&path))
    }

    /// Gives a new instance the user's default. A project that is loaded into it replaces all of that.
    pub(crate) fn start(&self, track: &Instance) {
        let default = || {
            let Some(name) = self.default_name()? else { return Ok(None) };
            load(&self.find(&name)?.ok_or_else(|| format!("“{name}” is gone."))?).map(Some)
        };
        match default() {
            Ok(preset) => preset.iter().for_each(|preset| preset.start(track)),
            Err(cause) => {
                let error = format!("This track does not have your default preset. {cause}");
                track.project.lock().error = Some(error);
            }
        }
    }

    fn default_name(&self) -> Result<Option<String>, String> {
        let Some(path) = self.in_data(DEFAULT_FILE).ok().filter(|path| path.exists()) else {
            return Ok(None);
        };
        Ok(Some(read_text(&path)?.trim().to_owned()).filter(|name| !name.is_empty()))
    }

    fn files(&self) -> Result<Vec<(String, PathBuf)>, String> {
        let folder = self.folder()?;
        let entries = match fs::read_dir(&folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries.map_err(failure(&folder))?,
        };
        let named = |path: PathBuf| Some((name_of(&path)?, path));
        let files = entries.flatten().map(|entry| entry.path()).filter_map(named);
        let mut files: Vec<_> = files.take(MOST_PRESETS + 1).collect();
        if files.len() > MOST_PRESETS {
            return Err(failure(&folder)(format!("it holds more than {MOST_PRESETS} presets")));
        }
        files.sort_by_cached_key(|(name, _)| name.to_lowercase());
        Ok(files)
    }

    fn path_for(&self, name: &str) -> Result<PathBuf, String> {
        match name.trim().chars().count() {
            0 => Err("A preset needs a name.".to_owned()),
            1..=LONGEST_NAME => Ok(self.folder()?.join(file_name(name.trim()))),
            _ => Err(format!("A preset's name has at most {LONGEST_NAME} characters.")),
        }
    }

    fn in_data(&self, name: &str) -> Result<PathBuf, String> {
        Ok(self.data.as_ref().ok_or("There is no data folder.")?.join(name))
    }
}

fn load(path: &Path) -> Result<Preset, String> {
    text::read(&read_text(path)?).map_err(failure(path))
}

pub(super) fn read_text(path: &Path) -> Result<String, String> {
    if !path.is_file() {
        // Reading a pipe would hang the host.
        return Err(failure(path)("it is not a file"));
    }
    let bytes = TextFile::open(path, MOST_BYTES).and_then(TextFile::into_bytes);
    Ok(pinna_text::decode(&bytes.map_err(failure(path))?))
}

pub(super) fn failure<E: Display>(path: &Path) -> impl Fn(E) -> String {
    move |cause| format!("{}: {cause}.", path.display())
}

/// What some system would take for more than a letter is written as in a URL.
fn file_name(name: &str) -> String {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let is_port = stem.chars().count() == 4 && (stem.starts_with("COM") || stem.starts_with("LPT"));
    let is_device = is_port || ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&&*stem);
    let spelled = |(index, letter): (usize, char)| {
        let leads_astray = index == 0 && (is_device || letter == '.') && letter.is_ascii();
        match letter.is_ascii_control() || r#"%/\:*?"<>|"#.contains(letter) || leads_astray {
            true => format!("%{:02X}", u32::from(letter)),
            false => letter.to_string(),
        }
    };
    name.chars().enumerate().map(spelled).chain([".txt".to_owned()]).collect()
}

/// The name of the preset in this file, unless it is another kind of file or a hidden one.
fn name_of(path: &Path) -> Option<String> {
    let stem = path.file_stem()?.to_string_lossy();
    let is_preset = path.extension()?.eq_ignore_ascii_case("txt") && !stem.starts_with('.');
    is_preset.then(|| percent_decode_str(&stem).decode_utf8_lossy().into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_stays_text_and_inside_the_folder() {
        let data = tempfile::tempdir().unwrap();
        let library = Library::new(Some(data.path().to_owned()));
        let long = "𝄞".repeat(LONGEST_NAME);
        let mut names = [
            "../up",
            "..",
            "/etc/x",
            r"C:\a|b?",
            "nul",
            "COM1.x",
            "50%41",
            "Größe 声",
            "a\nb",
            &long,
        ];
        names.iter().for_each(|name| library.save(name, &Preset::default()).unwrap());
        names.sort_by_key(|name| name.to_lowercase());
        assert_eq!(Vec::from_iter(library.list().unwrap().iter().map(|it| &*it.name)), names);
        assert_eq!(fs::read_dir(data.path()).unwrap().count(), 1);
        assert_eq!(["nul", "COM1.x"].map(file_name), ["%6Eul.txt", "%43OM1.x.txt"]);
        for (name, cause) in [(" ", "needs a name"), (&format!("{long}a"), "at most 60")] {
            assert!(library.save(name, &Preset::default()).unwrap_err().contains(cause));
        }
    }
}
