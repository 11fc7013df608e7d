use std::ops::Range;
use std::sync::Arc;

use glam::DMat3;
use serde::{Deserialize, Serialize};

use super::{LoadedBody, ProblemError, Unit, is_air};
use crate::mesh::shapes::{MAX_GENERATED, ShapeError};
use crate::mesh::{Bounds, Mesh, Region, Vec3};

/// Where a part goes. It is turned about its centre, set beside the part before it, and then moved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Placement {
    /// In degrees: about x, then about y, then about z.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub turn: Vec3,
    pub gap: Option<Gap>,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub offset: Vec3,
    /// Whether the part's file is read in the assembly's unit, even if it states another.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub takes_unit: bool,
}

/// Puts a part's bounding box behind that of the part before, in line along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Gap {
    pub axis: Axis,
    pub width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "GapAxis"))]
#[serde(rename_all = "lowercase")]
pub enum Axis {
    X,
    Y,
    Z,
}

/// The map from a part's own coordinates to those of an assembly, or of a file that holds its state.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Pose {
    /// The length of the part's own unit.
    pub scale: f64,
    /// Column by column.
    #[cfg_attr(test, ts(type = "Array<number>"))]
    pub rotation: DMat3,
    /// The place of the part's own origin.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub origin: Vec3,
}

/// One part of a body. A body that is no assembly is its own only part, which has no name.
#[derive(Clone)]
pub struct PlacedPart {
    pub name: Option<String>,
    /// The part by itself, in its own coordinates.
    pub body: Arc<LoadedBody>,
    pub pose: Pose,
    /// The numbers that the part's vertices have in the whole body.
    pub vertices: Range<usize>,
    pub elements: Range<usize>,
}

impl Pose {
    pub const IDENTITY: Self = Self { scale: 1.0, rotation: DMat3::IDENTITY, origin: Vec3::ZERO };

    pub fn place(&self, own: Vec3) -> Vec3 {
        self.rotation * (own * self.scale) + self.origin
    }

    /// The inverse of [`Self::place`].
    pub fn unplace(&self, point: Vec3) -> Vec3 {
        self.rotation.transpose() * (point - self.origin) / self.scale
    }
}

impl Placement {
    fn rotation(&self) -> DMat3 {
        let [x, y, z] = self.turn.to_array().map(f64::to_radians);
        let rotation =
            DMat3::from_rotation_z(z) * DMat3::from_rotation_y(y) * DMat3::from_rotation_x(x);
        // A quarter turn should keep faces exactly in their planes.
        DMat3::from_cols_array(
            &rotation.to_cols_array().map(|entry| if entry.abs() < 1e-14 { 0.0 } else { entry }),
        )
    }

    /// `before` is the box around the magnet of the part before.
    fn pose(&self, body: &LoadedBody, scale: f64, before: Option<Bounds>) -> Pose {
        let turned = Pose { scale, rotation: self.rotation(), origin: Vec3::ZERO };
        let center = body.bounds().center();
        let mut origin = center * scale - turned.place(center);
        if let (Some(Gap { axis, width }), Some(before)) = (self.gap, before) {
            let own = Bounds::around(body.points().iter().map(|&point| turned.place(point)));
            origin = before.center() - own.center();
            origin[axis as usize] = before.max[axis as usize] + width - own.min[axis as usize];
        }
        Pose { origin: origin + self.offset, ..turned }
    }
}

impl PlacedPart {
    /// Starts a notice with the part's name, if it has one.
    pub fn notice(&self, notice: &str) -> String {
        self.name.iter().fold(notice.into(), |notice, name| format!("{name}: {notice}"))
    }
}

