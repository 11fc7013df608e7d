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

/// A mesh or a cloud of points in the unit frame, with the faces that can be seen of it.
#[derive(Default)]
pub struct Body {
    points: Vec<Vec3>,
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
        let magnet =
            Part { tets: tets_of(false), skin: Sheet::new(surface, true), ..Part::default() };

        let mut air = Part { tets: tets_of(true), ..Part::default() };
        if !air.tets.is_empty() {
            let outer = skin(&mesh, |_| true).into_iter().filter(|face| is_air(face.tet as usize));
            air.skin = Sheet::new(Surface::of_faces(&points, outer.map(|face| face.corners)), true);
        }
        Ok(Self { points, magnet, air, closed, ..Self::default() })
    }

    pub fn points(&self) -> &[Vec3] {
        &self.points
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
