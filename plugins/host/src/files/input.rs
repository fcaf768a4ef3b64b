//! Reads a file that the user has named.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use mortise_model::{Diagnostic, MOST_FILE_MIB, did_you_mean, read_at_most};
use rayon::prelude::*;

use crate::files::file_names::folder_of;

/// Large files are read in pieces of this size.
const PIECE: usize = 8 << 20;

/// The content of a file.
///
/// # Errors
/// If it cannot be read, or is larger than any input but a building model may be.
pub fn read_file(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    read_up_to(path, MOST_FILE_MIB)
}

pub(crate) fn read_up_to(path: &Path, most_mib: u64) -> Result<Vec<u8>, Diagnostic> {
    read_in_pieces(path, most_mib).map_err(|error| {
        let fault = Diagnostic::new(format!("cannot be read: {error}")).in_file(path.display());
        if error.kind() == io::ErrorKind::NotFound { fault.with_hint(instead_of(path)) } else { fault }
    })
}

/// What may have been meant by a file that is not there.
fn instead_of(path: &Path) -> String {
    const MOST_COMPARED: usize = 10_000;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if name.contains(['*', ',']) {
        return "name each file on its own, with spaces between them".into();
    }
    let entries = fs::read_dir(folder_of(path)).into_iter().flatten().flatten().take(MOST_COMPARED);
    let mut known: Vec<_> = entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    known.sort();
    let longer = known.iter().find(|it| it.strip_prefix(&*name).is_some_and(|rest| rest.starts_with('.')));
    let similar = longer.map(|it| format!("did you mean `{it}`?"));
    similar.or_else(|| did_you_mean(&name, known.iter().map(String::as_str))).unwrap_or_else(|| {
        format!("it was looked for in {}", std::path::absolute(folder_of(path)).unwrap_or_default().display())
    })
}

/// Copying a large model out of the system's cache is a tenth of the whole job, so all cores take part.
fn read_in_pieces(path: &Path, most_mib: u64) -> io::Result<Vec<u8>> {
    let size = usize::try_from(fs::metadata(path)?.len()).map_err(io::Error::other)?;
    if size <= PIECE || size as u64 > most_mib << 20 {
        return read_at_most(path, most_mib);
    }
    let mut bytes = bytemuck::try_zeroed_vec(size).map_err(|()| io::ErrorKind::OutOfMemory)?;
    bytes.par_chunks_mut(PIECE).enumerate().try_for_each(|(index, piece)| {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start((index * PIECE) as u64)).and_then(|_| file.read_exact(piece))
    })?;
    Ok(bytes)
}
