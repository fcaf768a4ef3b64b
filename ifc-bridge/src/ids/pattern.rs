//! The regular expressions of XML Schema (part 2, appendix F), in the syntax of the `regex` crate.

use std::iter::Peekable;
use std::str::Chars;

use regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

const MOST_MIB: usize = 512;

/// The Unicode blocks that `\p{Is...}` can name.
const BLOCKS: [(&str, u32, u32); 16] = [
    ("BasicLatin", 0, 0x7F),
    ("Latin-1Supplement", 0x80, 0xFF),
    ("LatinExtended-A", 0x100, 0x17F),
    ("LatinExtended-B", 0x180, 0x24F),
    ("Greek", 0x370, 0x3FF),
    ("Cyrillic", 0x400, 0x4FF),
    ("Hebrew", 0x590, 0x5FF),
    ("Arabic", 0x600, 0x6FF),
    ("Devanagari", 0x900, 0x97F),
    ("Thai", 0xE00, 0xE7F),
    ("LatinExtendedAdditional", 0x1E00, 0x1EFF),
    ("GeneralPunctuation", 0x2000, 0x206F),
    ("Hiragana", 0x3040, 0x309F),
    ("Katakana", 0x30A0, 0x30FF),
    ("CJKUnifiedIdeographs", 0x4E00, 0x9FFF),
    ("HangulSyllables", 0xAC00, 0xD7AF),
];

/// The patterns of one file.
#[derive(Default)]
pub(super) struct Patterns {
    known: FxHashMap<String, Regex>,
    bytes: usize,
}

impl Patterns {
    /// A pattern matches the whole text, in time that is linear in its length. The error is the cause.
    pub(super) fn compile(&mut self, pattern: &str) -> Result<Regex, String> {
        if let Some(known) = self.known.get(pattern) {
            return Ok(known.clone());
        }
        // The crate does not tell the size, only whether a limit is passed.
        let (mut builder, mut limit) = (RegexBuilder::new(&translated(pattern)?), 16 << 10);
        while self.bytes + limit <= MOST_MIB << 20 {
            match builder.size_limit(limit).build() {
                Ok(regex) => {
                    self.bytes += limit;
                    return Ok(self.known.entry(pattern.to_owned()).or_insert(regex).clone());
                }
                Err(regex::Error::CompiledTooBig(_)) => limit *= 2,
                Err(error) => {
                    return Err(error
                        .to_string()
                        .lines()
                        .last()
                        .unwrap_or_default()
                        .trim_start_matches("error: ")
                        .into());
                }
            }
        }
        self.bytes += limit;
        Err(format!("the patterns of one file may take {MOST_MIB} MiB; use smaller counts"))
    }
}

fn translated(pattern: &str) -> Result<String, String> {
    let (mut rest, mut out) = (pattern.chars().peekable(), String::new());
    let (mut open_classes, mut open_groups) = (0_usize, 0_usize);
    // The members of a class get brackets of their own, because XML Schema negates before it subtracts, and the crate
    // does so afterwards.
    let mut group_is_open = false;
    while let Some(c) = rest.next() {
        match (c, open_classes > 0) {
            ('\\', _) => out += &escape(&mut rest)?,
            ('[', false) => {
                open_classes = 1;
                group_is_open = true;
                out += "[[";
            }
            ('-', true) if rest.next_if_eq(&'[').is_some() => {
                open_classes += 1;
                out += "]--[[";
            }
            (']', true) => {
                open_classes -= 1;
                out += if group_is_open { "]]" } else { "]" };
                group_is_open = false;
            }
            ('[' | '&' | '~', true) => out.extend(['\\', c]),
            ('-', true) if out.ends_with(['-', '[']) || matches!(rest.peek(), Some(']' | '-')) => out += r"\-",
            ('.', false) => out += r"[^\n\r]",
            // XML Schema has no anchors, but authors write them out of habit. Both readings match.
            ('^', false) if out.is_empty() || out.ends_with(['|', '(']) => out += r"\^?",
            ('$', false) if matches!(rest.peek(), None | Some('|' | ')')) => out += r"\$?",
            ('^' | '$', false) => out.extend(['\\', c]),
            ('(', false) => {
                open_groups += 1;
                out.push(c);
            }
            (')', false) => {
                open_groups = open_groups.checked_sub(1).ok_or("unopened group")?;
                out.push(c);
            }
            _ => out.push(c),
        }
    }
    Ok(format!(r"\A(?:{out})\z"))
}

/// What follows a backslash.
fn escape(rest: &mut Peekable<Chars<'_>>) -> Result<String, String> {
    let letter = rest.next().ok_or("it ends in a backslash")?;
    let members = match letter.to_ascii_lowercase() {
        's' => r" \t\n\r".to_owned(),
        'd' => r"\p{Nd}".to_owned(),
        'w' => r"\p{L}\p{M}\p{N}\p{S}".to_owned(),
        'i' => r"\p{L}_:".to_owned(),
        'c' => r"\p{L}\p{M}\p{Nd}._:·\-".to_owned(),
        'p' => {
            rest.next_if_eq(&'{').ok_or(r"`\p` needs a name in braces")?;
            category(&rest.take_while(|c| *c != '}').collect::<String>())?
        }
        _ if matches!(letter, 'n' | 'r' | 't') => return Ok(format!(r"\{letter}")),
        _ if letter.is_alphanumeric() => return Err(format!(r"XML Schema has no `\{letter}`")),
        _ => return Ok(format!(r"\x{{{:X}}}", u32::from(letter))),
    };
    Ok(format!("[{}{members}]", if letter.is_ascii_uppercase() { "^" } else { "" }))
}

fn category(name: &str) -> Result<String, String> {
    let Some(block) = name.strip_prefix("Is") else { return Ok(format!(r"\p{{{name}}}")) };
    let (_, first, last) = (BLOCKS.iter().find(|known| known.0 == block))
        .ok_or_else(|| format!("the block {name} is not known; write its range, as in [a-z]"))?;
    Ok(format!(r"\x{{{first:X}}}-\x{{{last:X}}}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_mean_what_xml_schema_says() {
        for (pattern, yes, no) in [
            ("EI(30|60)", "EI60", "REI60"),
            ("a|b", "b", "ab"),
            ("[a-z-[aeiou]]+", "xyz", "xaz"),
            ("[^0-9-[IO]]", "A", "I"),
            ("[a-z-[^a-f-[x]]]+", "ax", "ag"),
            (r"\w+", "Tür2", "a_b"),
            (r"[\S\s]\D", "\nx", "x٣"),
            (r"\i\c*", "a-1", "1a"),
            ("a^b$c", "a^b$c", "abc"),
            (r"^(?:\d{2}\.\d)$", "12.3", "12x3"),
            (r"[+&&~-]\/\-", "-/-", ",/-"),
            (r"\p{IsBasicLatin}\P{Lu}", "aé", "éa"),
            ("a.b", "aßb", "a\nb"),
        ] {
            let regex = Patterns::default().compile(pattern).unwrap();
            assert!(regex.is_match(yes) && !regex.is_match(no), "{pattern}");
        }
    }

    #[test]
    fn faulty_and_huge_patterns_are_refused() {
        for pattern in ["(a", "a)|(b", "[a", r"a\", r"\b", r"\p{IsNowhere}", "((a{999}){999}){999}", &"(".repeat(9999)]
        {
            assert!(Patterns::default().compile(pattern).is_err(), "{pattern}");
        }
    }
}
