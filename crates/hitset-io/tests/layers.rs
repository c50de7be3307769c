//! The modules import each other in one direction only.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_in(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn a_module_imports_only_from_the_groups_above_its_own() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let mut groups = HashMap::new();
    for (group, paragraph) in root.split("\n\n").enumerate() {
        let modules =
            paragraph.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
        groups.extend(modules.map(|module| (module, group)));
    }
    let mut imports = 0;
    for (module, group) in &groups {
        for file in files_in(&source.join(module)) {
            let code = fs::read_to_string(&file).unwrap();
            for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
                let Some((_, path)) = line.split_once("crate::") else { continue };
                let imported = path.split([':', ';']).next().unwrap();
                let is_above = groups.get(imported).is_some_and(|other| other < group);
                assert!(is_above || imported == *module, "{}: {line}", file.display());
                imports += 1;
            }
        }
    }
    assert!(imports > groups.len(), "only {imports} imports were found");
}
