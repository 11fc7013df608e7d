//! What is to be solved: a body with a material for each element, and its magnetic state.

mod assembly; // several parts as one mesh, and the frame of each
mod body; // the geometry, generated or read
mod composition; // the material of each element, and the rule for regions that overlap
mod error; // why a problem cannot be made or solved
mod info; // what was understood of the body
mod interpolation; // vectors between the points at which they are known
mod material; // the constants of a material, and named sets of them
mod overlap; // bodies that touch, or take up the same space
mod state; // m in each part's own frame
mod unit; // units of length

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use serde::Serialize;

pub use assembly::{Axis, Gap, PlacedPart, Placement, Pose};
pub use body::{Atoms, Geometry, LoadedBody, Moments, is_air};
pub use composition::{Composition, Properties};
pub use error::ProblemError;
pub use info::Info;
pub use interpolation::{Interpolant, Interpolated};
pub use material::{Anisotropy, CubicAnisotropy, Material, NAMED_MATERIALS, NamedMaterial};
pub use overlap::{Overlap, touching};
pub use state::{PartState, State};
pub use unit::{LengthUnit, Unit};

use crate::catalog::{OutOfRange, require};
use crate::mesh::{Mesh, Vec3};

/// A body, the material of each of its elements, and the applied field.
///
/// Constants and results are in SI. Positions are in the mesh's unit, which is [`Self::metres`]
/// long. A [`State`] gives the problem its m; [`Solved`](crate::Solved) and
/// [`Simulation`](crate::Simulation) take the two together. A clone shares the mesh and the materials.
///
/// ```
/// use tetrapole::{Material, Problem, Settings, Solved, State, Vec3};
///
/// // Two layers of 20 x 20 x 5 nm, of which the upper one is iron.
/// let permalloy = Material::new(8e5, 1.3e-11);
/// let problem = Problem::of_shape("bilayer:20,20,5,5", 5, 1e-9, permalloy)?
///     .with_material("top", Material::new(1.7e6, 2.1e-11))?;
/// let state = State::from_fn(&problem, |_| Vec3::Z)?;
///
/// let solved = Solved::new(&problem, &state, Settings::default())?;
/// let forces = &solved.integrals()?.regions;
/// assert!(forces["top"].force.z < 0.0); // the layers attract
/// # Ok::<(), tetrapole::ProblemError>(())
/// ```
#[derive(Clone)]
pub struct Problem {
    body: Arc<LoadedBody>,
    unit: LengthUnit,
    composition: Arc<Composition>,
    max_ms: f64,
    shares_key: u64,
    field: Vec3,
    pub(crate) notices: Vec<String>,
}

impl Problem {
    /// A mesh of one material. `metres` is the length of the mesh's unit.
    pub fn new(mesh: Mesh, metres: f64, material: Material) -> Result<Self, ProblemError> {
        Self::of_one_material(LoadedBody::of_mesh(mesh), metres, material)
    }

    pub(crate) fn of_one_material(
        body: LoadedBody,
        metres: f64,
        material: Material,
    ) -> Result<Self, ProblemError> {
        material.check()?;
        let composition =
            Composition::new(&body, material, vec![material.ms; body.element_count()]);
        Self::composed(Arc::new(body), LengthUnit::chosen(metres)?, composition)
    }

    pub(crate) fn composed(
        body: Arc<LoadedBody>,
        unit: LengthUnit,
        composition: Composition,
    ) -> Result<Self, ProblemError> {
        let max_ms = composition.ms.iter().copied().fold(0.0, f64::max);
        if max_ms == 0.0 {
            return Err(ProblemError::NothingMagnetic);
        }
        let mut hasher = DefaultHasher::new();
        composition.ms.iter().for_each(|ms| hasher.write_u64((ms / max_ms).to_bits()));
        let (composition, shares_key) = (Arc::new(composition), hasher.finish());
        Ok(Self { body, unit, composition, max_ms, shares_key, field: Vec3::ZERO, notices: vec![] })
    }

    /// Gives a region another material. Where regions overlap, the one that is set last wins.
    pub fn with_material(self, region: &str, material: Material) -> Result<Self, ProblemError> {
        material.check()?;
        let mut composition = Arc::unwrap_or_clone(self.composition);
        composition.assign(&self.body, region, material.into())?;
        let changed = Self::composed(self.body, self.unit, composition)?;
        Ok(Self { field: self.field, notices: self.notices, ..changed })
    }

    /// Sets the uniform applied field that a simulation starts in, as mu0 H in tesla.
    pub fn with_field(self, field: Vec3) -> Result<Self, ProblemError> {
        check_field("field", field)?;
        Ok(Self { field, ..self })
    }

    /// The mesh, with any parts in their places. A body of atoms has none.
    pub fn mesh(&self) -> Option<&Mesh> {
        self.body.mesh()
    }

    /// The length of the mesh's unit.
    pub fn metres(&self) -> f64 {
        self.unit.metres
    }

    /// The names of the regions.
    pub fn regions(&self) -> impl Iterator<Item = &str> {
        self.body.regions().iter().map(|region| &region.name[..])
    }

    /// The material of a tetrahedron or an atom. Its crystal axes are turned with its part.
    ///
    /// # Panics
    /// If there is no such element.
    pub fn material(&self, element: usize) -> Material {
        self.composition.material(element).turned(self.body.rotation_of(element))
    }

    /// The applied mu0 H, in tesla.
    pub fn field(&self) -> Vec3 {
        self.field
    }

    /// Sentences on what was assumed, dropped or interpolated in making the problem and its state.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    #[doc(hidden)]
    pub fn body(&self) -> &Arc<LoadedBody> {
        &self.body
    }

    #[doc(hidden)]
    pub fn unit(&self) -> &LengthUnit {
        &self.unit
    }

    /// The Ms of each element, in A/m.
    #[doc(hidden)]
    pub fn ms(&self) -> &[f64] {
        &self.composition.ms
    }

    pub(crate) fn composition(&self) -> &Composition {
        &self.composition
    }

    pub(crate) fn max_ms(&self) -> f64 {
        self.max_ms
    }

    /// Each element's Ms over the largest. A plan depends on the materials only through these.
    pub(crate) fn shares(&self) -> Vec<f64> {
        self.ms().iter().map(|ms| ms / self.max_ms).collect()
    }

    /// A hash of [`Self::shares`].
    pub(crate) fn shares_key(&self) -> u64 {
        self.shares_key
    }
}

pub(crate) fn check_field(name: &'static str, field: Vec3) -> Result<(), OutOfRange> {
    require(name, field.length(), [0.0, 1e3], "at most 1000 T: fields are mu0 H in tesla, not A/m")
}

/// A hash by which a cache recognises its inputs. It is the same in every worker of one build.
pub(crate) fn key_of(inputs: &impl Serialize) -> u64 {
    let mut hasher = DefaultHasher::new();
    serde_json::to_vec(inputs).expect("every key is a string").hash(&mut hasher);
    hasher.finish()
}
