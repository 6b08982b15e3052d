//! Instances of the plugin, signals, and the bare engine to compare them with.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use fastrand::Rng;
use pinna_dsp::{Ears, Engine, HeadphoneEq, Model, Param, Params, Update};
use pinna_host::{Change, Format, Library, Plugin};
use pinna_hrtf::BuiltIn;
use pinna_meters::signals;
pub(crate) use pinna_meters::{difference_db, energy};
use tempfile::TempDir;

pub(crate) const RATE: f64 = 48_000.0;
pub(crate) const BLOCK: usize = 512;
pub(crate) const MAX_BLOCK: usize = 4096;

/// The same sound, but for the rounding of a host's parameter values.
const SAME_DB: f64 = -80.0;

pub(crate) type Signal = Ears<Vec<f32>>;

/// The plugin's data folder, which is not the user's.
pub(crate) static DATA: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pinna-data");
    let _ = fs::remove_dir_all(&folder);
    // SAFETY: only the plugin reads the environment without this program's lock, and it is not
    // loaded before this has run.
    #[allow(unsafe_code)]
    unsafe {
        env::set_var("PINNA_DATA_DIR", &folder);
        // Each refused state is logged, and the tests make hundreds.
        env::set_var("NICE_LOG", folder.with_file_name("pinna.log"));
    }
    folder
});

fn library_path() -> PathBuf {
    LazyLock::force(&DATA);
    let name = format!("{DLL_PREFIX}pinna_plugin{DLL_SUFFIX}");
    env::current_exe().unwrap().with_file_name(name)
}

fn load(format: Format, path: &Path) -> Library {
    Library::load_as(format, path).unwrap().without_heap_watch()
}

/// A new, inactive CLAP.
pub(crate) fn plugin() -> Plugin {
    plugin_in(Format::Clap)
}

pub(crate) fn plugin_in(format: Format) -> Plugin {
    static LIBRARIES: LazyLock<[Library; 2]> =
        LazyLock::new(|| Format::ALL.map(|format| load(format, &library_path())));
    LIBRARIES[format as usize].instantiate().unwrap()
}

/// A copy of the library, whose instances share nothing with those of other tests.
pub(crate) struct Isolated {
    pub(crate) library: Library,
    _folder: TempDir,
}

impl Isolated {
    pub(crate) fn new() -> Self {
        Self::in_format(Format::Clap)
    }

    pub(crate) fn in_format(format: Format) -> Self {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let copy = folder.path().join(format!("copy{DLL_SUFFIX}"));
        fs::copy(library_path(), &copy).unwrap();
        Self { library: load(format, &copy), _folder: folder }
    }
}

/// A new CLAP with these values, ready to play.
pub(crate) fn active(values: &[(Param, f32)]) -> Plugin {
    active_in(Format::Clap, values)
}

pub(crate) fn active_in(format: Format, values: &[(Param, f32)]) -> Plugin {
    let mut plugin = plugin_in(format);
    for &(param, value) in values {
        plugin.set(param, value).unwrap();
    }
    plugin.activate(RATE, MAX_BLOCK).unwrap();
    plugin
}

/// Any value that `param` takes.
pub(crate) fn random_value(random: &mut Rng, param: Param) -> f32 {
    let (min, max) = param.scale().bounds();
    param.sanitise(min + random.f32() * (max - min))
}

/// White noise that differs between the channels, and is the same at each call.
pub(crate) fn noise(frames: usize) -> Signal {
    Ears::new(1, 2).map(|seed| signals::white_noise(seed, frames))
}

/// What `plugin` makes of `input`, with its latency left in.
pub(crate) fn play(
    plugin: &mut Plugin,
    input: &Signal,
    block: usize,
    changes: &[Change],
) -> Signal {
    let mut output = input.clone();
    let channels = output.as_mut().map(Vec::as_mut_slice);
    plugin.play(channels, block, changes).unwrap();
    output
}

/// What `plugin` makes of the noise that [`Scene::listen`] plays.
pub(crate) fn listen(plugin: &mut Plugin) -> Signal {
    play(plugin, &noise(MAX_BLOCK), BLOCK, &[])
}

/// Plays on, with no reset, until `plugin` sounds like `scene`.
pub(crate) fn wait_until_it_sounds_like(plugin: &mut Plugin, scene: &Scene) {
    let settled = |signal: Signal| signal.map(|mut channel| channel.split_off(MAX_BLOCK / 2));
    let expected = settled(scene.listen());
    wait_until("the sound arrives", || {
        difference_db(&settled(listen(plugin)), &expected) < SAME_DB
    });
}

/// Waits for another thread. The limit is there to end a failure, not to time a success.
pub(crate) fn wait_until(what: &str, mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(5));
    }
}

/// What the plugin should be playing, for the bare engine to render.
#[derive(Clone)]
pub(crate) struct Scene {
    pub(crate) head: BuiltIn,
    pub(crate) rate: f64,
    pub(crate) params: Params,
    pub(crate) headphones: Option<&'static str>,
}

impl Scene {
    pub(crate) fn new(values: &[(Param, f32)]) -> Self {
        let mut params = Params::default();
        for &(param, value) in values {
            params.set(param, value);
        }
        Self { head: BuiltIn::Ku100, rate: RATE, params, headphones: None }
    }

    pub(crate) fn on(self, head: BuiltIn) -> Self {
        Self { head, ..self }
    }

    pub(crate) fn engine(&self) -> Engine {
        let model = Model::new(&self.head.load().unwrap(), self.rate, &self.params.settings());
        let mut engine = Engine::new(Arc::new(model.unwrap()));
        engine.set_params(&self.params);
        if let Some(text) = self.headphones {
            let eq = HeadphoneEq::parse(text.as_bytes()).unwrap();
            assert!(engine.install(Update::headphones(Some(&eq), self.rate)).is_ok());
        }
        engine
    }

    pub(crate) fn render(&self, input: &Signal) -> Signal {
        let mut output = input.clone();
        self.engine().process(output.as_mut().map(Vec::as_mut_slice));
        output
    }

    /// A short burst of noise, from the first sample on.
    pub(crate) fn listen(&self) -> Signal {
        self.render(&noise(MAX_BLOCK))
    }
}

pub(crate) fn is_finite(signal: &Signal) -> bool {
    signal.as_ref().into_iter().flatten().all(|sample| sample.is_finite())
}

#[track_caller]
pub(crate) fn assert_same(actual: &Signal, expected: &Signal) {
    assert_eq!(actual.left.len(), expected.left.len());
    let difference = difference_db(expected, actual);
    assert!(difference < SAME_DB, "they differ by {difference:.1} dB");
}
