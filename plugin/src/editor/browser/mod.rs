//! A small file browser. The system's own is not to be had in every host.

mod paths;

use std::path::{Path, PathBuf};

use egui::{Align2, Color32, Context, Frame, Id, Modal, Rect, ScrollArea, Ui, UiBuilder, vec2};

use self::paths::Item;
pub(super) use self::paths::typed_path;
use super::layout::Cut;
use super::theme;
use super::widgets::{buttons, entry, menu, paint};

pub(super) enum Outcome {
    Picked(PathBuf),
    Cancelled,
}

pub(super) struct Browser {
    title: &'static str,
    /// For a file that is to be written: the name that is offered.
    new_name: Option<&'static str>,
    extensions: &'static [&'static str],
    all_files: bool,
    places: Vec<Item>,
    folder: PathBuf,
    items: Vec<Item>,
    typed: String,
    problem: Option<String>,
}

impl Browser {
    /// Starts in the nearest folder around `near` that exists, or else at home.
    pub(super) fn new(
        title: &'static str,
        extensions: &'static [&'static str],
        near: Option<&Path>,
    ) -> Self {
        let places = paths::places();
        let around = near.into_iter().flat_map(Path::ancestors);
        let start = around
            .chain(places.iter().map(|place| place.path.as_path()))
            .find(|path| path.is_dir());
        let folder = start.map(Path::to_owned).unwrap_or_default();
        let mut browser = Self {
            title,
            new_name: None,
            extensions,
            all_files: false,
            places,
            folder: folder.clone(),
            items: Vec::new(),
            typed: String::new(),
            problem: None,
        };
        browser.enter(folder);
        browser
    }

    /// Asks for a file to write, and offers this name.
    pub(super) fn saving(mut self, name: &'static str) -> Self {
        self.new_name = Some(name);
        self.enter(self.folder.clone());
        self
    }

    /// Shows why the file that was picked will not do.
    pub(super) fn refuse(&mut self, reason: String) {
        self.problem = Some(reason);
    }

    pub(super) fn show(&mut self, context: &Context) -> Option<Outcome> {
        let frame =
            Frame::popup(&context.global_style()).inner_margin(theme::PADDING).corner_radius(10);
        let modal = Modal::new(Id::unique("browser"))
            .frame(frame)
            .backdrop_color(Color32::from_black_alpha(160))
            .show(context, |ui| {
                let (_, rect) = ui.allocate_space(vec2(620.0, 440.0));
                self.contents(ui, rect)
            });
        let dismissed = modal.should_close().then_some(Outcome::Cancelled);
        modal.inner.or(dismissed)
    }

    fn contents(&mut self, ui: &mut Ui, mut rect: Rect) -> Option<Outcome> {
        paint::line(
            ui.painter(),
            rect.cut_top(32.0),
            Align2::LEFT_TOP,
            self.title,
            theme::strong(15.0),
            theme::TEXT,
        );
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
            return Some(Outcome::Cancelled);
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
        let path = typed.or(place).or(item)?;
        if path.is_dir() {
            self.enter(path);
            return None;
        }
        Some(Outcome::Picked(path))
    }

    fn address(&mut self, ui: &mut Ui, mut row: Rect) -> Option<PathBuf> {
        let up = buttons::button(ui, row.cut_left(56.0), "↑ Up").clicked();
        row.cut_left(6.0);
        if entry::path_field(ui, row, "Path of a folder or file", &mut self.typed) {
            return typed_path(&self.typed).map(|path| self.folder.join(path));
        }
        self.folder.parent().filter(|_| up).map(Path::to_owned)
    }

    fn folder_list(&self, ui: &mut Ui, rect: Rect) -> Option<PathBuf> {
        paint::well(ui.painter(), rect, theme::GRID);
        if self.items.is_empty() {
            let text = format!("No folders or .{} files here", self.extensions.join(" or ."));
            paint::line(
                ui.painter(),
                rect,
                Align2::CENTER_CENTER,
                &text,
                theme::BODY,
                theme::FAINT,
            );
        }
        list(ui, rect.shrink(4.0), &self.folder.to_string_lossy(), &self.items)
    }

    /// Stays where it is if the folder cannot be read.
    fn enter(&mut self, folder: PathBuf) {
        match paths::list(&folder, Some(self.extensions).filter(|_| !self.all_files)) {
            Ok(items) => (self.folder, self.items, self.problem) = (folder, items, None),
            Err(error) => self.problem = Some(format!("Cannot open {}: {error}", folder.display())),
        }
        let shown = self.new_name.map_or(self.folder.clone(), |name| self.folder.join(name));
        self.typed = shown.display().to_string();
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
