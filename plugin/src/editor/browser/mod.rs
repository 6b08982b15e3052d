//! A small file browser. The system's own is not to be had in every host.
//!
//! It asks the drives only through errands, and goes on working while one of them is slow.

mod drives;
pub(super) mod export;
mod paths;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use egui::{Align2, Context, Rect, ScrollArea, Ui, UiBuilder, vec2};

use self::drives::{Item, Listing};
pub(super) use self::paths::typed_path;
use super::layout::Cut;
use super::theme;
use super::widgets::{buttons, dialog, entry, menu, paint};
use crate::errand::Errand;

/// How often it looks for an errand's answer.
const POLL: Duration = Duration::from_millis(15);

enum Found<T> {
    Folder(Listing),
    /// What came of the file, or why it will not do.
    File(Result<T, String>),
}

pub(super) struct Browser<T> {
    use_file: Arc<dyn Fn(PathBuf) -> Result<T, String> + Send + Sync>,
    title: &'static str,
    /// For a file that is to be written: the name that is offered.
    new_name: Option<&'static str>,
    extensions: &'static [&'static str],
    all_files: bool,
    places: Vec<Item>,
    folder: PathBuf,
    items: Vec<Item>,
    typed: String,
    /// Whether the user has changed `typed` since the last visit began.
    is_edited: bool,
    problem: Option<String>,
    user_folders: Option<Errand<Vec<Item>>>,
    /// The latest one. An earlier one's answer is dropped.
    visit: Option<Errand<Found<T>>>,
}

impl<T: Send + 'static> Browser<T> {
    /// Starts in the nearest folder around `near` that exists, or else at home.
    ///
    /// The errand also calls `use_file` with the file that is picked, which need not exist. If that
    /// fails, the browser stays open and shows why.
    pub(super) fn new(
        title: &'static str,
        extensions: &'static [&'static str],
        near: Option<&Path>,
        use_file: impl Fn(PathBuf) -> Result<T, String> + Send + Sync + 'static,
    ) -> Self {
        let near = near.map(Path::to_owned);
        let first_visit = move || drives::visit(drives::start(near.as_deref()), Some(extensions));
        Self {
            use_file: Arc::new(use_file),
            title,
            new_name: None,
            extensions,
            all_files: false,
            places: drives::roots(),
            folder: PathBuf::new(),
            items: Vec::new(),
            typed: String::new(),
            is_edited: false,
            problem: None,
            user_folders: Some(Errand::start(|| Ok(drives::user_folders()))),
            visit: Some(Errand::start(move || first_visit().map(Found::Folder))),
        }
    }

    /// Asks for a file to write, and offers this name.
    fn saving(self, name: &'static str) -> Self {
        Self { new_name: Some(name), ..self }
    }

    /// Shows the browser in `slot` until it is over, and then returns what came of the file.
    pub(super) fn show(slot: &mut Option<Self>, context: &Context) -> Option<T> {
        let browser = slot.as_mut()?;
        let picked = browser.take_answers();
        let (title, size) = (browser.title, vec2(620.0, 440.0));
        let (is_cancelled, is_dismissed) =
            dialog::show(context, title, size, |ui, rect| browser.contents(ui, rect));
        if picked.is_some() || browser.visit.is_some() || browser.user_folders.is_some() {
            context.request_repaint_after(POLL);
        }
        if picked.is_some() || is_cancelled || is_dismissed {
            *slot = None;
        }
        picked
    }

    /// Returns whether Cancel was pressed.
    fn contents(&mut self, ui: &mut Ui, mut rect: Rect) -> bool {
        let mut typed = self.address(ui, rect.cut_top(theme::ROW));
        rect.cut_top(theme::GUTTER);
        let mut footer = rect.cut_bottom(theme::ROW);
        rect.cut_bottom(theme::GUTTER);
        if let Some(problem) = &self.problem {
            paint::paragraph(ui, rect.cut_bottom(44.0), problem, theme::ALERT);
            rect.cut_bottom(theme::GUTTER);
        }
        let place = list(ui, rect.cut_left(130.0), "places", &self.places);
        rect.cut_left(theme::GUTTER);
        let item = self.folder_list(ui, rect);

        if buttons::button(ui, footer.cut_right(80.0), "Cancel").clicked() {
            return true;
        }
        footer.cut_right(6.0);
        if self.new_name.is_some() && buttons::button(ui, footer.cut_right(80.0), "Save").clicked()
        {
            typed = typed_path(&self.typed).map(|path| self.folder.join(path));
        }
        if buttons::switch(ui, footer, "Show all files", self.all_files).clicked() {
            self.all_files = !self.all_files;
            self.enter(self.folder.clone());
        }
        if let Some(path) = typed.or(place).or(item) {
            self.enter(path);
        }
        false
    }

    fn address(&mut self, ui: &mut Ui, mut row: Rect) -> Option<PathBuf> {
        let up = buttons::button(ui, row.cut_left(56.0), "↑ Up").clicked();
        row.cut_left(6.0);
        let before = self.typed.clone();
        let entered = entry::text_field(ui, row, "Path of a folder or file", &mut self.typed);
        self.is_edited |= self.typed != before;
        if entered {
            return typed_path(&self.typed).map(|path| self.folder.join(path));
        }
        self.folder.parent().filter(|_| up).map(Path::to_owned)
    }

    fn folder_list(&self, ui: &mut Ui, rect: Rect) -> Option<PathBuf> {
        paint::well(ui.painter(), rect, theme::GRID);
        let items = if self.visit.is_some() { &[] } else { &self.items[..] };
        if items.is_empty() {
            let text = match self.visit {
                Some(_) => "Reading…".to_owned(),
                None => format!("No folders or .{} files here", self.extensions.join(" or .")),
            };
            paint::line(
                ui.painter(),
                rect,
                Align2::CENTER_CENTER,
                &text,
                theme::BODY,
                theme::FAINT,
            );
        }
        list(ui, rect.shrink(4.0), &self.folder.to_string_lossy(), items)
    }

    /// Goes to a folder, or picks a file, once the drive has said which it is.
    fn enter(&mut self, path: PathBuf) {
        let extensions = Some(self.extensions).filter(|_| !self.all_files);
        let use_file = self.use_file.clone();
        self.visit = Some(Errand::start(move || match drives::is_folder(&path) {
            true => drives::visit(path, extensions).map(Found::Folder),
            false => Ok(Found::File(use_file(path))),
        }));
        self.is_edited = false;
    }

    /// Returns what came of a picked file. It stays where it is if a folder cannot be read.
    fn take_answers(&mut self) -> Option<T> {
        if let Some(answer) = self.user_folders.as_ref().and_then(Errand::poll) {
            self.user_folders = None;
            match answer {
                Ok(folders) => _ = self.places.splice(..0, folders),
                Err(error) => self.problem = Some(format!("Cannot find your folders: {error}")),
            }
        }
        let answer = self.visit.as_ref()?.poll()?;
        self.visit = None;
        match answer {
            Ok(Found::File(used)) => return used.map_err(|why| self.problem = Some(why)).ok(),
            Ok(Found::Folder(Listing { folder, items })) => {
                (self.folder, self.items, self.problem) = (folder, items, None);
            }
            Err(error) => self.problem = Some(error.to_string()),
        }
        if !self.is_edited {
            let shown = self.new_name.map_or(self.folder.clone(), |name| self.folder.join(name));
            self.typed = shown.display().to_string();
        }
        None
    }
}

