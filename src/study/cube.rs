use std::f64::consts::PI;

use super::{Run, Solver, Task};
use crate::experiment::{Body, Experiment};
use crate::mesh::Vec3;
use crate::mesh::shapes::{Shape, ShapeKind};
use crate::solver::Method;

/// Vertices along an edge. Each cube has about twice the vertices of the last. 22, 71 and 101 give
/// the sizes that the paper names.
pub const RESOLUTIONS: [usize; 15] = [5, 7, 9, 11, 14, 17, 22, 28, 36, 47, 58, 71, 86, 101, 128];

/// The direct sum needs no memory to speak of, so it would never be refused. Its time has grown
/// to seconds here, and grows fourfold with each cube.
pub const MAX_DIRECT_RESOLUTION: usize = 22;

/// In nm.
pub const SIDE: f64 = 100.0;

pub const fn vertices(resolution: usize) -> usize {
    resolution.pow(3)
}

/// The resolutions whose cubes have at most `max_vertices`, and always the first resolution.
pub fn resolutions(max_vertices: usize) -> &'static [usize] {
    &RESOLUTIONS[..RESOLUTIONS.partition_point(|&n| vertices(n) <= max_vertices).max(1)]
}

/// The finest of them.
pub fn finest(max_vertices: usize) -> usize {
    resolutions(max_vertices).iter().copied().max().unwrap_or(RESOLUTIONS[0])
}

/// A run on the cube, which is magnetized along z.
pub fn run(solver: &Solver, resolution: usize, jitter: f64, task: Task) -> Run {
    let body = Body::Shape { shape: Shape::new(ShapeKind::Box, &[SIDE; 3]), resolution, jitter };
    let experiment = Experiment { body, solver: solver.settings, ..Experiment::default() };
    Run { solver: solver.clone(), experiment, task }
}

/// A run of each solver on one regular cube.
pub fn runs(solvers: &[Solver], resolution: usize, task: Task) -> Vec<Run> {
    let is_too_slow = |solver: &Solver| {
        solver.settings.method == Method::Direct && resolution > MAX_DIRECT_RESOLUTION
    };
    let in_reach = solvers.iter().filter(|solver| !is_too_slow(solver));
    in_reach.map(|solver| run(solver, resolution, 0.0, task)).collect()
}

/// The exact u of a cube of side 1 about the origin, with M = (0, 0, 1): that of its two charged
/// faces.
pub fn cube_potential(at: Vec3) -> f64 {
    let mut sum = 0.0;
    for corner in 0..8 {
        let signs = Vec3::from([1, 2, 4].map(|bit| if corner & bit == 0 { -1.0 } else { 1.0 }));
        sum += signs.element_product() * rectangle(0.5 * signs - at);
    }
    sum / (4.0 * PI)
}

/// The integral of 1/R over the rectangle from (0, 0, z) to (x, y, z).
fn rectangle(corner: Vec3) -> f64 {
    let Vec3 { x, y, z } = corner;
    let edge = |a: f64, b: f64| if a == 0.0 { 0.0 } else { a * (b / a.hypot(z)).asinh() };
    edge(x, y) + edge(y, x) - z.abs() * (x * y).atan2(z.abs() * corner.length())
}
