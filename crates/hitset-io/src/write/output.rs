//! Output files that are replaced whole or not at all, and never overwrite an input.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use hitset_message::{Fault, FaultKind};
use same_file::Handle;
use tempfile::NamedTempFile;

use super::file_name::Output;
use crate::error::{InputError, Label};
use crate::input::file_and_layer;

/// Devices and pipes cannot be replaced, only written to.
fn is_stream(path: &Path) -> bool {
    let names_a_descriptor =
        ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
    names_a_descriptor || fs::metadata(path).is_ok_and(|about| !about.is_file() && !about.is_dir())
}

/// The file that a path leads to, through any links, whether or not it exists yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let error = match fs::canonicalize(&path) {
            Ok(target) => return Ok(target),
            Err(error) => error,
        };
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(error)?;
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(fs::canonicalize(folder)?.join(name)),
        }
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// The files that reading a path reads.
fn files_read(path: &Path) -> Vec<PathBuf> {
    const BESIDE_A_SHAPEFILE: [&str; 8] = ["shx", "dbf", "prj", "cpg", "SHX", "DBF", "PRJ", "CPG"];
    let (file, _) = file_and_layer(path);
    let is_shapefile = file.extension().is_some_and(|end| end.eq_ignore_ascii_case("shp"));
    let beside = BESIDE_A_SHAPEFILE.iter().filter(|_| is_shapefile);
    beside.map(|end| file.with_extension(end)).chain([file.to_owned()]).collect()
}

fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    if target.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    // Made as any new file is, and so not with the private mode of a temporary one.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".hitset-").make_in(target.parent().unwrap_or(target), create)
}

/// Writes a draft beside a file, and renames it into place once it is complete and on disk. If
/// anything fails, the file stays as it was.
pub fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let write_to = |file: &File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    if is_stream(path) {
        return write_to(&File::options().append(true).open(path)?);
    }
    let target = resolved(path)?;
    let draft = draft_beside(&target)?;
    if let Ok(about) = fs::metadata(&target) {
        draft.as_file().set_permissions(about.permissions())?;
    }
    write_to(draft.as_file())?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Checks a command's output paths before it does any work.
#[derive(Debug)]
pub struct Outputs {
    /// Each file in use, and as what.
    taken: Vec<(PathBuf, &'static str)>,
    /// The same for the standard streams, any of which may be a file.
    streams: Vec<(Handle, &'static str)>,
}

impl Outputs {
    /// For a command that reads these paths, of which `-` is standard input, and that writes to
    /// standard output and standard error.
    pub fn apart_from(inputs: &[&Path]) -> Self {
        let stdin = inputs.iter().any(|&path| path == "-").then(|| (Handle::stdin(), "an input"));
        let written = [
            (Handle::stdout(), "the file that standard output goes to"),
            (Handle::stderr(), "the file that standard error goes to"),
        ];
        let streams = stdin.into_iter().chain(written);
        let files = inputs.iter().flat_map(|path| files_read(path));
        Self {
            taken: files.filter_map(|path| Some((resolved(&path).ok()?, "an input"))).collect(),
            streams: streams.filter_map(|(handle, role)| Some((handle.ok()?, role))).collect(),
        }
    }

    /// As [`claim`](Self::claim), and refuses a name that promises a format in which the output is not written.
    pub fn claim_for(&mut self, output: Output, path: &Path) -> Result<(), InputError> {
        self.claim(path)?;
        output.format(path).map(drop).map_err(|error| {
            Label::of_text(&path.display().to_string())
                .error(None, Fault::new(FaultKind::OutputPath, error))
        })
    }

    /// Refuses a path that cannot be written, or that is an input or an earlier output under any name.
    pub fn claim(&mut self, path: &Path) -> Result<(), InputError> {
        if is_stream(path) {
            return Ok(());
        }
        let refuse = |cause: String| {
            Label::of_text(&path.display().to_string())
                .error(None, Fault::new(FaultKind::OutputPath, cause))
        };
        let cannot = |error: io::Error| refuse(format!("cannot write there: {error}"));
        let target = resolved(path).map_err(cannot)?;
        let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let own = handle(&target);
        let clash = self
            .taken
            .iter()
            .find(|(other, _)| *other == target || (own.is_some() && handle(other) == own))
            .map(|&(_, role)| role);
        let stream = self.streams.iter().find(|(stream, _)| Some(stream) == own.as_ref());
        if let Some(role) = clash.or(stream.map(|&(_, role)| role)) {
            return Err(refuse(format!("this output is also {role}, which it would overwrite")));
        }
        draft_beside(&target).map_err(cannot)?;
        self.taken.push((target, "another output"));
        Ok(())
    }
}
