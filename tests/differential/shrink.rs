//! Makes a failing program small: first by simpler choices, then by dropping lines.

use crate::derivation::Derivation;
use crate::grammar::Grammar;

/// The way from the root to a node: which use, and which of its repetitions.
type Path = Vec<(usize, usize)>;

/// The text of a small program for which `fails` holds, as it does for `program`.
pub fn shrink<'g>(
    grammar: &'g Grammar,
    mut program: Derivation<'g>,
    fails: impl Fn(&str) -> bool,
) -> String {
    loop {
        let before = program.text().len();
        simplify(grammar, &mut program, &mut Vec::new(), &fails);
        if program.text().len() == before {
            return drop_lines(&program.text(), &fails);
        }
    }
}

fn at<'a, 'g>(root: &'a mut Derivation<'g>, path: &Path) -> &'a mut Derivation<'g> {
    path.iter().fold(root, |node, &(used, item)| &mut node.uses[used][item])
}

/// Simplifies the node at `path`, and then those below it.
fn simplify<'g>(
    grammar: &'g Grammar,
    root: &mut Derivation<'g>,
    path: &mut Path,
    fails: &impl Fn(&str) -> bool,
) {
    let node = at(root, path).clone();
    let mut candidates = vec![node.simplest(grammar)];
    nested_in(&node, node.rule, &mut candidates);
    candidates.into_iter().any(|candidate| replace(root, path, candidate, fails));

    for used in 0..at(root, path).uses.len() {
        for item in (0..at(root, path).uses[used].len()).rev() {
            let mut shorter = at(root, path).clone();
            shorter.uses[used].remove(item);
            if shorter.uses[used].is_empty() || !replace(root, path, shorter, fails) {
                path.push((used, item));
                simplify(grammar, root, path, fails);
                path.pop();
            }
        }
    }
}

/// Collects the outermost derivations of `rule` below `node`.
fn nested_in<'g>(node: &Derivation<'g>, rule: &str, found: &mut Vec<Derivation<'g>>) {
    for child in node.children() {
        if child.rule == rule { found.push(child.clone()) } else { nested_in(child, rule, found) }
    }
}

/// Puts `candidate` at `path` if the program then is shorter and still fails.
fn replace<'g>(
    root: &mut Derivation<'g>,
    path: &Path,
    candidate: Derivation<'g>,
    fails: &impl Fn(&str) -> bool,
) -> bool {
    let before = root.text().len();
    let old = std::mem::replace(at(root, path), candidate);
    let text = root.text();
    let better = text.len() < before && fails(&text);
    if !better {
        *at(root, path) = old;
    }
    better
}

fn drop_lines(text: &str, fails: &impl Fn(&str) -> bool) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    for run in [1, 8, 7, 6, 5, 4, 3, 2, 1] {
        for start in (0..lines.len()).rev() {
            let Some(rest) = lines.get(start + run..) else { continue };
            let fewer = [&lines[..start], rest].concat();
            if fails(&fewer.join("\n")) {
                lines = fewer;
            }
        }
    }
    lines.join("\n")
}
