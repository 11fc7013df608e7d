use crate::mesh::{Groups, Mesh, Tet, Vec3, skin, tets_at_vertices};

/// At full jitter, the most that a vertex moves along each axis, in shortest edges.
const REACH: f64 = 0.35;
/// The share of its volume that every tetrahedron keeps.
const KEPT_VOLUME: f64 = 0.4;

/// Moves every vertex at random, but only within the faces of the skin or a region that it is on.
pub fn moved_points(mesh: &Mesh, jitter: f64) -> Vec<Vec3> {
    let normals = boundary_normals(mesh);
    let tets_at = tets_at_vertices(mesh.points().len(), mesh.tets());
    let mut random = fastrand::Rng::with_seed(1);
    let mut points = mesh.points().to_vec();
    for (vertex, &home) in mesh.points().iter().enumerate() {
        let around = || tets_at.of(vertex).iter().map(|&tet| tet as usize);
        let shortest_edge = around()
            .flat_map(|tet| mesh.tets()[tet])
            .filter(|&other| other as usize != vertex)
            .map(|other| mesh.points()[other as usize].distance(home))
            .fold(f64::INFINITY, f64::min);
        let wish = Vec3::from([(); 3].map(|()| 2.0 * random.f64() - 1.0));
        let shift = REACH * jitter * shortest_edge * along_faces(wish, normals.of(vertex));
        for share in [1.0, 0.5, 0.25, 0.0] {
            points[vertex] = home + share * shift;
            let volume = |tet: usize| Tet::at(&points, mesh.tets()[tet]).signed_volume();
            if around().all(|tet| volume(tet) >= KEPT_VOLUME * mesh.tet(tet).volume()) {
                break;
            }
        }
    }
    points
}

fn boundary_normals(mesh: &Mesh) -> Groups<Vec3> {
    let mut faces = skin(mesh, |_| true);
    for region in &mesh.regions {
        faces.extend(skin(mesh, |tet| region.tets.binary_search(&(tet as u32)).is_ok()));
    }
    let normals = faces.iter().flat_map(|face| {
        let [a, b, c] = face.corners.map(|vertex| mesh.points()[vertex as usize]);
        let normal = (b - a).cross(c - a).normalize();
        face.corners.map(|vertex| (vertex as usize, normal))
    });
    Groups::collect(mesh.points().len(), normals)
}

/// The part of `shift` that is square to all the normals. On a doubly curved skin, that is none.
fn along_faces(shift: Vec3, normals: &[Vec3]) -> Vec3 {
    let Some(&first) = normals.first() else { return shift };
    let crease = normals.iter().map(|normal| first.cross(*normal)).find(|c| c.length() > 1e-9);
    match crease.map(Vec3::normalize) {
        None => shift.reject_from_normalized(first),
        Some(line) if normals.iter().all(|normal| normal.dot(line).abs() < 1e-9) => {
            shift.project_onto_normalized(line)
        }
        Some(_) => Vec3::ZERO,
    }
}
