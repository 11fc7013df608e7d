use super::{Composition, Material, Simulation};
use crate::catalog::rounded;
use crate::io::units::MU0;
use crate::mesh::Tet;
use crate::solver::Body;

/// In degrees. Beyond it, the exchange energy of linear elements is too low by more than 2%.
const LARGE_ANGLE: f64 = 30.0;
/// The share of the volume that may be too coarse without a notice.
const COARSE_SHARE: f64 = 0.1;

pub fn of_mesh(body: &Body, composition: &Composition, has_stray_field: bool) -> Vec<String> {
    let (mut whole, mut coarse, mut uncoupled, mut worst) = (0.0, 0.0, 0.0, (1.0, 0.0));
    for (tet, &corners) in body.magnetic_tets().iter().enumerate() {
        let (shape, material) = (body.tet(corners), composition.of(body, tet));
        let (size, length) =
            (spacing(shape) * composition.metres, exchange_length(material, has_stray_field));
        whole += shape.volume();
        if material.exchange == 0.0 {
            uncoupled += shape.volume();
        } else if size > length {
            coarse += shape.volume();
            worst = if size / length > worst.1 / worst.0 { (length, size) } else { worst };
        }
    }
    let mut notices = Vec::new();
    if uncoupled > 0.0 {
        let part = if uncoupled < whole { "Part of the magnet" } else { "The magnet" };
        notices.push(format!("{part} has no exchange, so each vertex there turns by itself: choose a material, or set the exchange."));
    }
    if coarse > COARSE_SHARE * whole {
        let [length, size] = [worst.0, worst.1].map(|metres| rounded(1e9 * metres, 3));
        notices.push(format!(
            "The mesh is coarser than the exchange length: elements reach {size} nm where that is \
             {length} nm. Walls and vortex cores may stick to the mesh, or vanish. Refine it."
        ));
    }
    notices
}

/// The shortest length over which m turns: against the stray field, the anisotropy, or under DMI.
fn exchange_length(
    Material { ms, exchange, anisotropy, cubic, dmi }: Material,
    has_stray_field: bool,
) -> f64 {
    let stray = f64::from(has_stray_field) * 0.5 * MU0 * ms * ms;
    let densities = [stray, anisotropy.k.abs(), cubic.k.abs(), 0.25 * dmi * dmi / exchange];
    (exchange / densities.into_iter().fold(0.0, f64::max)).sqrt()
}

/// The third shortest edge, which on a grid is the longest side of a cell.
fn spacing(tet: Tet) -> f64 {
    let mut edges = tet.edges().map(|edge| edge.length());
    edges.sort_unstable_by(f64::total_cmp);
    edges[2]
}

/// Between two vertices that exchange couples, in degrees.
pub fn largest_angle(Simulation { terms, m, .. }: &Simulation) -> f64 {
    let cosines = (0..m.len()).flat_map(|vertex| {
        terms.exchange.of(vertex).iter().map(move |&(other, _)| m[vertex].dot(m[other as usize]))
    });
    cosines.fold(1.0, f64::min).max(-1.0).acos().to_degrees()
}

pub fn of_angle(degrees: f64) -> Option<String> {
    (degrees > LARGE_ANGLE).then(|| {
        format!("The angle between neighbouring vertices reaches {degrees:.0} degrees. Above about {LARGE_ANGLE}, the result depends on the mesh: refine it.")
    })
}
