//! Finding and reading the files that a user or a family names.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

/// The size of any input but a building model.
#[doc(hidden)]
pub const MOST_FILE_MIB: u64 = 256;

/// The content of a file, a pipe or a device.
///
/// # Errors
/// If it cannot be read, or has more than `most_mib`.
#[doc(hidden)]
pub fn read_at_most(path: &Path, most_mib: u64) -> io::Result<Vec<u8>> {
    let (file, most, mut bytes) = (File::open(path)?, most_mib << 20, Vec::new());
    let stated = file.metadata()?.len();
    if stated <= most {
        bytes.try_reserve_exact(usize::try_from(stated).map_err(io::Error::other)?)?;
        if file.take(most + 1).read_to_end(&mut bytes)? as u64 <= most {
            return Ok(bytes);
        }
    }
    Err(io::Error::other(format!("such a file may have at most {most_mib} MiB")))
}

/// The file `name` as the file `beside` means it.
///
/// # Errors
/// If there is none in or below that one's folder. A family comes from someone else, so neither a name nor a link may
/// let it read, and then publish, the user's other files.
#[doc(hidden)]
pub fn file_beside(beside: &Path, name: &str) -> io::Result<PathBuf> {
    let outside = || io::Error::other("it must be a file in or below the folder of the file that names it");
    let (folder, name) = (beside.parent().unwrap_or(Path::new("")), name.replace('\\', "/"));
    if !Path::new(&name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        return Err(outside());
    }
    let path = folder.join(name);
    let real = path.canonicalize()?;
    if real.is_file() && real.starts_with(folder.join(".").canonicalize()?) { Ok(path) } else { Err(outside()) }
}
