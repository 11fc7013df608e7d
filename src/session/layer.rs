use std::borrow::Cow;

use super::assembly::Placement;
use super::loaded_body::input;
use super::{LoadedBody, SessionError, table};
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
    /// What the file says of its vectors: whether they have a unit, and any name that means H or B.
    is_in_amperes: bool,
    other_field: Option<String>,
}

impl<'a> Layer<'a> {
    /// `metres` is the body's unit.
    pub fn new(
        state: &'a State,
        covers: Vec<bool>,
        (loaded, metres): (&LoadedBody, f64),
        files: &Files,
    ) -> Result<Self, SessionError> {
        let field = match state {
            State::Preset(_) | State::Formula { .. } => None,
            State::Field { name } => Some(Cow::Borrowed(loaded.field(name)?)),
            State::Csv { file } => {
                let text = io::text(&input(file, files)?)?;
                Some(Cow::Owned(table::field_of(&file.name, &text, loaded, metres)?))
            }
        };
        Ok(Self {
            state,
            covers,
            imported: field.as_ref().map(|field| Imported::new(field, loaded.mesh())),
            is_in_amperes: field.as_ref().is_some_and(|field| field.is_in_amperes),
            other_field: field.and_then(|field| field.other_field.clone()),
        })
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
        self.imported
            .as_ref()
            .filter(|file| file.location == Location::Cell)
            .map(|file| &file.m[..])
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

    pub fn notices(&self, loaded: &LoadedBody, ms_is_set: bool) -> Vec<String> {
        let Some(Imported { ms, air, sharpened, location, m, .. }) = &self.imported else {
            return Vec::new();
        };
        let (name, mut notices) = (self.name(), Vec::new());
        if let Some(title) = &self.other_field {
            notices.push(format!(
                "\"{title}\" is a field such as H or B, not a magnetization. It is taken for M all the same, as chosen."
            ));
        }
        if let Some(ms) = *ms {
            let effect = if ms_is_set { "is scaled to the Ms that was set" } else { "sets Ms" };
            let longest = rounded(ms, 6);
            notices.push(if self.is_in_amperes {
                format!(
                    "In the unit that its file states, {name} reaches {longest} A/m, and {effect}."
                )
            } else {
                format!("With lengths up to {longest}, {name} is M in A/m, and {effect}.")
            });
            if (ms - 1.0).abs() < 0.01 && !ms_is_set {
                notices.push(
                    "An M of 1 A/m is very weak. If the file holds only directions, set Ms.".into(),
                );
            }
        }
        let regions = air.iter().map(|&at| &loaded.regions()[at]);
        for region in regions.filter(|region| self.covers[region.tets[0] as usize]) {
            notices.push(format!(
                "The region {:?} is air, as {name} is 0 or NaN inside it.",
                region.name
            ));
        }
        if *sharpened > 0 {
            notices.push(format!(
                "Vertices on the air's border that took M from within the magnet: {sharpened}."
            ));
        }
        let is_empty = |&element: &usize| match location {
            Location::Cell => self.share(element) == 0.0,
            Location::Vertex => {
                self.share(element) > 0.0
                    && loaded.corners(element).iter().all(|&v| m[v] == Vec3::ZERO)
            }
        };
        match (0..loaded.tets().len()).filter(|&tet| self.covers[tet]).filter(is_empty).count() {
            0 => {}
            empty if *location == Location::Cell => {
                notices.push(format!("Tetrahedra where {name} is 0 stay empty: {empty} of them."));
            }
            empty => notices.push(format!(
                "In {empty} tetrahedra {name} is 0, but they are no region, so M falls to 0 across \
                 their neighbours. For a sharp skin, make the air a region, or give M per cell."
            )),
        }
        notices
    }
}
