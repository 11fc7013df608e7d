//! Hexahedra, prisms and pyramids become tetrahedra that fit together.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use tetrapole::Mesh;
use tetrapole::mesh::FACE_CORNERS;

use crate::support::{assert_close, load};

const SIDE: usize = 3;

/// A block of unit cubes as a legacy VTK file, with its points in random order.
///
/// A column of cubes may be cut into prisms, and any other cube into six pyramids.
fn block(rng: &mut Rng) -> String {
    let n = SIDE + 1;
    let mut points: Vec<_> =
        (0..n.pow(3)).map(|i| [i % n, i / n % n, i / n / n].map(|c| c as f64)).collect();
    let mut cells: Vec<(u8, Vec<usize>)> = Vec::new();
    for column in 0..SIDE * SIDE {
        let prisms = rng.u8(..3) == 0;
        for layer in 0..SIDE {
            let low = column % SIDE + n * (column / SIDE + n * layer);
            let mut base = [low, low + 1, low + n + 1, low + n];
            base.rotate_left(if prisms { column % 4 } else { rng.usize(..4) });
            let cube = [base, base.map(|corner| corner + n * n)].concat();
            let pick = |corners: &[usize]| corners.iter().map(|&c| cube[c]).collect::<Vec<_>>();
            if prisms {
                cells.extend([(13, pick(&[0, 1, 2, 4, 5, 6])), (13, pick(&[0, 2, 3, 4, 6, 7]))]);
            } else if rng.bool() {
                cells.push((12, cube));
            } else {
                for face in [
                    [0, 1, 2, 3],
                    [4, 7, 6, 5],
                    [0, 4, 5, 1],
                    [1, 5, 6, 2],
                    [2, 6, 7, 3],
                    [3, 7, 4, 0],
                ] {
                    cells.push((14, [pick(&face), vec![points.len()]].concat()));
                }
                points.push(points[low].map(|c| c + 0.5));
            }
        }
    }
    let mut order: Vec<usize> = (0..points.len()).collect();
    rng.shuffle(&mut order);
    let mut text = format!(
        "# vtk DataFile Version 3.0\nblock\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {} float\n",
        order.len()
    );
    for [x, y, z] in order.iter().map(|&point| points[point]) {
        writeln!(text, "{x} {y} {z}").unwrap();
    }
    let size: usize = cells.iter().map(|(_, corners)| 1 + corners.len()).sum();
    write!(text, "CELLS {} {size}", cells.len()).unwrap();
    for (_, corners) in &cells {
        write!(text, "\n{}", corners.len()).unwrap();
        for corner in corners {
            write!(text, " {}", order.iter().position(|point| point == corner).unwrap()).unwrap();
        }
    }
    writeln!(text, "\nCELL_TYPES {}", cells.len()).unwrap();
    cells.iter().for_each(|(kind, _)| writeln!(text, "{kind}").unwrap());
    text
}

/// The faces that belong to one tetrahedron only.
fn open_faces(mesh: &Mesh) -> usize {
    let mut uses = BTreeMap::new();
    for (tet, corners) in mesh.tets().iter().flat_map(|tet| FACE_CORNERS.map(|face| (tet, face))) {
        let mut face = corners.map(|corner| tet[corner]);
        face.sort_unstable();
        *uses.entry(face).or_insert(0) += 1;
    }
    uses.values().filter(|&&count| count != 2).count()
}

#[test]
fn mixed_elements_in_any_numbering_split_into_a_conforming_mesh() {
    for seed in 0..40 {
        let mesh = load(block(&mut Rng::with_seed(seed))).mesh;
        assert_close(mesh.volume(), SIDE.pow(3) as f64);
        assert_eq!(open_faces(&mesh), 6 * 2 * SIDE * SIDE, "seed {seed}");
        assert!(mesh.all_tets().all(|tet| !tet.is_flat()), "seed {seed}");
    }
}
