use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Experiment;

/// Stands for a file in an experiment, which so stays small enough to copy at every edit.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct FileRef {
    pub name: String,
    /// The 64-bit FNV-1a hash of the bytes, in hexadecimal. Stored formats depend on it.
    pub id: String,
}

/// The bytes of the files that experiments refer to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Files(BTreeMap<String, Vec<u8>>);

impl Files {
    pub fn add(&mut self, name: &str, bytes: Vec<u8>) -> FileRef {
        let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        let id = format!("{hash:016x}");
        self.0.insert(id.clone(), bytes);
        FileRef { name: name.into(), id }
    }

    pub fn get(&self, id: &str) -> Option<&[u8]> {
        self.0.get(id).map(Vec::as_slice)
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Frees the files that `experiment` does not need.
    pub fn keep_only(&mut self, experiment: &Experiment) {
        self.0.retain(|id, _| experiment.files().any(|file| file.id == *id));
    }
}
