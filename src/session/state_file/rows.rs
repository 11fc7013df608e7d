use std::collections::{HashMap, HashSet};

use crate::fmm::BoxTree;
use crate::mesh::{Bounds, Vec3, is_blank};
use crate::problem::Pose;

/// How far a row's position may be from its vertex, as a share of the body's size.
const SAME_PLACE: f64 = 1e-3;
/// How far two rows at one position may differ, as a share of the longest vector.
const SAME_VECTOR: f64 = 1e-2;

/// The row at each of `places`, if there is one.
///
/// Where bodies touch, several rows have one position. A place then takes the row that is in step with
/// the rows of the other places.
pub fn at(places: &[Vec3], positions: &[Vec3]) -> Vec<Option<usize>> {
    let reach = SAME_PLACE * Bounds::around(places.iter().copied()).longest_side();
    let around = |point: Vec3, radius: f64| Bounds::around([point]).widened(radius);
    let tree =
        BoxTree::new(&positions.iter().map(|&position| around(position, 0.0)).collect::<Vec<_>>());
    let nearest = |place: Vec3| {
        let mut rows = Vec::new();
        for radius in [1e-4, 1e-2, 1.0].map(|share| share * reach) {
            tree.visit(around(place, radius), &mut |row| {
                rows.extend(Some(row).filter(|&row| positions[row].distance(place) <= radius))
            });
            let least = rows
                .iter()
                .map(|&row| positions[row].distance(place))
                .fold(f64::INFINITY, f64::min);
            rows.retain(|&row| positions[row].distance(place) <= least + 1e-9 * reach);
            if !rows.is_empty() {
                break;
            }
        }
        rows
    };
    let candidates: Vec<Vec<usize>> = places.iter().map(|&place| nearest(place)).collect();
    let in_step = |&step: &i64| {
        let is_in_step = |&(place, rows): &(usize, &Vec<usize>)| {
            rows.iter().any(|&row| row as i64 == place as i64 + step)
        };
        candidates.iter().enumerate().filter(is_in_step).count()
    };
    let steps = candidates.first().into_iter().flatten().map(|&row| row as i64);
    let step = steps.max_by_key(in_step).unwrap_or(0);
    let choose = |(place, rows): (usize, Vec<usize>)| {
        rows.into_iter().min_by_key(|&row| (row as i64 - place as i64 - step).abs())
    };
    candidates.into_iter().enumerate().map(choose).collect()
}

fn key(position: Vec3) -> [u64; 3] {
    position.to_array().map(|coordinate| (coordinate + 0.0).to_bits())
}

fn allowed_difference(values: &[Vec3]) -> f64 {
    SAME_VECTOR * values.iter().map(|value| value.length()).fold(0.0, f64::max)
}

/// Whether every position has a row that was `found`.
pub fn are_all_used(found: &[Option<usize>], positions: &[Vec3]) -> bool {
    let used: HashSet<_> = found.iter().flatten().map(|&row| key(positions[row])).collect();
    positions.iter().all(|&position| used.contains(&key(position)))
}

/// A table of several steps repeats every position. Bodies that touch repeat only those where they do.
fn has_steps(positions: &[Vec3]) -> bool {
    let mut counts: HashMap<_, usize> = HashMap::new();
    positions.iter().for_each(|&position| *counts.entry(key(position)).or_default() += 1);
    counts.values().all(|&count| count > 1)
}

/// A position at which a row that is left over differs from the row that was `found`.
///
/// If the file also has other positions than this part's, and is no table of several steps, then such a
/// row belongs to another part that touches this one, and contradicts nothing.
pub fn contradiction(positions: &[Vec3], values: &[Vec3], found: &[Option<usize>]) -> Option<Vec3> {
    let mut is_used = vec![false; values.len()];
    found.iter().flatten().for_each(|&row| is_used[row] = true);
    let used: HashMap<_, _> =
        found.iter().flatten().map(|&row| (key(positions[row]), values[row])).collect();
    let allowed = allowed_difference(values);
    let differs = |&row: &usize| {
        !is_used[row]
            && used
                .get(&key(positions[row]))
                .is_some_and(|used| used.distance(values[row]) > allowed)
    };
    let first = (0..values.len()).find(differs)?;
    (are_all_used(found, positions) || has_steps(positions)).then_some(positions[first])
}

/// The rows to interpolate from, for a part with the bounding box `own` in its own coordinates.
///
/// Empty rows are left out, and so are those at a position with several vectors, where two bodies touch.
/// If the table has several steps that differ, the error is a position at which they do.
pub fn usable(
    positions: &[Vec3],
    values: &[Vec3],
    own: Bounds,
    pose: Pose,
) -> Result<Vec<usize>, Vec3> {
    let allowed = allowed_difference(values);
    // For each position: its first row, and whether its rows agree.
    let mut places: HashMap<[u64; 3], (usize, bool)> = HashMap::new();
    for row in (0..values.len()).filter(|&row| !is_blank(values[row])) {
        let (first, agree) = places.entry(key(positions[row])).or_insert((row, true));
        *agree &= values[*first].distance(values[row]) <= allowed;
    }
    let mut places: Vec<_> = places.into_values().collect();
    places.sort_unstable();
    if let Some(&(row, _)) = places.iter().find(|place| !place.1).filter(|_| has_steps(positions)) {
        return Err(positions[row]);
    }
    // If the rows within the part's box fill it, any others belong to other parts.
    let padded = own.widened(SAME_PLACE * own.longest_side());
    let in_part = |row: usize| {
        Some(pose.unplace(positions[row])).filter(|&point| padded.meets(Bounds::around([point])))
    };
    let fills_part = Bounds::around(places.iter().filter_map(|place| in_part(place.0)))
        .size()
        .cmpge(0.95 * own.size())
        .all();
    places.retain(|&(row, agree)| agree && (!fills_part || in_part(row).is_some()));
    Ok(places.into_iter().map(|place| place.0).collect())
}
