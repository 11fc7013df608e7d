//! A word is a key with a value: `--theta 0.7` on the command line, `theta=0.7` in an address.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{
    Body, DEFAULT_RESOLUTION, Edit, Experiment, FileRef, Micromagnetics, RegionState, StateSpec,
};
use crate::catalog::{self, Entry, number};
use crate::io::units;
use crate::magnetization::{Preset, PresetKind};
use crate::mesh::Vec3;
use crate::mesh::shapes::{Shape, ShapeKind};
use crate::problem::{Anisotropy, CubicAnisotropy, Gap, Properties};
use crate::solver::{Affects, Control, Settings};

pub type Word = (String, String);

pub(super) const BODY_KEYS: [&str; 9] =
    ["shape", "part", "turn", "gap", "move", "lattice", "resolution", "jitter", "unit"];
pub(super) const STATE_KEYS: [&str; 2] = ["m", "normalize"];
/// A named material comes first, so that a property that is given overrides it.
pub(super) const MATERIAL_KEYS: [&str; 6] =
    ["material", "exchange", "anisotropy", "cubic", "dmi", "ms"];

/// The keys that say what is solved, in the order in which they take effect.
pub fn problem_keys() -> impl Iterator<Item = &'static str> {
    let own = BODY_KEYS.into_iter().chain(STATE_KEYS).chain(MATERIAL_KEYS);
    own.chain(["field", "alpha", "demag", "accuracy"])
        .chain(Settings::ALL.iter().map(|setting| setting.key))
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{key} is {value:?}: {remedy}")]
pub struct WordError {
    pub key: String,
    pub value: String,
    pub remedy: String,
}

impl WordError {
    pub fn new((key, value): &Word, remedy: impl ToString) -> Self {
        Self {
            key: key.clone(),
            value: value.chars().take(80).collect(),
            remedy: remedy.to_string(),
        }
    }
}

/// Makes the edits that the words name. Ranges are for [`Experiment::check`].
pub fn apply(experiment: &Experiment, words: &[Word]) -> Result<Experiment, WordError> {
    edits(words)?.into_iter().try_fold(experiment.clone(), |experiment, (word, edit)| {
        experiment.apply(edit).map_err(|remedy| WordError::new(word, remedy))
    })
}

/// Each word with its edit, in the order in which they take effect. Words with other keys are left out.
pub fn edits(words: &[Word]) -> Result<Vec<(&Word, Edit)>, WordError> {
    let with_key = |known| words.iter().filter(move |(key, _)| key == known);
    let parsed = problem_keys().chain(["threads"]).flat_map(with_key).map(|word| {
        Ok((word, edit(&word.0, &word.1).map_err(|remedy| WordError::new(word, remedy))?))
    });
    parsed.collect()
}

/// A notice for each word that a later one makes void, as a second anisotropy does the first.
pub fn replaced(words: &[Word]) -> Vec<String> {
    let target = |(key, value): &'_ Word| match &key[..] {
        "m" => split_region(value).0.map(str::to_owned),
        "part" | "turn" | "gap" | "move" => value.split_once('=').map(|(part, _)| part.into()),
        _ => value.rsplit_once('=').map(|(region, _)| region.into()),
    };
    let known =
        words.iter().enumerate().filter(|(_, word)| problem_keys().any(|key| key == word.0));
    let notices = known.filter_map(|(at, word @ (key, old))| {
        let (_, new) = words[at + 1..]
            .iter()
            .rfind(|later| later.0 == *key && target(later) == target(word))?;
        (new != old).then(|| {
            format!("One {key} was replaced: {new} takes the place of {old}. They do not add up.")
        })
    });
    notices.collect()
}

fn edit(key: &str, text: &str) -> Result<Edit, String> {
    let is_on = !matches!(text, "0" | "false" | "no");
    Ok(match key {
        "shape" => Edit::Shape { part: None, shape: parse_shape(text)? },
        "part" | "turn" | "gap" | "move" => part_edit(key, text)?,
        "lattice" => Edit::Lattice { lattice: Some(choice(text, "sc, bcc or fcc")?) },
        "resolution" => Edit::Resolution { resolution: count(text)? },
        "jitter" => Edit::Jitter { jitter: real(text)? },
        "unit" => Edit::Unit { unit: Some(choice(text, "m, cm, mm, um or nm")?) },
        "m" => {
            let (region, state) = split_region(text);
            Edit::State { region: region.map(Into::into), state: Some(parse_state(state)?) }
        }
        "normalize" => Edit::Normalize { normalize: is_on },
        "field" => Edit::Field { field: vector(text)? },
        "alpha" => Edit::Alpha { alpha: real(text)? },
        "demag" => Edit::Demag { demag: is_on },
        "accuracy" => Edit::Accuracy { accuracy: choice(text, "draft, normal or precise")? },
        "threads" => Edit::Threads { threads: Some(count(text)?) },
        _ if MATERIAL_KEYS.contains(&key) => material_edit(key, text)?,
        _ => Edit::Setting { key: key.into(), value: setting_value(key, text)? },
    })
}

