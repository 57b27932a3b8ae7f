//! A stack machine for the POLIZ of EXPR. It shares no code with the engine.

use std::collections::HashMap;

/// The top-level code, or a function's.
#[derive(Default)]
struct Code<'a> {
    parameter: &'a str,
    /// Without the labels.
    tokens: Vec<&'a str>,
    labels: HashMap<&'a str, usize>,
    /// Where each line starts.
    lines: Vec<usize>,
    /// The depth after each token, as the verbose dump has it.
    depths: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Item<'a> {
    Number(u128),
    /// A place, a label or a function.
    Word(&'a str),
}

/// The code under each title, where the top level has none. The two dumps must agree.
fn load<'a>(dump: &'a str, verbose: &str) -> HashMap<&'a str, Code<'a>> {
    let mut sections = vec![("", Code::default())];
    for line in dump.lines() {
        if let Some((title, parameter)) = line.strip_suffix("):").and_then(|it| it.split_once('('))
        {
            sections.push((title, Code { parameter, ..Code::default() }));
            continue;
        }
        let (_, code) = sections.last_mut().unwrap();
        code.lines.push(code.tokens.len());
        for token in line.split(' ') {
            match token.strip_suffix(':') {
                Some(label) => assert_eq!(code.labels.insert(label, code.tokens.len()), None),
                None => code.tokens.push(token),
            }
        }
    }
    let mut rows = verbose.lines().skip(1).filter(|row| !row.ends_with("):"));
    for (_, code) in &mut sections {
        for (address, &token) in (1..).zip(&code.tokens) {
            let row: Vec<&str> = rows.next().unwrap().split_whitespace().collect();
            let shown = code.labels.get(token).map_or(token.to_owned(), |at| (at + 1).to_string());
            assert_eq!((row[0].parse(), row[3]), (Ok(address), &*shown));
            code.depths.push(row[1].parse().unwrap());
        }
    }
    assert_eq!(rows.next(), None);
    sections.into_iter().collect()
}

/// What the dumped program prints, and how each of its errors starts.
pub fn run(dump: &str, verbose: &str, input: &[u128]) -> (String, Vec<String>) {
    let sections = load(dump, verbose);
    let (globals, output) = (HashMap::new(), String::new());
    let mut machine = Machine { sections: &sections, globals, input: input.iter(), output };
    let main = &sections[""];
    let ends = main.lines.iter().skip(1).copied().chain([main.tokens.len()]);
    let lines = main.lines.iter().zip(ends);
    let failures =
        lines.filter_map(|(&start, end)| machine.run(main, start..end, 0).err()).collect();
    (machine.output, failures)
}

struct Machine<'a> {
    sections: &'a HashMap<&'a str, Code<'a>>,
    globals: HashMap<&'a str, Item<'a>>,
    input: std::slice::Iter<'a, u128>,
    output: String,
}

fn number(stack: &mut Vec<Item<'_>>) -> u128 {
    let Some(Item::Number(number)) = stack.pop() else { panic!("no number is on top") };
    number
}

fn word<'a>(stack: &mut Vec<Item<'a>>) -> &'a str {
    let Some(Item::Word(word)) = stack.pop() else { panic!("no word is on top") };
    word
}

fn binary(operator: &str, left: u128, right: u128) -> Result<u128, &'static str> {
    Ok(match operator {
        "+" => left + right,
        "-" => left.checked_sub(right).ok_or("Negative result")?,
        "*" => left * right,
        "/" => left.checked_div(right).ok_or("Division by zero")?,
        "%" => left.checked_rem(right).ok_or("Division by zero")?,
        "==" => (left == right).into(),
        "!=" => (left != right).into(),
        "<" => (left < right).into(),
        "<=" => (left <= right).into(),
        ">" => (left > right).into(),
        ">=" => (left >= right).into(),
        _ => panic!("'{operator}' is not in the manual"),
    })
}

impl<'a> Machine<'a> {
    fn run(
        &mut self,
        code: &Code<'a>,
        mut part: std::ops::Range<usize>,
        argument: u128,
    ) -> Result<u128, String> {
        let mut stack = Vec::new();
        while let Some(at) = part.next() {
            match code.tokens[at] {
                "return" => return Ok(number(&mut stack)),
                jump @ ("!" | "!F") => {
                    let target = code.labels[word(&mut stack)];
                    if jump == "!" || number(&mut stack) == 0 {
                        part.start = target;
                    }
                }
                label if code.labels.contains_key(label) => stack.push(Item::Word(label)),
                name if name == code.parameter => stack.push(Item::Number(argument)),
                token => self.step(token, &mut stack)?,
            }
            assert_eq!(stack.len(), code.depths[at], "the depth after token {}", at + 1);
        }
        assert!(stack.is_empty() && code.parameter.is_empty(), "the code stops short");
        Ok(0)
    }

    fn step(&mut self, token: &'a str, stack: &mut Vec<Item<'a>>) -> Result<(), String> {
        let result = match token {
            ":=" => {
                let value = stack.pop().unwrap();
                self.globals.insert(word(stack), value);
                None
            }
            "read" => {
                let value = *self.input.next().ok_or("Invalid input")?;
                self.globals.insert(word(stack), Item::Number(value));
                None
            }
            "print" => {
                self.output += &format!("{}\n", number(stack));
                None
            }
            "not" => Some(Item::Number((number(stack) == 0).into())),
            _ if let Some(name) = token.strip_prefix(['&', '@']) => Some(Item::Word(name)),
            _ if let Ok(number) = token.parse() => Some(Item::Number(number)),
            _ if let Some(name) = token.strip_suffix("/1") => {
                let Some(&Item::Word(title)) = self.globals.get(name) else {
                    return Err(format!("Undefined function '{name}'"));
                };
                let code = &self.sections[title];
                Some(Item::Number(self.run(code, 0..code.tokens.len(), number(stack))?))
            }
            _ if token.starts_with(char::is_lowercase) => {
                Some(*self.globals.get(token).ok_or(format!("Undefined variable '{token}'"))?)
            }
            _ => {
                let (right, left) = (number(stack), number(stack));
                Some(Item::Number(binary(token, left, right)?))
            }
        };
        stack.extend(result);
        Ok(())
    }
}
