//! What a simulation needs beyond Ms, and the words for it.

use serde::{Deserialize, Serialize};

use super::words::{Word, real, vector};
use super::{Experiment, RegionMs};
use crate::catalog::number;
use crate::mesh::Vec3;
use crate::micromagnetics::{
    Anisotropy, CubicAnisotropy, Material, NAMED_MATERIALS, SimulationError, check_alpha,
    check_field,
};

/// In the order in which they take effect.
pub const KEYS: [&str; 8] =
    ["material", "exchange", "anisotropy", "cubic", "dmi", "field", "alpha", "demag"];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Micromagnetics {
    /// The whole body's come first. Where regions overlap, the last one wins.
    pub constants: Vec<Constants>,
    /// The applied mu0 H, in tesla.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub field: Vec3,
    /// Gilbert's damping.
    pub alpha: f64,
    /// Whether the stray field acts.
    pub demag: bool,
}

/// Those of a material's constants that are set for a region, or without one for the whole body.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Constants {
    pub region: Option<String>,
    pub exchange: Option<f64>,
    pub anisotropy: Option<Anisotropy>,
    pub cubic: Option<CubicAnisotropy>,
    pub dmi: Option<f64>,
}

impl Default for Micromagnetics {
    fn default() -> Self {
        Self { constants: Vec::new(), field: Vec3::ZERO, alpha: 0.1, demag: true }
    }
}

impl Constants {
    pub fn laid_over(&self, base: Material) -> Material {
        Material {
            ms: base.ms,
            exchange: self.exchange.unwrap_or(base.exchange),
            anisotropy: self.anisotropy.unwrap_or(base.anisotropy),
            cubic: self.cubic.unwrap_or(base.cubic),
            dmi: self.dmi.unwrap_or(base.dmi),
        }
    }
}

impl Micromagnetics {
    pub(super) fn check(&self) -> Result<(), SimulationError> {
        self.constants.iter().try_for_each(|own| own.laid_over(Material::default()).check())?;
        check_alpha(self.alpha)?;
        check_field("field", self.field)
    }

    fn constants_of(&mut self, region: Option<&str>) -> &mut Constants {
        let found = self.constants.iter().rposition(|own| own.region.as_deref() == region);
        let at = found.unwrap_or_else(|| {
            let at = if region.is_some() { self.constants.len() } else { 0 };
            self.constants
                .insert(at, Constants { region: region.map(Into::into), ..Constants::default() });
            at
        });
        &mut self.constants[at]
    }

    pub(super) fn words(&self) -> Vec<Word> {
        let Self { constants, field, alpha, demag } = self;
        let parts = |vector: Vec3| vector.to_array().map(number).join(",");
        let mut words = Vec::new();
        let mut add =
            |key: &str, value: Option<String>| words.extend(value.map(|value| (key.into(), value)));
        for Constants { region, exchange, anisotropy, cubic, dmi } in constants {
            let own = |value: String| {
                region.iter().fold(value, |value, region| format!("{region}={value}"))
            };
            add("exchange", exchange.map(number).map(own));
            add(
                "anisotropy",
                anisotropy.map(|of| own(format!("{}:{}", number(of.k), parts(of.axis)))),
            );
            add(
                "cubic",
                cubic.map(|of| own(format!("{}:{}", number(of.k), of.axes.map(parts).join(":")))),
            );
            add("dmi", dmi.map(number).map(own));
        }
        add("field", (*field != Vec3::ZERO).then(|| parts(*field)));
        add("alpha", Some(number(*alpha)));
        add("demag", (!demag).then(|| "0".into()));
        words
    }
}

/// Applies a word whose key is among [`KEYS`].
pub(super) fn apply(experiment: &mut Experiment, key: &str, text: &str) -> Result<(), String> {
    let own = experiment.micromagnetics.get_or_insert_default();
    let (region, value) =
        text.rsplit_once('=').map_or((None, text), |(region, value)| (Some(region), value));
    let (k, axes) = value.split_once(':').map_or((value, None), |(k, axes)| (k, Some(axes)));
    match key {
        "field" => own.field = vector(text)?,
        "alpha" => own.alpha = real(text)?,
        "demag" => own.demag = !matches!(text, "0" | "false" | "no"),
        "exchange" => own.constants_of(region).exchange = Some(real(value)?),
        "dmi" => own.constants_of(region).dmi = Some(real(value)?),
        "anisotropy" => {
            let axis = vector(axes.ok_or("give K and an axis, as in 5e5:0,0,1")?)?;
            own.constants_of(region).anisotropy = Some(Anisotropy { k: real(k)?, axis });
        }
        "cubic" => {
            let (first, second) = axes
                .unwrap_or("1,0,0:0,1,0")
                .split_once(':')
                .ok_or("give two axes, as in 4.8e4:1,1,0:-1,1,0")?;
            let axes = [vector(first)?, vector(second)?];
            own.constants_of(region).cubic = Some(CubicAnisotropy { k: real(k)?, axes });
        }
        _ => {
            let unknown = || format!("use {}", NAMED_MATERIALS.map(|known| known.name).join(", "));
            let Material { ms, exchange, anisotropy, cubic, dmi: _ } =
                Material::named(value).ok_or_else(unknown)?;
            let set = own.constants_of(region);
            (set.exchange, set.anisotropy, set.cubic) =
                (Some(exchange), Some(anisotropy), Some(cubic));
            match region {
                Some(region) => {
                    experiment.materials.regions.push(RegionMs { region: region.into(), ms })
                }
                None => experiment.materials.ms = Some(ms),
            }
        }
    }
    Ok(())
}