impl LoadedBody {
    /// Puts meshes side by side in one, with lengths in `unit`. They share no vertices, even where
    /// they touch. `parts` loads each mesh only when it is reached, so that too many are refused early.
    pub fn assemble<'a>(
        parts: impl Iterator<Item = Result<(&'a str, Arc<Self>, Placement), ProblemError>>,
        unit: Unit,
    ) -> Result<Self, ProblemError> {
        let (mut points, mut tets, mut regions) = (Vec::new(), Vec::new(), Vec::new());
        let (mut placed, mut notices, mut air, mut before) = (vec![], vec![], vec![], None);
        for part in parts {
            let (name, body, placement) = part?;
            let vertices = points.len()..points.len() + body.points().len();
            let elements = tets.len()..tets.len() + body.tets().len();
            if vertices.end > MAX_GENERATED {
                return Err(ProblemError::LargeAssembly);
            }
            let mut scale = 1.0;
            if body.shape.is_none() && !placement.takes_unit {
                let own = body.unit_or(unit);
                scale = own.metres / unit.metres();
                notices.push(format!("{name}: its file is in {} ({}).", own.symbol, own.reason));
            }
            notices.extend(body.notices.iter().map(|notice| format!("{name}: {notice}")));

            let pose = placement.pose(&body, scale, before);
            points.extend(body.points().iter().map(|&point| pose.place(point)));
            tets.extend(body.tets().iter().map(|tet| tet.map(|v| v + vertices.start as u32)));
            let magnet = add_regions(name, &body, elements.start as u32, &mut regions, &mut air);
            let corners = magnet.iter().flat_map(|&tet| tets[tet as usize]);
            before = Some(Bounds::around(corners.map(|vertex| points[vertex as usize])))
                .filter(|_| !magnet.is_empty());
            placed.push(PlacedPart { name: Some(name.into()), body, pose, vertices, elements });
        }
        regions.extend((!air.is_empty()).then(|| Region { name: "air".into(), tets: air }));
        let mut mesh = Mesh::new(points, tets).map_err(ShapeError::from)?;
        mesh.regions = regions;
        let mut assembly = Self::of_mesh(mesh);
        let volume_errors = placed.iter().filter_map(|part| part.body.volume_error);
        assembly.volume_error = volume_errors.max_by(|a, b| a.abs().total_cmp(&b.abs()));
        (assembly.placed, assembly.notices) = (placed, notices);
        Ok(assembly)
    }

    pub fn parts(self: &Arc<Self>) -> Vec<PlacedPart> {
        if !self.placed.is_empty() {
            return self.placed.clone();
        }
        let (vertices, elements) = (0..self.points().len(), 0..self.element_count());
        vec![PlacedPart {
            name: None,
            body: self.clone(),
            pose: Pose::IDENTITY,
            vertices,
            elements,
        }]
    }

    /// How the part that holds an element is turned.
    pub fn rotation_of(&self, element: usize) -> DMat3 {
        let at = self.placed.partition_point(|part| part.elements.end <= element);
        self.placed.get(at).map_or(DMat3::IDENTITY, |part| part.pose.rotation)
    }
}

/// Adds a region for the part without its air, and `part/name` for each smaller region within it.
/// Returns the tetrahedra of the part without its air.
fn add_regions(
    name: &str,
    body: &LoadedBody,
    first: u32,
    regions: &mut Vec<Region>,
    air: &mut Vec<u32>,
) -> Vec<u32> {
    let mut in_air = vec![false; body.tets().len()];
    let own_air = body.regions().iter().filter(|region| is_air(region));
    own_air.flat_map(|air| &air.tets).for_each(|&tet| in_air[tet as usize] = true);
    let (own_air, magnet): (Vec<u32>, Vec<u32>) =
        (first..first + in_air.len() as u32).partition(|tet| in_air[(tet - first) as usize]);
    air.extend(own_air);
    regions.push(Region { name: name.into(), tets: magnet.clone() });
    for region in
        body.regions().iter().filter(|region| !is_air(region) && region.tets.len() < magnet.len())
    {
        let tets = region.tets.iter().map(|tet| tet + first).collect();
        regions.push(Region { name: format!("{name}/{}", region.name), tets });
    }
    magnet
}
