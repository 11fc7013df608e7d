use super::Plane;
use super::batch::{self, Texels};
use super::space::survives;
use super::spread::{Spot, typical_spacing};
use crate::mesh::Vec3;
use std::rc::Rc;

/// A smaller cloud is drawn whole: it is cheap, and one can see right through it.
const LARGE: usize = 8000;
/// The most cells across the unit cube in which crowding is looked for.
const MAX_CELLS: usize = 128;

/// Points drawn as balls that do not quite touch.
pub(super) struct Cloud {
    pub radius: f64,
    pub all: Texels,
    /// The balls that are not buried under others.
    pub shell: Texels,
}

impl Cloud {
    pub fn new(points: &[Vec3]) -> Self {
        let spots: Vec<Spot> = points.iter().map(|&point| point.into()).collect();
        let radius = typical_spacing(&spots).map_or(0.1, |gap| (0.45 * gap).clamp(0.004, 0.1));
        let all = pack(points, radius, |_| true);
        let mut cloud = Self { radius, shell: all.clone(), all };
        cloud.find_shell(points, None);
        cloud
    }

    /// A ball is buried if all cells round its own hold others. Cells are two balls wide.
    pub fn find_shell(&mut self, points: &[Vec3], cut: Option<Plane>) {
        let inner = (0.45 / self.radius).ceil() as usize;
        if points.len() < LARGE || inner > MAX_CELLS {
            return;
        }
        // An empty cell on either side keeps every neighbour's index in range.
        let side = inner + 2;
        let cell_of = |point: Vec3| {
            let cell = (0.5 * (point + 1.0) * inner as f64).to_array();
            cell.into_iter().fold(0, |index, c| index * side + (c as usize).min(inner - 1) + 1)
        };
        let mut full = vec![false; side.pow(3)];
        points.iter().filter(|&&p| survives(cut, p)).for_each(|&p| full[cell_of(p)] = true);
        let buried = |point: Vec3| {
            let first = cell_of(point) - (side * side + side + 1);
            (0..27).all(|n| full[first + (n / 9 * side + n / 3 % 3) * side + n % 3])
        };
        self.shell = pack(points, self.radius, |point| survives(cut, point) && !buried(point));
    }
}

fn pack(points: &[Vec3], radius: f64, keep: impl Fn(Vec3) -> bool) -> Texels {
    let kept = points.iter().enumerate().filter(|&(_, &point)| keep(point));
    Rc::new(kept.flat_map(|(index, &point)| batch::round(point, radius, index)).collect())
}
