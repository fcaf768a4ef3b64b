//! A building's file, plain or packed as `.ifczip`.

use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};

use mortise_ifc_bridge::Building;
use mortise_model::Diagnostic;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{System, ZipArchive, ZipWriter};

use crate::files::input::read_up_to;
use crate::has_extension;

/// It also keeps the number of instances within 32 bits.
const MOST_MIB: u64 = 16 << 10;
const MOST_UNPACKED_GIB: u64 = 4;

/// The building in a file, which may be a ZIP archive whatever its name says.
///
/// # Errors
/// If it cannot be read, or is not one IFC model.
pub fn open_model(path: &Path) -> Result<Building, Diagnostic> {
    open_model_in(path, None)
}

/// Like [`open_model`], for a file whose text is in the code page of this name, such as `gb18030`.
///
/// # Errors
/// As for `open_model`, or if there is no such code page.
pub fn open_model_in(path: &Path, code_page: Option<&str>) -> Result<Building, Diagnostic> {
    let page = code_page.map(step_express::part21::CodePage::named).transpose()?;
    Building::read_in(read_model(path)?, &path.to_string_lossy(), page)
}

/// The IFC text in a file, unpacked if need be.
///
/// # Errors
/// If it cannot be read, or is an archive without exactly one model.
pub fn read_model(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    ModelFile::read(path).map(|(_, text)| text)
}

/// How a model was stored, so that it can be stored alike.
pub(crate) struct ModelFile {
    path: PathBuf,
    archive: Option<Archive>,
}

struct Archive {
    bytes: Vec<u8>,
    /// The position of the model among the members.
    model: usize,
}

impl ModelFile {
    /// The file and the IFC text in it.
    pub(crate) fn read(path: &Path) -> Result<(Self, Vec<u8>), Diagnostic> {
        Self::unpack(path, read_up_to(path, MOST_MIB)?)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The same for a file whose content is at hand.
    pub(crate) fn unpack(path: &Path, bytes: Vec<u8>) -> Result<(Self, Vec<u8>), Diagnostic> {
        if bytes.len() as u64 > MOST_MIB << 20 {
            return Err(Diagnostic::new(format!("a model may have at most {MOST_MIB} MiB")).in_file(path.display()));
        }
        if !matches!(bytes[..], [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]) {
            return Ok((Self { path: path.to_owned(), archive: None }, bytes));
        }
        let (model, text) = unpack(&bytes).map_err(|fault| fault.in_file(path.display()))?;
        Ok((Self { path: path.to_owned(), archive: Some(Archive { bytes, model }) }, text))
    }

    /// Sends what `model` writes to `out`: packed if `output` is named like an archive, or replaces this one.
    pub(crate) fn write(
        &self,
        output: &Path,
        out: &mut dyn Write,
        model: impl Fn(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let is_named = has_extension(output, &["ifczip", "zip"]);
        if is_named || self.archive.is_some() && output == self.path {
            out.write_all(&self.pack(model)?)
        } else {
            model(out)
        }
    }

    fn pack(&self, model: impl Fn(&mut dyn Write) -> io::Result<()>) -> ZipResult<Vec<u8>> {
        let mut packed = ZipWriter::new(Cursor::new(Vec::new())).set_auto_large_file();
        let add_model = |packed: &mut ZipWriter<_>, name: &str| -> ZipResult<()> {
            // Neither the clock nor the operating system may show in the bytes.
            packed.start_file(name, SimpleFileOptions::DEFAULT.system(System::Unix))?;
            let mut blocks = Blocks { out: packed, pending: Vec::new() };
            model(&mut blocks)?;
            Ok(blocks.out.write_all(&blocks.pending)?)
        };
        if let Some(archive) = &self.archive {
            let mut old = ZipArchive::new(Cursor::new(&archive.bytes))?;
            packed.set_raw_comment(old.comment().into())?;
            for position in 0..old.len() {
                let member = old.by_index_raw(position)?;
                if position == archive.model {
                    add_model(&mut packed, &member.name()?)?;
                } else {
                    packed.raw_copy_file(member)?;
                }
            }
        } else {
            add_model(&mut packed, &format!("{}.ifc", self.path.file_stem().unwrap_or_default().display()))?;
        }
        Ok(packed.finish()?.into_inner())
    }
}

/// Passes text on in blocks of one size, because what the compressor makes depends on how it is fed.
struct Blocks<W> {
    out: W,
    pending: Vec<u8>,
}

impl<W: Write> Write for Blocks<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const SIZE: usize = 1 << 16;
        let taken = bytes.len().min(SIZE - self.pending.len());
        self.pending.extend_from_slice(&bytes[..taken]);
        if self.pending.len() == SIZE {
            self.out.write_all(&self.pending)?;
            self.pending.clear();
        }
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn unpack(bytes: &[u8]) -> Result<(usize, Vec<u8>), Diagnostic> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let names: Vec<String> = archive.file_names().map(|name| name.unwrap_or_default().into_owned()).collect();
    let position = find_model(&names)?;
    let member = archive.by_index(position).map_err(unreadable)?;
    let size = member.size();
    let mut text = Vec::new();
    let room = usize::try_from(size).ok().filter(|_| size <= MOST_UNPACKED_GIB << 30);
    if room.is_none_or(|room| text.try_reserve_exact(room).is_err()) {
        let fault = Diagnostic::new(format!("{} is too large to unpack: {size} bytes", names[position]));
        return Err(fault.with_hint(format!("a packed model has at most {MOST_UNPACKED_GIB} GiB; unpack it yourself")));
    }
    // The one byte more reaches the end, where the checksum is tested, and shows a size that was understated.
    member.take(size + 1).read_to_end(&mut text).map_err(unreadable)?;
    if text.len() as u64 != size {
        return Err(unreadable(format!("{} does not have the size that the archive states", names[position])));
    }
    Ok((position, text))
}

fn unreadable(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the ZIP archive cannot be unpacked: {cause}"))
        .with_hint("export or download it again, or unpack it yourself")
}

/// Where there is only ifcXML, that is taken, so that the reader says what it is.
fn find_model(names: &[String]) -> Result<usize, Diagnostic> {
    // macOS packs the attributes of `a.ifc` as `._a.ifc`.
    let is_content = |name: &str| !name.rsplit(['/', '\\']).next().is_some_and(|name| name.starts_with("._"));
    let ending = |extension: &str| -> Vec<usize> {
        (0..names.len()).filter(|at| is_content(&names[*at]) && has_extension(&names[*at], &[extension])).collect()
    };
    match ending("ifc")[..] {
        [only] => Ok(only),
        [] => ending("ifcxml").first().copied().ok_or_else(|| Diagnostic::new("this ZIP archive holds no .ifc file")),
        ref several => {
            let shown: Vec<_> = several.iter().take(5).map(|at| names[*at].as_str()).collect();
            let cause = format!("this ZIP archive holds {} IFC files: {}", several.len(), shown.join(", "));
            Err(Diagnostic::new(cause).with_hint("unpack it and name the one that you mean"))
        }
    }
}
