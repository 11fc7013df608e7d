use crate::mesh::Vec3;

/// Vectors longer than this are M in A/m, not m.
const AMPERES_PER_METRE: f64 = 100.0;
/// Lengths that agree this closely belong to one material: files hold as few as four digits.
const SAME_MATERIAL: f64 = 2e-3;
/// With more distinct lengths than this, M varies smoothly and m carries the variation.
const MAX_MATERIALS: usize = 16;

/// A file's vectors, split into m and Ms.
#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    /// Per vertex, or per tetrahedron if there are `shares`.
    pub m: Vec<Vec3>,
    /// The longest vector, if the file holds M in A/m.
    pub ms: Option<f64>,
    /// For data on cells: each tetrahedron's share of Ms, which is 0 if it is empty.
    pub shares: Option<Vec<f64>>,
}

impl Imported {
    pub fn from_vertices(values: &[Vec3]) -> Self {
        let ms = saturation(values);
        Self { m: values.iter().map(|&v| v / ms.unwrap_or(1.0)).collect(), ms, shares: None }
    }

    /// If the lengths are those of a few materials, they go into Ms.
    pub fn from_cells(values: &[Vec3]) -> Self {
        let ms = saturation(values);
        let levels = ms.map_or(vec![1.0], |ms| material_levels(values).unwrap_or(vec![ms]));
        let top = levels[levels.len() - 1];
        let split = |&value: &Vec3| {
            let level = levels.iter().copied().find(|&l| l >= value.length()).unwrap_or(top);
            (value / level, if value == Vec3::ZERO { 0.0 } else { level / top })
        };
        let (m, shares) = values.iter().map(split).unzip();
        Self { m, ms, shares: Some(shares) }
    }
}

fn saturation(values: &[Vec3]) -> Option<f64> {
    let longest = values.iter().map(|value| value.length()).fold(0.0, f64::max);
    (longest > AMPERES_PER_METRE).then_some(longest)
}

/// The longest vector of each material, ascending, if there are only a few.
fn material_levels(values: &[Vec3]) -> Option<Vec<f64>> {
    let mut lengths: Vec<f64> = values.iter().map(|v| v.length()).filter(|&l| l > 0.0).collect();
    lengths.sort_unstable_by(|a, b| b.total_cmp(a));
    lengths.dedup_by(|length, level| *length >= *level * (1.0 - SAME_MATERIAL));
    lengths.reverse();
    (lengths.len() <= MAX_MATERIALS).then_some(lengths)
}
