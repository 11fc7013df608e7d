use super::Run;
use super::elements::{Edge, Elements, Face, Solid};
use super::numbering::Numbering;
use super::triangle::Triangle;
use crate::fmm::simd::Real;
use crate::mesh::Vec3;

/// A bit for each set of sources.
pub type Sets = u8;
pub const MAX_SETS: usize = Sets::BITS as usize;

/// The elements that touch some sets of sources, renumbered from 0 with the sources first.
///
/// Neighbouring leaves have most of their near sources in common, so they share a patch. Each
/// takes its own [`super::part::Part`] of it.
#[derive(Default)]
pub struct Patch<F> {
    /// In mesh units.
    pub points: Vec<Vec3>,
    pub edges: Vec<Edge<F>>,
    pub faces: Vec<Face<F>>,
    pub solids: Vec<Solid>,
    pub charged: Vec<Triangle>,
    pub needs: Needs,
    /// The sources of each set, in its order.
    pub sets: [Vec<u32>; MAX_SETS],
    /// The solids at each source in turn, and where each source's begin.
    around: Vec<u32>,
    starts: Vec<u32>,
    numbers: [Numbering; 4],
}

/// Which sets need each of a patch's elements.
#[derive(Default)]
pub struct Needs {
    pub vertices: Vec<Sets>,
    pub edges: Vec<Sets>,
    pub faces: Vec<Sets>,
    pub solids: Vec<Sets>,
    pub charged: Vec<Sets>,
}

// Inlined into one function, these loops run short of registers in a browser.
impl<F: Real> Patch<F> {
    /// Takes up to [`MAX_SETS`] sets.
    #[inline(never)]
    pub fn load(&mut self, elements: &Elements<F>, sets: &[impl AsRef<[Run]>]) {
        let [vertices, ..] = &mut self.numbers;
        vertices.restart(elements.points.len());
        self.sets.iter_mut().for_each(Vec::clear);
        for (set, runs) in self.sets.iter_mut().zip(sets) {
            set.extend(runs.as_ref().iter().flat_map(Run::clone));
            vertices.assign(set, std::array::from_mut);
        }
        self.load_solids(elements);
        self.load_faces(elements);
        let [vertices, ..] = &self.numbers;
        refill(&mut self.points, vertices.ids().iter().map(|&id| elements.points[id as usize]));
        self.load_charges(elements);
        self.find_needs();
    }

    /// The solids at a source, each with its slope there.
    #[inline(always)]
    pub fn around<'a>(
        &'a self,
        elements: &'a Elements<F>,
        source: u32,
    ) -> impl Iterator<Item = (&'a u32, &'a [F; 3])> {
        let slopes = elements.slopes_at(self.numbers[0].ids()[source as usize] as usize);
        self.around[self.starts[source as usize] as usize..].iter().zip(slopes)
    }

    #[inline(never)]
    fn load_solids(&mut self, elements: &Elements<F>) {
        let [sources, _, faces, solids] = &mut self.numbers;
        self.around.clear();
        refill(&mut self.starts, [0].into_iter());
        for &source in sources.ids() {
            self.around.extend_from_slice(elements.solids_at.of(source as usize));
            self.starts.push(self.around.len() as u32);
        }
        solids.restart(elements.solids.len());
        solids.assign(&mut self.around, std::array::from_mut);
        refill(&mut self.solids, solids.ids().iter().map(|&id| elements.solids[id as usize]));
        faces.restart(elements.faces.len());
        faces.assign(&mut self.solids, |solid| &mut solid.faces);
    }

    #[inline(never)]
    fn load_faces(&mut self, elements: &Elements<F>) {
        let [vertices, edges, faces, _] = &mut self.numbers;
        let (all_faces, all_edges) = (&elements.faces[..], &elements.edges[..]);
        refill(&mut self.faces, faces.ids().iter().map(move |&id| all_faces[id as usize]));
        edges.restart(all_edges.len());
        edges.assign(&mut self.faces, |face| &mut face.edges);
        refill(&mut self.edges, edges.ids().iter().map(move |&id| all_edges[id as usize]));
        vertices.assign(&mut self.edges, |edge| &mut edge.ends);
        let number = vertices.lookup();
        self.faces.iter_mut().for_each(|face| face.corners = number(face.corners));
    }

    fn load_charges(&mut self, elements: &Elements<F>) {
        let [vertices, ..] = &self.numbers;
        let number = vertices.lookup();
        self.charged.clear();
        for (source, &id) in vertices.ids()[..self.starts.len() - 1].iter().enumerate() {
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

    /// A source needs its solids, a solid its faces, a face its edges, and an edge its ends.
    #[inline(never)]
    fn find_needs(&mut self) {
        let Needs { vertices, edges, faces, solids, charged } = &mut self.needs;
        let sets = self.sets.iter().enumerate().map(|(bit, sources)| (&sources[..], 1 << bit));
        spread(sets, vertices, self.points.len());
        let of_corners = |triangle: &Triangle| {
            triangle.corners.iter().fold(0, |sets, &corner| sets | vertices[corner as usize])
        };
        refill(charged, self.charged.iter().map(of_corners));

        let around = self.starts.windows(2).map(|at| &self.around[at[0] as usize..at[1] as usize]);
        spread(around.zip(vertices.iter().copied()), solids, self.solids.len());
        let of_solids = self.solids.iter().map(|solid| &solid.faces[..]);
        spread(of_solids.zip(solids.iter().copied()), faces, self.faces.len());
        let of_faces = self.faces.iter().map(|face| &face.edges[..]);
        spread(of_faces.zip(faces.iter().copied()), edges, self.edges.len());
        let of_edges = self.edges.iter().map(|edge| &edge.ends[..]);
        spread(of_edges.zip(edges.iter().copied()), vertices, self.points.len());
    }
}

/// Gives each of `count` elements the sets of all the lists that name it.
#[inline(always)]
fn spread<'a>(lists: impl Iterator<Item = (&'a [u32], Sets)>, needs: &mut Vec<Sets>, count: usize) {
    needs.clear();
    needs.resize(count, 0);
    let needs = &mut needs[..];
    for (ids, sets) in lists {
        ids.iter().for_each(|&id| needs[id as usize] |= sets);
    }
}

#[inline(always)]
pub fn refill<T>(buffer: &mut Vec<T>, items: impl Iterator<Item = T>) {
    buffer.clear();
    buffer.extend(items);
}
