use std::hash::{DefaultHasher, Hasher};

use super::loaded_body::input;
use super::materials::{DEFAULT_MS, Material, Named};
use super::{LoadedBody, SessionError};
use crate::catalog::rounded;
use crate::experiment::{Experiment, Files, State};
use crate::io;
use crate::magnetization::{Formula, Imported};
use crate::mesh::{Bounds, Location, Vec3};

/// Ms and m of a body, before any strokes.
pub struct Magnet {
    pub(super) key: u64,
    /// A hash of [`Self::shares`].
    pub shares_key: u64,
    /// Per element, in A/m.
    pub ms: Vec<f64>,
    pub max_ms: f64,
    pub default_ms: f64,
    pub materials: Vec<Material>,
    /// Per vertex: whether it touches an element with an Ms above 0. If not, its m is 0.
    pub is_magnetic: Vec<bool>,
    pub m: Vec<Vec3>,
    pub notices: Vec<String>,
}

/// A state and the elements that it covers. Later layers lie over earlier ones.
struct Layer<'a> {
    state: &'a State,
    covers: Vec<bool>,
    imported: Option<Imported>,
}

impl Magnet {
    pub(super) fn new(
        key: u64,
        loaded: &LoadedBody,
        experiment: &Experiment,
        files: &Files,
    ) -> Result<Self, SessionError> {
        let Experiment { magnetization, materials, .. } = experiment;
        let named = Named::new(loaded, materials)?;
        let everything = vec![true; loaded.element_count()];
        let mut layers = vec![Layer::new(&magnetization.state, everything, loaded, &named, files)?];
        for own in &magnetization.regions {
            let mut covers = vec![false; loaded.element_count()];
            let region = &loaded.regions()[loaded.region(&own.region)?];
            region.tets.iter().for_each(|&element| covers[element as usize] = true);
            layers.push(Layer::new(&own.state, covers, loaded, &named, files)?);
        }

        let default_ms = materials.ms.or(layers[0].file_ms()).unwrap_or(DEFAULT_MS);
        let (unnamed, ms): (Vec<f64>, Vec<f64>) = (0..loaded.element_count())
            .map(|element| {
                let top = layers.iter().rfind(|layer| layer.covers[element]).unwrap_or(&layers[0]);
                let share = top.share(element);
                let unnamed = share * materials.ms.or(top.file_ms()).unwrap_or(default_ms);
                // An empty cell stays empty, whatever its region.
                (unnamed, named.by_element[element].filter(|_| share > 0.0).unwrap_or(unnamed))
            })
            .unzip();
        let max_ms = ms.iter().copied().fold(0.0, f64::max);
        if max_ms == 0.0 {
            return Err(SessionError::NothingMagnetic);
        }

        let mut notices = named.notices.clone();
        let mut m = vec![Vec3::ZERO; loaded.points().len()];
        for layer in &layers {
            let inside = vertices_of(loaded, |element| layer.covers[element] && ms[element] > 0.0);
            let vertices: Vec<usize> = (0..m.len()).filter(|&vertex| inside[vertex]).collect();
            let values = layer.values(loaded.points(), &vertices)?;
            vertices.into_iter().zip(values).for_each(|(vertex, value)| m[vertex] = value);
            notices.extend(layer.notices(materials.ms.is_some()));
        }

        let mut hasher = DefaultHasher::new();
        ms.iter().for_each(|ms| hasher.write_u64((ms / max_ms).to_bits()));
        Ok(Self {
            key,
            shares_key: hasher.finish(),
            materials: named.materials(loaded.regions(), &unnamed),
            is_magnetic: vertices_of(loaded, |element| ms[element] > 0.0),
            ms,
            max_ms,
            default_ms,
            m,
            notices,
        })
    }

    /// Each element's Ms over the largest.
    pub fn shares(&self) -> Vec<f64> {
        self.ms.iter().map(|ms| ms / self.max_ms).collect()
    }
}

/// Marks the corners of the elements that `keep` selects.
fn vertices_of(loaded: &LoadedBody, keep: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut marked = vec![false; loaded.points().len()];
    let kept = (0..loaded.element_count()).filter(|&element| keep(element));
    kept.flat_map(|element| loaded.corners(element)).for_each(|vertex| marked[vertex] = true);
    marked
}

impl<'a> Layer<'a> {
    fn new(
        state: &'a State,
        covers: Vec<bool>,
        loaded: &LoadedBody,
        named: &Named,
        files: &Files,
    ) -> Result<Self, SessionError> {
        let imported = match state {
            State::Preset(_) | State::Formula { .. } => None,
            State::Field { name } => {
                let field = loaded.field(name)?;
                let counts = |tet: usize| covers[tet] && named.by_element[tet] != Some(0.0);
                Some(match loaded.mesh().filter(|_| field.location == Location::Cell) {
                    Some(mesh) => Imported::from_cells(mesh, &field.values, counts),
                    None => Imported::from_vertices(&field.values),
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

    fn file_ms(&self) -> Option<f64> {
        self.imported.as_ref()?.ms
    }

    fn shares(&self) -> Option<&[f64]> {
        self.imported.as_ref()?.shares.as_deref()
    }

    fn share(&self, element: usize) -> f64 {
        self.shares().map_or(1.0, |shares| shares[element])
    }

    /// A preset is centred on `vertices` and scaled to them, so air around them changes nothing.
    fn values(&self, points: &[Vec3], vertices: &[usize]) -> Result<Vec<Vec3>, SessionError> {
        let places = || vertices.iter().map(|&vertex| points[vertex]);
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

    fn notices(&self, ms_is_set: bool) -> Vec<String> {
        let name = self.name();
        let mut notices = Vec::new();
        if let Some(ms) = self.file_ms() {
            let effect = if ms_is_set { "is scaled to the Ms that was set" } else { "sets Ms" };
            let ms = rounded(ms, 6);
            notices.push(format!("With lengths up to {ms}, {name} is M in A/m, and {effect}."));
        }
        if let Some(shares) = self.shares() {
            notices.push(format!(
                "Since {name} is on cells, each vertex takes the volume-weighted mean of the \
                 magnetic cells around it."
            ));
            let empty = shares.iter().filter(|&&share| share == 0.0).count();
            if empty > 0 {
                notices.push(format!("Tetrahedra where {name} is 0 stay empty: {empty} of them."));
            }
        }
        notices
    }
}
