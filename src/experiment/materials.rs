use serde::{Deserialize, Serialize};

use super::ExperimentError;
use crate::problem::{Material, Properties};

/// The material properties that the user has set.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Materials {
    /// The named material that the whole body was given. Its Ms then holds throughout, whereas an Ms
    /// by itself only scales the pattern of Ms that a file may have.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub name: Option<String>,
    /// These hold wherever no region sets another value.
    #[serde(flatten)]
    pub whole: Properties,
    /// In the order in which they were set, since the last value wins where regions overlap.
    pub regions: Vec<RegionMaterial>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct RegionMaterial {
    pub region: String,
    #[serde(flatten)]
    pub properties: Properties,
}

impl Materials {
    /// The properties of the whole body, which has no name, and then those of each region.
    pub fn all(&self) -> impl Iterator<Item = (Option<&str>, Properties)> {
        let regions = self.regions.iter().map(|set| (Some(&set.region[..]), set.properties));
        [(None, self.whole)].into_iter().chain(regions)
    }

    pub(super) fn set(&mut self, region: Option<String>, properties: Properties) {
        let Some(region) = region else {
            self.whole = properties.or(self.whole);
            return;
        };
        self.clear(Some(&region), properties);
        // The properties can join an earlier entry of the region, unless a later one would override them.
        let leaves_them =
            |set: &&mut RegionMaterial| properties.without(set.properties) == properties;
        match self.regions.iter_mut().rev().take_while(leaves_them).find(|set| set.region == region)
        {
            Some(set) => set.properties = properties.or(set.properties),
            None => self.regions.push(RegionMaterial { region, properties }),
        }
    }

    /// Unsets the properties that `which` has, whatever their values.
    pub(super) fn clear(&mut self, region: Option<&str>, which: Properties) {
        if region.is_none() {
            (self.whole, self.name) = (self.whole.without(which), None);
        }
        for set in self.regions.iter_mut().filter(|set| Some(&set.region[..]) == region) {
            set.properties = set.properties.without(which);
        }
        self.regions.retain(|set| set.properties != Properties::default());
    }

    pub(super) fn check(&self) -> Result<(), ExperimentError> {
        for (_, properties) in self.all() {
            if let Some(ms) = properties.ms.filter(|ms| *ms != 0.0 && !(1e-15..=1e15).contains(ms))
            {
                return Err(ExperimentError::Ms(ms));
            }
            properties.laid_over(Material::default()).check()?;
        }
        Ok(())
    }
}