fn part_edit(key: &str, text: &str) -> Result<Edit, String> {
    let (part, value) = text.split_once('=').ok_or("start with the part's name and =")?;
    let part = part.to_owned();
    Ok(match key {
        "part" => {
            let body = match value.strip_prefix("file:") {
                // Only the command line can fill in the id, by reading the file.
                Some(path) => {
                    Body::File { files: vec![FileRef { name: path.into(), id: String::new() }] }
                }
                None => Body::Shape {
                    shape: parse_shape(value)?,
                    resolution: DEFAULT_RESOLUTION,
                    jitter: 0.0,
                },
            };
            Edit::AddPart { name: Some(part), body, gap: None, has_state: false }
        }
        "turn" => Edit::Turn { part, turn: vector(value)? },
        "move" => Edit::Move { part, offset: vector(value)? },
        _ => {
            let (axis, width) =
                value.split_once(':').ok_or("use an axis and a width, as in top=z:5")?;
            let gap = Gap { axis: choice(axis, "the axis x, y or z")?, width: real(width)? };
            Edit::Gap { part, gap: Some(gap) }
        }
    })
}

fn material_edit(key: &str, text: &str) -> Result<Edit, String> {
    let (region, value) =
        text.rsplit_once('=').map_or((None, text), |(region, value)| (Some(region.into()), value));
    let (k, axes) = value.split_once(':').map_or((value, None), |(k, axes)| (k, Some(axes)));
    let mut properties = Properties::default();
    match key {
        "material" => return Ok(Edit::NamedMaterial { region, name: value.into() }),
        "ms" => properties.ms = Some(saturation(value)?),
        "exchange" => properties.exchange = Some(real(value)?),
        "dmi" => properties.dmi = Some(real(value)?),
        "anisotropy" => {
            let axis = vector(axes.ok_or("give K and an axis, as in 5e5:0,0,1")?)?;
            properties.anisotropy = Some(Anisotropy { k: real(k)?, axis });
        }
        _ => {
            let two_axes = axes.unwrap_or("1,0,0:0,1,0").split_once(':');
            let (first, second) = two_axes.ok_or("give two axes, as in 4.8e4:1,1,0:-1,1,0")?;
            properties.cubic =
                Some(CubicAnisotropy { k: real(k)?, axes: [vector(first)?, vector(second)?] });
        }
    }
    Ok(Edit::Material { region, properties })
}

fn setting_value(key: &str, text: &str) -> Result<Value, String> {
    let setting = Settings::ALL.iter().find(|setting| setting.key == key);
    Ok(match setting.expect("every other key has an arm").control {
        Control::Slider { step: 1.0, .. } => count(text)?.into(),
        Control::Slider { .. } => real(text)?.into(),
        Control::Choice { options } => {
            let words: Vec<_> = options.iter().map(|option| option.0).collect();
            let (last, others) = words.split_last().expect("a choice has options");
            let found = words.iter().find(|word| word.eq_ignore_ascii_case(text.trim()));
            (*found.ok_or_else(|| format!("use {} or {last}", others.join(", ")))?).into()
        }
    })
}

/// A setting's value, as its word has it.
pub fn setting_word(value: &Value) -> String {
    match value {
        Value::String(word) => word.clone(),
        _ if value.is_f64() => value.as_f64().map(number).unwrap_or_default(),
        _ => value.to_string(),
    }
}

pub fn vector(text: &str) -> Result<Vec3, String> {
    let parts: [f64; 3] =
        reals(text)?.try_into().map_err(|_| "give three numbers, for x, y and z")?;
    Ok(parts.into())
}

pub(crate) fn parse_shape(text: &str) -> Result<Shape, String> {
    let (name, sizes) = text.split_once(':').unwrap_or((text, ""));
    let name = choice(name, &names(ShapeKind::ALL.map(ShapeKind::entry)))?;
    Ok(Shape { name, sizes: reals(sizes)? })
}

/// Splits `REGION=STATE`. A formula, a field's name and a region's may all hold a `=` too.
pub fn split_region(text: &str) -> (Option<&str>, &str) {
    let is_state = |text: &str| {
        let name = text.split(':').next().unwrap_or(text);
        matches!(name, "formula" | "file") || choice::<PresetKind>(name, "").is_ok()
    };
    let mut splits = text.match_indices('=').map(|(at, _)| (Some(&text[..at]), &text[at + 1..]));
    if is_state(text) {
        (None, text)
    } else {
        splits.find(|s| is_state(s.1)).unwrap_or((None, text))
    }
}

fn parse_state(text: &str) -> Result<StateSpec, String> {
    Ok(match text.split_once(':').unwrap_or((text, "")) {
        ("formula", text) => StateSpec::Formula { text: text.into(), normalize: false },
        ("file", name) => StateSpec::Field { name: name.into() },
        (name, values) => {
            let presets = names(PresetKind::ALL.map(PresetKind::entry));
            let name = choice(name, &format!("{presets}, formula:MX,MY,MZ or file:FIELD"))?;
            StateSpec::Preset(Preset { name, values: reals(values)? })
        }
    })
}

