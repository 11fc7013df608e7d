//! A table's vectors, put on a body: by their positions if it has any, else by their order.

use std::collections::HashMap;

use super::{LoadedBody, SessionError};
use crate::catalog::rounded;
use crate::fmm::BoxTree;
use crate::io::csv::{self, TableKind};
use crate::mesh::{Bounds, Location, Vec3, VectorField, clear_air};

/// How far a table's position may be from its vertex, as a share of the body's size.
const SAME_PLACE: f64 = 1e-3;
/// How far two rows at one position may differ, as a share of the longest vector.
const SAME_VECTOR: f64 = 1e-2;

/// `metres` is the body's unit.
pub fn field_of(
    name: &str,
    text: &str,
    body: &LoadedBody,
    metres: f64,
) -> Result<VectorField, SessionError> {
    let refuse = |fault: String| SessionError::Table { name: name.into(), fault };
    let (stated, mut values) = (csv::stated(text), csv::read_vectors(name, text)?);
    values.iter_mut().for_each(|value| *value *= stated.magnetization.unwrap_or(1.0));
    let (rows, vertices, mut location) = (values.len(), body.points().len(), Location::Vertex);
    if csv::kind(text) == TableKind::Atoms {
        let positions = csv::read_points(name, text)?;
        let centroids = || {
            body.mesh()
                .map_or(Vec::new(), |mesh| mesh.all_tets().map(|tet| tet.centroid()).collect())
        };
        let matched = |places: &[Vec3]| best_match(places, &positions, stated.length, metres);
        let mut found = matched(body.points());
        if found.contains(&None) && rows == body.tets().len() {
            let of_cells = matched(&centroids());
            if !of_cells.contains(&None) {
                (found, location) = (of_cells, Location::Cell);
            }
        }
        if let Some(place) = contradiction(&positions, &values, &found) {
            return Err(refuse(format!(
                "it has rows with different vectors at x, y, z = {}: keep one step or data set, \
                 with one row for each place",
                listed(place)
            )));
        }
        values = found.into_iter().map(|row| row.map_or(Vec3::NAN, |row| values[row])).collect();
    } else if rows != vertices {
        return Err(refuse(format!(
            "it has {rows} rows, but the mesh has {vertices} vertices: give one row for each vertex, \
             in the order of an exported CSV, or add the columns x, y and z"
        )));
    }
    // Regions without rows are air, unless that would leave no magnet.
    let has_rows = |corners: &[u32; 4]| corners.iter().all(|&v| values[v as usize].is_finite());
    let has_magnet = location == Location::Cell || body.tets().iter().any(has_rows);
    let cleared = match body.mesh().filter(|_| has_magnet) {
        Some(mesh) => clear_air(mesh, location, &mut values),
        None => values.iter().position(|value| !value.is_finite()).map_or(Ok(()), Err),
    };
    cleared.map_err(|at| {
        let point = if location == Location::Cell { body.points()[body.corners(at)[0]] } else { body.points()[at] };
        refuse(format!(
            "it has no row, or only NaN, for the vertex at x, y, z = {}: export it on this mesh, or \
             leave out its positions to take the rows in order",
            listed(point)
        ))
    })?;
    let is_in_amperes = stated.magnetization.is_some();
    Ok(VectorField { name: name.into(), location, values, is_in_amperes, other_field: None })
}

fn listed(point: Vec3) -> String {
    point.to_array().map(|x| rounded(x, 6)).join(", ")
}

/// A position at which a row that is left over differs from the row that was `found`.
fn contradiction(positions: &[Vec3], values: &[Vec3], found: &[Option<usize>]) -> Option<Vec3> {
    let key = |row: usize| positions[row].to_array().map(f64::to_bits);
    let mut is_used = vec![false; values.len()];
    found.iter().flatten().for_each(|&row| is_used[row] = true);
    if !is_used.contains(&false) {
        return None;
    }
    let used: HashMap<_, _> = found.iter().flatten().map(|&row| (key(row), values[row])).collect();
    let allowed = SAME_VECTOR * values.iter().map(|value| value.length()).fold(0.0, f64::max);
    let differs = |&row: &usize| {
        !is_used[row]
            && used.get(&key(row)).is_some_and(|used| used.distance(values[row]) > allowed)
    };
    (0..values.len()).find(differs).map(|row| positions[row])
}

/// The row at each place. Without a stated `unit`, the positions are in the body's, in metres, or in
/// whichever other one makes them fit.
fn best_match(
    places: &[Vec3],
    positions: &[Vec3],
    unit: Option<f64>,
    metres: f64,
) -> Vec<Option<usize>> {
    let size = |points: &[Vec3]| Bounds::around(points.iter().copied()).longest_side();
    let (side, ratio) = (size(places), size(places) / size(positions));
    let guesses = [1.0, metres.recip(), 10.0_f64.powf(ratio.log10().round()), ratio];
    let factors = unit.map_or(guesses.to_vec(), |unit| vec![unit / metres]);
    let mut best = vec![None; places.len()];
    // A table that is far smaller than the body would lie all on one of its vertices.
    for factor in
        factors.into_iter().filter(|factor| side == 0.0 || (1e-2..1e3).contains(&(factor / ratio)))
    {
        let scaled: Vec<Vec3> = positions.iter().map(|position| position * factor).collect();
        if !scaled.iter().all(|position| position.is_finite()) {
            continue;
        }
        let found = nearest(places, &scaled, SAME_PLACE * side);
        if found.iter().flatten().count() > best.iter().flatten().count() {
            best = found;
        }
        if !best.contains(&None) {
            break;
        }
    }
    best
}

fn nearest(places: &[Vec3], positions: &[Vec3], reach: f64) -> Vec<Option<usize>> {
    let around = |point: Vec3, radius: f64| Bounds { min: point - radius, max: point + radius };
    let tree =
        BoxTree::new(&positions.iter().map(|&position| around(position, 0.0)).collect::<Vec<_>>());
    let row_of = |(own, &place): (usize, &Vec3)| {
        [1e-4, 1e-2, 1.0].into_iter().find_map(|share| {
            let mut best = (share * reach, None);
            tree.visit(around(place, best.0), &mut |row| {
                let distance = positions[row].distance(place);
                // Of coincident vertices, each takes the row with its own number.
                if distance < best.0 || (distance == best.0 && (row == own || best.1.is_none())) {
                    best = (distance, Some(row));
                }
            });
            best.1
        })
    };
    places.iter().enumerate().map(row_of).collect()
}
