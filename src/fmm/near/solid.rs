//! V_t, the integral of 1/R over a tetrahedron, at four targets.
//!
//! Lengths are measured from the centroid and in the tetrahedron's radius, so that f32 serves at any
//! size.

use fearless_simd::{Simd, prelude::*};

use super::triangle::{edge_log, solid_angle};
use crate::fmm::simd::{Quadrupole, Real, Split, Triple, Vector, round};
use crate::mesh::{ASCENDING_FACES, Tet, Vec3};

/// Edge `e` joins these corners, and lies between the faces opposite those of edge `5 - e`.
const EDGES: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
/// For each face, the edge opposite each of its corners.
const FACE_EDGES: [[usize; 3]; 4] = [[5, 4, 3], [5, 2, 1], [4, 2, 0], [3, 1, 0]];

/// Walkington's rule of degree 5, as a point's place and its weight. Eight points lie between the
/// centroid and a corner, or beyond the centroid. Six lie towards the edges, at a multiple of the sum
/// of the edge's ends.
const TOWARDS_CORNERS: [(f64, f64); 2] = [
    (1.0 - 4.0 * 0.310_885_919_263_300_6, 0.112_687_925_718_015_85),
    (1.0 - 4.0 * 0.092_735_250_310_891_23, 0.073_493_043_116_361_95),
];
const TOWARDS_EDGES: (f64, f64) = (0.5 - 2.0 * 0.045_503_704_125_649_65, 0.042_546_020_777_081_466);

/// What a distant target needs of a tetrahedron.
#[derive(Clone, Copy, Default)]
pub struct Outline<F> {
    pub centroid: Split<F>,
    /// One over the radius.
    pub shrink: F,
    /// Over the radius.
    volume: F,
    quadrupole: Quadrupole<F>,
    /// The squared distances from which on the quadrupole serves, and the quadrature.
    pub far: F,
    pub close: F,
}

/// What a close target needs besides.
#[derive(Clone, Copy, Default)]
pub struct Solid<F> {
    corners: [[F; 3]; 4],
    /// The squared lengths of the corners, and of the sums of corner 0 and each other one.
    squares: [F; 7],
    /// Outwards.
    normals: [[F; 3]; 4],
    twice_areas: [F; 4],
    lengths: [F; 6],
    /// Half the tangent and half the cotangent of half the angle between an edge's two normals.
    bends: [[F; 2]; 6],
    /// Half the radius squared.
    unit: F,
    /// Whether `F` would round too much in the exact integral.
    pub is_sliver: bool,
}

/// A tetrahedron about its centroid and in its radius.
pub struct Centred {
    pub tet: Tet,
    pub centroid: Vec3,
    pub radius: f64,
    pub volume: f64,
    pub gradients: [Vec3; 4],
}

impl Centred {
    pub fn new(whole: Tet) -> Self {
        let centroid = whole.centroid();
        let [a, b, c, d] = whole.0;
        let offsets = [a - centroid, b - centroid, c - centroid, d - centroid];
        let radius = largest(offsets.iter().map(|offset| offset.length_squared())).sqrt();
        let shrink = radius.recip();
        let [a, b, c, d] = offsets;
        let tet = Tet([a * shrink, b * shrink, c * shrink, d * shrink]);
        Self { tet, centroid, radius, volume: tet.volume(), gradients: tet.hat_gradients() }
    }

    /// The radius over the least height, by which the tetrahedron magnifies rounding.
    pub fn steepness(&self) -> f64 {
        largest(self.gradients.iter().map(|gradient| gradient.length_squared())).sqrt()
    }
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |most, value| if value > most { value } else { most })
}

impl<F: Real> Outline<F> {
    pub fn new(centred: &Centred, far: f64, close: f64) -> Self {
        let mut spread = Quadrupole::default();
        centred.tet.0.iter().for_each(|&corner| spread.add(corner, 1.0 / 20.0));
        Self {
            centroid: Split::new(centred.centroid),
            shrink: F::of(centred.radius.recip()),
            volume: F::of(centred.volume * centred.radius * centred.radius),
            quadrupole: spread.traceless(),
            far: F::of(far * far),
            close: F::of(close * close),
        }
    }

    /// What [`Self::by_quadrupole`] takes. `square` is that of the length of `x`.
    #[inline(always)]
    pub fn terms<S: Simd>(&self, x: Triple<S, F>, square: F::Four<S>) -> Triple<S, F> {
        let simd = square.token();
        Triple([square, self.quadrupole.splat(simd).form(x), F::Four::splat(simd, self.volume)])
    }

    #[inline(always)]
    pub fn by_quadrupole<S: Simd>(Triple([square, form, volume]): Triple<S, F>) -> F::Four<S> {
        let inverse = F::Four::of(square.token(), 1.0) / square;
        let monopole = square.sqrt() * (inverse * volume);
        (form * inverse * inverse).mul_add(monopole, monopole)
    }
}

