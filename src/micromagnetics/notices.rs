use super::Simulation;
use crate::catalog::{listed, rounded};
use crate::io::units::MU0;
use crate::mesh::Tet;
use crate::problem::{Material, Problem, State, touching};
use crate::solver::Body;

/// In degrees. Beyond it, the exchange energy of linear elements is too low by more than 2%.
const LARGE_ANGLE: f64 = 30.0;
/// The share of the volume that may be too coarse without a notice.
const COARSE_SHARE: f64 = 0.1;

/// What a simulation has to say before its first step.
pub fn of_start(state: &State, body: &Body, has_stray_field: bool) -> Vec<String> {
    let mut notices = of_mesh(body, state.problem(), has_stray_field);
    notices.extend(of_contact(state.problem()).into_iter().chain(of_lengths(state)));
    notices
}

fn of_contact(problem: &Problem) -> Option<String> {
    let has_exchange = |tet| problem.ms()[tet] > 0.0 && problem.material(tet).exchange > 0.0;
    let (place, unit) =
        (listed(touching(problem.mesh()?, &has_exchange)?, 3, ", "), &problem.unit().symbol);
    Some(format!(
        "Two bodies touch near x, y, z = {place} {unit}, but share no vertices, so they are not coupled \
         by exchange. To couple them, make them regions of one mesh, as in the shape bilayer."
    ))
}

fn of_lengths(state: &State) -> Option<String> {
    let lengths = state.parts.iter().flat_map(|part| &part.m).map(|m| m.length());
    let (least, most) = lengths
        .filter(|&length| length > 0.0)
        .fold((1.0, 1.0), |(least, most), length| (length.min(least), length.max(most)));
    let worst = if most - 1.0 > 1.0 - least { most } else { least };
    ((worst - 1.0).abs() > 0.01).then(|| {
        format!(
            "The state's m has the length {} in places. A simulation takes only its direction, so M \
             starts out with the length Ms everywhere.",
            rounded(worst, 3)
        )
    })
}

fn of_mesh(body: &Body, problem: &Problem, has_stray_field: bool) -> Vec<String> {
    let (mut whole, mut coarse, mut uncoupled, mut worst) = (0.0, 0.0, 0.0, (1.0, 0.0));
    for (&tet, &corners) in body.mesh_indices().iter().zip(body.magnetic_tets()) {
        let (shape, material) = (body.tet(corners), problem.material(tet as usize));
        let (size, length) =
            (spacing(shape) * problem.metres(), exchange_length(material, has_stray_field));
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

/// The largest angle between two vertices that exchange couples, in degrees.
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
