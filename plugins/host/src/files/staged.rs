//! Writes outputs so that they are whole or not there.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use mortise_model::Diagnostic;
use tempfile::TempPath;

use crate::files::file_names::folder_of;
use crate::files::stamp::Stamp;

/// Large files are sent on to the disk in pieces of this size.
const PIECE: usize = 8 << 20;

/// Writes a file whole or not at all.
///
/// # Errors
/// If it cannot be written, or is one of the `inputs`.
pub fn write_file<'a>(
    path: &Path,
    content: &[u8],
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Diagnostic> {
    write_files(&[(path, content)], inputs)
}

/// Writes several files, and puts none in its place before all are whole.
///
/// # Errors
/// As for [`write_file`].
pub fn write_files<'a>(
    files: &[(&Path, &[u8])],
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Diagnostic> {
    check_apart(inputs, &files.iter().map(|(path, _)| *path).collect::<Vec<_>>())?;
    let staged = files.iter().map(|(path, content)| Staged::with_content(path, content));
    staged.collect::<Result<Vec<_>, _>>()?.into_iter().try_for_each(Staged::commit)
}

pub(crate) fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot be written: {cause}")).in_file(path.display())
}

/// A device or a pipe, which can be written to but must not be replaced.
pub(crate) fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// The file that a path means, through links and `..`, even if only its folder exists yet.
pub(crate) fn real_path(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|missing| {
        let names_a_file = !path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
        let folder = folder_of(path).canonicalize().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
            _ => error,
        })?;
        Ok(folder.join(path.file_name().filter(|_| names_a_file).ok_or(missing)?))
    })
}

/// Refuses outputs that would replace an input or each other.
pub(crate) fn check_apart<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: &[&Path],
) -> Result<(), Diagnostic> {
    let inputs: Vec<_> = inputs.into_iter().filter_map(|input| input.canonicalize().ok()).collect();
    let mut earlier = Vec::new();
    for output in outputs {
        let real = real_path(output).map_err(|error| unwritable(output, error))?;
        if inputs.contains(&real) {
            return Err(unwritable(output, "it is also an input").with_hint("choose another name for the output"));
        }
        if earlier.contains(&real) {
            return Err(unwritable(output, "two outputs have this name"));
        }
        earlier.push(real);
    }
    Ok(())
}

/// An output that is being written beside its place. Dropped before [`Staged::commit`], it leaves nothing behind.
pub(crate) struct Staged {
    shown: PathBuf,
    file: File,
    /// The temporary file and its destination. A device or a pipe has none, as it must not be replaced.
    pending: Option<(TempPath, PathBuf)>,
    /// What the destination must still be like, if it has been read.
    replaces: Option<Stamp>,
}

impl Staged {
    pub(crate) fn create(path: &Path) -> Result<Self, Diagnostic> {
        Self::open(path).map_err(|error| unwritable(path, error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        match &old {
            Some(old) if old.is_dir() => return Err(io::Error::other("it is a folder")),
            Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            Some(_) if is_device(path) => {
                return Ok(Self {
                    shown: path.to_owned(),
                    file: File::options().write(true).open(path)?,
                    pending: None,
                    replaces: None,
                });
            }
            // On Windows a file that another program has open cannot be replaced, which should not show only at the end.
            Some(_) => drop(File::options().write(true).open(path)?),
            None => {}
        }
        let real = real_path(path)?;
        let mut builder = tempfile::Builder::new();
        let made = builder
            .prefix(".mortise-")
            .suffix(".part")
            .make_in(real.parent().unwrap_or(&real), |path| File::create_new(path));
        let (file, temporary) = made?.into_parts();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { shown: path.to_owned(), file, pending: Some((temporary, real)), replaces: None })
    }

    /// One with this content.
    pub(crate) fn with_content(path: &Path, content: &[u8]) -> Result<Self, Diagnostic> {
        Self::create(path)?.fill(|out| out.write_all(content).map_err(|error| unwritable(path, error)))
    }

    /// It takes its place only if the file there is still as it was read.
    pub(crate) fn replacing(self, stamp: Stamp) -> Self {
        Self { replaces: Some(stamp), ..self }
    }

    pub(crate) fn verify(&self) -> Result<(), Diagnostic> {
        self.replaces.iter().try_for_each(|stamp| stamp.verify(&self.shown))
    }

    /// Writes the content through to the disk.
    pub(crate) fn fill(self, write: impl FnOnce(&mut dyn Write) -> Result<(), Diagnostic>) -> Result<Self, Diagnostic> {
        let (is_file, file, (wake, woken)) = (self.pending.is_some(), &self.file, mpsc::sync_channel(1));
        std::thread::scope(|scope| {
            // The disk takes each piece while the next is made, instead of all of them at the end.
            let syncer = scope.spawn(move || woken.iter().filter(|()| is_file).try_for_each(|()| file.sync_data()));
            let mut out = BufWriter::with_capacity(1 << 16, Pieces { file, unsynced: 0, wake });
            write(&mut out).map_err(|fault| fault.in_file(self.shown.display()))?;
            let flushed = out.flush();
            drop(out);
            let synced = flushed.and(syncer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            synced
                .and_then(|()| if is_file { file.sync_all() } else { Ok(()) })
                .map_err(|error| unwritable(&self.shown, error))
        })?;
        Ok(self)
    }

    pub(crate) fn commit(self) -> Result<(), Diagnostic> {
        // Two programs that save one file take turns, so that the second sees what the first has written. On Windows
        // an open file could not be replaced.
        let takes_turns = cfg!(unix) && self.replaces.is_some();
        let _turn = takes_turns.then(|| File::open(&self.shown).and_then(|old| old.lock().map(|()| old)));
        self.verify()?;
        drop(self.file);
        let Some((temporary, real)) = self.pending else { return Ok(()) };
        // A large file takes a while to delete, which Unix puts off until it is closed. Windows could not replace it.
        let is_large = cfg!(unix) && fs::metadata(&real).is_ok_and(|old| old.len() > PIECE as u64);
        let old = is_large.then(|| File::open(&real));
        temporary.persist(real).map_err(|failure| unwritable(&self.shown, failure.error))?;
        if let Some(Ok(old)) = old {
            rayon::spawn(move || drop(old));
        }
        Ok(())
    }
}

/// A file that says when another piece has been written to it.
struct Pieces<'a> {
    file: &'a File,
    unsynced: usize,
    wake: mpsc::SyncSender<()>,
}

impl Write for Pieces<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.file.write(&bytes[..bytes.len().min(PIECE)])?;
        self.unsynced += written;
        if self.unsynced >= PIECE && self.wake.try_send(()).is_ok() {
            self.unsynced = 0;
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
