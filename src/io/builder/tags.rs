/// Finds a node or element by the number that its file gave it.
pub enum Tags {
    /// Indexed by tag, from `first`.
    Dense { first: u64, indices: Vec<u32> },
    /// Sorted by tag, for numbers with wide gaps.
    Sparse(Vec<(u64, u32)>),
}

const ABSENT: u32 = u32::MAX;

impl Tags {
    /// The tags belong to the indices from `start` on. Of equal tags, the first is found.
    pub fn new(tags: &[u64], start: usize) -> Self {
        let first = tags.iter().copied().min().unwrap_or(0);
        let span = tags.iter().max().map_or(0, |last| last - first);
        let pairs = tags.iter().enumerate().map(|(index, &tag)| (tag, (start + index) as u32));
        if span <= 4 * tags.len() as u64 {
            let mut indices = vec![ABSENT; span as usize + 1];
            pairs.rev().for_each(|(tag, index)| indices[(tag - first) as usize] = index);
            Self::Dense { first, indices }
        } else {
            let mut sorted: Vec<_> = pairs.collect();
            sorted.sort_unstable();
            Self::Sparse(sorted)
        }
    }

    #[inline]
    pub fn index(&self, tag: u64) -> Option<usize> {
        let index = match self {
            Self::Dense { first, indices } => {
                *indices.get(usize::try_from(tag.checked_sub(*first)?).ok()?)?
            }
            Self::Sparse(sorted) => {
                let position = sorted.partition_point(|pair| pair.0 < tag);
                sorted.get(position).filter(|pair| pair.0 == tag)?.1
            }
        };
        (index != ABSENT).then_some(index as usize)
    }
}
