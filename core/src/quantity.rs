//! Counts, times and sizes, as users write and read them.

use std::time::Duration;

const UNITS: [&str; 5] = ["B", "KiB", "MiB", "GiB", "TiB"];

pub fn parse_count(text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| "expected a whole number, such as 10".into())
}

pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

/// Reads `200M`, `200MB`, `200MiB` and `1.5g`, all in powers of 1024.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let spells = |name: &&str| {
        [name, &name[..1], &name.replace('i', "")].iter().any(|spelling| unit.eq_ignore_ascii_case(spelling))
    };
    let power = if unit.is_empty() { Some(0) } else { UNITS.iter().position(spells) };
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * 1024f64.powi(power as i32)) as u64),
        _ => Err("expected a size, such as 200M or 4G".into()),
    }
}

pub fn size(bytes: u64) -> String {
    let power = (bytes.max(1).ilog(1024) as usize).min(UNITS.len() - 1);
    let number = format!("{:.1}", bytes as f64 / 1024f64.powi(power as i32));
    format!("{} {}", number.strip_suffix(".0").unwrap_or(&number), UNITS[power])
}

/// `1 guess`, `12,345 guesses`
pub fn counted(number: u64, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with('s') || noun.ends_with("ch") => "es",
        _ => "s",
    };
    let mut digits = number.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    format!("{digits} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_in_any_usual_spelling() {
        for text in ["200M", "200m", "200MB", "200MiB", "200 MiB", "204800K", "209715200", "209715200B"] {
            assert_eq!(parse_size(text), Ok(200 << 20), "{text}");
        }
        assert_eq!(parse_size("1.5G").map(size), Ok("1.5 GiB".into()));
        for text in ["", "M", "-1M", "0", "12X", "inf", "1MM"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn digits_are_grouped_by_three() {
        let texts = [1, 999, 1000, 123_456, 1_234_567].map(|number| counted(number, "guess"));
        assert_eq!(
            texts,
            ["1 guess", "999 guesses", "1,000 guesses", "123,456 guesses", "1,234,567 guesses"]
        );
    }

    #[test]
    fn a_time_is_a_finite_number_of_seconds() {
        assert_eq!(parse_seconds("0.25"), Ok(Duration::from_millis(250)));
        for text in ["", "-1", "nan", "inf", "1e300", "soon"] {
            assert!(parse_seconds(text).is_err(), "{text}");
        }
    }
}
