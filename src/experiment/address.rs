//! `?shape=disk&m=vortex#z=…`. Browsers never send the part behind `#`, so a mesh in a link is
//! not uploaded.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};

use super::saved::{self, Packed, SavedError, damaged};
use super::words::{self, Word, WordError};
use super::{Body, Experiment, Files, Magnetization, Materials, upgrade};

/// The most characters in a link that is meant to be passed on.
pub const MAX_LINK: usize = 32_000;
/// The most characters in an address that is read. Firefox goes no further.
pub const MAX_ADDRESS: usize = 1_000_000;
/// Hosts refuse long queries, so beyond this the states and materials go behind the `#`.
const LONG_QUERY: usize = 2_000;
/// The most bytes that the part behind `#` unpacks to. No larger files are even tried.
const MAX_REST: usize = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AddressError {
    #[error("in the address, {0}")]
    Word(#[from] WordError),
    #[error("the link cannot be used: {0}")]
    Rest(#[from] SavedError),
    #[error(
        "{0} not fit in a link of {MAX_LINK} characters: save the experiment, and send that file"
    )]
    TooLong(&'static str),
    #[error(
        "the address has {length} characters{part}, and the limit is {limit}: \
         ask for the experiment as a file"
    )]
    PastLimit { part: &'static str, length: usize, limit: usize },
}

/// Whatever words cannot say.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Rest {
    version: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    body: Option<Body>,
    #[serde(skip_serializing_if = "Option::is_none")]
    magnetization: Option<Magnetization>,
    #[serde(skip_serializing_if = "Option::is_none")]
    materials: Option<Materials>,
    #[serde(skip_serializing_if = "serde_json::Map::is_empty")]
    view: serde_json::Map<String, serde_json::Value>,
    #[serde(skip_serializing_if = "Packed::is_empty")]
    files: Packed,
}

/// The experiment's address, which names its files but does not hold them.
pub fn write(experiment: &Experiment) -> String {
    write_with(experiment, Packed::new())
}

/// The experiment's address with its files inside.
pub fn link(experiment: &Experiment, files: &Files) -> Result<String, AddressError> {
    let needed = files.ids().filter(|id| experiment.files().any(|file| file.id == *id));
    let bytes: usize = needed.filter_map(|id| files.get(id)).map(<[u8]>::len).sum();
    let link = if bytes <= MAX_REST {
        Some(write_with(experiment, saved::pack(experiment, files)?))
    } else {
        None
    };
    link.filter(|link| link.len() <= MAX_LINK).ok_or_else(|| {
        let without_files = write(experiment).len() <= MAX_LINK;
        AddressError::TooLong(
            match (without_files, experiment.magnetization.simulated.is_empty()) {
                (false, _) => "the strokes do",
                (true, false) => "the simulated state does",
                (true, true) => "the mesh does",
            },
        )
    })
}

fn write_with(experiment: &Experiment, files: Packed) -> String {
    let mut words = words::of(experiment);
    let wanted = &experiment.magnetization;
    let is_short = words.iter().map(|(_, value)| escape(value).len()).sum::<usize>() <= LONG_QUERY;
    let said = words::apply(&Experiment::default(), &words).ok().filter(|_| is_short);
    let says_states = |said: &Experiment| {
        said.magnetization.state == wanted.state && said.magnetization.regions == wanted.regions
    };
    let magnetization = if said.as_ref().is_some_and(says_states) {
        Magnetization { state: Default::default(), regions: Vec::new(), ..wanted.clone() }
    } else {
        words.retain(|(key, _)| !words::STATE_KEYS.contains(&&key[..]));
        wanted.clone()
    };
    let says_materials = said.is_some_and(|said| said.materials == experiment.materials);
    words.retain(|(key, _)| says_materials || !words::MATERIAL_KEYS.contains(&&key[..]));
    let rest = Rest {
        version: saved::VERSION,
        body: experiment.body.shape().is_none().then(|| experiment.body.clone()),
        magnetization: Some(magnetization).filter(|m| *m != Magnetization::default()),
        materials: Some(experiment.materials.clone())
            .filter(|own| !says_materials && *own != Materials::default()),
        view: experiment.view.clone(),
        files,
    };

    let query: Vec<_> =
        words.iter().map(|(key, value)| format!("{key}={}", escape(value))).collect();
    let query = format!("?{}", query.join("&"));
    if rest == (Rest { version: saved::VERSION, ..Rest::default() }) {
        return query;
    }
    let json = serde_json::to_vec(&rest).expect("every key is a string");
    format!("{query}#z={}", URL_SAFE_NO_PAD.encode(saved::deflate(&json)))
}

