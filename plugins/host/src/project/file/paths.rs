//! The paths in a project file, which are relative to its folder so that the folder can be moved.

use std::path::{Component, Path, PathBuf};

use mortise_model::Diagnostic;

use crate::files::file_names::folder_of;
use crate::has_extension;

/// A project file may come from somebody else, and must not make Mortise replace a file of another kind.
const OUTPUTS: [(&str, &[&str]); 6] = [
    ("output", &["ifc", "ifczip", "zip"]),
    ("step", &["step", "stp", "p21"]),
    ("assemblies", &["step", "stp", "p21"]),
    ("reports", &["html", "htm", "xlsx"]),
    ("tenders", &["html", "htm", "xlsx"]),
    ("issues", &["bcf", "bcfzip"]),
];

/// Refuses a path that will not do under this key.
pub(super) fn check(key: &str, path: &Path) -> Result<(), Diagnostic> {
    match OUTPUTS.iter().find(|(output, _)| *output == key) {
        Some((_, extensions)) if !has_extension(path, extensions) => Err(Diagnostic::new(format!(
            "in a project, the name for `{key}` ends in .{}, and {} does not",
            extensions.join(" or ."),
            path.display()
        ))),
        _ => Ok(()),
    }
}

fn is_address(text: &str) -> bool {
    text.contains("://")
}

/// The file that `written` means in the project file at `file`.
pub(super) fn resolve(written: &str, file: &Path) -> PathBuf {
    if is_address(written) {
        return written.into();
    }
    let written = PathBuf::from(written.replace('\\', "/"));
    let inner: PathBuf = written.components().filter(|part| *part != Component::CurDir).collect();
    file.parent().unwrap_or(Path::new("")).join(inner)
}

/// `path` as the project file at `file` writes it.
pub(super) fn relative(path: &Path, file: &Path) -> Result<String, Diagnostic> {
    let unusable =
        |cause: &dyn std::fmt::Display| Diagnostic::new(format!("{} cannot be named in it: {cause}", path.display()));
    let text = path.to_str().ok_or_else(|| unusable(&"that name is not Unicode"))?;
    if is_address(text) {
        return Ok(text.to_owned());
    }
    // Only the folders are resolved: the file may not exist yet, or may be a link that the user wants to keep.
    let real_folder = |path: &Path| dunce::canonicalize(folder_of(path));
    let base = real_folder(file).map_err(|error| Diagnostic::new(format!("its folder cannot be used: {error}")))?;
    let target = real_folder(path).map_err(|error| unusable(&error))?.join(path.file_name().unwrap_or_default());
    // A linked folder keeps its name, unless `..` would then lead elsewhere.
    let is_target = |path: &PathBuf| real_folder(&base.join(path)).is_ok_and(|it| Some(&*it) == target.parent());
    let as_typed = lexically_relative(path, folder_of(file)).filter(is_target);
    let shortest = as_typed.or_else(|| pathdiff::diff_paths(&target, &base)).unwrap_or(target);
    let shortest = shortest.to_str().ok_or_else(|| unusable(&"its folder's name is not Unicode"))?;
    Ok(shortest.replace(std::path::MAIN_SEPARATOR, "/"))
}

fn lexically_relative(path: &Path, folder: &Path) -> Option<PathBuf> {
    pathdiff::diff_paths(std::path::absolute(path).ok()?, std::path::absolute(folder).ok()?)
}
