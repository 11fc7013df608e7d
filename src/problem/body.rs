use std::borrow::Cow;
use std::sync::OnceLock;

use super::{LengthUnit, PlacedPart, ProblemError, Unit};
use crate::catalog::rounded;
use crate::io::units::BOHR_MAGNETON;
use crate::io::{self, Loaded};
use crate::mesh::shapes::{Lattice, Shape};
use crate::mesh::{Bounds, Location, Mesh, Quality, Region, Vec3, VectorField};

/// Moments from a file are in A m² if all are below this, and else in Bohr magnetons.
const SI_MOMENTS: f64 = 1e-9;
/// In metres: no solid is smaller than an atom, and no two atoms are closer than those of hydrogen.
const ATOM: f64 = 0.25e-9;
const BOND: f64 = 0.07e-9;

/// A body as it was generated or read, in its own unit.
///
/// Its elements are its tetrahedra or its atoms: whatever has an Ms and belongs to regions.
pub struct LoadedBody {
    /// A hash of the words and files that the body was made from, by which caches know it.
    pub key: u64,
    /// The shape, if the body was generated from one.
    pub shape: Option<Shape>,
    pub geometry: Geometry,
    pub format: &'static str,
    /// What was dropped or repaired.
    pub notices: Vec<String>,
    /// Each field's mean as the file stores it, which may be on other cells than tetrahedra.
    pub field_means: Vec<Vec3>,
    /// The field that looks like the magnetization.
    pub active_field: Option<usize>,
    pub grid: Option<io::Grid>,
    /// The Ms of each tetrahedron in A/m, if the file has such an array.
    pub ms: Option<Vec<f64>>,
    /// For a curved shape: the mesh's volume over the true one, less 1.
    pub volume_error: Option<f64>,
    /// Empty unless it is an assembly.
    pub(super) placed: Vec<PlacedPart>,
    /// The unit in metres, and why it is known. Without it, the unit is guessed from the size.
    known_unit: Option<(f64, &'static str)>,
    quality: OnceLock<Option<Quality>>,
    is_grid: OnceLock<bool>,
}

pub enum Geometry {
    Mesh(Mesh),
    Atoms(Atoms),
}

pub struct Atoms {
    pub positions: Vec<Vec3>,
    pub regions: Vec<Region>,
    pub fields: Vec<VectorField>,
    pub moments: Moments,
}

/// What sets the size of each atom's moment.
pub enum Moments {
    /// Ms times this volume.
    Lattice { volume: f64 },
    /// Each atom's share of the `largest` moment. That is in A m², and `as_written` in the file's unit.
    Given { shares: Vec<f64>, largest: f64, as_written: f64 },
}

impl LoadedBody {
    pub fn of_mesh(mesh: Mesh) -> Self {
        Self::generated(Geometry::Mesh(mesh), None)
    }

    pub fn of_shape(shape: &Shape, resolution: usize, jitter: f64) -> Result<Self, ProblemError> {
        let mesh = shape.mesh(resolution, jitter)?;
        let volume_error =
            Some(mesh.volume() / shape.volume()? - 1.0).filter(|miss| miss.abs() > 1e-7);
        Ok(Self { volume_error, ..Self::generated(Geometry::Mesh(mesh), Some(shape)) })
    }

    pub fn of_lattice(
        lattice: Lattice,
        shape: &Shape,
        resolution: usize,
    ) -> Result<Self, ProblemError> {
        let sites = lattice.cut(shape, resolution)?;
        let atoms = Atoms {
            positions: sites.positions,
            regions: sites.regions,
            fields: Vec::new(),
            moments: Moments::Lattice { volume: sites.volume_per_site },
        };
        Ok(Self::generated(Geometry::Atoms(atoms), Some(shape)))
    }

    pub fn of_file(loaded: Loaded) -> Self {
        Self {
            notices: loaded.notices,
            field_means: loaded.means,
            active_field: loaded.active_field,
            grid: loaded.grid,
            ms: loaded.ms,
            known_unit: loaded.unit.map(|metres| (metres, "the format's unit")),
            ..Self::bare(Geometry::Mesh(loaded.mesh), loaded.format)
        }
    }

