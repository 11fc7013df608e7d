use crate::mesh::Groups;
use crate::parallel;

/// The distinct edges (N = 2) or faces (N = 3) of the tetrahedra, in ascending order.
pub struct Distinct<const N: usize> {
    pub corners: Vec<[u32; N]>,
    /// Where those begin that have each vertex as their first corner.
    starts: Vec<u32>,
}

impl<const N: usize> Distinct<N> {
    pub fn new(
        count: usize,
        tets: &[[u32; 4]],
        tets_at: &Groups<u32>,
        parts: &[[usize; N]],
    ) -> Self {
        const CHUNK: usize = 512;
        let of_chunk = |chunk: usize| {
            let (mut found, mut around) = (Vec::with_capacity(16 * CHUNK), Vec::with_capacity(128));
            for vertex in chunk * CHUNK..count.min((chunk + 1) * CHUNK) {
                for corners in tets_at.of(vertex).iter().map(|&tet| tets[tet as usize]) {
                    let own = parts.iter().filter(|part| corners[part[0]] as usize == vertex);
                    around.extend(own.map(|part| part.map(|corner| corners[corner])));
                }
                around.sort_unstable_by_key(Self::key);
                around.dedup_by_key(|corners| Self::key(corners));
                found.append(&mut around);
            }
            found
        };
        let chunks: Vec<_> = parallel::map(count.div_ceil(CHUNK), 1, of_chunk);
        let corners = chunks.concat();
        let mut starts = vec![0; count + 1];
        corners.iter().for_each(|corners| starts[corners[0] as usize + 1] += 1);
        (0..count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        Self { corners, starts }
    }

    /// Orders those that share their first corner.
    fn key(corners: &[u32; N]) -> u64 {
        u64::from(corners[1]) << 32 | u64::from(corners[N - 1])
    }

    pub fn find(&self, corners: [u32; N]) -> u32 {
        let [start, end] = [0, 1].map(|next| self.starts[corners[0] as usize + next]);
        let candidates = &self.corners[start as usize..end as usize];
        start + candidates.partition_point(|other| Self::key(other) < Self::key(&corners)) as u32
    }
}
