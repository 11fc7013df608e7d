use super::Run;
use super::elements::{Edge, Elements, Face};
use super::numbering::Numbering;
use super::triangle::Triangle;
use crate::fmm::simd::Real;
use crate::mesh::Vec3;

/// The error of K per unit of epsilon, distance and [`super::elements::Solid::steepness`].
/// Each term of V_t is as large as the distance times the element, and they cancel.
const NOISE: f64 = 0.05;

/// The elements that touch a set of sources, renumbered from 0 with the sources first.
#[derive(Default)]
pub struct Patch<F> {
    pub source_count: usize,
    /// In mesh units.
    pub points: Vec<Vec3>,
    /// The same, placed: see [`Self::place`].
    pub offsets: Vec<[F; 3]>,
    pub edges: Vec<Edge<F>>,
    pub faces: Vec<Face<F>>,
    pub solids: Vec<PatchSolid>,
    pub charged: Vec<Triangle>,
    /// The typical rounding error of a coefficient.
    pub noise: f64,
    origin: Vec3,
    shrink: f64,
    numbers: [Numbering; 4],
    sources: Vec<[u32; 1]>,
}

pub struct PatchSolid {
    /// Its place among all the elements.
    pub id: u32,
    pub corners: [u32; 4],
    pub faces: [u32; 4],
}

// Inlined into one function, these loops run short of registers in a browser.
impl<F: Real> Patch<F> {
    #[inline(never)]
    pub fn load(&mut self, elements: &Elements<F>, sources: &[Run], origin: Vec3) {
        (self.origin, self.shrink) = (origin, elements.shrink);
        let steepness = self.load_solids(elements, sources);
        self.load_faces(elements);

        let [vertices, ..] = &self.numbers;
        self.points.clear();
        self.points.extend(vertices.ids().iter().map(|&id| elements.points[id as usize]));
        let placed = self.points.iter().map(|&point| (point - origin) * elements.shrink);
        self.offsets.clear();
        self.offsets.extend(placed.clone().map(|offset| offset.to_array().map(F::of)));
        let squares: f64 = placed.map(Vec3::length_squared).sum();
        self.noise = NOISE * F::EPSILON * steepness * (squares / self.points.len() as f64).sqrt();
        self.load_charges(elements);
    }

    /// A point as the elements measure it: from the origin, in units of the mesh's size.
    pub fn place(&self, point: Vec3) -> Vec3 {
        (point - self.origin) * self.shrink
    }

    /// Returns their root mean square steepness.
    #[inline(never)]
    fn load_solids(&mut self, elements: &Elements<F>, sources: &[Run]) -> f64 {
        let [vertices, _, faces, solids] = &mut self.numbers;
        vertices.restart(elements.points.len());
        faces.restart(elements.faces.len());
        solids.restart(elements.solids.len());

        self.sources.clear();
        self.sources.extend(sources.iter().flat_map(Run::clone).map(|source| [source]));
        self.source_count = self.sources.len();
        vertices.assign(&mut self.sources, |source| source);
        self.sources.clear();
        for run in sources {
            let around = elements.solids_at.of_all(run.start as usize..run.end as usize);
            self.sources.extend(around.iter().map(|&solid| [solid]));
        }
        solids.assign(&mut self.sources, |solid| solid);

        let mut squares = 0.0;
        self.solids.clear();
        self.solids.extend(solids.ids().iter().map(|&id| {
            let solid = &elements.solids[id as usize];
            squares += solid.steepness * solid.steepness;
            PatchSolid { id, corners: solid.corners, faces: solid.faces }
        }));
        vertices.assign(&mut self.solids, |solid| &mut solid.corners);
        faces.assign(&mut self.solids, |solid| &mut solid.faces);
        (f64::from(squares) / self.solids.len() as f64).sqrt()
    }

    #[inline(never)]
    fn load_faces(&mut self, elements: &Elements<F>) {
        let [vertices, edges, faces, _] = &mut self.numbers;
        let (all_faces, all_edges) = (&elements.faces[..], &elements.edges[..]);
        let (corners, ends) = (vertices.lookup(), vertices.lookup());
        self.faces.clear();
        self.faces.extend(faces.ids().iter().map(move |&id| {
            let face = &all_faces[id as usize];
            Face { corners: corners(face.corners), ..*face }
        }));
        edges.restart(all_edges.len());
        edges.assign(&mut self.faces, |face| &mut face.edges);
        self.edges.clear();
        self.edges.extend(edges.ids().iter().map(move |&id| {
            let edge = &all_edges[id as usize];
            Edge { ends: ends(edge.ends), ..*edge }
        }));
    }

    fn load_charges(&mut self, elements: &Elements<F>) {
        let [vertices, ..] = &self.numbers;
        let number = vertices.lookup();
        self.charged.clear();
        for (source, &id) in vertices.ids()[..self.source_count].iter().enumerate() {
            for &charged in elements.charged_at.of(id as usize) {
                let triangle = &elements.charged[charged as usize];
                let corners = number(triangle.corners);
                // Each is taken at the first of its corners.
                if corners.iter().all(|&corner| corner as usize >= source) {
                    self.charged.push(triangle.renumbered(corners));
                }
            }
        }
    }
}
