use super::Run;
use super::elements::{Edge, Elements, Face};
use super::triangle::Triangle;
use crate::mesh::Vec3;

/// The elements that touch a set of sources, renumbered from 0 with the sources first.
#[derive(Default)]
pub struct Patch {
    pub source_count: usize,
    pub points: Vec<Vec3>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
    pub solids: Vec<PatchSolid>,
    pub charged: Vec<Triangle>,
    numbers: [Numbering; 4],
}

pub struct PatchSolid {
    /// Its place among all the elements.
    pub id: u32,
    pub corners: [u32; 4],
    pub faces: [u32; 4],
}

impl Patch {
    pub fn load(&mut self, elements: &Elements, sources: &[Run]) {
        let [vertices, edges, faces, solids] = &mut self.numbers;
        let sources = sources.iter().flat_map(Run::clone);

        let solids_at = |source: u32| elements.solids_at.of(source as usize);
        let mut solids = solids
            .restart(elements.solids.len(), sources.clone().map(|v| solids_at(v).len()).sum());
        self.source_count = sources.clone().count();
        for &solid in sources.clone().flat_map(solids_at) {
            solids.number(solid);
        }

        let solids = solids.finish();
        let mut vertices =
            vertices.restart(elements.points.len(), self.source_count + 4 * solids.len());
        let mut faces = faces.restart(elements.faces.len(), 4 * solids.len());
        for source in sources {
            vertices.number(source);
        }
        self.solids.clear();
        self.solids.extend(solids.iter().map(|&id| {
            let solid = &elements.solids[id as usize];
            PatchSolid { id, corners: vertices.all(solid.corners), faces: faces.all(solid.faces) }
        }));

        let faces = faces.finish();
        let mut edges = edges.restart(elements.edges.len(), 3 * faces.len());
        self.faces.clear();
        self.faces.extend(faces.iter().map(|&id| {
            let face = &elements.faces[id as usize];
            Face { corners: vertices.known(face.corners), edges: edges.all(face.edges), ..*face }
        }));
        self.edges.clear();
        self.edges.extend(edges.finish().iter().map(|&id| {
            let edge = &elements.edges[id as usize];
            Edge { ends: vertices.known(edge.ends), ..*edge }
        }));
        self.points.clear();
        self.points.extend(vertices.finish().iter().map(|&id| elements.points[id as usize]));

        self.charged.clear();
        for (face, &id) in self.faces.iter().zip(faces) {
            let jump = elements.jumps[id as usize];
            if jump != 0.0 && face.corners.iter().any(|&v| (v as usize) < self.source_count) {
                self.charged.push(Triangle::new(face, &self.points, jump));
            }
        }
    }
}

/// Numbers ids in the order in which they are first met.
///
/// Each patch counts on from where the last one stopped, so the table never needs clearing.
#[derive(Default)]
struct Numbering {
    stamps: Vec<u32>,
    ids: Vec<u32>,
    last: u32,
}

/// One patch's use of a [`Numbering`].
struct Count<'a> {
    stamps: &'a mut [u32],
    ids: &'a mut [u32],
    last: &'a mut u32,
    first: u32,
    len: u32,
}

impl Numbering {
    /// For at most `calls` ids, repeats included, each below `id_count`.
    fn restart(&mut self, id_count: usize, calls: usize) -> Count<'_> {
        if self.stamps.len() != id_count || self.last > u32::MAX / 2 {
            (self.stamps, self.last) = (vec![0; id_count], 0);
        }
        self.ids.resize(self.ids.len().max(calls.min(id_count) + 1), 0);
        let first = self.last + 1;
        Count { stamps: &mut self.stamps, ids: &mut self.ids, last: &mut self.last, first, len: 0 }
    }
}

impl<'a> Count<'a> {
    /// Without a branch: whether an id is new cannot be predicted.
    #[inline(always)]
    fn number(&mut self, id: u32) -> u32 {
        let stamp = &mut self.stamps[id as usize];
        let is_new = *stamp < self.first;
        *stamp = std::hint::select_unpredictable(is_new, self.first + self.len, *stamp);
        self.ids[self.len as usize] = id;
        self.len += u32::from(is_new);
        *stamp - self.first
    }

    #[inline(always)]
    fn all<const N: usize>(&mut self, mut ids: [u32; N]) -> [u32; N] {
        for id in &mut ids {
            *id = self.number(*id);
        }
        ids
    }

    #[inline(always)]
    fn known<const N: usize>(&self, mut ids: [u32; N]) -> [u32; N] {
        for id in &mut ids {
            *id = self.stamps[*id as usize] - self.first;
        }
        ids
    }

    /// The ids, by their new number.
    fn finish(self) -> &'a [u32] {
        *self.last += self.len;
        &self.ids[..self.len as usize]
    }
}
