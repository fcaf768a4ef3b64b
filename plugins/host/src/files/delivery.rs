//! The folder of an export, which appears whole, with its manifest, or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use mortise_model::Diagnostic;
use rayon::prelude::*;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::files::staged::unwritable;
use crate::is_device_name;

const MANIFEST: &str = "manifest.json";
const MANIFEST_FORMAT: &str = "mortise-export";
const MANIFEST_VERSION: u64 = 1;
/// More than there are cores, because files that wait for the disk together share the wait.
const SYNCING_THREADS: usize = 16;

/// A folder that is being filled beside its place. Threads may share it.
#[derive(Debug)]
pub struct Delivery {
    shown: PathBuf,
    place: PathBuf,
    aside: TempDir,
    folder: PathBuf,
}

impl Delivery {
    pub(crate) fn open(path: &Path) -> Result<Self, Diagnostic> {
        let open = || {
            let place = dunce::canonicalize(path).or_else(|_| std::path::absolute(path))?;
            check_replaceable(&place)?;
            let parent = place.parent().ok_or_else(|| io::Error::other("it is the root folder"))?;
            let aside = tempfile::Builder::new()
                .prefix(".mortise-")
                .suffix(".part")
                .tempdir_in(parent)
                .map_err(|error| error.kind())?;
            let folder = aside.path().join("new");
            fs::create_dir(&folder).map(|()| Self { shown: path.to_owned(), place, aside, folder })
        };
        open().map_err(|error| unwritable(path, error))
    }

    pub(crate) fn replaces_earlier(&self) -> bool {
        self.place.join(MANIFEST).exists()
    }

    /// Where the files are meanwhile, for a program that writes them itself.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Adds a file.
    ///
    /// # Errors
    /// If `name` is more than a plain file name or is taken, or the file cannot be written.
    pub fn add(&self, name: &str, content: &[u8]) -> Result<(), Diagnostic> {
        let add = || {
            if name.contains(['/', '\\', ':']) || name.starts_with('.') || is_device_name(name) {
                return Err(io::Error::other("that is not a plain file name"));
            }
            fs::File::create_new(self.folder.join(name))?.write_all(content)
        };
        add().map_err(|error| unwritable(&self.shown.join(name), error))
    }

    /// Writes the manifest, with `about` in it, and moves the folder into place. Returns the names of the files.
    pub(crate) fn finish(self, about: &Value) -> Result<Vec<String>, Diagnostic> {
        let finish = || {
            let mut names = files_in(&self.folder)?;
            names.sort();
            if names.iter().any(|name| name.eq_ignore_ascii_case(MANIFEST)) {
                return Err(io::Error::other(format!(
                    "the format has written {MANIFEST}, which is Mortise's own file"
                )));
            }
            let describe = |name: &String| {
                let content = fs::read(self.folder.join(name))?;
                // The earlier export is about to go. A plugin may have made its file read-only, and must then see to this.
                fs::File::options().write(true).open(self.folder.join(name)).map_or(Ok(()), |file| file.sync_data())?;
                Ok(json!({"name": name, "bytes": content.len(), "sha256": format!("{:x}", Sha256::digest(&content))}))
            };
            let pool = rayon::ThreadPoolBuilder::new().num_threads(SYNCING_THREADS.min(names.len())).build();
            let pool = pool.map_err(io::Error::other)?;
            let files = pool.install(|| names.par_iter().map(describe).collect::<io::Result<Vec<_>>>())?;
            let manifest =
                json!({"format": MANIFEST_FORMAT, "version": MANIFEST_VERSION, "export": about, "files": files});
            let mut file = fs::File::create_new(self.folder.join(MANIFEST))?;
            file.write_all(format!("{manifest:#}\n").as_bytes()).and_then(|()| file.sync_all())?;
            drop(file);
            self.replace().map(|()| names)
        };
        finish().map_err(|error: io::Error| unwritable(&self.shown, error))
    }

    fn replace(&self) -> io::Result<()> {
        let old = self.aside.path().join("old");
        check_replaceable(&self.place)?;
        if self.place.exists() {
            fs::rename(&self.place, &old)?;
        }
        fs::rename(&self.folder, &self.place).inspect_err(|_| _ = fs::rename(&old, &self.place))
    }
}

/// With `/` between folders.
fn files_in(folder: &Path) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.file_type()?.is_dir() {
            names.extend(files_in(&entry.path())?.into_iter().map(|inner| format!("{name}/{inner}")));
        } else {
            names.push(name);
        }
    }
    Ok(names)
}

/// Only an earlier export that nobody has touched makes way.
fn check_replaceable(place: &Path) -> io::Result<()> {
    if !place.exists() {
        return Ok(());
    }
    if std::env::current_dir().and_then(dunce::canonicalize).is_ok_and(|here| here.starts_with(place)) {
        return Err(io::Error::other("it is the working folder, which cannot be replaced; name a new one"));
    }
    let manifest: Value =
        fs::read(place.join(MANIFEST)).ok().and_then(|text| serde_json::from_slice(&text).ok()).unwrap_or_default();
    if manifest["format"] == MANIFEST_FORMAT && manifest["version"].as_u64() > Some(MANIFEST_VERSION) {
        return Err(io::Error::other("it holds an export of a newer release of Mortise; name a new folder"));
    }
    let listed = manifest["files"].as_array().into_iter().flatten();
    let listed: rustc_hash::FxHashMap<_, _> =
        listed.filter_map(|file| file["name"].as_str().zip(file["sha256"].as_str())).collect();
    let is_ours = |name: &String| match listed.get(&**name) {
        Some(sum) => fs::read(place.join(name)).is_ok_and(|content| format!("{:x}", Sha256::digest(content)) == *sum),
        None => name == MANIFEST && manifest["format"] == MANIFEST_FORMAT,
    };
    match files_in(place)?.par_iter().find_first(|name| !is_ours(name)) {
        Some(name) => Err(io::Error::other(format!(
            "it holds {name}, which is not from an earlier export as it stands; name a new folder"
        ))),
        None => Ok(()),
    }
}
