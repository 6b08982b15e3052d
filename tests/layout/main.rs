//! The folders of the source keep to their places: see `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module's path from the crate's root.
type Module = Vec<String>;
type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// What each part may import besides itself. The root's own files may import anything.
const DSP: [(&str, &[&str]); 8] = [
    ("base", &[]),
    ("params", &[]),
    ("orientation", &[]),
    ("apo", &[]),
    ("model", &["base", "params"]),
    ("design", &["base", "params", "apo", "model"]),
    ("motion", &["params"]),
    ("render", &["base", "params", "orientation", "model", "motion"]),
];

const PLUGIN: [(&str, &[&str]); 10] = [
    ("bridge", &[]),
    ("folders", &[]),
    ("tracking", &[]),
    ("state", &["tracking"]),
    ("tables", &["folders", "state"]),
    ("listening", &["bridge", "state"]),
    ("instance", &["bridge", "listening", "state", "tables"]),
    ("audio", &["bridge", "instance", "tracking"]),
    ("mix", &["bridge", "errand", "instance", "listening", "state", "tracking"]),
    ("presets", &["folders", "instance", "listening", "mix", "state"]),
];

/// The code of each module in a folder, without its comments and tests.
fn read(folder: &Path, parent: &Module, sources: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.clone();
        module.extend((name != "mod" && name != "lib").then(|| name.to_owned()));
        if name == "tests" {
            continue;
        } else if path.is_dir() {
            read(&path, &module, sources);
        } else {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|&line| line != "mod tests {");
            let code = lines.filter_map(|line| line.split("//").next());
            sources.insert(module, code.collect::<Vec<_>>().join(" "));
        }
    }
}

/// The paths in `code` that start with `crate`, `super` or `self`, each name in braces as its own.
fn paths(code: &str) -> Vec<String> {
    let in_path = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
    let starts = ["crate::", "super::", "self::"].iter().flat_map(|root| code.match_indices(root));
    let mut paths = Vec::new();
    for (start, _) in starts.filter(|&(start, _)| !code[..start].ends_with(in_path)) {
        let rest = code[start..].trim_start_matches(in_path);
        let stem = &code[start..code.len() - rest.len()];
        let names = rest.strip_prefix('{').and_then(|rest| rest.split('}').next());
        let names = names.filter(|_| stem.ends_with("::")).unwrap_or_default();
        paths.extend(names.split(',').map(|name| format!("{stem}{}", name.trim())));
    }
    paths
}

/// The modules that each one names, in the crate in this folder of the workspace.
fn imports(folder: &str) -> Imports {
    let mut sources = BTreeMap::new();
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).join("src"),
        &Vec::new(),
        &mut sources,
    );
    let resolve = |from: &Module, path: &str| {
        let mut module = from.clone();
        for step in path.split("::") {
            match step {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                name => module.push(name.to_owned()),
            }
        }
        while !sources.contains_key(&module) {
            module.pop();
        }
        module
    };
    let named_by = |(from, code): (&Module, &String)| {
        let modules = paths(code).into_iter().map(|path| resolve(from, &path));
        (from.clone(), modules.filter(|module| module != from).collect())
    };
    sources.iter().map(named_by).collect()
}

fn assert_layers(imports: &Imports, layers: &[(&str, &[&str])]) {
    for (part, allowed) in layers {
        let is_inside = |module: &Module| module.first().is_some_and(|top| top == part);
        assert!(imports.keys().any(is_inside), "there is no {part}");
        for (from, modules) in imports.iter().filter(|(from, _)| is_inside(from)) {
            for module in modules.iter().filter(|module| !is_inside(module)) {
                let top = module.first().map_or("the root", String::as_str);
                assert!(allowed.contains(&top), "{} imports from {top}", from.join("::"));
            }
        }
    }
}

/// Takes away the modules that import none of the others, or that none imports. A circle stays.
fn assert_no_circle(mut left: Imports) {
    while let Some(end) = left.keys().find(|&module| {
        !left[module].iter().any(|other| left.contains_key(other))
            || !left.values().any(|others| others.contains(module))
    }) {
        left.remove(&end.clone());
    }
    assert!(left.is_empty(), "there is a circle among {:?}", left.keys());
}

#[test]
fn design_and_render_meet_only_in_the_model() {
    assert_layers(&imports("dsp"), &DSP);
}

#[test]
fn no_modules_of_the_engine_import_each_other() {
    assert_no_circle(imports("dsp"));
}

#[test]
fn each_part_of_the_plugin_knows_only_those_below_it() {
    assert_layers(&imports("plugin"), &PLUGIN);
}

#[test]
fn no_modules_of_an_instance_or_the_mix_import_each_other() {
    let mut imports = imports("plugin");
    let parts = ["audio", "bridge", "instance", "listening", "mix", "presets", "tables"];
    imports.retain(|module, _| module.first().is_some_and(|top| parts.contains(&top.as_str())));
    assert_no_circle(imports);
}