impl<F: Real> Solid<F> {
    pub fn new(Centred { tet: Tet(corners), radius, volume, gradients, .. }: &Centred) -> Self {
        let mut solid = Self { unit: F::of(0.5 * radius * radius), ..Self::default() };
        let mut normals = [Vec3::ZERO; 4];
        for j in 0..4 {
            let slope = gradients[j].length();
            normals[j] = gradients[j] * (-1.0 / slope);
            (solid.corners[j], solid.normals[j]) = (round(corners[j]), round(normals[j]));
            solid.twice_areas[j] = F::of(6.0 * volume * slope);
            solid.squares[j] = F::of(corners[j].length_squared());
        }
        for j in 1..4 {
            solid.squares[3 + j] = F::of((corners[0] + corners[j]).length_squared());
        }
        for (edge, [a, b]) in EDGES.into_iter().enumerate() {
            let [f, g] = EDGES[5 - edge];
            let (apart, along) = (normals[f] - normals[g], normals[f] + normals[g]);
            let tangent = (apart.length_squared() / along.length_squared()).sqrt();
            solid.lengths[edge] = F::of(corners[a].distance(corners[b]));
            solid.bends[edge] = [F::of(0.5 * tangent), F::of(0.5 / tangent)];
        }
        solid
    }

    #[inline(always)]
    pub fn by_quadrature<S: Simd>(&self, outline: &Outline<F>, x: Triple<S, F>) -> F::Four<S> {
        let (simd, square) = (x.0[0].token(), x.dot(x));
        let mut dots = [square; 4];
        for (dot, &corner) in dots.iter_mut().zip(&self.corners) {
            *dot = x.along(corner);
        }
        let mut sum = F::Four::of(simd, 0.0);
        for (place, weight) in TOWARDS_CORNERS {
            let mut squares = dots;
            for j in 0..4 {
                let own = self.squares[j] * F::of(place * place);
                squares[j] = dots[j].mul_add(F::of(-2.0 * place), square + own);
            }
            let both = reciprocals(squares[0], squares[1]) + reciprocals(squares[2], squares[3]);
            sum = both.mul_add(F::of(weight), sum);
        }
        // The points towards two opposite edges mirror each other.
        let (place, weight) = TOWARDS_EDGES;
        for j in 1..4 {
            let mean = square + self.squares[3 + j] * F::of(place * place);
            let shift = (dots[0] + dots[j]) * F::of(2.0 * place);
            sum = reciprocals(mean - shift, mean + shift).mul_add(F::of(weight), sum);
        }
        sum * outline.volume
    }

    /// The two faces at an edge give it h_f t_e each, which add up to a form in their two heights.
    #[inline(always)]
    pub fn exactly<S: Simd>(&self, x: Triple<S, F>) -> F::Four<S> {
        let simd = x.0[0].token();
        let zero = F::Four::of(simd, 0.0);
        let (mut squares, mut r, mut heights) = ([zero; 4], [zero; 4], [zero; 4]);
        for j in 0..4 {
            let d = Triple::splat(simd, self.corners[j]) - x;
            squares[j] = d.dot(d);
            r[j] = squares[j].sqrt();
            heights[(j + 1) % 4] = d.along(self.normals[(j + 1) % 4]);
        }
        let (mut sum, mut dots) = (zero, [zero; 6]);
        macro_rules! add_edges {
            ($($edge:literal)*) => {$({
                let ([a, b], [f, g]) = (EDGES[$edge], EDGES[5 - $edge]);
                let (length, [tangent, cotangent]) = (self.lengths[$edge], self.bends[$edge]);
                let (plus, minus) = (heights[f] + heights[g], heights[f] - heights[g]);
                let lever = (plus * plus).mul_sub(tangent, minus * minus * cotangent);
                sum = lever.mul_add(edge_log(r[a] + r[b], length), sum);
                dots[$edge] = (squares[a] + squares[b] - length * length) * F::of(0.5);
            })*};
        }
        add_edges!(0 1 2 3 4 5);
        macro_rules! add_faces {
            ($($face:literal)*) => {$({
                let ([a, b, c], [bc, ac, ab]) = (ASCENDING_FACES[$face], FACE_EDGES[$face]);
                let (height, dots) = (heights[$face], [dots[bc], dots[ac], dots[ab]]);
                let angle = solid_angle(height * self.twice_areas[$face], [r[a], r[b], r[c]], dots);
                sum -= height * height * angle;
            })*};
        }
        add_faces!(0 1 2 3);
        sum * self.unit
    }
}

/// 1 / sqrt(a) + 1 / sqrt(b), with one division.
#[inline(always)]
fn reciprocals<S: Simd, V: Vector<S>>(a: V, b: V) -> V {
    let (a, b) = (a.sqrt(), b.sqrt());
    (a + b) / (a * b)
}
