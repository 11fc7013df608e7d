use super::{Cells, grid, prisms::split_prism};
use crate::mesh::FACE_CORNERS;

/// The cells along an edge that belong to the core. The rest are one per shell.
fn core_cells(ratio: f64, cells: usize) -> usize {
    // A shell is as thick as its cells are wide if it grows by 1 / core.
    ((cells as f64 / (1.0 + ratio.ln())).round() as usize).clamp(1, cells)
}

pub fn vertex_count(ratio: f64, cells: usize) -> f64 {
    let core = core_cells(ratio, cells) as f64;
    let shell = (core + 1.0).powi(3) - core.powi(3);
    (core + 1.0).powi(3) + (cells as f64 - core) * shell
}

/// A small regular core at the lowest corner, wrapped in ever larger copies of its three inner
/// faces. All shells are similar, so the elements keep their shape while they grow by `ratio`.
pub fn cube(side: f64, ratio: f64, cells: usize) -> Cells {
    let core = core_cells(ratio, cells);
    let shells = cells - core;
    let growth = ratio.powf(1.0 / shells.max(1) as f64).min(1.0 + 2.0 / core as f64);
    let planes = grid::planes(&[0.0, 1.0], 1.0 / core as f64);
    let Cells { points: unit, mut tets } =
        grid::cut(&[planes.clone(), planes.clone(), planes], |_| true);

    let mut wrap: Vec<u32> =
        (0..unit.len() as u32).filter(|&v| unit[v as usize].max_element() == 1.0).collect();
    // Corners ascend in a Kuhn tetrahedron, so sorted faces run from the axis to the diagonal.
    let faces = tets.iter().flat_map(|tet| FACE_CORNERS.map(|face| face.map(|c| tet[c])));
    let triangles: Vec<[usize; 3]> = faces
        .filter(|face| (0..3).any(|axis| face.iter().all(|&v| unit[v as usize][axis] == 1.0)))
        .map(|mut face| {
            face.sort_unstable();
            face.map(|vertex| wrap.partition_point(|&other| other < vertex))
        })
        .collect();
    let directions: Vec<_> = wrap.iter().map(|&vertex| unit[vertex as usize]).collect();

    let scale = |shell: usize| side / growth.powi((shells - shell) as i32);
    let mut points: Vec<_> = unit.iter().map(|&point| point * scale(0) - 0.5 * side).collect();
    for shell in 1..=shells {
        let next: Vec<u32> = (points.len() as u32..).take(wrap.len()).collect();
        points.extend(directions.iter().map(|&point| point * scale(shell) - 0.5 * side));
        for triangle in &triangles {
            tets.extend(split_prism(triangle.map(|v| wrap[v]), triangle.map(|v| next[v])));
        }
        wrap = next;
    }
    Cells { points, tets }
}