/// The word for a state. A file has no word in an address, and gives its name like a field.
pub fn state_word(state: &StateSpec) -> String {
    match state {
        StateSpec::Preset(preset) => catalog::word(preset.name.entry().name, &preset.values),
        StateSpec::Formula { text, .. } => format!("formula:{text}"),
        StateSpec::Field { name } => format!("file:{name}"),
        StateSpec::File { file, .. } => format!("file:{}", file.name),
    }
}

/// The words for the parts of `experiment` that have any. The solver's numbers and rule are always
/// spelled out, so that a link keeps its meaning if the defaults move.
pub fn of(experiment: &Experiment) -> Vec<Word> {
    let Experiment {
        body,
        unit,
        magnetization,
        materials,
        micromagnetics,
        solver,
        threads,
        mode,
        view: _,
    } = experiment;
    let mut words = Vec::new();
    let mut add = |key: &str, value: Option<String>| words.extend(value.map(|v| (key.into(), v)));
    if let Body::Shape { shape, resolution, .. } | Body::Lattice { shape, resolution, .. } = body {
        add("shape", Some(catalog::word(shape.name.entry().name, &shape.sizes)));
        add("resolution", Some(resolution.to_string()));
    }
    match body {
        Body::Shape { jitter, .. } => add("jitter", (*jitter != 0.0).then(|| number(*jitter))),
        Body::Lattice { lattice, .. } => add("lattice", Some(name_of(lattice))),
        Body::File { .. } | Body::Atoms { .. } | Body::Assembly { .. } => {}
    }
    add("unit", unit.as_ref().map(name_of));
    add("m", Some(state_word(&magnetization.state)));
    for RegionState { region, state } in &magnetization.regions {
        add("m", Some(format!("{region}={}", state_word(state))));
    }
    let normalized =
        |state: &StateSpec| matches!(state, StateSpec::Formula { normalize: true, .. });
    add("normalize", magnetization.states().any(normalized).then(|| "1".into()));
    add("material", materials.name.clone());
    let listed = |vector: Vec3| vector.to_array().map(number).join(",");
    for (region, Properties { ms, exchange, anisotropy, cubic, dmi }) in materials.all() {
        let own =
            |value: String| region.iter().fold(value, |value, region| format!("{region}={value}"));
        add("ms", ms.map(number).map(own));
        add("exchange", exchange.map(number).map(own));
        add(
            "anisotropy",
            anisotropy.map(|of| own(format!("{}:{}", number(of.k), listed(of.axis)))),
        );
        add(
            "cubic",
            cubic.map(|of| own(format!("{}:{}", number(of.k), of.axes.map(listed).join(":")))),
        );
        add("dmi", dmi.map(number).map(own));
    }
    let Micromagnetics { field, alpha, demag } = *micromagnetics;
    add("field", (field != Vec3::ZERO).then(|| listed(field)));
    add("alpha", (*micromagnetics != Micromagnetics::default()).then(|| number(alpha)));
    add("demag", (!demag).then(|| "0".into()));
    for ((setting, value), (_, usual)) in solver.values().zip(Settings::default().values()) {
        add(
            setting.key,
            (setting.affects != Affects::Everything || value != usual)
                .then(|| setting_word(&value)),
        );
    }
    add("threads", threads.map(|threads| threads.to_string()));
    add("mode", mode.clone());
    words
}

/// The word for an enum's variant, which is its name in JSON.
pub fn name_of(variant: &impl Serialize) -> String {
    serde_json::to_value(variant).ok().and_then(|v| v.as_str().map(Into::into)).unwrap_or_default()
}

fn choice<T: DeserializeOwned>(text: &str, choices: &str) -> Result<T, String> {
    serde_json::from_value(text.trim().to_lowercase().into()).map_err(|_| format!("use {choices}"))
}

fn names(entries: impl IntoIterator<Item = Entry>) -> String {
    entries.into_iter().map(|entry| entry.name).collect::<Vec<_>>().join(", ")
}

fn real(text: &str) -> Result<f64, String> {
    let finite = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    finite.ok_or_else(|| format!("{text:?} is not a number such as 0.7 or 8e5"))
}

fn saturation(text: &str) -> Result<f64, String> {
    let remedy = "such as 8e5, or one with a unit, such as 800kA/m, 1.45T or 480emu/cm3";
    units::ms(text).ok_or_else(|| format!("{text:?} is not a number {remedy}"))
}

fn reals(text: &str) -> Result<Vec<f64>, String> {
    if text.is_empty() { Ok(Vec::new()) } else { text.split(',').map(real).collect() }
}

fn count(text: &str) -> Result<usize, String> {
    let count: u32 =
        text.trim().parse().map_err(|_| "use a whole number such as 8, with no sign")?;
    Ok(count as usize)
}
