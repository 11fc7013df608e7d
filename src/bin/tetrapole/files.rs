use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use tetrapole::io::file_name;

use crate::failure::Failure;

/// Refuses, before any long work, an output that cannot be written or that is one of `inputs`.
pub fn check_output(path: &Path, inputs: &[PathBuf]) -> Result<(), Failure> {
    let real = path.canonicalize().ok();
    if real.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == real) {
        return Err(Failure::flags(format!(
            "{} is an input: write to another file",
            path.display()
        )));
    }
    Draft::new(path, &[]).map(drop)
}

pub fn check_outputs(flags: [&Option<PathBuf>; 3], inputs: &[PathBuf]) -> Result<(), Failure> {
    let paths: Vec<&PathBuf> = flags.into_iter().flatten().collect();
    for (at, path) in paths.iter().enumerate() {
        if paths[..at].contains(path) {
            return Err(Failure::flags(format!(
                "{} is named twice: give each output a file",
                path.display()
            )));
        }
        check_output(path, inputs)?;
    }
    Ok(())
}

/// Replaces the files only once all of their contents are on disk.
pub fn write(outputs: &[(&Path, Vec<u8>)]) -> Result<(), Failure> {
    let drafts = outputs.iter().map(|(path, bytes)| Draft::new(path, bytes));
    for draft in drafts.collect::<Result<Vec<_>, _>>()? {
        fs::rename(&draft.temporary, &draft.target).map_err(|e| cannot_write(&draft.target, e))?;
    }
    Ok(())
}

/// A file beside its target, which goes away unless it is renamed.
struct Draft {
    temporary: PathBuf,
    target: PathBuf,
}

impl Draft {
    fn new(path: &Path, bytes: &[u8]) -> Result<Self, Failure> {
        // Follows a symbolic link, which renaming would replace.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(cannot_write(path, "it is not a file that may be replaced"));
        }
        let name = format!(".{}.{}.part", file_name(&target), std::process::id());
        let temporary = target.with_file_name(name);
        let mut file = File::create_new(&temporary).map_err(|cause| cannot_write(path, cause))?;
        let draft = Self { temporary, target };
        existing
            .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
            .and_then(|()| file.write_all(bytes))
            .map_err(|cause| cannot_write(path, cause))?;
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // It is already gone if it was renamed.
        let _ = fs::remove_file(&self.temporary);
    }
}

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Input(format!("cannot write {}: {cause}", path.display()))
}
