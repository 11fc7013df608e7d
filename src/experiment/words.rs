//! A word is a key with a value: `--theta 0.7` on the command line, `theta=0.7` in an address.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{
    Body, DEFAULT_RESOLUTION, Experiment, FileRef, Gap, Part, RegionMs, RegionState, State,
    micromagnetics,
};
use crate::catalog::{self, Entry, number};
use crate::magnetization::{Preset, PresetKind};
use crate::mesh::Vec3;
use crate::mesh::shapes::{Shape, ShapeKind};
use crate::solver::{Affects, Control, Settings};

pub type Word = (String, String);

/// The keys that say what is solved, in the order in which they take effect.
pub fn problem_keys() -> impl Iterator<Item = &'static str> {
    let own = [
        "shape",
        "part",
        "turn",
        "gap",
        "move",
        "lattice",
        "resolution",
        "jitter",
        "unit",
        "m",
        "normalize",
    ];
    // An Ms that is given overrides a named material's.
    own.into_iter()
        .chain(micromagnetics::KEYS)
        .chain(["ms", "accuracy"])
        .chain(Settings::ALL.iter().map(|setting| setting.key))
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{key} is {value:?}: {remedy}")]
pub struct WordError {
    pub key: String,
    pub value: String,
    pub remedy: String,
}

/// Changes what the words name, and ignores other keys. Ranges are for [`Experiment::check`].
pub fn apply(experiment: &mut Experiment, words: &[Word]) -> Result<(), WordError> {
    for known in problem_keys().chain(["threads", "mode"]) {
        for (key, value) in words.iter().filter(|(key, _)| key == known) {
            let kind = |experiment: &Experiment| (experiment.method(), experiment.solver.rule);
            let (accuracy, before) = (experiment.accuracy(), kind(experiment));
            apply_one(experiment, key, value).map_err(|remedy| {
                let value = value.chars().take(80).collect();
                WordError { key: key.clone(), value, remedy }
            })?;
            if let Some(accuracy) = accuracy.filter(|_| kind(experiment) != before) {
                experiment.solver = experiment.tuned(accuracy);
            }
        }
    }
    Ok(())
}

fn apply_one(experiment: &mut Experiment, key: &str, value: &str) -> Result<(), String> {
    let Experiment { body, magnetization, materials, solver, .. } = experiment;
    match key {
        "shape" | "lattice" | "resolution" | "jitter" => apply_to_body(body, key, value)?,
        "part" | "turn" | "gap" | "move" => apply_to_part(body, key, value)?,
        "unit" => experiment.unit = Some(choice(value, "m, cm, mm, um or nm")?),
        "m" => match split_region(value) {
            (None, state) => magnetization.state = parse_state(state)?,
            (Some(region), state) => {
                let own = RegionState { region: region.into(), state: parse_state(state)? };
                magnetization.regions.push(own);
            }
        },
        "normalize" => {
            let wanted = !matches!(value, "0" | "false" | "no");
            for state in magnetization.states_mut() {
                if let State::Formula { normalize, .. } = state {
                    *normalize = wanted;
                }
            }
        }
        "ms" => match value.rsplit_once('=') {
            None => materials.ms = Some(saturation(value)?),
            Some((region, ms)) => {
                materials.regions.push(RegionMs { region: region.into(), ms: saturation(ms)? });
            }
        },
        "accuracy" => {
            experiment.solver = experiment.tuned(choice(value, "draft, normal or precise")?)
        }
        "threads" => experiment.threads = Some(count(value)?),
        "mode" => experiment.mode = Some(value.into()),
        _ if micromagnetics::KEYS.contains(&key) => micromagnetics::apply(experiment, key, value)?,
        _ => apply_to_solver(solver, key, value)?,
    }
    Ok(())
}

fn apply_to_solver(solver: &mut Settings, key: &str, text: &str) -> Result<(), String> {
    let setting = Settings::ALL.iter().find(|setting| setting.key == key);
    let value: Value = match setting.expect("every other key has an arm").control {
        Control::Slider { step: 1.0, .. } => count(text)?.into(),
        Control::Slider { .. } => real(text)?.into(),
        Control::Choice { options } => {
            let words: Vec<_> = options.iter().map(|option| option.0).collect();
            let (last, others) = words.split_last().expect("a choice has options");
            let found = words.iter().find(|word| word.eq_ignore_ascii_case(text.trim()));
            (*found.ok_or_else(|| format!("use {} or {last}", others.join(", ")))?).into()
        }
    };
    solver.set(key, &value).map_err(|cause| cause.to_string())
}

/// A setting's value, as its word has it.
pub fn setting_word(value: &Value) -> String {
    match value {
        Value::String(word) => word.clone(),
        _ if value.is_f64() => value.as_f64().map(number).unwrap_or_default(),
        _ => value.to_string(),
    }
}

