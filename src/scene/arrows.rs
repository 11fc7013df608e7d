use super::batch::{self, Batch, Paint, Primitive, Style, Texels};
use super::space::survives;
use super::spread::{Spot, spread, typical_spacing};
use super::{Body, BodyStyle, Sample, Surface};
use crate::mesh::Vec3;
use std::rc::Rc;

/// More arrows than this cannot be told apart.
const MAX_ARROWS: usize = 20_000;
/// A shaft's radius, and the head's, over the arrow's length. The shader keeps the same ratio.
const SHAFT: f64 = 0.05;
const HEAD: f64 = 2.6 * SHAFT;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Placement {
    /// On the skin and the cut face.
    Surface,
    Volume,
}

#[derive(Clone, Copy, Debug, serde::Deserialize)]
pub struct ArrowStyle {
    pub count: usize,
    /// Whether length shows magnitude.
    pub scaled: bool,
    /// None follows the body's opacity.
    pub on: Option<Placement>,
}

#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    /// Where the field was read.
    pub sample: Sample,
    /// The normal of the surface under the arrow, or zero. An arrow on the far side is not drawn.
    pub normal: Vec3,
    pub tail: Vec3,
    pub vector: Vec3,
}

/// Evenly spread places on what the cut leaves, each with its outward normal, or zero inside.
pub(super) struct Sites {
    places: Vec<(Sample, Vec3)>,
    spacing: f64,
}

impl Sites {
    pub fn new(body: &Body, placement: Placement, count: usize) -> Self {
        let mut candidates = if placement == Placement::Surface && body.cloud.is_none() {
            [on_surface(&body.magnet.section.surface), on_surface(&body.magnet.skin.surface)]
                .concat()
        } else {
            let mut magnetic = vec![body.cloud.is_some(); body.points().len()];
            body.magnet.tets.as_flattened().iter().for_each(|&v| magnetic[v as usize] = true);
            let vertices = (0..magnetic.len() as u32).filter(|&v| magnetic[v as usize]);
            vertices.map(|vertex| (Sample::at_vertex(body.points(), vertex), Vec3::ZERO)).collect()
        };
        candidates.retain(|(sample, _)| survives(body.cut(), sample.position));
        let spot = |&(Sample { position, .. }, normal): &(Sample, Vec3)| Spot { position, normal };
        let spots: Vec<Spot> = candidates.iter().map(spot).collect();
        let chosen = spread(&spots, count);
        let kept: Vec<Spot> = chosen.iter().map(|&index| spots[index]).collect();
        Self {
            places: chosen.iter().map(|&index| candidates[index]).collect(),
            spacing: typical_spacing(&kept).map_or(0.4, |gap| gap.min(0.4)),
        }
    }
}

/// The samples with their normals, in the order of their coordinates: thinning them out in one
/// sweep gives even rows, however the mesh is numbered.
fn on_surface(surface: &Surface) -> Vec<(Sample, Vec3)> {
    let mut sums = vec![(Vec3::ZERO, 0.0); surface.samples.len()];
    for triangle in &surface.triangles {
        let normal = surface.area_vector(triangle).normalize_or_zero();
        for sample in triangle.samples {
            let (sum, count) = &mut sums[sample as usize];
            (*sum, *count) = (*sum + normal, *count + normal.length());
        }
    }
    // Arrows on sharp edges look ragged, so these get none where a smooth place is within two steps.
    let smooth: Vec<bool> = sums.iter().map(|(sum, count)| sum.length() > 0.9 * count).collect();
    let served = with_neighbours(surface, &with_neighbours(surface, &smooth));
    let wanted = (0..sums.len()).filter(|&sample| smooth[sample] || !served[sample]);
    let mut places: Vec<_> = wanted
        .map(|sample| (surface.samples[sample], sums[sample].0.normalize_or_zero()))
        .collect();
    places.sort_by_cached_key(|(s, _)| s.position.to_array().map(|c| (c * 1e6).round() as i32));
    places
}

fn with_neighbours(surface: &Surface, marked: &[bool]) -> Vec<bool> {
    let mut grown = marked.to_vec();
    for triangle in &surface.triangles {
        if triangle.samples.iter().any(|&sample| marked[sample as usize]) {
            triangle.samples.iter().for_each(|&sample| grown[sample as usize] = true);
        }
    }
    grown
}

/// A vector per vertex, shown as arrows.
pub(super) struct VectorField {
    vectors: Vec<Vec3>,
    style: ArrowStyle,
    paint: Paint,
    packed: Option<(Rc<Sites>, Texels)>,
}

impl VectorField {
    pub fn new(vectors: Vec<Vec3>, style: ArrowStyle, paint: Paint) -> Self {
        Self { vectors, style, paint, packed: None }
    }

    fn sites(&self, body: &mut Body, look: &BodyStyle) -> Rc<Sites> {
        let usual = if look.is_solid() { Placement::Surface } else { Placement::Volume };
        body.sites(self.style.on.unwrap_or(usual), self.style.count.min(MAX_ARROWS))
    }

    pub fn arrows(&self, body: &mut Body, look: &BodyStyle) -> Vec<Arrow> {
        let sites = self.sites(body, look);
        let read =
            sites.places.iter().map(|&(s, normal)| (s, normal, s.interpolate(&self.vectors)));
        let read: Vec<_> = read.filter(|(.., v)| v.is_finite() && *v != Vec3::ZERO).collect();
        // H peaks at corners, so full length is a high percentile rather than the maximum.
        let mut magnitudes: Vec<f64> = read.iter().map(|(.., value)| value.length()).collect();
        magnitudes.sort_unstable_by(f64::total_cmp);
        let full = magnitudes.get(magnitudes.len() * 19 / 20).copied().unwrap_or(1.0);

        let arrow = |(sample, normal, value): (Sample, Vec3, Vec3)| {
            let share = if self.style.scaled { (value.length() / full).min(1.25) } else { 1.0 };
            let vector = value.normalize_or_zero() * (0.72 * sites.spacing * share);
            // Lifted just clear of the surface, whichever way it points.
            let lift = (0.5 * vector.dot(normal).abs()).max(0.8 * HEAD * vector.length());
            Arrow { sample, normal, tail: sample.position + lift * normal - 0.5 * vector, vector }
        };
        read.into_iter().map(arrow).collect()
    }

    pub fn batch(&mut self, body: &mut Body, look: &BodyStyle) -> Batch {
        let sites = self.sites(body, look);
        let shape = match &self.packed {
            Some((known, shape)) if Rc::ptr_eq(known, &sites) => shape.clone(),
            _ => {
                let pack = |a: Arrow| batch::arrow(a, SHAFT * a.vector.length());
                Rc::new(self.arrows(body, look).into_iter().flat_map(pack).collect())
            }
        };
        self.packed = Some((sites, shape.clone()));
        let style = Style { opacity: 1.0, ..Style::default() };
        Batch::new(Primitive::Arrows, &shape, &self.paint, style)
    }
}
