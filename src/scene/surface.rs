use crate::mesh::{Groups, Vec3};

/// The cosine of the angle, 40 degrees, beyond which two faces meet in a sharp edge.
const CREASE: f64 = 0.766;

/// A point on the mesh edge between two vertices. Linear data is exact there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub position: Vec3,
    pub ends: [u32; 2],
    /// The place along the edge, from 0 at the first end to 1 at the second.
    pub along: f64,
}

impl Sample {
    pub fn at_vertex(points: &[Vec3], vertex: u32) -> Self {
        Self { position: points[vertex as usize], ends: [vertex; 2], along: 0.0 }
    }

    pub fn interpolate(&self, vectors: &[Vec3]) -> Vec3 {
        vectors[self.ends[0] as usize].lerp(vectors[self.ends[1] as usize], self.along)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    pub samples: [u32; 3],
    /// Whether the side opposite the middle corner is a quadrilateral's diagonal, not a mesh edge.
    pub half_of_quad: bool,
}

/// Triangles that share their corners.
#[derive(Clone, Debug, Default)]
pub struct Surface {
    pub samples: Vec<Sample>,
    pub triangles: Vec<Triangle>,
}

impl Surface {
    /// The surface whose corners are mesh vertices.
    pub fn of_faces(points: &[Vec3], faces: impl Iterator<Item = [u32; 3]>) -> Self {
        let mut sample_of = vec![None; points.len()];
        let mut samples = Vec::new();
        let mut sample = |vertex: u32| {
            *sample_of[vertex as usize].get_or_insert_with(|| {
                samples.push(Sample::at_vertex(points, vertex));
                samples.len() as u32 - 1
            })
        };
        let triangles = faces
            .map(|face| Triangle { samples: face.map(&mut sample), half_of_quad: false })
            .collect();
        Self { samples, triangles }
    }

    pub fn append(&mut self, other: Self) {
        let first = self.samples.len() as u32;
        self.samples.extend(other.samples);
        let moved = |t: Triangle| Triangle { samples: t.samples.map(|s| s + first), ..t };
        self.triangles.extend(other.triangles.into_iter().map(moved));
    }

    pub fn corners(&self, triangle: &Triangle) -> [Vec3; 3] {
        triangle.samples.map(|sample| self.samples[sample as usize].position)
    }

    /// The triangle's normal times its area.
    pub fn area_vector(&self, triangle: &Triangle) -> Vec3 {
        let [a, b, c] = self.corners(triangle);
        0.5 * (b - a).cross(c - a)
    }

    fn face_normals(&self) -> Vec<Vec3> {
        self.triangles.iter().map(|t| self.area_vector(t).normalize_or_zero()).collect()
    }

    /// A normal per corner of each triangle: smooth, except across sharp edges.
    pub fn corner_normals(&self) -> Vec<[Vec3; 3]> {
        let normals = self.face_normals();
        let numbered = self.triangles.iter().zip(0_u32..);
        let corners = numbered.flat_map(|(t, index)| t.samples.map(|s| (s as usize, index)));
        let around = Groups::collect(self.samples.len(), corners);
        let smooth = |sample: u32, own: Vec3| {
            let neighbours = around.of(sample as usize).iter().map(|&t| normals[t as usize]);
            neighbours.filter(|normal| normal.dot(own) > CREASE).sum::<Vec3>().normalize_or(own)
        };
        let faces = self.triangles.iter().zip(&normals);
        faces.map(|(triangle, &own)| triangle.samples.map(|sample| smooth(sample, own))).collect()
    }

    /// The surface's rim and, with `creases`, its sharp edges.
    pub fn outline(&self, creases: bool) -> Vec<[Vec3; 2]> {
        let normals = self.face_normals();
        let sides = self.triangles.iter().zip(0_u32..).flat_map(|(triangle, index)| {
            let [a, b, c] = triangle.samples;
            [(a, b), (b, c), (c, a)].map(|(p, q)| (p.min(q) as usize, [p.max(q), index]))
        });
        let by_lower_end = Groups::collect(self.samples.len(), sides);

        let mut edges = Vec::new();
        let mut around = Vec::new();
        for (lower, sample) in self.samples.iter().enumerate() {
            by_lower_end.of(lower).clone_into(&mut around);
            around.sort_unstable();
            for same_edge in around.chunk_by(|a, b| a[0] == b[0]) {
                let drawn = match *same_edge {
                    [_] => true,
                    // A face without area has no normal, and a flat tetrahedron's may be reversed.
                    [[_, s], [_, t]] => {
                        let (s, t) = (normals[s as usize], normals[t as usize]);
                        let both = s != Vec3::ZERO && t != Vec3::ZERO;
                        creases && both && (-0.9999..CREASE).contains(&s.dot(t))
                    }
                    _ => creases,
                };
                if drawn {
                    edges.push([sample.position, self.samples[same_edge[0][0] as usize].position]);
                }
            }
        }
        edges
    }
}
