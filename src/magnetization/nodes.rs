use crate::mesh::Vec3;

const NONE: u32 = u32::MAX;

/// The places that hold a value of an m that jumps.
///
/// The first nodes are the vertices. A vertex at which m jumps has a further node for each of its
/// values, and no tetrahedron then uses the vertex's own.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Nodes {
    /// The node at each corner of each tetrahedron.
    pub of_corners: Vec<[u32; 4]>,
    /// The vertex of each further node.
    pub vertices: Vec<u32>,
}

impl Nodes {
    /// The nodes, unless m is continuous, and m at each. `corners` has None for the air.
    pub fn new(
        vertex_count: usize,
        tets: &[[u32; 4]],
        corners: &[Option<[Vec3; 4]>],
    ) -> (Option<Self>, Vec<Vec3>) {
        let magnetic = || (0..tets.len()).filter_map(|tet| Some((tet, corners[tet]?)));
        let every_corner = || magnetic().flat_map(|(tet, m)| tets[tet].into_iter().zip(m));
        let (mut m, mut jumps) = (vec![Vec3::ZERO; vertex_count], vec![false; vertex_count]);
        every_corner().for_each(|(vertex, value)| m[vertex as usize] = value);
        every_corner()
            .for_each(|(vertex, value)| jumps[vertex as usize] |= m[vertex as usize] != value);
        if !jumps.contains(&true) {
            return (None, m);
        }
        let mut nodes = Self { of_corners: tets.to_vec(), vertices: Vec::new() };
        // Each vertex starts a linked list of its further nodes.
        let mut next = vec![NONE; vertex_count];
        for (tet, values) in magnetic() {
            for (node, value) in nodes.of_corners[tet].iter_mut().zip(values) {
                let vertex = *node;
                while jumps[vertex as usize] && (*node == vertex || m[*node as usize] != value) {
                    if next[*node as usize] == NONE {
                        next[*node as usize] = m.len() as u32;
                        next.push(NONE);
                        m.push(value);
                        nodes.vertices.push(vertex);
                    }
                    *node = next[*node as usize];
                }
            }
        }
        (Some(nodes), m)
    }

    /// Where each node is.
    pub fn points(&self, vertices: &[Vec3]) -> Vec<Vec3> {
        let further = self.vertices.iter().map(|&vertex| vertices[vertex as usize]);
        vertices.iter().copied().chain(further).collect()
    }
}
