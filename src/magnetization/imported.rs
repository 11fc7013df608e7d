use crate::mesh::{Location, Mesh, Vec3, VectorField, empty_regions};

/// Without a stated unit, vectors longer than this are M in A/m, not m.
const AMPERES_PER_METRE: f64 = 100.0;
/// Lengths that agree this closely belong to one material, since files hold as few as four digits.
const SAME_MATERIAL: f64 = 2e-3;
/// With more distinct lengths than this, M varies smoothly, and each cell has an Ms of its own.
const MAX_MATERIALS: usize = 16;

/// A file's vectors, split into m and Ms.
#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    /// Per vertex, or per tetrahedron.
    pub m: Vec<Vec3>,
    pub location: Location,
    /// The tetrahedra beside a jump of an m that is given per vertex, each with m at its own corners.
    pub jumps: Vec<(usize, [Vec3; 4])>,
    /// The file's longest vector, if the file holds M in A/m.
    pub ms: Option<f64>,
    /// Each tetrahedron's share of `ms`, which is 0 if it is empty. Without them, every share is 1.
    pub shares: Option<Vec<f64>>,
    /// The regions that have no values at their inner vertices.
    pub air: Vec<usize>,
    /// How many vertices on the air's border took their value from within the magnet.
    pub sharpened: usize,
}

impl Imported {
    /// `ms` is what [`Self::ms_of`] gives for the whole file. Atoms have no `mesh`.
    pub fn new(values: &[Vec3], location: Location, ms: Option<f64>, mesh: Option<&Mesh>) -> Self {
        match location {
            Location::Vertex => Self::from_vertices(values, ms, mesh),
            Location::Cell => Self::from_cells(values, ms),
        }
    }

    /// The longest of a field's vectors, if they are M in A/m.
    pub fn ms_of(field: &VectorField) -> Option<f64> {
        let longest = field.values.iter().map(|value| value.length()).fold(0.0, f64::max);
        let least = if field.is_in_amperes { 0.0 } else { AMPERES_PER_METRE };
        (longest > least).then_some(longest)
    }

    pub fn share(&self, element: usize) -> f64 {
        self.shares.as_ref().map_or(1.0, |shares| shares[element])
    }

    /// Moves the length of an M at the vertices from m into Ms, as a simulation needs it. That changes
    /// M slightly, since Ms is constant in each tetrahedron.
    pub fn saturate(&mut self, tets: &[[u32; 4]]) {
        let is_short = |m: &Vec3| *m != Vec3::ZERO && m.length() < 1.0 - SAME_MATERIAL;
        let has_lengths = self.ms.is_some() && self.location == Location::Vertex;
        if has_lengths && self.jumps.is_empty() && !tets.is_empty() && self.m.iter().any(is_short) {
            let mean_length = |corners: [u32; 4]| {
                corners.iter().map(|&v| 0.25 * self.m[v as usize].length()).sum::<f64>()
            };
            self.shares =
                Some((0..tets.len()).map(|tet| self.share(tet) * mean_length(tets[tet])).collect());
            self.m.iter_mut().for_each(|m| *m = m.normalize_or_zero());
        }
    }

    fn from_vertices(values: &[Vec3], ms: Option<f64>, mesh: Option<&Mesh>) -> Self {
        let mut m: Vec<Vec3> = values.iter().map(|&v| v / ms.unwrap_or(1.0)).collect();
        let air = mesh.map_or(Vec::new(), |mesh| empty_regions(mesh, Location::Vertex, values));
        let (mut shares, mut sharpened) = (None, 0);
        if let Some(mesh) = mesh.filter(|_| !air.is_empty()) {
            let shares = shares.insert(vec![1.0; mesh.tets().len()]);
            air.iter()
                .flat_map(|&at| &mesh.regions[at].tets)
                .for_each(|&tet| shares[tet as usize] = 0.0);
            sharpened = sharpen(mesh, shares, &mut m);
        }
        Self { m, location: Location::Vertex, jumps: vec![], ms, shares, air, sharpened }
    }

    /// The length of a cell's M becomes its Ms.
    fn from_cells(values: &[Vec3], ms: Option<f64>) -> Self {
        let levels = ms.map_or(Vec::new(), |_| material_levels(values));
        let split = |&value: &Vec3| match (value.length(), ms) {
            (0.0, _) => (value, 0.0),
            (_, None) => (value, 1.0),
            (length, Some(ms)) => {
                let level =
                    levels.iter().copied().rfind(|&level| level >= length).unwrap_or(length);
                (value / level, level / ms)
            }
        };
        let (m, shares) = values.iter().map(split).unzip();
        Self {
            m,
            location: Location::Cell,
            jumps: vec![],
            ms,
            shares: Some(shares),
            air: vec![],
            sharpened: 0,
        }
    }
}

/// On the border, a program may write the air's value, or a mean of the two sides. Such vertices get
/// their value or their length from within the magnet. Returns how many did.
fn sharpen(mesh: &Mesh, shares: &[f64], m: &mut [Vec3]) -> usize {
    const ROUNDS: usize = 4;
    let tets = |in_air: bool| {
        let own =
            mesh.tets().iter().zip(shares).filter(move |(_, share)| (**share == 0.0) == in_air);
        own.map(|(corners, _)| corners.map(|corner| corner as usize))
    };
    let mut is_open = vec![false; m.len()];
    tets(true).flatten().for_each(|vertex| is_open[vertex] = true);
    let mut changed = 0;
    for _ in 0..ROUNDS {
        // For each vertex, the sum of its settled neighbours, their number, and their least length.
        let mut sums = vec![(Vec3::ZERO, 0.0, f64::INFINITY); m.len()];
        for corners in tets(false) {
            for inner in corners.into_iter().filter(|&corner| !is_open[corner]) {
                for corner in corners {
                    let (sum, count, least) = sums[corner];
                    sums[corner] = (sum + m[inner], count + 1.0, m[inner].length().min(least));
                }
            }
        }
        for (vertex, (sum, count, least)) in sums.into_iter().enumerate() {
            if is_open[vertex] && count > 0.0 {
                is_open[vertex] = false;
                // Only beside a saturated magnet is a shorter vector sure to be a mean with the air.
                let is_mean = least < 1.01 && m[vertex].length() < 0.9 * least;
                if is_mean || m[vertex] == Vec3::ZERO {
                    let own = m[vertex].try_normalize();
                    m[vertex] = least * own.unwrap_or(sum.normalize_or_zero());
                    changed += 1;
                }
            }
        }
    }
    changed
}

/// The longest vector of each material, descending. The list is empty unless there are only a few.
fn material_levels(values: &[Vec3]) -> Vec<f64> {
    let mut lengths: Vec<f64> = values.iter().map(|v| v.length()).filter(|&l| l > 0.0).collect();
    lengths.sort_unstable_by(|a, b| b.total_cmp(a));
    lengths.dedup_by(|length, level| *length >= *level * (1.0 - SAME_MATERIAL));
    if lengths.len() <= MAX_MATERIALS { lengths } else { Vec::new() }
}
