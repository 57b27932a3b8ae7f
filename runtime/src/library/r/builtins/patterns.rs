//! Searching, splitting and replacing by patterns.

use super::toolkit::*;
use crate::library::r::model::pattern::{Groups, Pattern, Syntax};
use crate::library::rbasic::draft::Draft;
use std::ops::Range;

const SEARCH: [&str; 6] = ["pattern", "text", "ignore.case", "perl", "fixed", "useBytes"];
const REPLACE: [&str; 7] =
    ["pattern", "replacement", "x", "ignore.case", "perl", "fixed", "useBytes"];

pub static BUILTINS: &[Declaration] = &[
    builtin!("strsplit", ["x", "split", "fixed", "perl", "useBytes"], split),
    builtin!("grepl", ["pattern", "x", "ignore.case", "perl", "fixed", "useBytes"], |vm, call| {
        let [pattern, x, ignores_case, perl, fixed, in_bytes] = call.named();
        check_bytes(vm, in_bytes, [pattern, x])?;
        let (pattern, all) = (compiled(vm, pattern, [ignores_case, perl, fixed])?, x.texts(vm)?);
        let test = |it: &Str| match (&pattern, it) {
            (None, _) => Ok(Truth::Null),
            (_, None) => Ok(Truth::False),
            (Some(pattern), Some(text)) => Ok(pattern.find(text, 0)?.is_some().into()),
        };
        crate::vector::paced::try_tabulate(vm, all.len(), |at| test(&all[at])).map(Value::vector)
    }),
    builtin!("sub", REPLACE, |vm, call| substitute(vm, call, 1)),
    builtin!("gsub", REPLACE, |vm, call| substitute(vm, call, usize::MAX)),
    builtin!("regexpr", SEARCH, |vm, call| {
        let search = Search::of(vm, call)?;
        let first = |text: &Str| {
            text.as_ref().map(|text| Ok(search.places(text, 1)?.remove(0))).transpose()
        };
        let found = search.texts.iter().map(first).collect::<Result<Vec<_>>>()?;
        search.positions(&found, search.texts.iter().flatten().all(Text::is_ascii))
    }),
    builtin!("gregexpr", SEARCH, |vm, call| {
        Search::of(vm, call)?.each(vm, |search, text| {
            let found: Vec<_> = search.places(text, usize::MAX)?.into_iter().map(Some).collect();
            search.positions(&found, text.is_ascii())
        })
    }),
    builtin!("regexec", SEARCH, |vm, call| {
        let is_reversed = call.named::<4>()[3].flag()?;
        Search { shows_groups: false, is_reversed, ..Search::of(vm, call)? }.each(
            vm,
            |search, text| {
                let groups = search.places(text, 1)?.remove(0);
                let count = if groups[0][0] < 0.0 { 1 } else { groups.len() };
                search.positions(
                    &groups[..count].iter().map(|&it| Some([it].into())).collect::<Vec<_>>(),
                    text.is_ascii(),
                )
            },
        )
    }),
];

fn syntax(perl: Argument, fixed: Argument) -> Result<Syntax> {
    Ok(match (fixed.flag()?, perl.flag()?) {
        (true, _) => Syntax::Fixed,
        (_, true) => Syntax::Perl,
        _ => Syntax::Posix,
    })
}

/// Refuses `useBytes` where bytes are not characters.
fn check_bytes(vm: &mut Vm, in_bytes: Argument, strings: [Argument; 2]) -> Result<()> {
    for all in strings {
        if in_bytes.flag()? && !all.texts(vm)?.iter().flatten().all(Text::is_ascii) {
            return Err(in_bytes.unsupported());
        }
    }
    Ok(())
}

/// The pattern of a call, unless it is NA.
fn compiled(
    vm: &mut Vm,
    pattern: Argument,
    [ignores_case, perl, fixed]: [Argument; 3],
) -> Result<Option<Pattern>> {
    let all = pattern.texts(vm)?;
    if all.len() > 1 {
        warn(vm, "argument 'pattern' has length > 1 and only the first element will be used")?;
    }
    let text = all.first().ok_or_else(|| pattern.invalid())?;
    text.as_ref()
        .map(|text| Pattern::new(vm, text, syntax(perl, fixed)?, ignores_case.flag()?))
        .transpose()
}

fn letter_at(text: &str, at: usize) -> &str {
    &text[at..text.ceil_char_boundary((at + 1).min(text.len()))]
}

