use super::surface::{Sample, Surface, Triangle};
use crate::mesh::Vec3;
use std::collections::HashMap;

/// The surface where linearly interpolated `values` equal `level`, facing the greater values.
///
/// A vertex at the level counts as below it, so a face that lies in the surface appears once.
/// Tetrahedra with a value that is not finite are left out.
pub fn level_set(points: &[Vec3], tets: &[[u32; 4]], values: &[f64], level: f64) -> Surface {
    let above: Vec<u8> = values.iter().map(|&value| u8::from(value > level)).collect();
    let mut builder =
        Builder { points, values, level, surface: Surface::default(), known: HashMap::new() };
    for &tet in tets {
        let count: u8 = tet.iter().map(|&vertex| above[vertex as usize]).sum();
        if matches!(count, 0 | 4) || tet.iter().any(|&vertex| !values[vertex as usize].is_finite())
        {
            continue;
        }
        let mut sorted = tet;
        sorted.sort_unstable_by_key(|&vertex| above[vertex as usize]);
        let [a, b, c, d] = sorted;
        match count {
            1 => builder.add_polygon(&[[a, d], [b, d], [c, d]]),
            2 => builder.add_polygon(&[[a, c], [a, d], [b, d], [b, c]]),
            _ => builder.add_polygon(&[[a, b], [a, c], [a, d]]),
        }
    }
    builder.surface
}

struct Builder<'a> {
    points: &'a [Vec3],
    values: &'a [f64],
    level: f64,
    surface: Surface,
    known: HashMap<[u32; 2], u32>,
}

impl Builder<'_> {
    /// Adds the polygon with a corner on each edge, given in order round it as `[below, above]`.
    fn add_polygon(&mut self, edges: &[[u32; 2]]) {
        let mut corners: Vec<u32> = edges.iter().map(|&edge| self.crossing(edge)).collect();
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        let (halves, half_of_quad) = match corners[..] {
            [a, b, c] => ([Some([a, b, c]), None], false),
            [a, b, c, d] => ([Some([a, b, c]), Some([c, d, a])], true),
            _ => return,
        };
        let [below, above] = edges[0].map(|vertex| self.points[vertex as usize]);
        for samples in halves.into_iter().flatten() {
            let mut triangle = Triangle { samples, half_of_quad };
            if self.surface.area_vector(&triangle).dot(above - below) < 0.0 {
                triangle.samples.swap(0, 2);
            }
            self.surface.triangles.push(triangle);
        }
    }

    /// The sample where the edge meets the level, shared by all polygons that end there.
    fn crossing(&mut self, edge: [u32; 2]) -> u32 {
        let [low, high] = edge.map(|vertex| self.values[vertex as usize]);
        let along = (self.level - low) / (high - low);
        let ends = if along == 0.0 { [edge[0]; 2] } else { edge };
        let samples = &mut self.surface.samples;
        *self.known.entry(ends).or_insert_with(|| {
            let [from, to] = ends.map(|vertex| self.points[vertex as usize]);
            samples.push(Sample { position: from.lerp(to, along), ends, along });
            samples.len() as u32 - 1
        })
    }
}
