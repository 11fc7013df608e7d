use std::f64::consts::PI;

use fearless_simd::{Simd, prelude::*};

use super::ON_EDGE;
use crate::fmm::simd::{Lanes, Lanes3, Real, Triple, Vector, atan2, ln_ratio};
use crate::mesh::Vec3;

/// A target this close to a face's plane, as a share of its distance to a corner, is in it.
const IN_PLANE: f64 = 1e-12;

/// The vector d from the targets to a corner, and its length r.
#[derive(Clone, Copy)]
pub struct Ray<S: Simd> {
    pub d: Lanes3<S>,
    pub r: Lanes<S>,
}

impl<S: Simd> Ray<S> {
    #[inline(always)]
    pub fn new(d: Lanes3<S>) -> Self {
        Self { d, r: d.dot(d).sqrt() }
    }
}

/// L_e, from the sum of the distances to the edge's ends.
#[inline(always)]
pub fn edge_log<S: Simd, V: Vector<S>>(span: V, length: V::Element) -> V {
    let length = V::splat(span.token(), length);
    let least = length * V::of(span.token(), ON_EDGE.max(V::Element::EPSILON));
    let detour = span - length;
    // Not `max`, whose care for NaN takes eight instructions in a browser.
    ln_ratio(least.simd_lt(detour).select(detour, least), length + length)
}

/// W_f, by van Oosterom and Strackee. `dots[i]` is the product of the two d other than `i`.
#[inline(always)]
pub fn solid_angle<S: Simd, V: Vector<S>>(triple: V, r: [V; 3], dots: [V; 3]) -> V {
    let spread = r[1].mul_add(dots[1], r[2] * dots[2]);
    let half = atan2(triple, r[0].mul_add(r[1].mul_add(r[2], dots[0]), spread));
    half + half
}

/// On the face itself the angle jumps from 2 pi to -2 pi. This takes the mean of the two sides.
#[inline(always)]
pub fn mean_on_face<S: Simd>(angle: Lanes<S>, height: Lanes<S>, distance: Lanes<S>) -> Lanes<S> {
    height.abs().simd_le(distance * IN_PLANE).select(Lanes::splat(height.token(), 0.0), angle)
}

/// A face across which Ms jumps. Its edge `j` lies opposite corner `j`.
pub struct Triangle {
    pub corners: [u32; 3],
    /// The normal times the jump in Ms, over 4 pi: dotted with m, the charge at a corner.
    pub charge: Vec3,
    normal: Vec3,
    twice_area: f64,
    lengths: [f64; 3],
    along: [Vec3; 3],
    outward: [Vec3; 3],
    /// |grad phi_j|
    slopes: [f64; 3],
}

/// What a triangle's integrals are made of, for four targets.
pub struct Seen<S: Simd> {
    height: Lanes<S>,
    /// W_f
    pub angle: Lanes<S>,
    /// I_f
    whole: Lanes<S>,
    /// t_e
    offsets: [Lanes<S>; 3],
    logs: [Lanes<S>; 3],
    /// r1 + r2 and r2 - r1
    spans: [Lanes<S>; 3],
    rises: [Lanes<S>; 3],
}

impl Triangle {
    /// The normal follows the order of the corners, and `jump` is Ms behind less Ms in front.
    pub fn new(corners: [u32; 3], points: &[Vec3], jump: f64) -> Self {
        let [a, b, c] = corners.map(|corner| points[corner as usize]);
        let (normal, twice_area) = (b - a).cross(c - a).normalize_and_length();
        let edges = [c - b, a - c, b - a];
        let lengths = edges.map(Vec3::length);
        let along = [0, 1, 2].map(|j| edges[j] / lengths[j]);
        let outward = along.map(|along| along.cross(normal));
        let slopes = lengths.map(|length| length / twice_area);
        let charge = normal * (jump / (4.0 * PI));
        Self { corners, charge, normal, twice_area, lengths, along, outward, slopes }
    }

    pub fn longest_side(&self) -> f64 {
        self.lengths.into_iter().fold(0.0, f64::max)
    }