fn split(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, separators, fixed, perl, in_bytes] = call.named();
    check_bytes(vm, in_bytes, [separators, x])?;
    let all = Str::borrowed(x.value()?).ok_or_else(|| fail("non-character argument"))?;
    let (separators, mut results) = (separators.texts(vm)?, memory::with_capacity(all.len())?);
    for (at, text) in all.iter().enumerate() {
        vm.poll()?;
        let separator =
            separators.get(at % separators.len().max(1)).map_or(Some(""), Option::as_deref);
        let (Some(mut rest), Some(separator)) = (text.as_deref(), separator) else {
            results.push(Value::vector(vec![text.clone()]));
            continue;
        };
        let (pattern, mut parts) =
            (Pattern::new(vm, separator, syntax(perl, fixed)?, false)?, Vec::new());
        while !rest.is_empty() {
            let found = if separator.is_empty() { Some(0..0) } else { pattern.find(rest, 0)? };
            let Range { start, end } = match found {
                None => rest.len()..rest.len(),
                Some(Range { end: 0, .. }) => letter_at(rest, 0).len()..letter_at(rest, 0).len(),
                Some(found) => found,
            };
            memory::reserve(&mut parts, 1)?;
            parts.push(vm.letters.text(&rest[..start]).into());
            rest = &rest[end..];
        }
        results.push(Value::vector::<Str>(parts));
    }
    Ok(named_list(results, x.value()?.names().unwrap_or(&[])))
}

/// Visits at most so many matches. For `is_replacing`, one is looked for at the very end too.
fn matches(
    pattern: &Pattern,
    text: &str,
    (most, is_replacing): (usize, bool),
    mut visit: impl FnMut(Range<usize>, Groups) -> Result<()>,
) -> Result<()> {
    let mut from = 0;
    for _ in 0..most {
        let Some(groups) = pattern.groups(text, from)? else { break };
        let whole = groups[0].clone().unwrap_or_default();
        from = whole.end + if whole.is_empty() { letter_at(text, whole.end).len() } else { 0 };
        let is_last = whole.end == text.len();
        visit(whole, groups)?;
        if is_last || from >= text.len() && !is_replacing {
            break;
        }
    }
    Ok(())
}

fn substitute(vm: &mut Vm, call: Call, most: usize) -> Result<Value> {
    let [pattern, replacement, x, ignores_case, perl, fixed, in_bytes] = call.named();
    check_bytes(vm, in_bytes, [pattern, x])?;
    if syntax(perl, fixed)? == Syntax::Posix && pattern.value()?.as_str() == Some("\\b") {
        return Err(refuse("replacing of '\\b' without 'perl = TRUE'"));
    }
    let (pattern, syntax) =
        (compiled(vm, pattern, [ignores_case, perl, fixed])?, syntax(perl, fixed)?);
    let template = replacement.texts(vm)?.first().cloned().ok_or_else(|| replacement.invalid())?;
    let mut draft = Draft::default();
    super::text::map(vm, x, |_, text| {
        let Some(pattern) = &pattern else { return Ok(None) };
        let mut end = None;
        matches(pattern, text, (most, true), |whole, groups| {
            if end.is_some_and(|end| whole.end <= end) {
                return Ok(());
            }
            draft.push(&text[end.replace(whole.end).unwrap_or(0)..whole.start])?;
            expand(&mut draft, template.as_deref().unwrap_or(""), text, &groups, syntax)
        })?;
        let Some(end) = end else { return Ok(Some(text.clone())) };
        draft.push(&text[end..])?;
        Ok(Some(draft.finish()).filter(|_| template.is_some()))
    })
}

/// Appends a replacement, in which `\1` is a group and, for Perl, `\U` and `\L` change its case.
fn expand(
    draft: &mut Draft,
    template: &str,
    text: &str,
    groups: &Groups,
    syntax: Syntax,
) -> Result<()> {
    let (mut rest, mut case) = (template, "E");
    while let Some((plain, after)) = rest.split_once('\\').filter(|_| syntax != Syntax::Fixed) {
        draft.push(plain)?;
        let sign = letter_at(after, 0);
        rest = &after[sign.len()..];
        match sign.parse::<usize>() {
            Ok(number @ 1..) => {
                let group = &text[groups.get(number).cloned().flatten().unwrap_or_default()];
                match case {
                    "U" => draft.push(&group.to_uppercase())?,
                    "L" => draft.push(&group.to_lowercase())?,
                    _ => draft.push(group)?,
                }
            }
            _ if syntax == Syntax::Perl && matches!(sign, "U" | "L" | "E") => case = sign,
            _ => draft.push(sign)?,
        }
    }
    draft.push(rest)
}

