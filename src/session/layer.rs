use super::assembly::Placement;
use super::loaded_body::input;
use super::{LoadedBody, SessionError};
use crate::catalog::rounded;
use crate::experiment::{Files, State};
use crate::io;
use crate::magnetization::{Formula, Imported};
use crate::mesh::{Bounds, Location, Vec3};

/// A state and the elements that it covers. Later layers lie over earlier ones.
pub struct Layer<'a> {
    state: &'a State,
    pub covers: Vec<bool>,
    imported: Option<Imported>,
}

impl<'a> Layer<'a> {
    pub fn new(
        state: &'a State,
        covers: Vec<bool>,
        loaded: &LoadedBody,
        files: &Files,
    ) -> Result<Self, SessionError> {
        let imported = match state {
            State::Preset(_) | State::Formula { .. } => None,
            State::Field { name } => {
                let field = loaded.field(name)?;
                Some(match field.location {
                    Location::Cell => Imported::from_cells(&field.values),
                    Location::Vertex => Imported::from_vertices(&field.values),
                })
            }
            State::Csv { file } => {
                let table = io::text(&input(file, files)?)?;
                let values = io::csv::read_vectors(&file.name, &table, loaded.points().len())?;
                Some(Imported::from_vertices(&values))
            }
        };
        Ok(Self { state, covers, imported })
    }

    pub fn file_ms(&self) -> Option<f64> {
        self.imported.as_ref()?.ms
    }

    fn shares(&self) -> Option<&[f64]> {
        self.imported.as_ref()?.shares.as_deref()
    }

    pub fn share(&self, element: usize) -> f64 {
        self.shares().map_or(1.0, |shares| shares[element])
    }

    /// m in each tetrahedron, if the state is given that way.
    pub fn per_cell(&self) -> Option<&[Vec3]> {
        self.shares().and(self.imported.as_ref()).map(|file| &file.m[..])
    }

    /// m at every vertex. It is 0 at those that are not `inside`.
    pub fn per_vertex(
        &self,
        loaded: &LoadedBody,
        inside: &[bool],
    ) -> Result<Vec<Vec3>, SessionError> {
        let mut m = vec![Vec3::ZERO; inside.len()];
        for placement in &loaded.placements() {
            let vertices: Vec<usize> =
                placement.vertices.clone().filter(|&vertex| inside[vertex]).collect();
            if !vertices.is_empty() {
                let values = self.values(loaded.points(), &vertices, placement)?;
                vertices.into_iter().zip(values).for_each(|(vertex, value)| m[vertex] = value);
            }
        }
        Ok(m)
    }

    /// A preset is centred on `vertices` and scaled to them, so air around them changes nothing.
    /// Presets and formulas move and turn with the part that they are in.
    fn values(
        &self,
        points: &[Vec3],
        vertices: &[usize],
        part: &Placement,
    ) -> Result<Vec<Vec3>, SessionError> {
        let places = || vertices.iter().map(|&vertex| part.unplaced(points[vertex]));
        let mut values = match self.state {
            State::Preset(preset) => preset.at(places(), Bounds::around(places()))?,
            State::Formula { text, .. } => Formula::parse(text)?.at(places()),
            State::Field { .. } | State::Csv { .. } => {
                self.imported.iter().flat_map(|file| vertices.iter().map(|&v| file.m[v])).collect()
            }
        };
        for (&vertex, value) in vertices.iter().zip(&values) {
            if let Some(axis) = (0..3).find(|&axis| !value[axis].is_finite()) {
                let place = points[vertex].to_array().map(|x| rounded(x, 6)).join(", ");
                let (state, value, axis) = (self.name(), value[axis], ['x', 'y', 'z'][axis]);
                return Err(SessionError::NotFinite { state, axis, value, vertex, place });
            }
        }
        if let State::Formula { normalize: true, .. } = self.state {
            // Scaling first keeps the square of a tiny or huge vector in range.
            let unit = |v: Vec3| (v / v.abs().max_element()).normalize_or_zero();
            values.iter_mut().for_each(|value| *value = unit(*value));
        }
        if self.imported.is_none() {
            values.iter_mut().for_each(|value| *value = part.rotation * *value);
        }
        Ok(values)
    }

    fn name(&self) -> String {
        match self.state {
            State::Preset(preset) => format!("the state {}", preset.name.entry().name),
            State::Formula { .. } => "the formula".into(),
            State::Field { name } => format!("the field {name:?}"),
            State::Csv { file } => format!("the table {:?}", file.name),
        }
    }

    pub fn notices(&self, ms_is_set: bool) -> Vec<String> {
        let name = self.name();
        let mut notices = Vec::new();
        if let Some(ms) = self.file_ms() {
            let effect = if ms_is_set { "is scaled to the Ms that was set" } else { "sets Ms" };
            let ms = rounded(ms, 6);
            notices.push(format!("With lengths up to {ms}, {name} is M in A/m, and {effect}."));
        }
        if let Some(shares) = self.shares() {
            let empty = shares.iter().filter(|&&share| share == 0.0).count();
            if empty > 0 {
                notices.push(format!("Tetrahedra where {name} is 0 stay empty: {empty} of them."));
            }
        }
        notices
    }
}
