//! Volume elements, and their split into tetrahedra.

/// Corners are in the order of Gmsh and VTK: round the base, then round the top or the apex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Tet,
    Pyramid,
    Prism,
    Hex,
}

impl Shape {
    /// The shape that has this many nodes at first or second order.
    pub fn with_nodes(count: usize) -> Option<Self> {
        match count {
            4 | 10 => Some(Self::Tet),
            5 | 13 | 14 => Some(Self::Pyramid),
            6 | 12 | 15 | 18 => Some(Self::Prism),
            8 | 20 | 27 => Some(Self::Hex),
            _ => None,
        }
    }

    /// The `found` node count if this shape has that many at some order, else the `stated` one.
    ///
    /// Gmsh's exports give elements of every order the name of a first-order one.
    pub fn nodes_in_row(self, found: usize, stated: usize) -> usize {
        let higher: &[usize] = match self {
            Self::Tet => &[10, 16, 20, 35, 56],
            Self::Pyramid => &[13, 14, 30],
            Self::Prism => &[15, 18, 40],
            Self::Hex => &[20, 27, 64, 125],
        };
        if found > stated && higher.contains(&found) { found } else { stated }
    }

    pub fn corners(self) -> usize {
        [4, 5, 6, 8][self as usize]
    }

    pub fn most_tets(self) -> usize {
        [1, 2, 3, 6][self as usize]
    }

    /// A triangle repeats its last corner.
    fn faces(self) -> &'static [[usize; 4]] {
        match self {
            Self::Tet => &[],
            Self::Pyramid => {
                &[[0, 3, 2, 1], [0, 1, 4, 4], [1, 2, 4, 4], [2, 3, 4, 4], [3, 0, 4, 4]]
            }
            Self::Prism => &[[0, 2, 1, 1], [3, 4, 5, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]],
            Self::Hex => &[
                [0, 3, 2, 1],
                [4, 5, 6, 7],
                [0, 1, 5, 4],
                [1, 2, 6, 5],
                [2, 3, 7, 6],
                [3, 0, 4, 7],
            ],
        }
    }

    /// Joins the lowest-numbered corner to every face that it is not on.
    ///
    /// Each quadrilateral is thereby cut through its own lowest-numbered corner, whichever
    /// element it is seen from, so neighbours conform. Collapsed edges need no special case.
    pub fn split(self, corners: &[u32], tets: &mut Vec<[u32; 4]>) {
        if let &[a, b, c, d] = corners {
            return tets.push([a, b, c, d]);
        }
        let apex = corners.iter().copied().min().unwrap_or(0);
        for face in self.faces() {
            let mut face = face.map(|corner| corners[corner]);
            if face.contains(&apex) {
                continue;
            }
            let lowest = (0..4).min_by_key(|&corner| face[corner]).unwrap_or(0);
            face.rotate_left(lowest);
            for [a, b, c] in [[face[0], face[1], face[2]], [face[0], face[2], face[3]]] {
                if a != b && b != c && c != a {
                    tets.push([apex, a, b, c]);
                }
            }
        }
    }
}