/// The words are read several times over, so they have a lower limit than the whole.
pub fn check_length(address: &str) -> Result<(), AddressError> {
    let words = address.find('#').unwrap_or(address.len());
    let limits = [("", address.len(), MAX_ADDRESS), (" of words", words, MAX_LINK)];
    match limits.into_iter().find(|(_, length, limit)| length > limit) {
        Some((part, length, limit)) => Err(AddressError::PastLimit { part, length, limit }),
        None => Ok(()),
    }
}

/// Takes a whole URL, its part from `?` on, or bare words. Adds any files in it to `files`.
pub fn read(address: &str, files: &mut Files) -> Result<Experiment, AddressError> {
    check_length(address)?;
    let fragment = address.split_once('#').map_or("", |(_, fragment)| fragment);
    let mut rest = Rest::default();
    if let Some(packed) = fragment.split('&').find_map(|part| part.strip_prefix("z=")) {
        let cut_short = |_| damaged("part of it is missing or changed");
        let bytes = URL_SAFE_NO_PAD.decode(packed).map_err(damaged);
        let json = bytes.and_then(|b| saved::inflate(&b, MAX_REST as u64)).map_err(cut_short)?;
        rest = upgrade::read(saved::parse_versioned(&json)?).map_err(damaged)?;
        saved::unpack(&rest.files, files)?;
    }
    // The words and the rest describe one experiment together. So the words for the body must not drop
    // what the rest has for that body, and those for the states must not drop its simulated state.
    let (of_body, others): (Vec<Word>, _) =
        words_in(address).into_iter().partition(|(key, _)| words::BODY_KEYS.contains(&&key[..]));
    let bare = Experiment {
        body: rest.body.unwrap_or_default(),
        view: rest.view,
        ..Experiment::default()
    };
    let mut experiment = words::apply(&bare, &of_body)?;
    experiment.magnetization = rest.magnetization.unwrap_or_default();
    experiment.materials = rest.materials.unwrap_or_default();
    experiment.mode = others.iter().rfind(|(key, _)| key == "mode").map(|(_, mode)| mode.clone());
    let mut whole = words::apply(&experiment, &others)?;
    whole.magnetization.simulated = experiment.magnetization.simulated;
    Ok(whole)
}

/// The words of an address, in their order.
pub fn words_in(address: &str) -> Vec<Word> {
    let query = address.split_once('#').map_or(address, |(query, _)| query);
    let query =
        query.split_once('?').filter(|(path, _)| !path.contains('=')).map_or(query, |s| s.1);
    let word = |part: &str| {
        let (key, value) = part.split_once('=').unwrap_or((part, ""));
        (key.into(), unescape(value))
    };
    let mut words: Vec<Word> = query.split('&').map(word).collect();
    // Links once gave all three numbers, but left out the rule where it was the fast one.
    let has = |key: &str| words.iter().any(|word| word.0 == key);
    if has("theta") && has("order") && has("leaf") && !has("rule") {
        words.push(("rule".into(), "fast".into()));
    }
    words
}

/// Leaves the punctuation of words readable.
fn escape(value: &str) -> String {
    let escaped = value.bytes().map(|byte| match byte {
        _ if byte.is_ascii_alphanumeric() || b"-_.,:=/*()".contains(&byte) => {
            char::from(byte).into()
        }
        _ => format!("%{byte:02X}"),
    });
    escaped.collect()
}

fn unescape(value: &str) -> String {
    // Typed by hand, as in `formula:x+y,0,1` or `8e+5`, a plus is a plus. From `URLSearchParams`,
    // which also escapes this punctuation, it is a space.
    let from_form = ["%3A", "%2C", "%3D", "%2B"].iter().any(|code| value.contains(code));
    let mut bytes = Vec::new();
    let mut rest = value.as_bytes();
    while let [first, after @ ..] = rest {
        let digit = |at: usize| after.get(at).and_then(|&byte| char::from(byte).to_digit(16));
        let (byte, skipped) = match (first, digit(0), digit(1)) {
            (b'%', Some(high), Some(low)) => ((16 * high + low) as u8, 2),
            (b'+', ..) if from_form => (b' ', 0),
            _ => (*first, 0),
        };
        bytes.push(byte);
        rest = &after[skipped..];
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
