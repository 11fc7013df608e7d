use serde::Serialize;

use super::{Mesh, Vec3};

/// How well shaped a mesh's tetrahedra are, by their mean ratio: 1 if regular, 0 if flat.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Quality {
    pub worst: f64,
    pub mean: f64,
    /// Tetrahedra per tenth of the scale.
    pub histogram: [usize; 10],
    pub shortest_edge: f64,
    pub longest_edge: f64,
    pub inverted: usize,
    pub flat: usize,
}

impl Quality {
    pub fn of(mesh: &Mesh) -> Self {
        let mut quality = Self { worst: 1.0, ..Self::default() };
        let (mut shortest, mut longest) = (f64::INFINITY, 0.0_f64);
        for tet in mesh.all_tets() {
            let squares = tet.edges().map(Vec3::length_squared);
            shortest = squares.into_iter().fold(shortest, f64::min);
            longest = squares.into_iter().fold(longest, f64::max);
            let ratio = if tet.is_flat() {
                quality.flat += 1;
                0.0
            } else {
                quality.inverted += usize::from(tet.signed_volume() < 0.0);
                12.0 * (3.0 * tet.volume()).cbrt().powi(2) / squares.iter().sum::<f64>()
            };
            quality.worst = quality.worst.min(ratio);
            quality.mean += ratio / mesh.tets().len() as f64;
            quality.histogram[((10.0 * ratio) as usize).min(9)] += 1;
        }
        Self { shortest_edge: shortest.sqrt(), longest_edge: longest.sqrt(), ..quality }
    }
}
