use super::Line;
use crate::mesh::Vec3;

// Lengths, as shares of the picture's size.
const SPACING: f64 = 0.55;
const ARROW: f64 = 0.032;
const LEAST_ROOM: f64 = 0.007;
/// Where along an arrow its head is.
const HEAD: f64 = 0.75;

/// An arrow that shows a line's direction. Its head, rather than its middle, sits on the line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    pub tail: Vec3,
    pub vector: Vec3,
}

impl Mark {
    fn new(head: Vec3, direction: Vec3, size: f64) -> Self {
        let vector = ARROW * size * direction;
        Self { tail: head - HEAD * vector, vector }
    }

    /// The head alone, as a triangle in the plane with this unit normal.
    pub fn flat_head(&self, normal: Vec3) -> [Vec3; 3] {
        let (base, side) = (self.tail + 0.55 * self.vector, 0.17 * normal.cross(self.vector));
        [self.tail + self.vector, base + side, base - side]
    }
}

/// A line that is hardly longer than an arrow gets none.
pub fn marks(lines: &[Line], size: f64) -> Vec<Mark> {
    let mut marks = Vec::new();
    for line in lines.iter().filter(|line| line.length() > 3.0 * ARROW * size) {
        if line.is_closed() {
            marks.extend(roomiest(line, lines, size));
        } else {
            let has_room = |mark: &Mark| room(mark, line, lines) > LEAST_ROOM * size;
            marks.extend(evenly(line, size).into_iter().filter(has_room));
        }
    }
    marks
}

/// A loop has no middle, and is crowded where it passes through the magnet.
fn roomiest(line: &Line, all: &[Line], size: f64) -> Option<Mark> {
    let at = |three: &[Vec3]| Mark::new(three[1], (three[2] - three[0]).normalize_or_zero(), size);
    let rated = line.points.windows(3).map(at).map(|mark| (room(&mark, line, all), mark));
    rated.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, mark)| mark)
}

/// The distance from a mark on `line` to the nearest other line.
fn room(mark: &Mark, line: &Line, all: &[Line]) -> f64 {
    let others = all.iter().filter(|&other| !std::ptr::eq(other, line));
    others.map(|other| other.distance(mark.tail + HEAD * mark.vector)).fold(f64::MAX, f64::min)
}

fn evenly(line: &Line, size: f64) -> Vec<Mark> {
    let spacing = line.length() / (line.length() / (SPACING * size)).round().max(1.0);
    let (mut marks, mut ahead) = (Vec::new(), 0.5 * spacing);
    for pair in line.points.windows(2) {
        let step = pair[0].distance(pair[1]);
        if ahead < step {
            let direction = (pair[1] - pair[0]) / step;
            marks.push(Mark::new(pair[0] + ahead * direction, direction, size));
            ahead += spacing;
        }
        ahead -= step;
    }
    marks
}
