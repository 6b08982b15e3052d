//! The dialog in which the user's presets are saved, renamed, deleted and made the default.

use egui::{Align2, Context, Rect, ScrollArea, Ui, UiBuilder, vec2};

use crate::editor::layout::Cut;
use crate::editor::theme;
use crate::editor::widgets::{buttons, dialog, entry, paint};
use crate::instance::Instance;
use crate::presets::{Entry, Library, Preset};

const GAP: f32 = 6.0;
const DEFAULT_HELP: &str = "Every Pinna that you insert starts with this preset. Projects that you open \
    stay as they were saved.";

#[derive(Default)]
pub(super) struct Manager {
    name: String,
    /// What cannot be undone is asked for twice. These are the names that have been asked for once.
    replacing: Option<String>,
    deleting: Option<String>,
    /// How the last action went, until the list has been read again.
    outcome: Option<Result<(), String>>,
    problem: Option<String>,
}

impl Manager {
    /// Returns whether it stays open.
    pub(super) fn show(
        &mut self,
        context: &Context,
        library: &Library,
        yours: &mut Result<Vec<Entry>, String>,
        track: &Instance,
    ) -> bool {
        let (is_done, is_dismissed) =
            dialog::show(context, "Your presets", vec2(560.0, 400.0), |ui, mut rect| {
                self.save_row(ui, rect.cut_top(theme::ROW), library, track);
                rect.cut_top(theme::GUTTER);
                let mut footer = rect.cut_bottom(46.0);
                rect.cut_bottom(theme::GUTTER);
                self.list(ui, rect, library, yours.as_deref().unwrap_or_default());

                let done =
                    buttons::button(ui, footer.cut_right(80.0).cut_bottom(theme::ROW), "Done");
                footer.cut_right(theme::PADDING);
                let kept =
                    library.folder().map(|it| format!("They are text files in {}", it.display()));
                match (self.problem.as_ref().or(yours.as_ref().err()), kept) {
                    (Some(problem), _) => paint::paragraph(ui, footer, problem, theme::ALERT),
                    (None, Ok(text) | Err(text)) => {
                        paint::paragraph(ui, footer, &text, theme::FAINT)
                    }
                }
                done.clicked()
            });
        if let Some(outcome) = self.outcome.take() {
            (self.problem, *yours) = (outcome.err(), library.list());
            context.request_repaint();
        }
        !is_done && !is_dismissed
    }

    fn save_row(&mut self, ui: &mut Ui, mut row: Rect, library: &Library, track: &Instance) {
        let is_warned = self.replacing.as_ref() == Some(&self.name);
        let button =
            buttons::button(ui, row.cut_right(80.0), if is_warned { "Replace" } else { "Save" });
        row.cut_right(GAP);
        let entered = entry::text_field(ui, row, "A name for this track's sound", &mut self.name);
        if !entered && !button.clicked() {
            return;
        }
        self.outcome = Some(match library.find(&self.name) {
            Ok(Some(_)) if !is_warned => {
                self.replacing = Some(self.name.clone());
                Err(format!(
                    "There is a preset called “{}”. Replace it, or type another name.",
                    self.name
                ))
            }
            _ => library.save(&self.name, &Preset::of(track)).map(|()| {
                self.name.clear();
                self.replacing = None;
            }),
        });
    }

    fn list(&mut self, ui: &mut Ui, rect: Rect, library: &Library, entries: &[Entry]) {
        paint::well(ui.painter(), rect, theme::GRID);
        if entries.is_empty() {
            let text = "You have saved none yet";
            paint::line(ui.painter(), rect, Align2::CENTER_CENTER, text, theme::BODY, theme::FAINT);
        }
        let mut ui = ui.new_child(UiBuilder::new().id_salt("list").max_rect(rect.shrink(GAP)));
        ScrollArea::vertical().auto_shrink(false).show_rows(
            &mut ui,
            theme::ROW,
            entries.len(),
            |ui, rows| {
                for entry in &entries[rows] {
                    let (_, row) = ui.allocate_space(vec2(ui.available_width() - GAP, theme::ROW));
                    self.row(
                        &mut ui.new_child(UiBuilder::new().id_salt(&entry.name)),
                        row,
                        library,
                        entry,
                    );
                }
            },
        );
    }

    fn row(&mut self, ui: &mut Ui, mut row: Rect, library: &Library, entry: &Entry) {
        let [delete, rename, default] = [64.0, 68.0, 128.0].map(|width| {
            let button = row.cut_right(width);
            row.cut_right(GAP);
            button
        });
        let is_warned = self.deleting.as_ref() == Some(&entry.name);
        let text = if is_warned { "Really?" } else { "Delete" };
        if buttons::latch(ui, delete, text, is_warned, theme::ALERT).clicked() {
            self.deleting = (!is_warned).then(|| entry.name.clone());
            self.outcome = is_warned.then(|| library.delete(entry));
        }
        if let Err(cause) = &entry.preset {
            let text = format!("“{}” is damaged. {cause}", entry.name);
            return paint::paragraph(
                ui,
                row.union(rename).shrink2(vec2(8.0, 0.0)),
                &text,
                theme::ALERT,
            );
        }

        let mut is_default = entry.is_default;
        buttons::toggle(ui, default, "For new tracks", DEFAULT_HELP, &mut is_default);
        if is_default != entry.is_default {
            self.outcome = Some(library.set_default(is_default.then_some(&*entry.name)));
        }
        match entry::Entry::find(ui, "New name") {
            Some(typing) => {
                let rename = |name: &str| Ok(library.rename(entry, name));
                self.outcome =
                    typing.show(ui, row, "New name", theme::BODY, rename).or(self.outcome.take());
            }
            None => paint::paragraph(
                ui,
                row.shrink2(vec2(8.0, 0.0)).middle(15.0),
                &entry.name,
                theme::TEXT,
            ),
        }
        if buttons::button(ui, rename, "Rename").clicked() {
            entry::Entry::open(ui, "New name", entry.name.clone());
        }
    }
}