/// The start from 1 and the length, in characters, of a match and of each group; -1 for none.
type Place = smallvec::SmallVec<[[f64; 2]; 1]>;

/// A call of `regexpr` or its kin.
struct Search {
    pattern: Pattern,
    texts: Vec<Str>,
    /// Whether the result says where the groups are.
    shows_groups: bool,
    /// Whether R would work on bytes, if the text is ASCII. The result says so.
    allows_bytes: bool,
    /// What the positions are said to count.
    unit: &'static str,
    /// Whether the result says those two things in the other order.
    is_reversed: bool,
}

impl Search {
    fn of(vm: &mut Vm, call: Call) -> Result<Search> {
        let [given, texts, ignores_case, perl, fixed, in_bytes] = call.named();
        check_bytes(vm, in_bytes, [given, texts])?;
        let pattern =
            compiled(vm, given, [ignores_case, perl, fixed])?.ok_or_else(|| given.unsupported())?;
        let (texts, syntax) = (texts.texts(vm)?.into_owned(), syntax(perl, fixed)?);
        let shows_groups = syntax == Syntax::Perl && !pattern.group_names().is_empty();
        let is_ascii = given.texts(vm)?.iter().flatten().all(Text::is_ascii);
        let unit = if in_bytes.flag()? { "bytes" } else { "chars" };
        Ok(Search {
            pattern,
            texts,
            shows_groups,
            allows_bytes: is_ascii,
            unit,
            is_reversed: false,
        })
    }

    /// The places of at most so many matches, or one that says that there is none.
    fn places(&self, text: &Text, most: usize) -> Result<Vec<Place>> {
        let count = |bytes: Range<usize>| if text.is_ascii() { bytes.len() } else { text[bytes].chars().count() } as f64;
        // Characters are counted on from the last match: its first byte, and how many come before that.
        let (mut byte, mut before) = (0, 0.0);
        let mut place = |bytes: Option<Range<usize>>| {
            let Some(bytes) = bytes else { return [-1.0; 2] };
            before += if bytes.start < byte {
                -count(bytes.start..byte)
            } else {
                count(byte..bytes.start)
            };
            byte = bytes.start;
            [before + 1.0, count(bytes)]
        };
        let mut all = Vec::new();
        matches(&self.pattern, text, (most, false), |_, groups| {
            memory::ensure(all.len() * 4 * size_of::<Place>())?;
            all.push(groups.into_iter().map(&mut place).collect());
            Ok(())
        })?;
        Ok(if all.is_empty() {
            vec![smallvec::smallvec![[-1.0; 2]; 1 + self.pattern.group_names().len()]]
        } else {
            all
        })
    }

    fn positions(&self, found: &[Option<Place>], is_ascii: bool) -> Result<Value> {
        let numbers = |groups: Range<usize>, part: usize| {
            let all = groups.flat_map(|group| {
                found.iter().map(move |it| it.as_ref().map_or(NA, |it| it[group][part]))
            });
            Value::vector(all.collect()).typed(Type::Integer)
        };
        let mut result = numbers(0..1, 0).with("match.length", numbers(0..1, 1))?;
        if is_ascii && self.allows_bytes {
            let mut notes = [("index.type", self.unit.into()), ("useBytes", true.into())];
            notes.rotate_left(usize::from(self.is_reversed));
            notes.into_iter().try_for_each(|(name, value)| result.set_attribute(name, value))?;
        }
        if self.shows_groups {
            let names = strings(self.pattern.group_names());
            for (part, name) in ["capture.start", "capture.length"].into_iter().enumerate() {
                let all = numbers(1..names.size() + 1, part);
                result.set_attribute(
                    name,
                    all.into_array(&[found.len(), names.size()], vec![Value::Nil, names.clone()])?,
                )?;
            }
            result.set_attribute("capture.names", names)?;
        }
        Ok(result)
    }

    /// A list of what `describe` makes of each string.
    fn each(&self, vm: &mut Vm, describe: fn(&Search, &Text) -> Result<Value>) -> Result<Value> {
        let absent = || Value::integer(NA).with("match.length", Value::integer(NA));
        let one = |text: &Str| {
            vm.poll().and_then(|()| text.as_ref().map_or_else(absent, |text| describe(self, text)))
        };
        self.texts.iter().map(one).collect::<Result<_>>().map(list)
    }
}
