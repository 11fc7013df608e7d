use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use tetrapole::io::{self, InputFile, MAX_FILE_BYTES};

use crate::failure::Failure;

pub fn read(path: &Path) -> Result<InputFile, Failure> {
    let refuse = |cause: String| Failure::Input(format!("cannot read {}: {cause}", path.display()));
    let limit = MAX_FILE_BYTES as u64;
    let too_large = || refuse(format!("it is larger than {limit} bytes: use a coarser mesh"));
    if fs::metadata(path).is_ok_and(|metadata| metadata.len() > limit) {
        return Err(too_large());
    }
    // A pipe has no length to look at first.
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| refuse(cause.to_string()))? as u64 > limit {
        return Err(too_large());
    }
    Ok(InputFile { name: file_name(path), bytes })
}

/// The files. If only one is named, also those of its folder that belong with it. A folder stands for
/// the Elmer mesh in it.
pub fn read_with_companions(paths: &[PathBuf]) -> Result<Vec<InputFile>, Failure> {
    const MOST: usize = 100;
    let [only] = paths else { return paths.iter().map(|path| read(path)).collect() };
    let in_folder = Some(only.join("mesh.elements")).filter(|elements| elements.is_file());
    let first = in_folder.as_ref().unwrap_or(only);
    let (mut files, mut next) = (vec![read(first)?], 0);
    while let Some(file) = files.get(next).filter(|_| files.len() < MOST) {
        for name in io::companions(file) {
            let path = first.with_file_name(&name);
            if path.is_file() && files.iter().all(|file| file.name != name) {
                files.push(read(&path)?);
            }
        }
        next += 1;
    }
    Ok(files)
}

/// Without its folders, which a saved experiment should not pass on.
fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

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

pub fn check_outputs(paths: &[&PathBuf], inputs: &[PathBuf]) -> Result<(), Failure> {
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
