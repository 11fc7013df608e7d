//! Both rules reorder a cell's vertices, and say how many go to each child.

use super::{Rule, TIE};
use crate::mesh::{Bounds, Vec3};

/// The next `count` vertices, as a child cell.
pub struct Part {
    pub count: usize,
    pub bounds: Bounds,
}

/// What a leaf may hold.
#[derive(Clone, Copy)]
pub struct LeafLimit {
    pub count: usize,
    pub side: f64,
}

impl LeafLimit {
    pub fn admits(self, count: usize, extent: Bounds) -> bool {
        count <= self.count && extent.longest_side() <= self.side
    }
}

pub fn root(points: &[Vec3], rule: Rule) -> Part {
    let tight = Bounds::around(points.iter().copied());
    let half = Vec3::splat(0.5 * tight.longest_side());
    let bounds = match rule {
        Rule::Paper => Bounds { min: tight.center() - half, max: tight.center() + half },
        Rule::Fast | Rule::Adaptive => tight,
    };
    Part { count: points.len(), bounds }
}

pub fn extent(points: &[Vec3], vertices: &[u32]) -> Bounds {
    Bounds::around(vertices.iter().map(|&vertex| points[vertex as usize]))
}

/// The paper's rule: the eight smaller cubes, less the empty ones.
pub fn octants(points: &[Vec3], vertices: &mut [u32], cube: Bounds) -> Vec<Part> {
    let center = cube.center();
    let cut = center + TIE * cube.size();
    let above = |vertex: u32| points[vertex as usize].cmpgt(cut);
    vertices.sort_by_key(|&vertex| above(vertex).bitmask());
    let octants = vertices.chunk_by(|&a, &b| above(a) == above(b));
    octants
        .map(|inside| {
            let upper = above(inside[0]);
            let min = Vec3::select(upper, center, cube.min);
            let max = Vec3::select(upper, cube.max, center);
            Part { count: inside.len(), bounds: Bounds { min, max } }
        })
        .collect()
}

/// The fast rule: halve the longest side up to three times, and stop early at a leaf's size.
///
/// A cube gets the same eight children as in the paper. But leaves end up between half full and
/// full, where always splitting eight ways leaves them anywhere from an eighth full.
///
/// The adaptive rule cuts off centre where that leads to leaves that are cubes and nearly full.
pub fn bisections(points: &[Vec3], vertices: &mut [u32], rule: Rule, leaf: LeafLimit) -> Vec<Part> {
    // Short sides stay whole, so that a film gets four square children and a wire two.
    let shortest = std::f64::consts::FRAC_1_SQRT_2 * extent(points, vertices).longest_side();
    let mut bisection = Bisection { points, rule, leaf, shortest, parts: Vec::with_capacity(8) };
    bisection.cut(vertices, 3);
    bisection.parts
}

struct Bisection<'a> {
    points: &'a [Vec3],
    rule: Rule,
    leaf: LeafLimit,
    shortest: f64,
    parts: Vec<Part>,
}

impl Bisection<'_> {
    fn cut(&mut self, vertices: &mut [u32], cuts_left: u32) {
        let bounds = extent(self.points, vertices);
        let (size, longest) = (bounds.size(), bounds.longest_side());
        if cuts_left > 0 && longest > self.shortest && !self.leaf.admits(vertices.len(), bounds) {
            let axis = (0..3).find(|&axis| size[axis] >= longest * (1.0 - TIE)).unwrap_or(0);
            let mut plane = bounds.center()[axis] + TIE * longest;
            if self.rule == Rule::Adaptive {
                plane += off_centre(size, vertices.len(), self.leaf.count);
            }
            let below = partition(vertices, |vertex| self.points[vertex as usize][axis] <= plane);
            if below > 0 && below < vertices.len() {
                let (lower, upper) = vertices.split_at_mut(below);
                self.cut(lower, cuts_left - 1);
                return self.cut(upper, cuts_left - 1);
            }
        }
        self.parts.push(Part { count: vertices.len(), bounds });
    }
}

/// How far from the middle of a box's longest side to cut, so that each part is a whole number of
/// leaves long.
fn off_centre(size: Vec3, count: usize, leaf: usize) -> f64 {
    /// Leaves aim for this share of their limit, since unstructured ones vary around it.
    const FILL: f64 = 0.9;
    let (longest, aim) = (size.max_element(), FILL * leaf as f64);
    let shape = size / longest;
    // Both lengths are shares of the longest side. Points reach half a spacing beyond their box.
    let spacing = length_for(count as f64, |spacing| (shape / spacing + 1.0).element_product());
    let filled = shape + spacing;
    let side =
        length_for(count as f64 / aim, |side| (filled / side).max(Vec3::ONE).element_product());
    let leaves = ((1.0 + spacing) / side).round();
    if leaves % 2.0 == 1.0 && leaves > 1.0 {
        -0.5 * longest * (1.0 + spacing) / leaves
    } else {
        0.0
    }
}

/// The length at which `count`, which falls as the length grows, is `wanted`.
fn length_for(wanted: f64, count: impl Fn(f64) -> f64) -> f64 {
    let (mut short, mut long) = (1e-8, 4.0_f64);
    for _ in 0..12 {
        let middle = (short * long).sqrt();
        (short, long) = if count(middle) > wanted { (middle, long) } else { (short, middle) };
    }
    long
}

/// Moves the vertices that pass to the front, and counts them.
fn partition(vertices: &mut [u32], passes: impl Fn(u32) -> bool) -> usize {
    let mut count = 0;
    for at in 0..vertices.len() {
        if passes(vertices[at]) {
            vertices.swap(count, at);
            count += 1;
        }
    }
    count
}
