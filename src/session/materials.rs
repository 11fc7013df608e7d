use serde::Serialize;

use super::{LoadedBody, MU0, SessionError};
use crate::catalog::rounded;
use crate::experiment::Materials;
use crate::mesh::Region;

/// In A/m: about permalloy's.
pub const DEFAULT_MS: f64 = 8e5;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Material {
    pub region: String,
    pub tets: usize,
    /// What the region has by its own name, in A/m. An overlapping one may override it.
    pub ms: f64,
}

/// The Ms that regions have by name: 0 for the air, and what the user set.
pub struct Named {
    by_region: Vec<Option<f64>>,
    pub by_element: Vec<Option<f64>>,
    pub notices: Vec<String>,
}

impl Named {
    pub fn new(loaded: &LoadedBody, materials: &Materials) -> Result<Self, SessionError> {
        let regions = loaded.regions();
        let mut set = Vec::new();
        for material in &materials.regions {
            set.push((loaded.region(&material.region)?, material.ms));
        }
        let air: Vec<_> = (0..regions.len())
            .filter(|&index| is_air(&regions[index]) && set.iter().all(|set| set.0 != index))
            .collect();
        let notice = |&index: &usize| {
            format!("The region {:?} has Ms = 0, because of its name.", regions[index].name)
        };
        let mut named = Self {
            by_region: vec![None; regions.len()],
            by_element: vec![None; loaded.element_count()],
            notices: air.iter().map(notice).collect(),
        };
        let typed = materials.ms.into_iter().chain(set.iter().map(|set| set.1));
        named.notices.extend(typed.filter(|ms| (0.01..=3.0).contains(ms)).take(1).map(|ms| {
            let (ms, meant) = (rounded(ms, 6), rounded(ms / MU0, 4));
            format!("An Ms of {ms} A/m is very weak. If you meant {ms} T, which is {meant} A/m, write {ms}T.")
        }));
        for (index, ms) in air.into_iter().map(|index| (index, 0.0)).chain(set) {
            named.by_region[index] = Some(ms);
            regions[index].tets.iter().for_each(|&tet| named.by_element[tet as usize] = Some(ms));
        }
        Ok(named)
    }

    /// `unnamed` is what each element would have if no region were set.
    pub fn materials(&self, regions: &[Region], unnamed: &[f64]) -> Vec<Material> {
        let material = |(region, named): (&Region, &Option<f64>)| {
            let largest = || region.tets.iter().map(|&t| unnamed[t as usize]).fold(0.0, f64::max);
            let ms = named.unwrap_or_else(largest);
            Material { region: region.name.clone(), tets: region.tets.len(), ms }
        };
        regions.iter().zip(&self.by_region).map(material).collect()
    }
}

pub fn is_air(region: &Region) -> bool {
    ["air", "vacuum"].iter().any(|name| region.name.trim().eq_ignore_ascii_case(name))
}