    pub fn of_atoms(name: &str, table: &str) -> Result<Self, ProblemError> {
        let io::csv::Atoms { positions, moments, notice: repeats } =
            io::csv::read_atoms(name, table)?;
        let longest = moments.iter().map(|moment| moment.length()).fold(0.0, f64::max);
        if longest == 0.0 {
            return Err(ProblemError::Input(format!(
                "every atom in {name} has the moment 0: give some a moment"
            )));
        }
        let stated = io::csv::stated(table);
        let (scale, unit) = match stated.moment {
            Some(scale) => (scale, "the unit that the header states"),
            None if longest < SI_MOMENTS => (1.0, "A m²"),
            None => (BOHR_MAGNETON, "Bohr magnetons"),
        };
        let notice = format!(
            "The moments reach {} and are taken to be in {unit}. Ms does not apply to them.",
            rounded(longest, 4)
        );
        let mean = moments.iter().sum::<Vec3>() / moments.len() as f64;
        let values = moments.iter().map(|moment| moment.normalize_or_zero()).collect();
        let shares = moments.iter().map(|moment| moment.length() / longest).collect();
        let atoms = Atoms {
            positions,
            regions: Vec::new(),
            fields: vec![VectorField {
                name: "moments".into(),
                location: Location::Vertex,
                values,
                is_in_amperes: false,
                other_field: None,
            }],
            moments: Moments::Given { shares, largest: longest * scale, as_written: longest },
        };
        Ok(Self {
            notices: repeats.into_iter().chain([notice]).collect(),
            field_means: vec![mean],
            active_field: Some(0),
            known_unit: stated.length.map(|metres| (metres, "as the header states")),
            ..Self::bare(Geometry::Atoms(atoms), "CSV of atoms")
        })
    }

    fn generated(geometry: Geometry, shape: Option<&Shape>) -> Self {
        let known_unit = Some((Unit::Nm.metres(), "as for every shape"));
        Self { shape: shape.cloned(), known_unit, ..Self::bare(geometry, "generated") }
    }

    fn bare(geometry: Geometry, format: &'static str) -> Self {
        Self {
            key: 0,
            shape: None,
            geometry,
            format,
            notices: Vec::new(),
            field_means: Vec::new(),
            active_field: None,
            grid: None,
            ms: None,
            volume_error: None,
            placed: Vec::new(),
            known_unit: None,
            quality: OnceLock::new(),
            is_grid: OnceLock::new(),
        }
    }

    pub fn mesh(&self) -> Option<&Mesh> {
        match &self.geometry {
            Geometry::Mesh(mesh) => Some(mesh),
            Geometry::Atoms(_) => None,
        }
    }

    pub fn points(&self) -> &[Vec3] {
        match &self.geometry {
            Geometry::Mesh(mesh) => mesh.points(),
            Geometry::Atoms(atoms) => &atoms.positions,
        }
    }

    /// Empty for atoms.
    pub fn tets(&self) -> &[[u32; 4]] {
        self.mesh().map_or(&[], Mesh::tets)
    }

    pub fn regions(&self) -> &[Region] {
        match &self.geometry {
            Geometry::Mesh(mesh) => &mesh.regions,
            Geometry::Atoms(atoms) => &atoms.regions,
        }
    }

    pub fn fields(&self) -> &[VectorField] {
        match &self.geometry {
            Geometry::Mesh(mesh) => &mesh.fields,
            Geometry::Atoms(atoms) => &atoms.fields,
        }
    }

    /// The longest of a field's vectors as the file gives them. Atoms keep only directions there.
    pub fn longest(&self, field: &VectorField) -> f64 {
        match &self.geometry {
            Geometry::Atoms(Atoms { moments: Moments::Given { as_written, .. }, .. }) => {
                *as_written
            }
            _ => field.values.iter().map(|v| v.length_squared()).fold(0.0, f64::max).sqrt(),
        }
    }

    pub fn element_count(&self) -> usize {
        self.mesh().map_or(self.points().len(), |mesh| mesh.tets().len())
    }

    /// An atom is all four of its own corners.
    pub fn corners(&self, element: usize) -> [usize; 4] {
        self.mesh().map_or([element; 4], |mesh| mesh.tets()[element].map(|v| v as usize))
    }

