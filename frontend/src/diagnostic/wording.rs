//! Small helpers for the words of messages.

use unicode_normalization::UnicodeNormalization;

/// `no fields`, `1 field`, `2 fields`
pub(crate) fn count(n: usize, noun: &str) -> String {
    match n {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{n} {noun}s"),
    }
}

/// `1st` for the index 0.
pub(crate) fn ordinal(index: usize) -> String {
    let n = index + 1;
    let suffix = match (n % 100, n % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{n}{suffix}")
}

/// What `name` is with a capital. `None` for a single letter, which is surely meant as a variable.
pub(crate) fn capitalised(name: &str) -> Option<String> {
    let mut letters = name.chars();
    let first = letters.next().filter(|_| !letters.as_str().is_empty())?;
    Some(first.to_uppercase().chain(letters).collect())
}

/// The candidate that `typo` most likely stands for, if one is close enough.
pub fn nearest<'a>(typo: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 64;
    // Text from a PDF has ligatures and mathematical letters.
    let folded = typo.nfkc().collect::<String>().to_lowercase();
    let length = folded.chars().count();
    let tolerance = (length / 3).min(3);
    let comparable = |name: &&str| {
        length <= LONGEST_COMPARED && *name != typo && name.chars().count().abs_diff(length) <= tolerance
    };
    candidates
        .into_iter()
        .filter(comparable)
        .map(|name| (strsim::osa_distance(&folded, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, name)| (distance, strsim::osa_distance(typo, name), name))
        .map(|(_, name)| name)
}