    /// S_fj for each corner, by Radon's rule of degree 5. `d` holds the corners less the targets.
    #[inline(always)]
    pub fn hat_integrals_by_quadrature<S: Simd, F: Real>(
        &self,
        d: [Triple<S, F>; 3],
    ) -> Triple<S, F> {
        /// Three points each have this hat function at two of the corners, and this weight.
        const ORBITS: [(f64, f64); 2] = [
            (0.101_286_507_323_456_34, 0.125_939_180_544_827_15),
            (0.470_142_064_105_115_1, 0.132_394_152_788_506_2),
        ];
        let (simd, sum, area) = (d[0].0[0].token(), d[0] + d[1] + d[2], 0.5 * self.twice_area);
        let mut hats = [F::Four::of(simd, 0.225 * area) / sum.dot(sum).sqrt(); 3];
        for (twice, weight) in ORBITS {
            let more = F::Four::of(simd, 1.0 - 3.0 * twice);
            let (base, mut values) = (sum.times(F::Four::of(simd, twice)), hats);
            for j in 0..3 {
                let point = base + d[j].times(more);
                values[j] = F::Four::of(simd, weight * area) / point.dot(point).sqrt();
            }
            let shared = (values[0] + values[1] + values[2]) * F::of(twice);
            for j in 0..3 {
                hats[j] += values[j].mul_add(more, shared);
            }
        }
        Triple(hats)
    }

    #[inline(always)]
    pub fn see_from<S: Simd>(&self, targets: Lanes3<S>, points: &[Vec3]) -> Seen<S> {
        let (simd, [a, b, c]) = (targets.0[0].token(), self.corners);
        self.see([
            Ray::new(Lanes3::splat(simd, points[a as usize]) - targets),
            Ray::new(Lanes3::splat(simd, points[b as usize]) - targets),
            Ray::new(Lanes3::splat(simd, points[c as usize]) - targets),
        ])
    }

    #[inline(always)]
    pub fn see<S: Simd>(&self, rays: [Ray<S>; 3]) -> Seen<S> {
        let [a, b, c] = rays;
        let height = a.d.along(self.normal);
        let dots = [b.d.dot(c.d), a.d.dot(c.d), a.d.dot(b.d)];
        let angle = solid_angle(height * self.twice_area, [a.r, b.r, c.r], dots);
        let angle = mean_on_face(angle, height, a.r + b.r);
        let zero = Lanes::splat(height.token(), 0.0);

        let (mut offsets, mut logs, mut spans, mut rises) =
            ([zero; 3], [zero; 3], [zero; 3], [zero; 3]);
        let mut whole = -height * angle;
        for j in 0..3 {
            let (from, to) = (rays[(j + 1) % 3], rays[(j + 2) % 3]);
            offsets[j] = from.d.along(self.outward[j]);
            spans[j] = from.r + to.r;
            logs[j] = edge_log(spans[j], self.lengths[j]);
            // r2 - r1, in a form that does not cancel far away.
            let middle = from.d.along(self.along[j]).mul_add(2.0, self.lengths[j]);
            rises[j] = middle * self.lengths[j] / spans[j];
            whole = offsets[j].mul_add(logs[j], whole);
        }
        Seen { height, angle, whole, offsets, logs, spans, rises }
    }

    /// S_fj for each corner.
    #[inline(always)]
    pub fn hat_integrals<S: Simd>(&self, seen: &Seen<S>) -> [Lanes<S>; 3] {
        let mut moment = Lanes3::splat(seen.height.token(), Vec3::ZERO);
        for j in 0..3 {
            let line_distance_squared =
                seen.offsets[j].mul_add(seen.offsets[j], seen.height * seen.height);
            // (s2 r2 - s1 r1) / 2
            let steepness = seen.rises[j] * seen.rises[j];
            let ends =
                seen.spans[j] * steepness.mul_add(0.25 / self.lengths[j], 0.25 * self.lengths[j]);
            let j_e = (line_distance_squared * 0.5).mul_add(seen.logs[j], ends);
            moment = moment.plus(j_e, self.outward[j]);
        }
        let mut hats = seen.offsets;
        for (j, hat) in hats.iter_mut().enumerate() {
            *hat = hat.mul_sub(seen.whole, moment.along(self.outward[j])) * self.slopes[j];
        }
        hats
    }

    /// The integral of phi_j h_f / R^3 for each corner: its hat's share of W_f.
    #[inline(always)]
    pub fn hat_angles<S: Simd>(&self, seen: &Seen<S>) -> [Lanes<S>; 3] {
        let mut logs = Lanes3::splat(seen.height.token(), Vec3::ZERO);
        for j in 0..3 {
            logs = logs.plus(seen.logs[j], self.outward[j]);
        }
        let mut hats = seen.offsets;
        for (j, hat) in hats.iter_mut().enumerate() {
            let tilt = seen.height * logs.along(self.outward[j]);
            *hat = hat.mul_add(seen.angle, tilt) * self.slopes[j];
        }
        hats
    }
}
