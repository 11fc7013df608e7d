use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Anisotropy, CubicAnisotropy, LoadedBody, Material, ProblemError};

/// Some of the constants of a [`Material`]. Those that are left out keep the value that they had.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default)]
pub struct Properties {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ms: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exchange: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub anisotropy: Option<Anisotropy>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cubic: Option<CubicAnisotropy>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dmi: Option<f64>,
}

impl Properties {
    /// These properties, and those of `base` that they leave out.
    pub fn or(self, base: Self) -> Self {
        Self {
            ms: self.ms.or(base.ms),
            exchange: self.exchange.or(base.exchange),
            anisotropy: self.anisotropy.or(base.anisotropy),
            cubic: self.cubic.or(base.cubic),
            dmi: self.dmi.or(base.dmi),
        }
    }

    /// Those of these properties that `other` does not set.
    pub fn without(self, other: Self) -> Self {
        Self {
            ms: self.ms.filter(|_| other.ms.is_none()),
            exchange: self.exchange.filter(|_| other.exchange.is_none()),
            anisotropy: self.anisotropy.filter(|_| other.anisotropy.is_none()),
            cubic: self.cubic.filter(|_| other.cubic.is_none()),
            dmi: self.dmi.filter(|_| other.dmi.is_none()),
        }
    }

    pub fn laid_over(self, base: Material) -> Material {
        Material {
            ms: self.ms.unwrap_or(base.ms),
            exchange: self.exchange.unwrap_or(base.exchange),
            anisotropy: self.anisotropy.unwrap_or(base.anisotropy),
            cubic: self.cubic.unwrap_or(base.cubic),
            dmi: self.dmi.unwrap_or(base.dmi),
        }
    }
}

impl From<Material> for Properties {
    fn from(Material { ms, exchange, anisotropy, cubic, dmi }: Material) -> Self {
        Self {
            ms: Some(ms),
            exchange: Some(exchange),
            anisotropy: Some(anisotropy),
            cubic: Some(cubic),
            dmi: Some(dmi),
        }
    }
}

/// The material of each element, with crystal axes in the frame of the element's part.
///
/// A file can give every element another Ms, so Ms is stored for each. The other constants come in a
/// few kinds, of which each element has the index.
#[derive(Clone, PartialEq)]
pub struct Composition {
    pub ms: Vec<f64>,
    pub kinds: Vec<Material>,
    pub kind_of: Vec<u32>,
    /// For each of the body's regions, the Ms that it was given, or else its largest. A region that
    /// overlaps it may have changed that in places.
    pub region_ms: Vec<f64>,
}

impl Composition {
    /// Every element has the constants of `base`, but its own `ms`.
    pub fn new(body: &LoadedBody, base: Material, ms: Vec<f64>) -> Self {
        let largest = |tets: &[u32]| tets.iter().map(|&tet| ms[tet as usize]).fold(0.0, f64::max);
        let region_ms = body.regions().iter().map(|region| largest(&region.tets)).collect();
        Self { kinds: vec![base], kind_of: vec![0; ms.len()], ms, region_ms }
    }

    /// Sets properties in a region. This is the rule for regions that overlap: each property has the
    /// value that was assigned to it last.
    pub fn assign(
        &mut self,
        body: &LoadedBody,
        region: &str,
        properties: Properties,
    ) -> Result<(), ProblemError> {
        let mut next_kinds = BTreeMap::new();
        for element in body.elements_of(region)?.iter().map(|&element| element as usize) {
            let kind = self.kind_of[element];
            self.kind_of[element] = *next_kinds.entry(kind).or_insert_with(|| {
                self.kinds.push(properties.laid_over(self.kinds[kind as usize]));
                self.kinds.len() as u32 - 1
            });
            self.ms[element] = properties.ms.unwrap_or(self.ms[element]);
        }
        if let (Ok(index), Some(ms)) = (body.region(region), properties.ms) {
            self.region_ms[index] = ms;
        }
        Ok(())
    }

    /// The Ms of whatever has none of its own.
    pub fn default_ms(&self) -> f64 {
        self.kinds[0].ms
    }

    pub fn material(&self, element: usize) -> Material {
        Material { ms: self.ms[element], ..self.kinds[self.kind_of[element] as usize] }
    }
}
