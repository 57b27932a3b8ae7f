//! The runtime's imports point down only, and no file but the entry point lies outside a floor.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

fn code_of(file: &Path) -> String {
    let text = std::fs::read_to_string(file).unwrap();
    text.lines().map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join("\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty())
}

/// The first word of each path that starts at the crate's root.
fn imports(code: &str) -> Vec<&str> {
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| words(path).next()).collect()
}

#[test]
fn imports_point_down() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let entry = code_of(&root.join("lib.rs"));
    let floors: Vec<&str> = entry.split("mod ").skip(1).filter_map(|it| words(it).next()).collect();
    let mut depths: HashMap<String, usize> =
        floors.iter().enumerate().map(|(depth, &floor)| (floor.into(), depth)).collect();
    // The root passes on all of the two lowest floors. What is not the lowest's is the values'.
    let lowest = code_of(&root.join("resources/mod.rs"));
    depths.extend(words(&lowest).map(|word| (word.into(), floors.len() - 1)));

    for file in sources(&root).iter().filter(|it| it.extension().is_some_and(|it| it == "rs")) {
        let folder = file.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap();
        if folder == "lib.rs" {
            continue;
        }
        let own = floors.iter().position(|&it| it == folder).expect("every file is on a floor");
        for import in imports(&code_of(file)) {
            let depth = depths.get(import).copied().unwrap_or(floors.len() - 2);
            assert!(depth >= own, "{} imports {import} from above", file.display());
        }
    }
}