    /// Marks the corners of the elements that `keep` selects.
    pub fn vertices_of(&self, keep: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut marked = vec![false; self.points().len()];
        let kept = (0..self.element_count()).filter(|&element| keep(element));
        kept.flat_map(|element| self.corners(element)).for_each(|vertex| marked[vertex] = true);
        marked
    }

    /// An atom from a file has no volume.
    pub fn element_volume(&self, element: usize) -> Option<f64> {
        match &self.geometry {
            Geometry::Mesh(mesh) => Some(mesh.tet(element).volume()),
            Geometry::Atoms(Atoms { moments: Moments::Lattice { volume }, .. }) => Some(*volume),
            Geometry::Atoms(_) => None,
        }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.points().iter().copied())
    }

    pub fn quality(&self) -> Option<&Quality> {
        self.quality.get_or_init(|| self.mesh().map(Quality::of)).as_ref()
    }

    pub fn is_grid(&self) -> bool {
        *self.is_grid.get_or_init(|| self.mesh().and_then(io::Cells::of).is_some())
    }

    pub fn unit(&self, chosen: Option<Unit>) -> LengthUnit {
        self.chosen_or_own_unit(chosen, Unit::Nm)
    }

    pub fn states_unit(&self) -> bool {
        self.known_unit.is_some()
    }

    /// The body's own unit. If nothing points to one, it is `usual`.
    pub(super) fn unit_or(&self, usual: Unit) -> LengthUnit {
        self.chosen_or_own_unit(None, usual)
    }

    fn chosen_or_own_unit(&self, chosen: Option<Unit>, usual: Unit) -> LengthUnit {
        let smallest = if self.mesh().is_some() { ATOM } else { BOND };
        let guessed = || match self.bounds().longest_side() {
            span if span > 0.0 && span < 1e-3 => (1.0, "assumed, as it spans less than 1e-3"),
            span if span > 0.0 && span * usual.metres() < smallest => {
                (1.0, "assumed, as it would else be smaller than an atom")
            }
            _ => (usual.metres(), "assumed, as the file states none"),
        };
        let chosen = chosen.map(|unit| (unit.metres(), "as chosen"));
        let (metres, reason) = chosen.or(self.known_unit).unwrap_or_else(guessed);
        LengthUnit::new(metres, reason)
    }

    /// The index of the region with this name.
    pub fn region(&self, name: &str) -> Result<usize, ProblemError> {
        find("region", name, self.regions().iter().map(|region| &region.name[..]).collect())
    }

    /// The elements of a region. In an assembly, `part/name` is any region of that part, even one
    /// that is not listed because it is air, or fills the part.
    pub fn elements_of(&self, region: &str) -> Result<Cow<'_, [u32]>, ProblemError> {
        let within_part = || {
            let (name, inner) = region.split_once('/')?;
            let part = self.placed.iter().find(|part| part.name.as_deref() == Some(name))?;
            let own = part.body.elements_of(inner).ok()?;
            Some(own.iter().map(|element| element + part.elements.start as u32).collect())
        };
        match self.region(region) {
            Ok(index) => Ok(Cow::Borrowed(&self.regions()[index].tets)),
            Err(unknown) => within_part().ok_or(unknown),
        }
    }

    /// With no name, the field that looks like the magnetization, or the only one.
    pub fn field(&self, name: &str) -> Result<&VectorField, ProblemError> {
        let names: Vec<_> = self.fields().iter().map(|field| &field.name[..]).collect();
        let obvious = self.active_field.or((names.len() == 1).then_some(0));
        let index = match obvious {
            Some(index) if name.is_empty() => index,
            _ => find("field", name, names)?,
        };
        Ok(&self.fields()[index])
    }
}

/// Letter case only matters where it tells two names apart.
fn find(what: &'static str, name: &str, known: Vec<&str>) -> Result<usize, ProblemError> {
    let mut alike = (0..known.len()).filter(|&at| known[at].eq_ignore_ascii_case(name));
    let only_alike = alike.next().filter(|_| alike.next().is_none());
    known.iter().position(|known| *known == name).or(only_alike).ok_or_else(|| {
        let known = known.iter().map(|&name| name.into()).collect();
        ProblemError::UnknownName { what, name: name.into(), known }
    })
}

pub fn is_air(region: &Region) -> bool {
    ["air", "vacuum"].iter().any(|name| region.name.trim().eq_ignore_ascii_case(name))
}
