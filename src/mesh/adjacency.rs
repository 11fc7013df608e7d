use std::ops::Range;

use super::Mesh;

/// A list per key, in two flat arrays.
#[derive(Clone, Debug, PartialEq)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Sorts `(key, item)` pairs by key. Each key's items keep their order.
    pub fn collect(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0_u32; keys + 1];
        pairs.clone().for_each(|(key, _)| starts[key + 1] += 1);
        for key in 0..keys {
            starts[key + 1] += starts[key];
        }
        let mut next = starts.clone();
        let mut items = vec![T::default(); starts[keys] as usize];
        pairs.for_each(|(key, item)| {
            items[next[key] as usize] = item;
            next[key] += 1;
        });
        Self { starts, items }
    }
}

impl<T> Groups<T> {
    #[inline]
    pub fn of(&self, key: usize) -> &[T] {
        &self.items[self.range(key)]
    }

    /// Where a key's items stand among [`Self::items`].
    #[inline]
    pub fn range(&self, key: usize) -> Range<usize> {
        self.starts[key] as usize..self.starts[key + 1] as usize
    }

    /// A value for each item, cut into a slice for each key.
    pub fn cut<'a, U>(&self, mut values: &'a mut [U]) -> Vec<&'a mut [U]> {
        let counts = self.starts.windows(2).map(|ends| (ends[1] - ends[0]) as usize);
        counts.map(|count| values.split_off_mut(..count).expect("a value per item")).collect()
    }

    /// `add` appends a key's items.
    pub fn from_fn(keys: usize, add: impl Fn(usize, &mut Vec<T>)) -> Self {
        let mut groups = Self { starts: vec![0], items: Vec::new() };
        for key in 0..keys {
            add(key, &mut groups.items);
            groups.starts.push(groups.items.len() as u32);
        }
        groups
    }

    /// `add` appends a key's new items, given its old ones.
    pub fn map<U>(&self, add: impl Fn(&[T], &mut Vec<U>)) -> Groups<U> {
        Groups::from_fn(self.starts.len() - 1, |key, items| add(self.of(key), items))
    }

    /// Every item, in the order of the keys.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.items[..])
    }
}

/// The tetrahedra that have each vertex as a corner.
pub fn tets_at_vertices(vertex_count: usize, tets: &[[u32; 4]]) -> Groups<u32> {
    let corners = tets.as_flattened().iter().enumerate();
    Groups::collect(vertex_count, corners.map(|(at, &vertex)| (vertex as usize, (at / 4) as u32)))
}

/// For each vertex, the number of its connected body. Sharing one vertex connects two tetrahedra.
pub fn vertex_bodies(vertex_count: usize, tets: &mut dyn Iterator<Item = &[u32; 4]>) -> Vec<u32> {
    let mut parents: Vec<u32> = (0..vertex_count as u32).collect();
    for corners in tets {
        let mut roots = *corners;
        for vertex in &mut roots {
            while parents[*vertex as usize] != *vertex {
                parents[*vertex as usize] = parents[parents[*vertex as usize] as usize];
                *vertex = parents[*vertex as usize];
            }
        }
        let lowest = roots.into_iter().fold(u32::MAX, u32::min);
        roots.into_iter().for_each(|root| parents[root as usize] = lowest);
    }
    // A parent is never higher than its child, so it has its number by the time that the child asks.
    let mut count = 0;
    for vertex in 0..vertex_count {
        let parent = parents[vertex] as usize;
        parents[vertex] = if parent == vertex { count } else { parents[parent] };
        count += u32::from(parent == vertex);
    }
    parents
}

/// The connected body of each tetrahedron that `keep` selects, numbered in order of appearance.
pub fn bodies(mesh: &Mesh, keep: &dyn Fn(usize) -> bool) -> Vec<Option<u32>> {
    let kept = mesh.tets().iter().enumerate().filter(|&(tet, _)| keep(tet));
    let of_vertices = vertex_bodies(mesh.points().len(), &mut kept.map(|(_, corners)| corners));
    let (mut numbers, mut count) = (vec![None; of_vertices.len()], 0);
    let mut number = |vertex: u32| {
        *numbers[of_vertices[vertex as usize] as usize].get_or_insert_with(|| {
            count += 1;
            count - 1
        })
    };
    mesh.tets()
        .iter()
        .enumerate()
        .map(|(tet, corners)| keep(tet).then(|| number(corners[0])))
        .collect()
}
