use std::ops::Range;

use glam::DMat3;

use super::materials::is_air;
use super::{LoadedBody, SessionError};
use crate::experiment::{Body, Files, Gap, Part, Unit};
use crate::mesh::shapes::{MAX_GENERATED, ShapeError};
use crate::mesh::{Bounds, Location, Mesh, Region, Vec3, VectorField};

/// Where a part has been put.
#[derive(Clone, Debug)]
pub struct Placement {
    pub vertices: Range<usize>,
    pub rotation: DMat3,
    /// Where the part's own origin now is.
    pub origin: Vec3,
}

impl Placement {
    /// For a body that has no parts.
    pub fn whole(vertex_count: usize) -> Self {
        Self { vertices: 0..vertex_count, rotation: DMat3::IDENTITY, origin: Vec3::ZERO }
    }

    /// A point in the part's own coordinates.
    pub fn unplaced(&self, point: Vec3) -> Vec3 {
        self.rotation.transpose() * (point - self.origin)
    }

    fn new(part: &Part, points: &[Vec3], first: usize, before: Option<Bounds>) -> Self {
        let (rotation, center) = (part.rotation(), Bounds::around(points.iter().copied()).center());
        let mut origin = center - rotation * center;
        if let (Some(Gap { axis, width }), Some(before)) = (part.gap, before) {
            let (axis, turned) =
                (axis as usize, Bounds::around(points.iter().map(|&point| rotation * point)));
            origin = before.center() - turned.center();
            origin[axis] = before.max[axis] + width - turned.min[axis];
        }
        Self { vertices: first..first + points.len(), rotation, origin: origin + part.offset }
    }
}

/// The parts side by side in one mesh. They share no vertices, even where they touch.
pub struct Assembly {
    pub mesh: Mesh,
    pub placements: Vec<Placement>,
    pub notices: Vec<String>,
    /// Of the generated part that misses its shape's volume most.
    pub volume_error: Option<f64>,
}

impl Assembly {
    pub fn new(parts: &[Part], unit: Unit, files: &Files) -> Result<Self, SessionError> {
        let (mut points, mut tets, mut regions, mut air) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut placements, mut notices, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        let (mut before, mut volume_errors) = (None, Vec::new());
        for part in parts {
            let loaded = LoadedBody::new(&part.body, None, files)?;
            let mesh = loaded.mesh().expect("the experiment's check allows only meshes");
            if points.len() + mesh.points().len() > MAX_GENERATED {
                return Err(SessionError::LargeAssembly);
            }
            let mut scale = 1.0;
            if let Body::File { .. } = part.body {
                let own = loaded.unit_or(unit);
                scale = own.metres / unit.metres();
                notices.push(format!(
                    "{}: its file is in {} ({}).",
                    part.name, own.symbol, own.reason
                ));
            }
            notices.extend(loaded.notices.iter().map(|notice| format!("{}: {notice}", part.name)));
            if loaded.ms.is_some() {
                notices.push(format!(
                    "{}: its file's array of Ms is not used in a part: set Ms for it.",
                    part.name
                ));
            }
            volume_errors.extend(loaded.volume_error);

            let own: Vec<Vec3> = mesh.points().iter().map(|point| point * scale).collect();
            let (first_vertex, first_tet) = (points.len(), tets.len());
            let placement = Placement::new(part, &own, first_vertex, before);
            points.extend(own.iter().map(|&point| placement.rotation * point + placement.origin));
            tets.extend(
                mesh.tets().iter().map(|tet| tet.map(|vertex| vertex + first_vertex as u32)),
            );
            let magnet = add_regions(&part.name, mesh, first_tet as u32, &mut regions, &mut air);
            let corners = magnet.iter().flat_map(|&tet| tets[tet as usize]);
            before = Some(Bounds::around(corners.map(|vertex| points[vertex as usize])))
                .filter(|_| !magnet.is_empty());

            // A file's magnetization becomes a field with the part's name.
            if let Some(&VectorField { location, ref values, is_in_amperes, .. }) =
                loaded.active_field.map(|at| &mesh.fields[at])
            {
                let first = if location == Location::Vertex { first_vertex } else { first_tet };
                let turned = values.iter().map(|&value| placement.rotation * value);
                let values = std::iter::repeat_n(Vec3::ZERO, first).chain(turned).collect();
                fields.push(VectorField {
                    name: part.name.clone(),
                    location,
                    values,
                    is_in_amperes,
                    other_field: None,
                });
            }
            placements.push(placement);
        }
        for field in &mut fields {
            field.values.resize(
                if field.location == Location::Vertex { points.len() } else { tets.len() },
                Vec3::ZERO,
            );
        }
        regions.extend((!air.is_empty()).then(|| Region { name: "air".into(), tets: air }));
        let mut mesh = Mesh::new(points, tets).map_err(ShapeError::from)?;
        (mesh.regions, mesh.fields) = (regions, fields);
        let volume_error =
            volume_errors.into_iter().max_by(|a: &f64, b| a.abs().total_cmp(&b.abs()));
        Ok(Self { mesh, placements, notices, volume_error })
    }
}

/// Adds a region for the part without its air, and `part/name` for each region within it.
/// Gives the tetrahedra of the first.
fn add_regions(
    name: &str,
    mesh: &Mesh,
    first: u32,
    regions: &mut Vec<Region>,
    air: &mut Vec<u32>,
) -> Vec<u32> {
    let mut in_air = vec![false; mesh.tets().len()];
    mesh.regions
        .iter()
        .filter(|region| is_air(region))
        .flat_map(|air| &air.tets)
        .for_each(|&tet| in_air[tet as usize] = true);
    let (own_air, magnet): (Vec<u32>, Vec<u32>) =
        (first..first + in_air.len() as u32).partition(|tet| in_air[(tet - first) as usize]);
    air.extend(own_air);
    regions.push(Region { name: name.into(), tets: magnet.clone() });
    for region in
        mesh.regions.iter().filter(|region| !is_air(region) && region.tets.len() < magnet.len())
    {
        let tets = region.tets.iter().map(|tet| tet + first).collect();
        regions.push(Region { name: format!("{name}/{}", region.name), tets });
    }
    magnet
}