/// Returns the path that was clicked. Each `id` keeps its own scroll position.
fn list(ui: &mut Ui, rect: Rect, id: &str, items: &[Item]) -> Option<PathBuf> {
    let mut ui = ui.new_child(UiBuilder::new().id_salt(id).max_rect(rect));
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut clicked = None;
    ScrollArea::vertical().auto_shrink(false).show_rows(
        &mut ui,
        menu::ITEM_HEIGHT,
        items.len(),
        |ui, rows| {
            for item in &items[rows] {
                let row = menu::indented_item(ui, &item.name, false, 22.0);
                icon(ui, row.rect.left_center() + vec2(15.0, 0.0), item.is_folder);
                // Out of habit people double-click, and the second click would land in the new folder.
                if row.clicked() && !row.double_clicked() {
                    clicked = Some(item.path.clone());
                }
            }
        },
    );
    clicked
}

fn icon(ui: &Ui, centre: egui::Pos2, is_folder: bool) {
    let painter = ui.painter();
    if is_folder {
        let body = Rect::from_center_size(centre + vec2(0.0, 1.0), vec2(14.0, 9.0));
        painter.rect_filled(
            Rect::from_min_size(body.min - vec2(0.0, 2.0), vec2(6.0, 4.0)),
            1.0,
            theme::FAINT,
        );
        painter.rect_filled(body, 1.5, theme::FAINT);
    } else {
        let sheet = Rect::from_center_size(centre, vec2(10.0, 12.0));
        painter.rect_stroke(sheet, 1.5, (1.2, theme::ACCENT), egui::StrokeKind::Inside);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;
    use std::{fs, thread};

    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;
    use parking_lot::Mutex;

    use super::*;
    use crate::editor::view;

    /// The mock drive answers only when the test is over.
    #[test]
    fn a_drive_that_does_not_answer_leaves_the_others_open() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("mine.sofa"), "").unwrap();
        let (_awake, asleep) = mpsc::channel::<()>();
        let asleep = Mutex::new(asleep);
        let read = move |_| asleep.lock().recv().map_err(|cause| cause.to_string());
        let mut browser = Browser::new("Load", &["sofa"], None, read);
        browser.enter("slow.sofa".into());
        browser.user_folders = None;
        browser.places =
            vec![Item { name: "Near".into(), path: folder.path().into(), is_folder: true }];

        let mut slot = Some(browser);
        let show = move |ui: &mut Ui| _ = Browser::show(&mut slot, ui.ctx());
        let harness = Harness::builder().with_size(view::DEFAULT_SIZE);
        let mut ui = harness.with_context_setup(view::prepare).build_ui(show);
        ui.run_steps(3);
        ui.get_by_label("Near").click();
        let is_listed = |_| {
            thread::sleep(POLL);
            ui.step();
            ui.query_by_label("mine.sofa").is_some()
        };
        assert!((0..4000).any(is_listed));
    }
}
