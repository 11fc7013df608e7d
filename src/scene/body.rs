use super::arrows::{Placement, Sites};
use super::cloud::Cloud;
use super::look::Shapes;
use super::{Plane, Surface, level_set};
use crate::mesh::{Mesh, MeshError, Vec3, skin};
use std::rc::Rc;

/// A surface, and the same packed for drawing.
#[derive(Default)]
pub(super) struct Sheet {
    pub surface: Surface,
    pub shapes: Shapes,
}

impl Sheet {
    fn new(surface: Surface, creases: bool) -> Self {
        Self { shapes: Shapes::of(&surface, creases), surface }
    }
}

/// The magnet's tetrahedra, or the air's.
#[derive(Default)]
pub(super) struct Part {
    pub tets: Vec<[u32; 4]>,
    /// Whole: the shader and the picker leave out what is cut away.
    pub skin: Sheet,
    pub section: Sheet,
}

/// The magnet once more, cut apart wherever m jumps. Its faces are drawn in place of the whole
/// magnet's, so that each side of a jump has its own colour.
struct Split {
    /// The vertex of each node. The first nodes are the vertices themselves.
    vertices: Vec<u32>,
    points: Vec<Vec3>,
    tets: Vec<[u32; 4]>,
}

/// A mesh or a cloud of points in the unit frame, with the faces that can be seen of it.
#[derive(Default)]
pub struct Body {
    points: Vec<Vec3>,
    split: Option<Split>,
    cut: Option<Plane>,
    pub(super) magnet: Part,
    pub(super) air: Part,
    /// False if the skin has a face of a flat tetrahedron, which may be wound either way.
    pub(super) closed: bool,
    pub(super) cloud: Option<Cloud>,
    /// The arrow sites found since the cut last moved.
    sites: Vec<((Placement, usize), Rc<Sites>)>,
}

impl Body {
    pub(super) fn new(
        points: Vec<Vec3>,
        tets: Vec<[u32; 4]>,
        air: &[u8],
        nodes: &[[u32; 4]],
    ) -> Result<Self, MeshError> {
        if tets.is_empty() {
            return Ok(Self { cloud: Some(Cloud::new(&points)), points, ..Self::default() });
        }
        let mesh = Mesh::new(points.clone(), tets)?;
        // A mesh of nothing but air is shown, rather than an empty view.
        let has_air = air.len() == mesh.tets().len() && air.contains(&0);
        let is_air = |tet: usize| has_air && air[tet] != 0;
        let tets_of = |air: bool| -> Vec<[u32; 4]> {
            let numbered = mesh.tets().iter().enumerate();
            numbered.filter(|&(tet, _)| is_air(tet) == air).map(|(_, &corners)| corners).collect()
        };

        let faces = skin(&mesh, |tet| !is_air(tet));
        let closed = !faces.iter().any(|face| mesh.tet(face.tet as usize).is_flat());
        let surface = Surface::of_faces(&points, faces.iter().map(|face| face.corners));
        let mut magnet =
            Part { tets: tets_of(false), skin: Sheet::new(surface, true), ..Part::default() };

        let split = (nodes.len() == mesh.tets().len()).then(|| {
            let count = nodes
                .as_flattened()
                .iter()
                .fold(points.len(), |most, &node| most.max(node as usize + 1));
            let mut vertices: Vec<u32> = (0..count as u32).collect();
            for (&node, &vertex) in nodes.as_flattened().iter().zip(mesh.tets().as_flattened()) {
                vertices[node as usize] = vertex;
            }
            let points: Vec<Vec3> =
                vertices.iter().map(|&vertex| points[vertex as usize]).collect();
            let node_in = |tet: usize, vertex| {
                nodes[tet].into_iter().find(|&node| vertices[node as usize] == vertex)
            };
            let faces = faces
                .iter()
                .map(|face| face.corners.map(|v| node_in(face.tet as usize, v).unwrap_or(v)));
            magnet.skin.shapes.replace_faces(&Surface::of_faces(&points, faces));
            let tets = (0..nodes.len()).filter(|&tet| !is_air(tet)).map(|tet| nodes[tet]).collect();
            Split { vertices, points, tets }
        });

        let mut air = Part { tets: tets_of(true), ..Part::default() };
        if !air.tets.is_empty() {
            let outer = skin(&mesh, |_| true).into_iter().filter(|face| is_air(face.tet as usize));
            air.skin = Sheet::new(Surface::of_faces(&points, outer.map(|face| face.corners)), true);
        }
        Ok(Self { points, split, magnet, air, closed, ..Self::default() })
    }

    pub fn points(&self) -> &[Vec3] {
        &self.points
    }

    /// The vertex of each node that follows the vertices.
    pub(super) fn further_nodes(&self) -> &[u32] {
        self.split.as_ref().map_or(&[], |split| &split.vertices[self.points.len()..])
    }

    pub fn cut(&self) -> Option<Plane> {
        self.cut
    }

    pub(super) fn set_cut(&mut self, cut: Option<Plane>) {
        if cut == self.cut {
            return;
        }
        self.cut = cut;
        self.sites.clear();
        if let Some(cloud) = &mut self.cloud {
            cloud.find_shell(&self.points, cut);
            return;
        }
        let heights: Option<Vec<f64>> =
            cut.map(|plane| self.points.iter().map(|&point| plane.height(point)).collect());
        for part in [&mut self.magnet, &mut self.air] {
            let section = heights.as_ref().map(|h| level_set(&self.points, &part.tets, h, 0.0));
            part.section = Sheet::new(section.unwrap_or_default(), false);
        }
        if let (Some(Split { points, tets, .. }), Some(plane)) = (&self.split, cut) {
            let heights: Vec<f64> = points.iter().map(|&point| plane.height(point)).collect();
            self.magnet.section.shapes.replace_faces(&level_set(points, tets, &heights, 0.0));
        }
    }

    pub(super) fn isosurfaces(&self, values: &[f64], levels: &[f64]) -> Surface {
        let mut all = Surface::default();
        if values.len() == self.points.len() {
            for &level in levels {
                all.append(level_set(&self.points, &self.magnet.tets, values, level));
            }
        }
        all
    }

    pub(super) fn sites(&mut self, placement: Placement, count: usize) -> Rc<Sites> {
        let key = (placement, count);
        if let Some((_, sites)) = self.sites.iter().find(|(known, _)| *known == key) {
            return sites.clone();
        }
        let sites = Rc::new(Sites::new(self, placement, count));
        self.sites.push((key, sites.clone()));
        sites
    }
}
