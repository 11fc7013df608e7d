use super::cloud::Cloud;
use super::space::survives;
use super::{Behind, Body, Layer, LayerKind, Plane, Projection, Ray, Scene, Surface};
use crate::mesh::{Bounds, Vec3};
use glam::DVec2;

/// How far outside a point or a line, in pixels, a pick still takes it.
const REACH: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct BodyHit {
    pub vertex: u32,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub point: Vec3,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub normal: Vec3,
    pub on_section: bool,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LayerHit {
    pub name: String,
    pub item: usize,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub point: Vec3,
}

/// What lies under a pixel, in the mesh's coordinates.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Hits"))]
pub struct Pick {
    pub body: Option<BodyHit>,
    pub layer: Option<LayerHit>,
}

impl Scene {
    pub fn pick(&self, projection: &Projection, pixel: DVec2) -> Pick {
        let ray = projection.ray(pixel);
        let body = self.body.hit(ray, self.style.show_air);
        let hides = |hit: &BodyHit| {
            if hit.on_section { self.style.has_solid_section() } else { self.style.is_solid() }
        };
        let solid_at = body.filter(hides).map_or(f64::MAX, |hit| hit.point.distance(ray.origin));

        let pickable = self.layers.iter().filter(|(_, layer)| layer.style.pickable);
        let hits = pickable.filter_map(|(name, layer)| {
            let hidden = layer.style.behind == Behind::Hidden;
            // What lies on the skin is still in reach.
            let limit =
                if hidden { solid_at + 3.0 * REACH / projection.pixels_per_unit } else { f64::MAX };
            let cut = self.cut().filter(|_| layer.style.clip);
            let (item, distance) = Aim { projection, pixel, ray, cut, limit }.at(layer)?;
            // Points and lines are hard to hit, so they win over whatever surrounds them.
            let bulky = !matches!(
                layer.style.kind,
                LayerKind::Points | LayerKind::Lines | LayerKind::Arrows
            );
            Some((bulky, distance, name, item))
        });
        let best = hits.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        Pick {
            body: body.map(|hit| BodyHit { point: self.frame.to_mesh(hit.point), ..hit }),
            layer: best.map(|(_, distance, name, item)| LayerHit {
                name: name.clone(),
                item,
                point: self.frame.to_mesh(ray.at(distance)),
            }),
        }
    }
}

fn nearest<T>(hits: impl Iterator<Item = (T, f64)>) -> Option<(T, f64)> {
    hits.min_by(|a, b| a.1.total_cmp(&b.1))
}

impl Body {
    fn hit(&self, ray: Ray, with_air: bool) -> Option<BodyHit> {
        if let Some(Cloud { radius, .. }) = self.cloud {
            // Wider than drawn, so that a pick does not slip through the gaps in a lattice.
            let atoms = self.points().iter().zip(0..).filter(|(p, _)| survives(self.cut(), **p));
            let hits = atoms.filter_map(|(&p, i)| Some((i, ray.hit_sphere(p, 1.3 * radius)?)));
            let (vertex, distance) = nearest(hits)?;
            let point = ray.at(distance);
            let normal = (point - self.points()[vertex as usize]).normalize_or_zero();
            return Some(BodyHit { vertex, point, normal, on_section: false });
        }
        let sheets = [(&self.magnet.section, true), (&self.magnet.skin, false)];
        let sheets = sheets.into_iter().chain(with_air.then_some((&self.air.section, true)));
        let hits =
            sheets.filter_map(|(sheet, on_section)| self.hit_on(&sheet.surface, on_section, ray));
        nearest(hits).map(|(hit, _)| hit)
    }

    fn hit_on(&self, surface: &Surface, on_section: bool, ray: Ray) -> Option<(BodyHit, f64)> {
        let hits = surface.triangles.iter();
        let hits = hits.filter_map(|t| Some((t, ray.hit_triangle(surface.corners(t))?)));
        let (triangle, distance) = nearest(hits.filter(|hit| survives(self.cut(), ray.at(hit.1))))?;
        let point = ray.at(distance);
        // The ends of the edges that a cut face crosses are the corners of its tetrahedron.
        let corners = triangle.samples.iter().flat_map(|&s| surface.samples[s as usize].ends);
        let (vertex, _) = nearest(corners.map(|v| (v, self.points()[v as usize].distance(point))))?;
        let normal = surface.area_vector(triangle).normalize_or_zero();
        Some((BodyHit { vertex, point, normal, on_section }, distance))
    }
}

/// A pick in one layer.
struct Aim<'a> {
    projection: &'a Projection,
    pixel: DVec2,
    ray: Ray,
    cut: Option<Plane>,
    /// Nothing further along the ray can be seen.
    limit: f64,
}

impl Aim<'_> {
    /// The item that is hit, and the distance to it.
    fn at(&self, layer: &Layer) -> Option<(usize, f64)> {
        let hits = layer.items().filter_map(|(item, points)| {
            let distance = self.at_item(layer, item, points).filter(|&d| d <= self.limit)?;
            Some(((item, points), distance))
        });
        let hits: Vec<_> = hits.collect();
        let mut best = nearest(hits.iter().copied())?;
        // A box always comes before the boxes in it, so go on to the innermost.
        let next_inside = |outer: &[Vec3]| {
            let within = |p: &[Vec3]| p[0].cmpge(outer[0]).all() && p[1].cmple(outer[1]).all();
            nearest(hits.iter().copied().filter(|((_, p), _)| within(p) && *p != outer))
        };
        if layer.style.kind == LayerKind::Boxes {
            while let Some(inner) = next_inside(best.0.1) {
                best = inner;
            }
        }
        Some((best.0.0, best.1))
    }

    fn at_item(&self, layer: &Layer, item: usize, points: &[Vec3]) -> Option<f64> {
        let Self { ray, cut, .. } = *self;
        let on_triangle = |corners| ray.hit_triangle(corners).filter(|&d| survives(cut, ray.at(d)));
        match layer.style.kind {
            LayerKind::Boxes => ray.hit_box(Bounds { min: points[0], max: points[1] }, cut),
            LayerKind::Spheres => {
                ray.hit_sphere(points[0], layer.size(item)).filter(|_| survives(cut, points[0]))
            }
            LayerKind::Points => self.at_segment(points[0], points[0], layer.size(item)),
            LayerKind::Lines | LayerKind::Arrows => {
                let width = layer.style.width.into();
                let hits = points.windows(2).filter_map(|p| self.at_segment(p[0], p[1], width));
                hits.reduce(f64::min)
            }
            LayerKind::Triangles | LayerKind::Tets => {
                let faces = layer.style.kind.faces().iter();
                faces.filter_map(|face| on_triangle(face.map(|c| points[c]))).reduce(f64::min)
            }
            LayerKind::Image => {
                let [origin, u, v] = [points[0], points[1], points[2]];
                on_triangle([origin, u, v]).or_else(|| on_triangle([u + v - origin, u, v]))
            }
        }
    }

    fn at_segment(&self, from: Vec3, to: Vec3, width: f64) -> Option<f64> {
        let (start, end) = (self.projection.project(from)?, self.projection.project(to)?);
        let length_squared = start.distance_squared(end).max(1e-12);
        let along = ((self.pixel - start).dot(end - start) / length_squared).clamp(0.0, 1.0);
        let point = from.lerp(to, along);
        let close = start.lerp(end, along).distance(self.pixel) <= 0.5 * width + REACH;
        (close && survives(self.cut, point)).then(|| point.distance(self.ray.origin))
    }
}
