use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::{InputFile, MAX_FILE_BYTES, ReadError, companions};

/// Reads a file, unless it is larger than the limit.
pub fn read_path(path: &Path) -> Result<InputFile, ReadError> {
    let refuse = |cause: String| ReadError::new(format!("cannot read {}: {cause}", path.display()));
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

/// Reads the files. If only one is named, also those of its folder that belong with it. A folder stands for
/// the Elmer mesh in it.
pub fn read_with_companions(paths: &[PathBuf]) -> Result<Vec<InputFile>, ReadError> {
    const MOST: usize = 100;
    let [only] = paths else { return paths.iter().map(|path| read_path(path)).collect() };
    let in_folder = Some(only.join("mesh.elements")).filter(|elements| elements.is_file());
    let first = in_folder.as_ref().unwrap_or(only);
    let (mut files, mut next) = (vec![read_path(first)?], 0);
    while let Some(file) = files.get(next).filter(|_| files.len() < MOST) {
        for name in companions(file) {
            let path = first.with_file_name(&name);
            if path.is_file() && files.iter().all(|file| file.name != name) {
                files.push(read_path(&path)?);
            }
        }
        next += 1;
    }
    Ok(files)
}

/// The name without its folders, which a saved experiment should not pass on.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
