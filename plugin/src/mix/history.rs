//! Undo and redo, for all editors together.

use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use super::part::Part;
use crate::instance::Instance;

const MOST_STEPS: usize = 200;

/// What some edits have replaced, in the order in which they were made.
#[derive(Default)]
pub(crate) struct Step(Vec<(Weak<Instance>, Part)>);

impl Step {
    /// Puts `part` in `track`, and remembers what was there when the step began.
    pub(crate) fn edit(&mut self, track: &Arc<Instance>, part: Part) {
        let before = part.now_in(track);
        if before == part {
            return;
        }
        part.put_in(track);
        if !self.0.iter().any(|(other, part)| is(other, track) && part.is_like(&before)) {
            self.0.push((Arc::downgrade(track), before));
        }
    }

    /// Puts everything back, and returns the step that undoes that.
    fn reversed(self) -> Self {
        let mut reverse = Self::default();
        for (track, part) in self.0.into_iter().rev() {
            if let Some(track) = track.upgrade() {
                reverse.edit(&track, part);
            }
        }
        reverse
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

fn is(weak: &Weak<Instance>, track: &Arc<Instance>) -> bool {
    weak.as_ptr() == Arc::as_ptr(track)
}

#[derive(Default)]
pub(super) struct History {
    /// Both have the next step at the back.
    undone: VecDeque<Step>,
    done: VecDeque<Step>,
}

impl History {
    pub(super) fn record(&mut self, step: Step) {
        if !step.is_empty() {
            self.undone.clear();
            self.done.push_back(step);
            if self.done.len() > MOST_STEPS {
                self.done.pop_front();
            }
        }
    }

    pub(super) fn has_steps(&self) -> [bool; 2] {
        [&self.done, &self.undone].map(|steps| !steps.is_empty())
    }

    pub(super) fn undo(&mut self) {
        go_back(&mut self.done, &mut self.undone);
    }

    pub(super) fn redo(&mut self) {
        go_back(&mut self.undone, &mut self.done);
    }

    /// For a track that is gone, or that the host has given another state.
    pub(super) fn forget(&mut self, track: &Arc<Instance>) {
        for steps in [&mut self.done, &mut self.undone] {
            steps.retain_mut(|step| {
                step.0.retain(|(other, _)| !is(other, track));
                !step.is_empty()
            });
        }
    }
}

/// Passes over steps that change nothing, such as a file that failed to load.
fn go_back(from: &mut VecDeque<Step>, to: &mut VecDeque<Step>) {
    let mut reversed = std::iter::from_fn(|| from.pop_back()).map(Step::reversed);
    to.extend(reversed.find(|step| !step.is_empty()));
}
