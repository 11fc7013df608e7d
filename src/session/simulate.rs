use std::collections::BTreeMap;

use super::{Session, SessionError, Solved};
use crate::catalog::rounded;
use crate::experiment::{Experiment, FileRef, Files, Magnetization};
use crate::io::csv;
use crate::mesh::Vec3;
use crate::micromagnetics::{Composition, Material, Simulation, SimulationError};

impl Solved {
    /// Starts from this result's m, with its plan. `experiment` gives the constants and the field.
    pub fn simulation(&self, experiment: &Experiment) -> Result<Simulation, SessionError> {
        let mesh = self.loaded.mesh().ok_or(SimulationError::NeedsMesh)?;
        let own = experiment.micromagnetics.clone().unwrap_or_default();
        let whole = own.constants.iter().filter(|set| set.region.is_none());
        let mut materials = vec![whole.fold(Material::default(), |base, set| set.laid_over(base))];
        let mut of_tets = vec![0; mesh.tets().len()];
        for (set, region) in
            own.constants.iter().filter_map(|set| Some((set, set.region.as_ref()?)))
        {
            // What each material that was there before becomes.
            let mut successors = BTreeMap::new();
            for &tet in &self.loaded.regions()[self.loaded.region(region)?].tets {
                let index: &mut u32 = &mut of_tets[tet as usize];
                *index = *successors.entry(*index).or_insert_with(|| {
                    materials.push(set.laid_over(materials[*index as usize]));
                    materials.len() as u32 - 1
                });
            }
        }
        let composition = Composition {
            metres: self.unit.metres,
            ms_scale: self.magnet.max_ms,
            materials,
            of_tets,
        };
        let plan = own.demag.then(|| self.planned.plan.clone());
        let mut simulation = Simulation::of_body(self.plan().body(), &composition, plan)?;
        simulation.set_m(&self.m)?;
        simulation.set_field(own.field)?;
        Ok(simulation)
    }
}

impl Session {
    /// The experiment with a simulation's m as its state. That holds the strokes already.
    pub fn with_simulated(&mut self, experiment: &Experiment, m: &[Vec3]) -> Experiment {
        let rows = m.iter().map(|m| m.to_array().map(|part| rounded(part, 11)).join(",") + "\n");
        let table = String::from("mx,my,mz\n") + &rows.collect::<String>();
        let simulated = Some(self.files.add("simulated.csv", table.into_bytes()));
        let magnetization =
            Magnetization { simulated, strokes: Vec::new(), ..experiment.magnetization.clone() };
        Experiment { magnetization, ..experiment.clone() }
    }
}

pub fn read(file: &FileRef, files: &Files) -> Result<Vec<Vec3>, SessionError> {
    let bytes = files.get(&file.id).ok_or_else(|| SessionError::MissingFile(file.name.clone()))?;
    Ok(csv::read_vectors(&file.name, &String::from_utf8_lossy(bytes))?)
}
