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
    let sure = candidates.iter().enumerate().find(|(_, rows)| rows.len() == 1);
    let step = sure.map_or(0, |(place, rows)| rows[0] as i64 - place as i64);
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

/// A position at which a row that is left over differs from the row that was `found`.
///
/// If the file also has other positions, and repeats only some of this part's, then the repeats belong
/// to another part that touches this one, and contradict nothing.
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
    let repeats =
        (0..values.len()).filter(|&row| !is_used[row] && used.contains_key(&key(positions[row])));
    (are_all_used(found, positions) || repeats.count() >= used.len()).then_some(positions[first])
}

/// The rows to interpolate from, for a part with the bounding box `own` in its own coordinates.
///
/// Empty rows are left out, and so are those at a position with several vectors, where two bodies touch.
/// If most positions are repeated, the table has several steps, and the error is one of them.
pub fn usable(
    positions: &[Vec3],
    values: &[Vec3],
    own: Bounds,
    pose: Pose,
) -> Result<Vec<usize>, Vec3> {
    let allowed = allowed_difference(values);
    // For each position: its first row, the number of its rows, and whether they agree.
    let mut places: HashMap<[u64; 3], (usize, usize, bool)> = HashMap::new();
    for row in (0..values.len()).filter(|&row| !is_blank(values[row])) {
        let (first, count, agree) = places.entry(key(positions[row])).or_insert((row, 0, true));
        (*count, *agree) = (*count + 1, *agree && values[*first].distance(values[row]) <= allowed);
    }
    let mut places: Vec<_> = places.into_values().collect();
    places.sort_unstable();
    let is_mostly_repeated = 2 * places.iter().filter(|place| place.1 > 1).count() > places.len();
    if let Some(&(row, ..)) = places.iter().find(|place| is_mostly_repeated && !place.2) {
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
    places.retain(|&(row, _, agree)| agree && (!fills_part || in_part(row).is_some()));
    Ok(places.into_iter().map(|place| place.0).collect())
}
