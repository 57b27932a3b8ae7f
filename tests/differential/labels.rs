//! Numbers the lines of a generated BASIC program.

use std::collections::HashMap;

/// A line that is only `{label}` names the line after it; elsewhere, `{label}` becomes that number.
pub fn number_lines(text: &str) -> String {
    let (mut numbers, mut statements) = (HashMap::new(), Vec::new());
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        match line.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
            Some(label) => drop(numbers.insert(label, 10 * (statements.len() + 1))),
            None => statements.push(line),
        }
    }
    let mut program = String::new();
    for (index, statement) in statements.iter().enumerate() {
        program += &format!("{} ", 10 * (index + 1));
        for (place, part) in statement.split(['{', '}']).enumerate() {
            match place % 2 {
                0 => program += part,
                // Shrinking may drop a label that is still jumped to. No line has the number 5.
                _ => program += &numbers.get(part).unwrap_or(&5).to_string(),
            }
        }
        program.push('\n');
    }
    program
}
