/// Numbers ids in the order in which they are first met.
///
/// Each use counts on from where the last one stopped, so the table never needs clearing.
#[derive(Default)]
pub struct Numbering {
    stamps: Vec<u32>,
    ids: Vec<u32>,
    first: u32,
    len: usize,
}

impl Numbering {
    /// Forgets all ids, and replaces each of `items`, which are below `id_count`, by its number.
    #[inline(never)]
    pub fn assign(&mut self, items: &mut [u32], id_count: usize) {
        self.first += self.len as u32;
        if self.stamps.len() != id_count || self.first > u32::MAX / 2 {
            (self.stamps, self.first) = (vec![0; id_count], 1);
        }
        super::grow(&mut self.ids, items.len() + 1);
        let (stamps, met, first) = (&mut self.stamps[..], &mut self.ids[..], self.first);
        let mut len = 0;
        // Without a branch: whether an id is new cannot be predicted.
        for id in items {
            let stamp = &mut stamps[*id as usize];
            let is_new = *stamp < first;
            let number = std::hint::select_unpredictable(is_new, len, stamp.wrapping_sub(first));
            *stamp = first + number;
            met[len as usize] = *id;
            len += u32::from(is_new);
            *id = number;
        }
        self.len = len as usize;
    }

    /// The ids, by their number.
    pub fn ids(&self) -> &[u32] {
        &self.ids[..self.len]
    }
}
