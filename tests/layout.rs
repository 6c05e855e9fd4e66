//! The modules use each other only as the code map says.

mod support;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use support::*;

/// Each uses only those in later rows.
#[rustfmt::skip]
const LAYERS: &[&[&str]] = &[
    &["cli"], &["grade", "debug", "lsp", "playground"], &["host"], &["api"], &["transform"], &["dump", "report", "import"], &["draw"], &["opt"],
    &["eval", "backend", "machine"], &["grammar", "audit"], &["parse", "ir"], &["text"],
];

/// The paths that a `use` tree names, as in `a::{b, c::{d, e}}`.
fn paths(tree: &str) -> Vec<String> {
    let Some(close) = tree.find('}') else {
        return tree.split(',').map(|it| it.trim().into()).collect();
    };
    let open = tree[..close].rfind('{').unwrap();
    let start = tree[..open].rfind([',', '{']).map_or(0, |at| at + 1);
    let items = tree[open + 1..close].split(',').map(str::trim).filter(|item| !item.is_empty());
    let spread = Vec::from_iter(items.map(|item| format!("{}{item}", tree[start..open].trim())));
    paths(&[&tree[..start], &spread.join(","), &tree[close + 1..]].concat())
}

/// By module: the modules that its file takes names from. Each is a path without an extension.
fn imports() -> BTreeMap<PathBuf, Vec<PathBuf>> {
    let root = repository_file("src");
    let is_module =
        |path: &Path| root.join(path).is_dir() || root.join(path).with_extension("rs").exists();
    let is_code = |file: &PathBuf| file.extension().unwrap() == "rs" && !file.ends_with("tests.rs");
    let entry = |file: PathBuf| {
        let own = file.strip_prefix(&root).unwrap().with_extension("");
        let own = if own.ends_with("mod") { own.parent().unwrap().into() } else { own };
        let text = std::fs::read_to_string(&file).unwrap().replace("\npub use ", "\nuse ");
        let trees = text.split("\nuse ").skip(1).map(|rest| rest.split(';').next().unwrap());
        let resolve = |path: String| {
            let mut module = own.clone();
            for part in path.split("::") {
                match part {
                    "crate" => module.clear(),
                    "super" => _ = module.pop(),
                    // Where file names ignore case, the type `Backend` would pass for a module.
                    _ if part.starts_with(char::is_uppercase) => break,
                    _ if is_module(&module.join(part)) => module.push(part),
                    _ => break,
                }
            }
            // What the crate's root offers is the library's.
            if module == Path::new("") { "api".into() } else { module }
        };
        let used = trees.flat_map(paths).map(resolve).filter(|module| *module != own).collect();
        (own, used)
    };
    files_under(&root).into_iter().filter(is_code).map(entry).collect()
}

#[test]
fn each_layer_uses_only_those_below() {
    let top = |module: &Path| module.iter().next().unwrap().to_str().unwrap().to_string();
    let layer = |module: &Path| {
        LAYERS.iter().position(|row| row.contains(&&*top(module))).expect("a layer")
    };
    let imports = imports();
    for (module, used) in
        imports.iter().filter(|(module, _)| !["lib", "main", "primitives"].contains(&&*top(module)))
    {
        for other in used.iter().filter(|other| top(other) != top(module)) {
            assert!(layer(other) > layer(module), "{module:?} uses {other:?}");
        }
    }
    assert!(imports[Path::new("cli/test")].contains(&"grade/cases".into()));
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    left.retain(|module, _| {
        ["cli", "host", "backend/ewvm"].iter().any(|it| module.starts_with(it))
    });
    while let Some(free) =
        left.keys().find(|&own| !left[own].iter().any(|it| left.contains_key(it)))
    {
        left.remove(&free.clone());
    }
    assert_eq!(left, BTreeMap::new());
}
