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
    /// Forgets all ids. The next are below `id_count`.
    pub fn restart(&mut self, id_count: usize) {
        self.first += self.len as u32;
        self.len = 0;
        if self.stamps.len() != id_count || self.first > u32::MAX / 2 {
            (self.stamps, self.first) = (vec![0; id_count], 1);
        }
    }

    /// Replaces each item's ids by their numbers, giving new ones where needed.
    #[inline(always)]
    pub fn assign<T, const N: usize>(&mut self, items: &mut [T], ids: fn(&mut T) -> &mut [u32; N]) {
        let room = (self.len + N * items.len()).min(self.stamps.len()) + 1;
        self.ids.resize(self.ids.len().max(room), 0);
        let (stamps, met, first) = (&mut self.stamps[..], &mut self.ids[..], self.first);
        let mut len = self.len as u32;
        for item in items {
            // Without a branch: whether an id is new cannot be predicted.
            for id in ids(item) {
                let stamp = &mut stamps[*id as usize];
                let is_new = *stamp < first;
                let number =
                    std::hint::select_unpredictable(is_new, len, stamp.wrapping_sub(first));
                *stamp = first + number;
                met[len as usize] = *id;
                len += u32::from(is_new);
                *id = number;
            }
        }
        self.len = len as usize;
    }

    /// Looks up ids that have their numbers.
    #[inline(always)]
    pub fn lookup<const N: usize>(&self) -> impl Fn([u32; N]) -> [u32; N] + '_ {
        let (stamps, first) = (&self.stamps[..], self.first);
        move |mut ids| {
            for id in &mut ids {
                *id = stamps[*id as usize] - first;
            }
            ids
        }
    }

    /// The ids, by their number.
    pub fn ids(&self) -> &[u32] {
        &self.ids[..self.len]
    }
}
