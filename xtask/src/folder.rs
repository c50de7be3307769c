//! Folders whose whole content is generated.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

/// Contents by file name.
pub type Files = BTreeMap<String, Vec<u8>>;

pub fn read(folder: &Path) -> Result<Files> {
    let entry = |entry: fs::DirEntry| {
        Ok((entry.file_name().to_string_lossy().into_owned(), fs::read(entry.path())?))
    };
    if folder.exists() {
        fs::read_dir(folder)?.map(|found| entry(found?)).collect()
    } else {
        Ok(Files::new())
    }
}

/// Makes a folder hold exactly some files or, with `check`, fails unless it does.
pub fn update(name: &str, wanted: &Files, check: bool) -> Result<()> {
    let folder = crate::in_root(name);
    let present = read(&folder)?;
    let drifted: BTreeSet<_> = wanted
        .keys()
        .chain(present.keys())
        .filter(|&file| wanted.get(file) != present.get(file))
        .collect();
    ensure!(
        !check || drifted.is_empty(),
        "{name} is out of date; run this task without --check: {drifted:?}"
    );
    fs::create_dir_all(&folder)?;
    for file in &drifted {
        match wanted.get(*file) {
            Some(content) => fs::write(folder.join(file), content)?,
            None => fs::remove_file(folder.join(file))?,
        }
    }
    println!("{name}: {} files, {} changed", wanted.len(), drifted.len());
    Ok(())
}
