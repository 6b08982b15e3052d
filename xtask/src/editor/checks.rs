//! The editor of a bundle in the project's host, worked with a real pointer and keyboard.

use std::path::Path;

use anyhow::{Result, ensure};
use pinna_dsp::{Ears, Param};
use pinna_host::{Census, Change, Edit, Library, Plugin};

use super::places::{DEFAULT_SIZE, place};
use super::screen::{Open, noise};

const OPENINGS: usize = 50;

type Check = fn(&Library) -> Result<()>;

const CHECKS: [(&str, Check); 8] = [
    ("a drag changes the parameters and the sound", drag_is_heard),
    ("a † setting is heard and saved, and marks the project", setting_is_kept),
    ("the host gets the keys that no text field takes", keys_are_shared),
    ("it opens 50 times under automation, and leaves no thread or descriptor", reopening),
    ("it survives the loss of the host's window", orphaned),
    ("two share only the audition, which ends when neither can be seen", two_at_once),
    ("its size comes back with the project, at 1×, 1.5× and 2×", size_is_remembered),
    ("it first opens at the host's scale, or else the system's", first_opening),
];

pub(super) fn run(bundle: &Path, only: &[String]) -> Result<()> {
    let mut checks = CHECKS.to_vec();
    checks.retain(|(name, _)| only.is_empty() || only.iter().any(|word| name.contains(word)));
    ensure!(!checks.is_empty(), "no check has such a name");
    let library = Library::load(bundle)?;
    let (format, mut failed) = (library.format(), 0);
    for (name, check) in &checks {
        match check(&library) {
            Ok(()) => println!("ok     {format:?}, editor: {name}"),
            Err(error) => {
                println!("FAILED {format:?}, editor: {name}: {error:#}");
                failed += 1;
            }
        }
    }
    println!("editor: {} passed, {failed} failed", checks.len() - failed);
    ensure!(failed == 0, "the editor failed a check");
    Ok(())
}

fn drag_is_heard(library: &Library) -> Result<()> {
    let mut plugin = active(library)?;
    let before = balance_db(&mut plugin)?;
    let mut open = Open::new(&mut plugin, 1.0)?;
    drag_left(&mut open)?;

    for param in [Param::Azimuth, Param::Distance] {
        let mut edits = open.edits.clone();
        edits.retain(|edit| edit.param() == param);
        edits.dedup();
        ensure!(
            edits == [Edit::Begin, Edit::Change, Edit::End].map(|edit| edit(param)),
            "{edits:?}"
        );
    }
    let (azimuth, after) = (open.plugin.text(Param::Azimuth)?, balance_db(open.plugin)?);
    ensure!(azimuth.ends_with('L'), "the azimuth is {azimuth}");
    ensure!(before.abs() < 2.0 && after > 6.0, "left over right went from {before} to {after} dB");
    Ok(())
}

fn setting_is_kept(library: &Library) -> Result<()> {
    let mut plugin = active(library)?;
    let before = play(&mut plugin)?;
    let mut open = Open::new(&mut plugin, 1.0)?;
    ensure!(!open.plugin.is_dirty(), "opening the editor marked the project as changed");
    open.click(place("sphere head")?)?;
    open.wait("the project to be marked", |open| Ok(open.plugin.is_dirty()))?;

    let mut reopened = active(library)?;
    reopened.load(&open.plugin.save()?)?;
    let saved = play(&mut reopened)?;
    ensure!(saved != before, "the setting was not saved");
    open.wait("the setting to be heard", |open| Ok(play(open.plugin)? == saved))
}

fn keys_are_shared(library: &Library) -> Result<()> {
    let mut plugin = active(library)?;
    let mut open = Open::new(&mut plugin, 1.0)?;
    let host_gets = |open: &mut Open<'_>, expected: &str| {
        let mut keys = String::new();
        open.wait("the host to get its keys", |open| {
            keys += &open.plugin.window()?.take_keys()?;
            Ok(keys.len() >= expected.len())
        })?;
        ensure!(keys == expected, "the host got {keys:?}, and not {expected:?}");
        Ok(())
    };
    drag_left(&mut open)?;
    open.press(&["space", "ctrl+s"])?;
    host_gets(&mut open, " s")?;

    open.click(place("azimuth")?)?;
    open.press(&["ctrl+a", "3", "0", "space", "r", "Return"])?;
    open.wait("the typed value", |open| Ok(open.plugin.text(Param::Azimuth)? == "30° R"))?;
    open.press(&["x"])?;
    host_gets(&mut open, "x")
}

fn reopening(library: &Library) -> Result<()> {
    // The graphics driver may keep threads and files from its first use.
    drop(Open::new(&mut active(library)?, 1.0)?);
    let census = Census::take()?;
    let mut plugin = active(library)?;
    let never_opened = Census::take()?;
    let height = |number: usize| (number % 120) as f32 - 60.0;
    let lane = |block| vec![Change::ramp(0, Param::Elevation, height(block))];
    plugin.while_playing(lane, |plugin| {
        for opening in 1..OPENINGS {
            plugin.set(Param::Elevation, height(opening))?;
            // Every other time, it is closed before its first frame.
            match opening % 2 {
                0 => plugin.open_editor(1.0).and_then(|()| plugin.close_editor())?,
                _ => Open::new(plugin, 1.0)?.plugin.close_editor()?,
            }
        }
        drag_left(&mut Open::new(plugin, 1.0)?)
    })?;
    never_opened.check()?;
    plugin.remove()?;
    census.check()
}

