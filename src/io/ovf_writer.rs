use crate::mesh::{Bounds, Mesh, Vec3};

/// The equal boxes that a mesh's tetrahedra fill.
pub struct Cells {
    bounds: Bounds,
    counts: Vec3,
    /// The cell of each tetrahedron. Cells are numbered with x running fastest.
    of_tets: Vec<usize>,
}

impl Cells {
    /// None unless the mesh came from a grid.
    pub fn of(mesh: &Mesh) -> Option<Self> {
        let bounds = mesh.bounds();
        let counts = (bounds.size() / Bounds::around(mesh.tet(0).0).size()).round();
        let place = |point: Vec3| (point - bounds.min) / bounds.size() * counts;
        let is_sparse =
            !(1.0..=100.0 * mesh.tets().len() as f64).contains(&counts.element_product());
        if is_sparse || !mesh.points().iter().all(|&p| place(p).abs_diff_eq(place(p).round(), 1e-3))
        {
            return None;
        }
        let cell = |tet: crate::mesh::Tet| {
            let at = place(tet.centroid()).floor();
            let fits = Bounds::around(tet.0.map(place)).size().abs_diff_eq(Vec3::ONE, 0.01);
            fits.then_some((at.x + counts.x * (at.y + counts.y * at.z)) as usize)
        };
        Some(Self { bounds, counts, of_tets: mesh.all_tets().map(cell).collect::<Option<_>>()? })
    }

    /// OVF 2.0, from M in A/m at the corners of each tetrahedron.
    ///
    /// A cell gets the direction of its mean M, and the mean length of M. The mean itself is shorter
    /// wherever m turns, and a program that reads the file would take that for a lower Ms.
    pub fn write_ovf(
        &self,
        mesh: &Mesh,
        metres: f64,
        magnetization: &dyn Fn(usize) -> [Vec3; 4],
    ) -> Vec<u8> {
        const CHECK: f64 = 123_456_789_012_345.0;
        let step = self.bounds.size() / self.counts;
        let mut sums = vec![(Vec3::ZERO, 0.0); self.counts.element_product() as usize];
        for (tet, &cell) in self.of_tets.iter().enumerate() {
            let weight = 0.25 * mesh.tet(tet).volume() / step.element_product();
            for at_corner in magnetization(tet).map(|value| weight * value) {
                sums[cell] = (sums[cell].0 + at_corner, sums[cell].1 + at_corner.length());
            }
        }
        let means = sums.into_iter().map(|(sum, length)| length * sum.normalize_or(Vec3::Z));
        let mut text = String::from(
            "# OOMMF OVF 2.0\n# Segment count: 1\n# Begin: Segment\n# Begin: Header\n\
             # Title: Magnetization\n# meshtype: rectangular\n# meshunit: m\n",
        );
        let Bounds { min, max } = self.bounds;
        for (key, value) in
            [("min", min), ("max", max), ("base", min + 0.5 * step), ("stepsize", step)]
        {
            for (axis, value) in "xyz".chars().zip((value * metres).to_array()) {
                text += &format!("# {axis}{key}: {value:e}\n");
            }
        }
        for (axis, count) in "xyz".chars().zip(self.counts.to_array()) {
            text += &format!("# {axis}nodes: {}\n", count as usize);
        }
        text += "# valuedim: 3\n# valuelabels: Magnetization_x Magnetization_y Magnetization_z\n\
                 # valueunits: A/m A/m A/m\n# End: Header\n# Begin: Data Binary 8\n";
        let values = [CHECK].into_iter().chain(means.flat_map(|mean| mean.to_array()));
        let ending = "\n# End: Data Binary 8\n# End: Segment\n".bytes();
        text.bytes().chain(values.flat_map(f64::to_le_bytes)).chain(ending).collect()
    }
}
