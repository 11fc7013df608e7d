use crate::mesh::{Groups, Vec3};
use crate::parallel;
use crate::solver::{Body, Magnetization};

const CHUNK: usize = 512;

/// What vertex j, the `column`, adds to the equation of vertex i.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub column: u32,
    /// The integral of grad(phi_i) . grad(phi_j).
    pub value: f64,
    /// The integral of Ms grad(phi_i) phi_j.
    load: Vec3,
}

/// The Laplacian of the magnets, and their charges, in linear elements. The air has empty rows.
pub struct Stiffness {
    rows: Groups<Entry>,
    count: usize,
}

impl Stiffness {
    pub fn new(body: &Body, tets_at: &Groups<u32>) -> Self {
        let count = body.points().len();
        let of_chunk = |chunk| {
            let (mut entries, mut row) = (Vec::with_capacity(16 * CHUNK), Vec::new());
            for vertex in chunk {
                for &tet in tets_at.of(vertex) {
                    add_tet(body, tet as usize, vertex, &mut row);
                }
                entries.extend(row.drain(..).map(|entry| (vertex, entry)));
            }
            entries
        };
        let chunks: Vec<_> = parallel::map_batches(count, CHUNK, of_chunk);
        Self { rows: Groups::collect(count, chunks.iter().flatten().copied()), count }
    }

    pub fn row(&self, vertex: u32) -> &[Entry] {
        self.rows.of(vertex as usize)
    }

    /// The integral of M . grad(phi_i) for each vertex i.
    pub fn load(&self, m: &[Vec3]) -> Vec<f64> {
        let of_row = |vertex: usize| {
            self.rows.of(vertex).iter().map(|entry| entry.load.dot(m[entry.column as usize])).sum()
        };
        parallel::map(self.count, CHUNK, of_row)
    }

    /// Moves the known values in `u`, which is zero elsewhere, to the right-hand side.
    pub fn subtract_product(&self, u: &[f64], load: &mut [f64]) {
        parallel::update(load, CHUNK, |vertex, load| {
            let row = self.rows.of(vertex).iter();
            *load -= row.map(|entry| entry.value * u[entry.column as usize]).sum::<f64>();
        });
    }

    pub fn bytes(&self) -> usize {
        self.rows.bytes()
    }
}

/// [`Stiffness::load`] for an m that jumps, one tetrahedron at a time.
pub fn add_load(body: &Body, m: &Magnetization, load: &mut [f64]) {
    for (index, (&corners, ms)) in body.magnetic_tets().iter().zip(body.ms()).enumerate() {
        let tet = body.tet(corners);
        let moment = ms * tet.volume() * m.in_tet(body, index).into_iter().sum::<Vec3>() / 4.0;
        for (vertex, gradient) in corners.into_iter().zip(tet.hat_gradients()) {
            load[vertex as usize] += moment.dot(gradient);
        }
    }
}

fn add_tet(body: &Body, tet: usize, vertex: usize, row: &mut Vec<Entry>) {
    let (corners, ms) = (body.magnetic_tets()[tet], body.ms()[tet]);
    let tet = body.tet(corners);
    let gradients = tet.hat_gradients();
    let own = corners.iter().position(|&corner| corner as usize == vertex).expect("its own tet");
    let weighted = gradients[own] * tet.volume();
    for (column, gradient) in corners.into_iter().zip(gradients) {
        let at = row.iter().position(|entry| entry.column == column).unwrap_or_else(|| {
            row.push(Entry { column, ..Entry::default() });
            row.len() - 1
        });
        row[at].value += weighted.dot(gradient);
        row[at].load += weighted * (ms / 4.0);
    }
}