fn orphaned(library: &Library) -> Result<()> {
    let mut plugin = active(library)?;
    Open::new(&mut plugin, 1.0)?.plugin.close_window_and_then_editor()?;
    drag_left(&mut Open::new(&mut plugin, 1.0)?)
}

fn two_at_once(library: &Library) -> Result<()> {
    let (mut one, mut other) = (active(library)?, active(library)?);
    let own_sound = play(&mut other)?;
    let mut second = Open::new(&mut other, 1.0)?;
    second.plugin.window()?.move_to([1200, 0])?;
    let mut first = Open::new(&mut one, 1.0)?;

    drag_left(&mut first)?;
    ensure!(play(second.plugin)? == own_sound, "a drag in one moved the other");
    first.click(place("compare")?)?;
    second.wait("the audition", |second| {
        first.click(place("eq audition")?)?;
        Ok(first.plugin.text(Param::Mode)? != "FIR" || play(second.plugin)? != own_sound)
    })?;
    ensure!(first.plugin.text(Param::Mode)? == "FIR", "the audition changed a parameter");
    drop(first);
    ensure!(play(second.plugin)? != own_sound, "the audition ended while a window was open");
    second.plugin.window()?.set_visible(false)?;
    second.wait("the audition to end", |second| Ok(play(second.plugin)? == own_sound))?;
    second.plugin.window()?.set_visible(true)?;
    drag_left(&mut second)
}

fn size_is_remembered(library: &Library) -> Result<()> {
    let mut plugin = library.instantiate()?;
    let mut open = Open::new(&mut plugin, 1.0)?;
    ensure!(open.size()? == DEFAULT_SIZE, "it opened at {:?}", open.size()?);
    let [x, y] = place("corner")?;
    open.point_at([x, y])?;
    open.button(true)?;
    open.point_at([x + 20, y + 10])?;
    open.point_at([x + 80, y + 40])?;
    let dragged = [DEFAULT_SIZE[0] + 80, DEFAULT_SIZE[1] + 40];
    open.wait("the window to follow its corner", |open| Ok(open.size()? == dragged))?;
    open.button(false)?;
    ensure!(open.plugin.is_dirty(), "a new size did not mark the project as changed");

    let size = [1000, 640];
    open.wait("the editor to follow the host's window", |open| {
        open.plugin.resize_editor(size)?;
        open.pause()?;
        Ok(open.size()? == size)
    })?;
    let project = open.plugin.save()?;
    drop(open);
    for scale in [1.0, 1.5, 2.0] {
        let mut plugin = library.instantiate()?;
        plugin.load(&project)?;
        let open = Open::new(&mut plugin, scale)?;
        let expected = size.map(|points| (f64::from(points) * scale).round() as u32);
        let sizes = [open.size()?, open.plugin.editor_size()?];
        ensure!(sizes == [expected; 2], "at {scale}×, {size:?} became {sizes:?}");
    }
    Ok(())
}

fn first_opening(library: &Library) -> Result<()> {
    for host_scale in [None, Some(1.0), Some(1.5), Some(2.0)] {
        let mut plugin = active(library)?;
        let mut open = Open::new(&mut plugin, host_scale)?;
        let scale = host_scale.unwrap_or(open.system_scale());
        let expected = DEFAULT_SIZE.map(|points| (f64::from(points) * scale).round() as u32);
        let sizes = [open.size()?, open.plugin.editor_size()?];
        ensure!(sizes == [expected; 2], "at {scale}×, it opened at {sizes:?}");
        // The click lands only if the contents have the window's scale.
        open.click(place("eq mode")?.map(|points| (f64::from(points) * scale) as i32))?;
        open.wait("a click to land", |open| Ok(open.plugin.text(Param::Mode)? == "EQ"))?;
    }
    Ok(())
}

fn active(library: &Library) -> Result<Plugin> {
    let mut plugin = library.instantiate()?;
    plugin.activate(48_000.0, 512)?;
    Ok(plugin)
}

fn drag_left(open: &mut Open<'_>) -> Result<()> {
    let [x, y] = place("top view")?;
    open.point_at([x, y])?;
    open.button(true)?;
    open.wait("a gesture to begin", |open| Ok(open.edits.contains(&Edit::Begin(Param::Azimuth))))?;
    for step in 1..=8 {
        open.point_at([x - 15 * step, y + 10 * step])?;
    }
    open.button(false)?;
    open.wait("the gesture to end", |open| Ok(open.edits.contains(&Edit::End(Param::Distance))))
}

/// The same noise through the plugin, from silence.
fn play(plugin: &mut Plugin) -> Result<Ears<Vec<f32>>> {
    let mut sound = Ears::both(noise(9600));
    plugin.reset();
    plugin.play(sound.as_mut().map(Vec::as_mut_slice), 512, &[])?;
    Ok(sound)
}

/// The left ear's level over the right's.
fn balance_db(plugin: &mut Plugin) -> Result<f32> {
    let energies = play(plugin)?.map(|ear| ear.iter().map(|sample| sample * sample).sum::<f32>());
    Ok(10.0 * (energies.left / energies.right).log10())
}
