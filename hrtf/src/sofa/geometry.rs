//! Where each source was, as seen from the listener's head.
//!
//! A set may move the source round the head or turn the head before a source, and may give each
//! position once or for every measurement. Loudspeakers are emitters, placed in the source's frame.

use std::array;

use super::container::Container;
use super::layout::Layout;
use super::points::{Points, System};
use super::vector::{AHEAD, ORIGIN, UP, Vector, axes, difference, dot, is_finite, unit};
use crate::{Degrees, Direction, Error, Metres, Note};

/// Radians that are taken for degrees put all directions within this of one another.
const HUDDLE: Degrees = Degrees(14.0);

type Place = (Direction, Metres);

/// Each source's direction and distance, if it has them. At least one does.
pub(super) fn places(
    file: &Container,
    layout: Layout,
    notes: &mut Vec<Note>,
) -> Result<Vec<Option<Place>>, Error> {
    let mut scene = Scene::read(file, layout)?;
    let mut places = scene.places();
    if are_huddled(&places) && scene.switch_to_radians() {
        places = scene.places();
        notes.push(Note::AnglesInRadians);
    }
    let missing = places.iter().filter(|place| place.is_none()).count();
    if missing == places.len() {
        return Err(Error::Invalid("no measurement has a usable SourcePosition".into()));
    }
    notes.extend(scene.has_listener_moved().then_some(Note::ListenerMoved));
    notes.extend((missing > 0).then_some(Note::NoPosition(missing)));
    Ok(places)
}

fn are_huddled(places: &[Option<Place>]) -> bool {
    let mut directions = places.iter().flatten().map(|&(direction, _)| direction);
    let first = directions.next();
    first.is_some_and(|first| directions.all(|other| other.chord(first) < HUDDLE.radians()))
}

struct Scene {
    layout: Layout,
    listener: Body,
    source: Body,
    emitters: Points,
}

/// The listener or the source, in each measurement.
struct Body {
    positions: Points,
    views: Points,
    ups: Points,
}

impl Body {
    /// A body that is turned as the variables `view` and `up` say.
    fn turned(
        positions: Points,
        file: &Container,
        [view, up]: [&'static str; 2],
        count: usize,
    ) -> Result<Self, Error> {
        let views = optional(file, view, count, AHEAD, System::Cartesian)?;
        let ups = optional(file, up, count, UP, views.system)?;
        Ok(Self { positions, views, ups })
    }

    fn axes(&self, measurement: usize) -> [Vector; 3] {
        axes(self.views.heading(measurement, AHEAD), self.ups.heading(measurement, UP))
    }
}

impl Scene {
    fn read(file: &Container, layout: Layout) -> Result<Self, Error> {
        let count = layout.measurements;
        let sources = Points::read(&file.required("SourcePosition")?, count, System::Spherical)?;
        let mut listeners = optional(file, "ListenerPosition", count, ORIGIN, System::Cartesian)?;
        // Sources on a sphere were placed round the head, wherever in the room that is said to be.
        if sources.lie_on_a_sphere() && listeners.is_fixed() {
            listeners = Points::cartesian(ORIGIN);
        }
        let listener = Body::turned(listeners, file, ["ListenerView", "ListenerUp"], count)?;
        let (source, emitters) = match file.variable("EmitterPosition") {
            Ok(Some(emitters)) if layout.has_emitters() => (
                Body::turned(sources, file, ["SourceView", "SourceUp"], count)?,
                Points::read_emitters(&emitters, layout)?,
            ),
            _ => {
                let [views, ups, emitters] = [AHEAD, UP, ORIGIN].map(Points::cartesian);
                (Body { positions: sources, views, ups }, emitters)
            }
        };
        Ok(Self { layout, listener, source, emitters })
    }

    fn places(&self) -> Vec<Option<Place>> {
        let sources = self.layout.indices().enumerate();
        sources.map(|(source, (measurement, _))| self.place(measurement, source)).collect()
    }

    fn place(&self, measurement: usize, source: usize) -> Option<Place> {
        let (centre, frame) =
            (self.source.positions.position(measurement), self.source.axes(measurement));
        let local = self.emitters.position(source);
        let emitter =
            array::from_fn(|axis| centre[axis] + dot(local, frame.map(|each| each[axis])));
        let listener = self.listener_position(measurement);
        let offset = difference(emitter, listener);
        // A spherical position with no distance still has its angles.
        let angles = || match self.layout.emitters {
            1 => self.source.positions.angles(measurement),
            _ => self.emitters.angles(source),
        };
        let towards = unit(offset).or_else(|| angles().filter(|_| listener == ORIGIN))?;
        let head = self.listener.axes(measurement);
        let direction = Direction::of(head.map(|axis| dot(axis, towards) as f32))?;
        Some((direction, Metres(dot(offset, offset).sqrt() as f32)))
    }

    fn listener_position(&self, measurement: usize) -> Vector {
        Some(self.listener.positions.position(measurement)).filter(is_finite).unwrap_or(ORIGIN)
    }

    fn has_listener_moved(&self) -> bool {
        (0..self.layout.measurements).any(|measurement| {
            let [ahead, _, up] = self.listener.axes(measurement);
            self.listener_position(measurement) != ORIGIN
                || dot(ahead, AHEAD).min(dot(up, UP)) < 0.999_999
        })
    }

    /// Takes as radians whichever angles could be, and says whether there were any.
    fn switch_to_radians(&mut self) -> bool {
        let all = [&mut self.source.positions, &mut self.emitters, &mut self.listener.views];
        all.map(Points::switch_to_radians).contains(&true)
    }
}

fn optional(
    file: &Container,
    name: &'static str,
    count: usize,
    default: Vector,
    usual: System,
) -> Result<Points, Error> {
    match file.variable(name)? {
        Some(variable) => Points::read(&variable, count, usual),
        None => Ok(Points::cartesian(default)),
    }
}

/// Whether `ReceiverPosition` puts the first receiver on the right and the second on the left.
pub(super) fn is_labelled_right_first(file: &Container) -> bool {
    let sides = || {
        let variable = file.variable("ReceiverPosition").ok()??;
        let values = variable.numbers().ok()?;
        // The shape is receiver, coordinate and, in most files, measurement.
        let step = values.len() / 6;
        let receiver = |ear: usize| array::from_fn(|axis| values[(3 * ear + axis) * step]);
        (step > 0 && variable.shape().starts_with(&[2, 3])).then(|| {
            let ears = Points::new(&variable, vec![receiver(0), receiver(1)], System::Cartesian);
            [0, 1].map(|ear| ears.position(ear)[1])
        })
    };
    sides().is_some_and(|[first, second]| first < 0.0 && second > 0.0)
}