fn apply_to_body(body: &mut Body, key: &str, value: &str) -> Result<(), String> {
    match (key, &mut *body) {
        ("shape", Body::Shape { shape, .. } | Body::Lattice { shape, .. }) => {
            *shape = parse_shape(value)?;
        }
        ("shape", _) => {
            let shape = parse_shape(value)?;
            *body = Body::Shape { shape, resolution: DEFAULT_RESOLUTION, jitter: 0.0 };
        }
        (
            "lattice",
            Body::Shape { shape, resolution, .. } | Body::Lattice { shape, resolution, .. },
        ) => {
            let lattice = choice(value, "sc, bcc or fcc")?;
            *body = Body::Lattice { lattice, shape: shape.clone(), resolution: *resolution };
        }
        ("resolution", Body::Shape { resolution, .. } | Body::Lattice { resolution, .. }) => {
            *resolution = count(value)?;
        }
        ("jitter", Body::Shape { jitter, .. }) => *jitter = real(value)?,
        ("resolution" | "jitter", Body::Assembly { parts }) => {
            let mut shapes =
                parts.iter_mut().filter(|part| matches!(part.body, Body::Shape { .. }));
            shapes.try_for_each(|part| apply_to_body(&mut part.body, key, value))?;
        }
        (_, Body::Assembly { .. }) => return Err("it does not apply to parts".into()),
        (_, Body::Lattice { .. }) => return Err("it does not apply to a lattice".into()),
        _ => return Err("it applies to a generated shape, not to a file".into()),
    }
    Ok(())
}

fn apply_to_part(body: &mut Body, key: &str, text: &str) -> Result<(), String> {
    let (name, value) = text.split_once('=').ok_or("start with the part's name and =")?;
    if key == "part" && body.parts().is_empty() {
        *body = Body::Assembly { parts: Vec::new() };
    }
    let Body::Assembly { parts } = body else { return Err("name a part first".into()) };
    if key == "part" {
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
        parts.push(Part::new(name, body));
        return Ok(());
    }
    let part = parts.iter_mut().find(|part| part.name == name).ok_or("no part has that name")?;
    match key {
        "turn" => part.turn = vector(value)?,
        "move" => part.offset = vector(value)?,
        _ => {
            let (axis, width) =
                value.split_once(':').ok_or("use an axis and a width, as in top=z:5")?;
            part.gap = Some(Gap { axis: choice(axis, "the axis x, y or z")?, width: real(width)? });
        }
    }
    Ok(())
}

pub fn vector(text: &str) -> Result<Vec3, String> {
    let parts: [f64; 3] =
        reals(text)?.try_into().map_err(|_| "give three numbers, for x, y and z")?;
    Ok(parts.into())
}

fn parse_shape(text: &str) -> Result<Shape, String> {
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

fn parse_state(text: &str) -> Result<State, String> {
    Ok(match text.split_once(':').unwrap_or((text, "")) {
        ("formula", text) => State::Formula { text: text.into(), normalize: false },
        ("file", name) => State::Field { name: name.into() },
        (name, values) => {
            let presets = names(PresetKind::ALL.map(PresetKind::entry));
            let name = choice(name, &format!("{presets}, formula:MX,MY,MZ or file:FIELD"))?;
            State::Preset(Preset { name, values: reals(values)? })
        }
    })
}

/// The word for a state. A CSV file has none, and gives its name as a field's.
pub fn state_word(state: &State) -> String {
    match state {
        State::Preset(preset) => catalog::word(preset.name.entry().name, &preset.values),
        State::Formula { text, .. } => format!("formula:{text}"),
        State::Field { name } => format!("file:{name}"),
        State::Csv { file } => format!("file:{}", file.name),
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
    let normalized = |state: &State| matches!(state, State::Formula { normalize: true, .. });
    add("normalize", magnetization.states().any(normalized).then(|| "1".into()));
    add("ms", materials.ms.map(number));
    for RegionMs { region, ms } in &materials.regions {
        add("ms", Some(format!("{region}={}", number(*ms))));
    }
    for (key, value) in micromagnetics.iter().flat_map(|own| own.words()) {
        add(&key, Some(value));
    }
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

pub(super) fn real(text: &str) -> Result<f64, String> {
    let finite = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    finite.ok_or_else(|| format!("{text:?} is not a number such as 0.7 or 8e5"))
}

fn saturation(text: &str) -> Result<f64, String> {
    let remedy = "such as 8e5, or one with a unit, such as 800kA/m, 1.45T or 480emu/cm3";
    crate::io::units::ms(text).ok_or_else(|| format!("{text:?} is not a number {remedy}"))
}

fn reals(text: &str) -> Result<Vec<f64>, String> {
    if text.is_empty() { Ok(Vec::new()) } else { text.split(',').map(real).collect() }
}

fn count(text: &str) -> Result<usize, String> {
    let count: u32 =
        text.trim().parse().map_err(|_| "use a whole number such as 8, with no sign")?;
    Ok(count as usize)
}
