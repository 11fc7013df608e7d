use std::collections::BTreeMap;

use serde::Serialize;

use super::{LengthUnit, LoadedBody, PlacedPart};
use crate::io::Grid;
use crate::mesh::{Bounds, Location, Quality, Vec3};

/// What `tetrapole info --json` prints. Lengths are in the body's unit.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "BodyInfo"))]
pub struct Info {
    pub format: &'static str,
    pub vertices: usize,
    pub tets: usize,
    /// The volume of all elements, with the air.
    pub volume: f64,
    /// For a curved shape: the mesh's volume over the true one, less 1. Of parts, the worst.
    pub volume_error: Option<f64>,
    pub bounds: Bounds,
    pub unit: String,
    pub unit_reason: &'static str,
    pub metres_per_unit: f64,
    pub regions: BTreeMap<String, usize>,
    pub vectors: BTreeMap<String, Vectors>,
    /// The same fields, in the file's order.
    pub fields: Vec<FieldInfo>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub grid: Option<[usize; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub empty_cells: Option<usize>,
    /// Whether the tetrahedra fill equal boxes, so that a state can be written as OVF.
    pub is_grid: bool,
    pub quality: Option<Quality>,
    pub notices: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "FieldMean"))]
pub struct Vectors {
    pub on: Location,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub mean: Vec3,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FieldInfo {
    pub name: String,
    pub location: Location,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub mean: Vec3,
    pub max_length: f64,
}

impl LoadedBody {
    /// The vector fields of the body's file. In an assembly, the magnetization of a part's file has
    /// the part's name, and any other field is `part/name`.
    pub fn field_infos(&self) -> Vec<FieldInfo> {
        let own = self.fields().iter().zip(&self.field_means).map(|(field, &mean)| FieldInfo {
            name: field.name.clone(),
            location: field.location,
            mean,
            max_length: self.longest(field),
        });
        let mut infos: Vec<_> = own.collect();
        for PlacedPart { name, body, pose, .. } in &self.placed {
            let part = name.as_deref().unwrap_or_default();
            for (index, info) in body.field_infos().into_iter().enumerate() {
                let is_main = body.active_field == Some(index);
                let name = if is_main { part.into() } else { format!("{part}/{}", info.name) };
                infos.push(FieldInfo { name, mean: pose.rotation * info.mean, ..info });
            }
        }
        infos
    }

    pub fn info(&self, unit: &LengthUnit) -> Info {
        let fields = self.field_infos();
        let vectors =
            fields.iter().map(|f| (f.name.clone(), Vectors { on: f.location, mean: f.mean }));
        let mut notices = self.notices.clone();
        match self.quality().map_or(0, |quality| quality.flat) {
            0 => {}
            1 => notices.push("1 tetrahedron is flat, and adds nothing.".into()),
            flat => notices.push(format!("{flat} tetrahedra are flat, and add nothing.")),
        }
        let volumes = (0..self.element_count()).filter_map(|element| self.element_volume(element));
        Info {
            format: self.format,
            vertices: self.points().len(),
            tets: self.tets().len(),
            volume: volumes.fold(0.0, |sum, volume| sum + volume),
            volume_error: self.volume_error,
            bounds: self.bounds(),
            unit: unit.symbol.clone(),
            unit_reason: unit.reason,
            metres_per_unit: unit.metres,
            regions: self.regions().iter().map(|r| (r.name.clone(), r.tets.len())).collect(),
            vectors: vectors.collect(),
            fields,
            grid: self.grid.as_ref().map(|grid: &Grid| grid.cells),
            empty_cells: self.grid.as_ref().map(|grid| grid.empty_cells),
            is_grid: self.is_grid(),
            quality: self.quality().cloned(),
            notices,
        }
    }
}
