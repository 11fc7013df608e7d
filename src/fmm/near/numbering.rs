use crate::mesh::Groups;

/// The elements at each vertex, as bits in words of 32 ids. Neighbours have close ids, so few words serve.
pub struct Incidence {
    words: Groups<(u32, u32)>,
    id_count: usize,
}

impl Incidence {
    /// Each vertex's ids are ascending, and below `id_count`.
    pub fn new(ids_at: &Groups<u32>, id_count: usize) -> Self {
        Self { words: ids_at.map(add_words), id_count }
    }
}

#[inline(never)]
fn add_words(ids: &[u32], words: &mut Vec<(u32, u32)>) {
    for same in ids.chunk_by(|a, b| a / 32 == b / 32) {
        words.push((same[0] / 32, same.iter().fold(0, |bits, id| bits | 1 << (id % 32))));
    }
}

/// Numbers the distinct elements at some vertices from 0.
#[derive(Default)]
pub struct Numbering {
    /// All zero between calls.
    bits: Vec<u32>,
    touched: Vec<u32>,
    ids: Vec<u32>,
    len: usize,
    numbers: Vec<u32>,
}

impl Numbering {
    #[inline(never)]
    pub fn assign(&mut self, incidence: &Incidence, vertices: &[u32]) {
        self.numbers.resize(incidence.id_count, 0);
        self.bits.resize(incidence.id_count.div_ceil(32), 0);
        self.touched.resize(self.bits.len() + 1, 0);
        let (bits, touched, mut count) = (&mut self.bits[..], &mut self.touched[..], 0);
        for &vertex in vertices {
            // Without a branch: whether a word is new cannot be predicted.
            for &(word, own) in incidence.words.of(vertex as usize) {
                touched[count] = word;
                count += usize::from(bits[word as usize] == 0);
                bits[word as usize] |= own;
            }
        }
        super::grow(&mut self.ids, 32 * count);
        let (ids, numbers, mut len) = (&mut self.ids[..], &mut self.numbers[..], 0);
        for &word in &touched[..count] {
            let mut left = std::mem::take(&mut bits[word as usize]);
            while left != 0 {
                let id = 32 * word + left.trailing_zeros();
                (ids[len], numbers[id as usize]) = (id, len as u32);
                (left, len) = (left & (left - 1), len + 1);
            }
        }
        self.len = len;
    }

    /// By their number.
    pub fn ids(&self) -> &[u32] {
        &self.ids[..self.len]
    }

    /// By their id. Only those of [`Self::ids`] mean anything.
    pub fn numbers(&self) -> &[u32] {
        &self.numbers
    }
}
